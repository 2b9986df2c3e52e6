"""A participant sends, and the tester's hub fails or refuses."""

import time
from itertools import pairwise

from as4cert.ebms import xml
from as4cert.profiles.markets.csire.operations import named
from as4cert.tester.drivers.protocol import Unsupported
from as4cert.tester.markets.csire import outages, pace, papers, polling, sending
from as4cert.tester.markets.csire.papers import settings
from as4cert.tester.markets.csire.standin import hub_of
from as4cert.tester.markets.csire.visits import ACCEPTED, Visit
from as4cert.tester.outcomes import NoOccasion, NotApplicable, NotTested, expect
from as4cert.tester.scene import Scene

from ...words import listed, then, when
from .fetching import seconds
from .state import State

_MESSAGES = 3
_JITTER = 0.98
"""Two clocks, and a timer that may fire early, must not cost a product that waits just enough."""
_TAKES = 3
_SLOWEST_TRANSFER = 1 << 20


def _show(scene: Scene, state: State) -> None:
    scene.record(*pace.timeline(scene.tester, (visit.event() for visit in state.trial.visits)))
    scene.record(*state.trial.order.evidence)


@when(r'the participant is asked to send a request of process "(?P<process>.+)"')
def sends_process(scene: Scene, state: State, process: str) -> None:
    tester = scene.tester
    sending.baseline(tester)
    order = sending.submit(tester, sending.new_order(tester, process))
    state.order = sending.await_arrival(tester, order)
    scene.record(*order.evidence)


@then(r"when the hub answers the first attempt with (?P<answer>.+), the participant tries again")
def tries_again(scene: Scene, state: State, answer: str) -> None:
    trial = state.trial = sending.retry_after(scene.tester, answer)
    _show(scene, state)
    if trial.ending == "unknown":
        raise sending.still_trying()
    expect(trial.visits[1:], "a second attempt", "it gave up after the first")
    scene.note(f"It came again after {seconds(polling.gaps(scene.tester, trial.visits[:2]))}.")


def _values(visit: Visit) -> list[str]:
    """What the business message says, without its header, which a resend may renew."""
    held = named(visit.element, "MessageContainer/Payload/*")
    return _leaves(held[0] if held else visit.element)


def _require_readable(later: list[Visit]) -> None:
    """A piece of the document and the whole look alike when neither can be read."""
    if any(visit.element is None for visit in later):
        raise NotTested("The payload of a later attempt cannot be read", "Mend that first.")


def _leaves(document: xml.Element | None) -> list[str]:
    parts = named(document, "Payload")
    return [text.strip() for part in parts for text in part.xpath(".//text()") if text.strip()]


@then(
    r"when the hub answers the first attempt with (?P<answer>.+), the participant does not send"
    r" the same again, for twice its retry interval"
)
def does_not_resend(scene: Scene, state: State, answer: str) -> None:
    trial = state.trial = sending.watch_after(scene.tester, answer)
    _show(scene, state)
    first, *later = trial.visits
    if not any(visit.message_id == first.message_id for visit in later):
        _require_readable(later)
    same = [visit for visit in later if _values(visit) == _values(first)]
    expect(not same, f"no unchanged resend after {answer}", "it sent the same document again")
    if answer == ACCEPTED:
        failed = scene.tester.driver.reports_failure(trial.order.message_id)
        expect(not failed, "a success", "it reported an error to its producer")
    scene.note("It did not send it again.")


@then(
    r"when the hub answers the first attempt with (?P<answer>.+), a message of process"
    r' "(?P<process>.+)" with (?P<count>\d+) entries comes again in smaller ones that hold them all'
)
def splits(scene: Scene, state: State, answer: str, process: str, count: str) -> None:
    trial = state.trial = sending.split_after(scene.tester, answer, process, int(count))
    _show(scene, state)
    first, *later = trial.visits
    _require_readable(later)
    pieces = [visit for visit in later if len(_values(visit)) < len(_values(first))]
    if not pieces and trial.ending == "unknown":
        raise sending.still_trying()
    expect(len(pieces) > 1, "several smaller messages", f"{len(pieces)} came")
    lost = set(_values(first)).difference(*map(_values, pieces))
    expect(not lost, "all of the content", f"{len(lost)} values are in none of them")
    scene.note(f"It came again in {len(pieces)} messages.")


@then(r"a document of more than (?P<limit>\d+) bytes, even when compressed, is not sent whole")
def keeps_size_limit(scene: Scene, limit: str) -> None:
    tester = scene.tester
    tester.conduct.require("large_messages")
    scene.record(*sending.baseline(tester).evidence, prefix="control ")
    order = sending.new_order(tester)
    order.document = papers.padded(order.document, int(limit) + 1, incompressible=True)
    sending.submit(tester, order)
    end = time.monotonic() + tester.target.timeouts.send + int(limit) / _SLOWEST_TRANSFER
    while not (order.rejection or order.visits or tester.driver.reports_failure(order.message_id)):
        if time.monotonic() > end:
            raise NotTested("The document was neither sent nor declined", "See the product's log.")
        hub_of(tester).wait("", 0.5, lambda: order.visits)
    scene.record(*order.evidence)
    for size in (visit.received.wire.body.size for visit in order.visits):
        expect(size <= int(limit), f"at most {limit} bytes", f"a message of {size} bytes")
    if order.visits and len(order.visits[0].content) < _SLOWEST_TRANSFER // 2:
        # It may have dropped the comments that made up the size, and never met the limit.
        raise NotTested("The document arrived without its padding", "Test the limit by hand.")
    declined = f"It declined: {order.rejection or 'it reported an error'}."
    scene.note("It sent it in pieces." if order.visits else declined)


@when(r"the participant is asked to send for the customer that the target names")
def for_customer(scene: Scene, state: State) -> None:
    tester, customer = scene.tester, settings(scene.tester).customer_id
    if customer is None:
        raise NotApplicable("The target names no customer_id: the product sends for itself.")
    sending.baseline(tester)
    order = sending.new_order(tester)
    order.document = papers.document(tester, customer, order.marker)
    try:
        state.order = sending.await_arrival(tester, sending.submit(tester, order, customer))
    except Unsupported as error:
        remedy = "If the product sends only for itself, remove customer_id under [csire]."
        raise NotTested(error.reason, remedy) from error
    scene.record(*order.evidence)


@then(r"From holds the customer's EIC code")
def from_customer(scene: Scene, state: State) -> None:
    user, customer = state.order.visits[0].received.user_message, settings(scene.tester).customer_id
    found = user.sender.id if user else "no user message"
    expect(found == customer, f"From {customer}", found)


@when(r"the hub is out of reach (?P<how>until the retries are over.*|while .+)")
def out_of_reach(scene: Scene, state: State, how: str) -> None:
    if "restart" in how:
        state.outage = outages.outage_with_restart(scene.tester, _MESSAGES)
    elif "operator" in how:
        state.outage = outages.outage_ended_by_hand(scene.tester)
    else:
        state.outage = outages.long_outage(scene.tester, _MESSAGES)
    scene.record(*state.outage.evidence(scene.tester))


@then(r"the first message had (?P<least>\d+) to (?P<most>\d+) retries")
def retry_count(scene: Scene, state: State, least: str, most: str) -> None:
    count = len(state.outage.attempts) - 1
    if count <= int(most) and state.outage.ending == "unknown":
        raise sending.still_trying()
    expect(int(least) <= count <= int(most), f"{least} to {most} retries", f"{count} retries")
    scene.note(f"It made {count} retries.")


@then(r"the participant gave up on it before attempt (?P<limit>\d+)")
def gives_up(scene: Scene, state: State, limit: str) -> None:
    count = len(state.outage.attempts)
    expect(count < int(limit), "an end to the retries", f"{count} attempts in a row")
    if state.outage.ending != "gave up":
        raise sending.still_trying()
    scene.note(f"It stopped after {count} attempts.")


def _retry_gaps(scene: Scene, state: State, least: int) -> list[float]:
    gaps = polling.gaps(scene.tester, state.outage.attempts)
    if len(gaps) < least:
        raise NoOccasion(
            f"The participant made {len(gaps)} retries", "See the rule on their number."
        )
    return gaps


@then(r"its attempts were at least (?P<least>\d+) ms apart")
def retry_spacing(scene: Scene, state: State, least: str) -> None:
    gaps = _retry_gaps(scene, state, 1)
    expect(min(gaps) >= int(least) / 1000 * _JITTER, f"{least} ms or more", seconds(gaps))
    scene.note(f"They were {seconds(gaps)} apart.")


@then(r"each wait was longer than the one before")
def retry_growth(scene: Scene, state: State) -> None:
    gaps = _retry_gaps(scene, state, 2)

    def shortfall(found: list[float]) -> float:
        return max(earlier / _JITTER - later for earlier, later in pairwise(found))

    # A busy machine only ever adds to a gap. If that could be the cause, the shortest of several
    # takes tells. On the real clock it cannot hide a wait of seconds, so once more is enough.
    for take in range(1, _TAKES if scene.tester.speed > 1 else 2):
        if not 0 <= shortfall(gaps) / scene.tester.speed < pace.NOISE:
            break
        again = outages.long_outage(scene.tester, _MESSAGES, take)
        scene.record(*again.evidence(scene.tester), prefix="repeated ")
        other = polling.gaps(scene.tester, again.attempts)
        gaps = list(map(min, gaps, other)) if len(other) == len(gaps) else gaps
    expect(shortfall(gaps) < 0, "waits that grow", seconds(gaps))
    scene.note(f"They were {seconds(gaps)}.")


@then(r"all three arrive once the hub is back")
def none_lost(scene: Scene, state: State) -> None:
    outage = state.outage
    if len(outage.arrived) < len(outage.orders):
        if not outage.arrived and not outage.was_told_to_resume:
            remedy = "Give the target a driver that answers resume."
            raise NotTested("Nothing came, and sending could not be resumed by hand", remedy)
        scene.record(*sending.send(scene.tester).evidence, prefix="control ")
        came = [number for number, order in enumerate(outage.orders, 1) if order.accepted]
        expect(len(came) == len(outage.orders), "all three", f"these came: {listed(came)}")
    scene.note("All three arrived.")


@then(r"they arrive in the order in which they were submitted")
def in_order(scene: Scene, state: State) -> None:
    arrived = state.outage.arrived
    if len(arrived) < 2:
        raise NoOccasion("Too few queued messages arrived", "See the rule on queueing.")
    expect(arrived == sorted(arrived), f"the order {listed(sorted(arrived))}", listed(arrived))
    scene.note(f"They came as {listed(arrived)}.")


@then(r"sending resumes (?P<how>by itself|by hand)")
def resumes(scene: Scene, state: State, how: str) -> None:
    outage = state.outage
    if outage.ending != "gave up":
        raise sending.still_trying()
    if outage.resumed is None:
        raise NoOccasion("No queued message came at all", "See the rule on queueing.")
    if how == "by itself" and outage.resumed != how and not settings(scene.tester).resume_window:
        remedy = "Set resume_window under [csire] to the time within which it is sure to."
        raise NotTested("Sending had not yet resumed by itself", remedy)
    expect(outage.resumed == how, f"that it resumes {how}", f"it resumed only {outage.resumed}")
    scene.note(f"It resumed {how}.")


@then(
    r"while the hub answers every call with (?P<answer>.+), attempts are at least"
    r" (?P<minutes>\d+) minutes apart, with at most (?P<most>\d+) retries"
)
def patient(scene: Scene, answer: str, minutes: str, most: str) -> None:
    outage = outages.outage_with(scene.tester, answer, 60 * int(minutes))
    scene.record(*outage.evidence(scene.tester))
    gaps = polling.gaps(scene.tester, outage.attempts)
    early = [gap for gap in gaps if gap < 60 * int(minutes) * _JITTER]
    expect(not early, f"{minutes} minutes or more between attempts", seconds(gaps))
    expect(len(gaps) <= int(most), f"at most {most} retries", f"{len(gaps)} retries")
    if outage.ending == "unknown":
        raise sending.still_trying()
    scene.note(f"Its retries came after {seconds(gaps) if gaps else 'no wait: it made none'}.")
