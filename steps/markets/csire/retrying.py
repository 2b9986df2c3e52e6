"""A participant sends, and the tester's hub fails or refuses."""

import time
from itertools import pairwise

from as4cert.ebms import xml
from as4cert.markets.csire.profile.operations import named
from as4cert.markets.csire.tester import outages, payloads, polling, sending, timing
from as4cert.markets.csire.tester.hub_simulator import hub_of
from as4cert.markets.csire.tester.inbound import ACCEPTED, InboundRequest
from as4cert.markets.csire.tester.payloads import settings
from as4cert.tester.context import ScenarioContext
from as4cert.tester.drivers.protocol import Unsupported
from as4cert.tester.outcomes import NotApplicable, NotExercised, NotTested, expect

from ...words import listed, then, when
from .fetching import seconds
from .state import State

_MESSAGES = 3
_JITTER = 0.98
"""Two clocks, and a timer that may fire early, must not cost a product that waits just enough."""
_TAKES = 3
_SLOWEST_TRANSFER = 1 << 20


def _show(context: ScenarioContext, state: State) -> None:
    context.record(
        *timing.timeline(context.tester, (arrival.event() for arrival in state.trial.arrivals))
    )
    context.record(*state.trial.order.evidence)


@when(r'the participant is asked to send a request of process "(?P<process>.+)"')
def sends_process(context: ScenarioContext, state: State, process: str) -> None:
    tester = context.tester
    sending.baseline(tester)
    order = sending.submit(tester, sending.new_order(tester, process))
    state.order = sending.await_arrival(tester, order)
    context.record(*order.evidence)


@then(r"when the hub answers the first attempt with (?P<answer>.+), the participant tries again")
def tries_again(context: ScenarioContext, state: State, answer: str) -> None:
    trial = state.trial = sending.retry_after(context.tester, answer)
    _show(context, state)
    if trial.ending == "unknown":
        raise sending.still_trying()
    expect(trial.arrivals[1:], "a second attempt", "it gave up after the first")
    context.note(
        f"It came again after {seconds(polling.gaps(context.tester, trial.arrivals[:2]))}."
    )


def _values(arrival: InboundRequest) -> list[str]:
    """What the business message says, without its header, which a resend may renew."""
    held = named(arrival.element, "MessageContainer/Payload/*")
    return _leaves(held[0] if held else arrival.element)


def _require_readable(later: list[InboundRequest]) -> None:
    """A piece of the document and the whole look alike when neither can be read."""
    if any(arrival.element is None for arrival in later):
        raise NotTested("The payload of a later attempt cannot be read", "Mend that first.")


def _leaves(document: xml.Element | None) -> list[str]:
    parts = named(document, "Payload")
    return [text.strip() for part in parts for text in part.xpath(".//text()") if text.strip()]


@then(
    r"when the hub answers the first attempt with (?P<answer>.+), the participant does not send"
    r" the same again, for twice its retry interval"
)
def does_not_resend(context: ScenarioContext, state: State, answer: str) -> None:
    trial = state.trial = sending.watch_after(context.tester, answer)
    _show(context, state)
    first, *later = trial.arrivals
    if not any(arrival.message_id == first.message_id for arrival in later):
        _require_readable(later)
    same = [arrival for arrival in later if _values(arrival) == _values(first)]
    expect(not same, f"no unchanged resend after {answer}", "it sent the same document again")
    if answer == ACCEPTED:
        failed = context.tester.driver.reports_failure(trial.order.message_id)
        expect(not failed, "a success", "it reported an error to its producer")
    context.note("It did not send it again.")


@then(
    r"when the hub answers the first attempt with (?P<answer>.+), a message of process"
    r' "(?P<process>.+)" with (?P<count>\d+) entries comes again in smaller ones that hold them all'
)
def splits(context: ScenarioContext, state: State, answer: str, process: str, count: str) -> None:
    trial = state.trial = sending.split_after(context.tester, answer, process, int(count))
    _show(context, state)
    first, *later = trial.arrivals
    _require_readable(later)
    pieces = [arrival for arrival in later if len(_values(arrival)) < len(_values(first))]
    if not pieces and trial.ending == "unknown":
        raise sending.still_trying()
    expect(len(pieces) > 1, "several smaller messages", f"{len(pieces)} came")
    lost = set(_values(first)).difference(*map(_values, pieces))
    expect(not lost, "all of the content", f"{len(lost)} values are in none of them")
    context.note(f"It came again in {len(pieces)} messages.")


@then(r"a document of more than (?P<limit>\d+) bytes, even when compressed, is not sent whole")
def keeps_size_limit(context: ScenarioContext, limit: str) -> None:
    tester = context.tester
    tester.consent.require("large_messages")
    context.record(*sending.baseline(tester).evidence, prefix="control ")
    order = sending.new_order(tester)
    order.document = payloads.padded(order.document, int(limit) + 1, incompressible=True)
    sending.submit(tester, order)
    end = time.monotonic() + tester.target.timeouts.send + int(limit) / _SLOWEST_TRANSFER
    while not (
        order.rejection or order.arrivals or tester.driver.reports_failure(order.message_id)
    ):
        if time.monotonic() > end:
            raise NotTested("The document was neither sent nor declined", "See the product's log.")
        hub_of(tester).wait("", 0.5, lambda: order.arrivals)
    context.record(*order.evidence)
    for size in (arrival.received.wire.body.size for arrival in order.arrivals):
        expect(size <= int(limit), f"at most {limit} bytes", f"a message of {size} bytes")
    if order.arrivals and len(order.arrivals[0].content) < _SLOWEST_TRANSFER // 2:
        # It may have dropped the comments that made up the size, and never met the limit.
        raise NotTested("The document arrived without its padding", "Test the limit by hand.")
    declined = f"It declined: {order.rejection or 'it reported an error'}."
    context.note("It sent it in pieces." if order.arrivals else declined)


@when(r"the participant is asked to send for the customer that the target names")
def for_customer(context: ScenarioContext, state: State) -> None:
    tester, customer = context.tester, settings(context.tester).customer_id
    if customer is None:
        raise NotApplicable("The target names no customer_id: the product sends for itself.")
    sending.baseline(tester)
    order = sending.new_order(tester)
    order.document = payloads.document(tester, customer, order.marker)
    try:
        state.order = sending.await_arrival(tester, sending.submit(tester, order, customer))
    except Unsupported as error:
        remedy = "If the product sends only for itself, remove customer_id under [csire]."
        raise NotTested(error.reason, remedy) from error
    context.record(*order.evidence)


@then(r"From holds the customer's EIC code")
def from_customer(context: ScenarioContext, state: State) -> None:
    user, customer = (
        state.order.arrivals[0].received.user_message,
        settings(context.tester).customer_id,
    )
    found = user.sender.id if user else "no user message"
    expect(found == customer, f"From {customer}", found)


@when(r"the hub is out of reach (?P<how>until the retries are over.*|while .+)")
def out_of_reach(context: ScenarioContext, state: State, how: str) -> None:
    if "restart" in how:
        state.outage = outages.outage_with_restart(context.tester, _MESSAGES)
    elif "operator" in how:
        state.outage = outages.outage_ended_by_hand(context.tester)
    else:
        state.outage = outages.long_outage(context.tester, _MESSAGES)
    context.record(*state.outage.evidence(context.tester))


@then(r"the first message had (?P<least>\d+) to (?P<most>\d+) retries")
def retry_count(context: ScenarioContext, state: State, least: str, most: str) -> None:
    count = len(state.outage.attempts) - 1
    if count <= int(most) and state.outage.ending == "unknown":
        raise sending.still_trying()
    expect(int(least) <= count <= int(most), f"{least} to {most} retries", f"{count} retries")
    context.note(f"It made {count} retries.")


@then(r"the participant gave up on it before attempt (?P<limit>\d+)")
def gives_up(context: ScenarioContext, state: State, limit: str) -> None:
    count = len(state.outage.attempts)
    expect(count < int(limit), "an end to the retries", f"{count} attempts in a row")
    if state.outage.ending != "gave up":
        raise sending.still_trying()
    context.note(f"It stopped after {count} attempts.")


def _retry_gaps(context: ScenarioContext, state: State, least: int) -> list[float]:
    gaps = polling.gaps(context.tester, state.outage.attempts)
    if len(gaps) < least:
        raise NotExercised(
            f"The participant made {len(gaps)} retries", "See the rule on their number."
        )
    return gaps


@then(r"its attempts were at least (?P<least>\d+) ms apart")
def retry_spacing(context: ScenarioContext, state: State, least: str) -> None:
    gaps = _retry_gaps(context, state, 1)
    expect(min(gaps) >= int(least) / 1000 * _JITTER, f"{least} ms or more", seconds(gaps))
    context.note(f"They were {seconds(gaps)} apart.")


@then(r"each wait was longer than the one before")
def retry_growth(context: ScenarioContext, state: State) -> None:
    gaps = _retry_gaps(context, state, 2)

    def shortfall(found: list[float]) -> float:
        return max(earlier / _JITTER - later for earlier, later in pairwise(found))

    # A busy machine only ever adds to a gap. If that could be the cause, the shortest of several
    # takes tells. On the real clock it cannot hide a wait of seconds, so once more is enough.
    for take in range(1, _TAKES if context.tester.speed > 1 else 2):
        if not 0 <= shortfall(gaps) / context.tester.speed < timing.NOISE:
            break
        again = outages.long_outage(context.tester, _MESSAGES, take)
        context.record(*again.evidence(context.tester), prefix="repeated ")
        other = polling.gaps(context.tester, again.attempts)
        gaps = list(map(min, gaps, other)) if len(other) == len(gaps) else gaps
    expect(shortfall(gaps) < 0, "waits that grow", seconds(gaps))
    context.note(f"They were {seconds(gaps)}.")


@then(r"all three arrive once the hub is back")
def none_lost(context: ScenarioContext, state: State) -> None:
    outage = state.outage
    if len(outage.arrived) < len(outage.orders):
        if not outage.arrived and not outage.was_told_to_resume:
            remedy = "Give the target a driver that answers resume."
            raise NotTested("Nothing came, and sending could not be resumed by hand", remedy)
        context.record(*sending.send(context.tester).evidence, prefix="control ")
        came = [number for number, order in enumerate(outage.orders, 1) if order.accepted]
        expect(len(came) == len(outage.orders), "all three", f"these came: {listed(came)}")
    context.note("All three arrived.")


@then(r"they arrive in the order in which they were submitted")
def in_order(context: ScenarioContext, state: State) -> None:
    arrived = state.outage.arrived
    if len(arrived) < 2:
        raise NotExercised("Too few queued messages arrived", "See the rule on queueing.")
    expect(arrived == sorted(arrived), f"the order {listed(sorted(arrived))}", listed(arrived))
    context.note(f"They came as {listed(arrived)}.")


@then(r"sending resumes (?P<how>by itself|by hand)")
def resumes(context: ScenarioContext, state: State, how: str) -> None:
    outage = state.outage
    if outage.ending != "gave up":
        raise sending.still_trying()
    if outage.resumed is None:
        raise NotExercised("No queued message came at all", "See the rule on queueing.")
    if how == "by itself" and outage.resumed != how and not settings(context.tester).resume_window:
        remedy = "Set resume_window under [csire] to the time within which it is sure to."
        raise NotTested("Sending had not yet resumed by itself", remedy)
    expect(outage.resumed == how, f"that it resumes {how}", f"it resumed only {outage.resumed}")
    context.note(f"It resumed {how}.")


@then(
    r"while the hub answers every call with (?P<answer>.+), attempts are at least"
    r" (?P<minutes>\d+) minutes apart, with at most (?P<most>\d+) retries"
)
def patient(context: ScenarioContext, answer: str, minutes: str, most: str) -> None:
    outage = outages.outage_with(context.tester, answer, 60 * int(minutes))
    context.record(*outage.evidence(context.tester))
    gaps = polling.gaps(context.tester, outage.attempts)
    early = [gap for gap in gaps if gap < 60 * int(minutes) * _JITTER]
    expect(not early, f"{minutes} minutes or more between attempts", seconds(gaps))
    expect(len(gaps) <= int(most), f"at most {most} retries", f"{len(gaps)} retries")
    if outage.ending == "unknown":
        raise sending.still_trying()
    context.note(f"Its retries came after {seconds(gaps) if gaps else 'no wait: it made none'}.")
