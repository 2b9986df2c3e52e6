"""Which of the product's messages a scenario about every message is about."""

from collections.abc import Callable

from as4cert.ebms.header import PullRequest
from as4cert.markets.gaz_system.profile import names
from as4cert.markets.gaz_system.tester.exchange import OutgoingRequest, two_way
from as4cert.markets.gaz_system.tester.request_spec import settings_of
from as4cert.tester import receiver
from as4cert.tester.context import ScenarioContext
from as4cert.tester.outcomes import NotExercised
from as4cert.transport.http import Response

from ...words import when
from .state import message_of, spec_of

_TESTS = (names.PING, names.PONG)
_PAGE = (b"<!doctype html", b"<html")


def _holds_envelope(context: ScenarioContext) -> bool:
    """Also one that cannot be read. Beside HTTP 202 an empty envelope says nothing."""
    http, start = context.subject.http, context.subject.wire.body.read(1 << 12)
    is_answer = isinstance(http, Response) and http.status != 202
    return is_answer and b"Envelope" in start and not start.lstrip().lower().startswith(_PAGE)


def _acknowledges(kind: str, context: ScenarioContext) -> bool:
    """It is the bare response to a message that is sound, and that is answered later if at all."""
    exchange = context.exchange
    outgoing = exchange.outgoing
    if not isinstance(outgoing, OutgoingRequest) or outgoing.spec.pattern == "sync":
        return False
    receiver.require_baseline(context.tester)
    is_plain = outgoing.stimulus.kind == kind and len(outgoing.stimulus.variations) < 2
    return (
        is_plain and not outgoing.spec.rest and exchange.is_conclusive and not context.subject.unit
    )


def _finds_nothing(context: ScenarioContext) -> bool:
    """A pull may also fetch the error about an earlier request."""
    exchange, received = context.exchange, context.subject
    pull = exchange.outgoing.draft.units[0]
    if not isinstance(pull, PullRequest) or exchange.outgoing.stimulus.kind != names.REQUEST:
        return False
    return all(e.ref_to_message_in_error in (None, pull.message_id) for e in received.errors)


def _asks_for_result(context: ScenarioContext) -> bool:
    """A client may ask for pongs at the same time."""
    settings, unit = settings_of(context.tester), context.subject.unit
    for_pongs = {settings.test_channel, names.channel(settings.client_name, names.TESTS)} - {None}
    stimulus = context.current and context.current.stimulus
    is_awaited = stimulus is not None and stimulus.kind == names.REQUEST
    return is_awaited and isinstance(unit, PullRequest) and unit.mpc not in for_pongs


_FILTERS: dict[str, Callable[[ScenarioContext], object]] = {
    "measurement messages": lambda c: message_of(c).kind not in _TESTS,
    "test messages": lambda c: message_of(c).kind in _TESTS,
    "answers to a pull": lambda c: two_way(c.exchange).pulls,
    # What a server makes of a faulty request may be odd as well.
    "answers to a sound request": lambda c: c.capture or not spec_of(c).rest,
    "answers to the client's pull for a result": _finds_nothing,
    "responses that hold an envelope": _holds_envelope,
    "responses to a pushed request": lambda c: _acknowledges(names.REQUEST, c),
    "responses to a pushed ping": lambda c: _acknowledges(names.PING, c),
    "pulls for a result": _asks_for_result,
}


@when(rf"only (?P<which>{'|'.join(_FILTERS)}) are examined")
def only(context: ScenarioContext, which: str) -> None:
    if not _FILTERS[which](context):
        raise NotExercised(f"There are no {which}", "")
