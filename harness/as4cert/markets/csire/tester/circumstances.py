"""What a message of the journal must be judged against: its call, its order and its P-Mode."""

from as4cert.markets.csire.profile.operations import PEEK
from as4cert.markets.csire.target.settings import PMode
from as4cert.markets.csire.tester import payloads
from as4cert.markets.csire.tester.exchange import HubExchange, of_hub
from as4cert.markets.csire.tester.inbound import operation_of, pmode_named
from as4cert.markets.csire.tester.parties import settings
from as4cert.markets.csire.tester.submission import DocumentSubmission, of_document
from as4cert.tester.context import ScenarioContext
from as4cert.tester.journal import Seen
from as4cert.tester.outcomes import NotExercised


def current(context: ScenarioContext) -> Seen:
    """The message of a run that a scenario about every message has come to."""
    if context.capture or context.current is None:
        raise NotExercised("A saved message does not show what was agreed or asked for", "")
    return context.current


def sound_exchange(context: ScenarioContext) -> HubExchange:
    """That in which the hub sent this message. Its answer to an odd call may be odd as well."""
    exchange = of_hub(context.exchange)
    if exchange.outgoing.is_odd:
        raise NotExercised("The message answers a call that was odd on purpose", "")
    return exchange


def order_of(context: ScenarioContext) -> DocumentSubmission | None:
    return of_document(context.submission) if context.submissions else None


def pmode_of(context: ScenarioContext) -> PMode | None:
    """For a reply that of its request, and for a call the one that it names."""
    seen = current(context)
    if seen.is_response:
        call = sound_exchange(context).outgoing
        if call.stimulus.kind != PEEK:
            raise NotExercised("The message is no reply to a PeekMessage.request", "")
        return call.pmode
    operation = operation_of(seen.received, None) or operation_of(
        seen.received, payloads.element_of(seen.received)
    )
    return pmode_named(settings(context.tester), seen.received, operation)


def known_pmode(context: ScenarioContext) -> PMode:
    if (pmode := pmode_of(context)) is None:
        remedy = "See the rules on AgreementRef."
        raise NotExercised("The message names no P-Mode of the target", remedy)
    return pmode
