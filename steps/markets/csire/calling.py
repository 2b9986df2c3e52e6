"""The tester calls a hub, where the common steps do not reach."""

from as4cert.markets.csire.profile.operations import PEEK
from as4cert.markets.csire.tester import stall
from as4cert.markets.csire.tester.exchange import of_hub
from as4cert.markets.csire.tester.parties import settings
from as4cert.tester import control, receiver
from as4cert.tester.context import ScenarioContext
from as4cert.tester.exchange import Exchange
from as4cert.tester.outcomes import NotExercised, Violation, expect
from as4cert.tester.stimulus import Stimulus

from ...words import Table, listed, then, when
from .estimate import takes
from .state import CsireScenario


@then(r"the product refuses it with one of these errors:")
def refused_with(context: ScenarioContext, datatable: Table) -> None:
    control.judge_refused(context)
    allowed = [f"{code} ({severity})" for code, severity in datatable[1:]]
    found = [f"{error.error_code} ({error.severity})" for error in context.subject.errors]
    expect(set(found) & set(allowed), " or ".join(allowed), listed(found, str(context.exchange)))


@then(r"the HTTP response holds no ebMS message and no payload")
def no_outcome(context: ScenarioContext) -> None:
    message = context.exchange.received.parsed
    held = message and (message.header_blocks("eb:Messaging") or len(message.body))
    expect(not held, "nothing but a status", str(context.exchange))
    context.note(f"It got {context.exchange}.")


@when(r"the tester sends another one, in which instead (?P<variation>.+)")
def send_other(context: ScenarioContext, variation: str) -> None:
    stimulus = context.stimulus.without_last().but(variation)
    context.exchanged(control.send_recorded(context, stimulus))


@then(r"at least one of them gets HTTP (?P<status>\d+)")
def one_of_them(context: ScenarioContext, status: str) -> None:
    control.require_control(context, context.stimulus.without_last())
    for exchange in context.exchanges:
        if str(exchange.status) == status:
            return context.note(f"It got {exchange} for {exchange.outgoing.stimulus}.")
    for exchange in context.exchanges:
        control.require_conclusive(exchange)
    raise Violation(f"HTTP {status}", "; ".join(map(str, context.exchanges)))


@when(r"the tester sends half of it, and then nothing more")
@takes(120, long=True)
def stalled(context: ScenarioContext) -> None:
    context.tester.consent.require("harmless", unusual=True)
    context.tester.waits.require_time()
    control.require_control(context, context.stimulus)
    exchange = stall.stalled_exchange(context.tester, context.stimulus)
    context.record(*context.exchanged(exchange).evidence)


@when(r"the hub replies under each P-Mode of PeekMessage")
def replies(context: ScenarioContext, state: CsireScenario) -> None:
    tester = context.tester
    if context.capture:
        raise NotExercised("A single message does not show each P-Mode", "")

    def observe() -> list[Exchange]:
        state.queues.ensure_waiting()
        pmodes = settings(tester).pmodes_for(PEEK)
        wishes = (f'it uses the P-Mode "{pmode.agreement}"' for pmode in pmodes)
        return [receiver.send(tester, Stimulus(PEEK, (wish,)), fresh=True) for wish in wishes]

    for answer in tester.once("replies", observe):
        context.record(*answer.evidence)
        if not receiver.require_accepted(tester, answer).received.user_message:
            raise NotExercised("The waiting message was gone", "See the rules on PeekMessage.")
        state.pmodes[answer.received] = of_hub(answer).outgoing.pmode
    context.examine(*state.pmodes)
