"""A participant sends, and the tester's hub fails or refuses."""

from itertools import pairwise

from as4cert.ebms import xml
from as4cert.markets.csire.profile.operations import named
from as4cert.markets.csire.tester import outages, retries, timing
from as4cert.markets.csire.tester.inbound import InboundRequest
from as4cert.markets.csire.tester.outgoing import SLOWEST_TRANSFER
from as4cert.markets.csire.tester.parties import settings
from as4cert.markets.csire.tester.retries import RetryObservation
from as4cert.markets.csire.tester.submission import of_document
from as4cert.tester import sender
from as4cert.tester.answers import ACCEPTED
from as4cert.tester.context import ScenarioContext
from as4cert.tester.outcomes import NotExercised, NotTested, expect

from ...words import NUMBER, listed, number_of, then, when
from .estimate import takes
from .fetching import record_times, seconds
from .state import CsireScenario

_JITTER = 0.98
"""Two clocks, and a timer that may fire early, must not cost a product that waits just enough."""
_TAKES = 3
_AT_ONCE = 5
"""Seconds. Sending that resumes later may have been set going by a timer."""


def _shown(context: ScenarioContext, observed: RetryObservation) -> RetryObservation:
    context.record(*context.submission.evidence)
    record_times(context, observed.calls)
    return observed


@then(r"the product sends it again")
@takes(30, long=True)
def tries_again(context: ScenarioContext) -> None:
    trial = _shown(context, retries.retry_of(context.tester, of_document(context.submission)))
    if trial.ending == "unknown":
        raise retries.still_trying()
    expect(trial.calls[1:], "a second attempt", "it gave up after the first")
    context.note(f"It came again after {seconds(timing.gaps(context.tester, trial.calls[:2]))}.")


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


@then(r"the product does not send it again, for twice its retry interval")
@takes(30, long=True)
def does_not_resend(context: ScenarioContext) -> None:
    """A changed document is no resend here, and no receipt is there to end the retries."""
    sent = of_document(context.submission)
    first, *later = _shown(context, retries.silence_after(context.tester, sent)).calls
    if not any(arrival.message_id == first.message_id for arrival in later):
        _require_readable(later)
    same = [arrival for arrival in later if _values(arrival) == _values(first)]
    expect(not same, f"no unchanged resend after {sent.answer}", "it sent the same document again")
    if sent.answer == ACCEPTED:
        failed = context.tester.driver.reports_failure(sent.message_id)
        expect(not failed, "a success", "it reported an error to its producer")
    context.note("It did not send it again.")


@then(r"it comes again in smaller messages that hold all of its entries")
@takes(30, long=True)
def splits(context: ScenarioContext) -> None:
    trial = _shown(context, retries.pieces_of(context.tester, of_document(context.submission)))
    first, *later = trial.calls
    _require_readable(later)
    pieces = [arrival for arrival in later if len(_values(arrival)) < len(_values(first))]
    if not pieces and trial.ending == "unknown":
        raise retries.still_trying()
    expect(len(pieces) > 1, "several smaller messages", f"{len(pieces)} came")
    lost = set(_values(first)).difference(*map(_values, pieces))
    expect(not lost, "all of the content", f"{len(lost)} values are in none of them")
    ids = {piece.message_id: _values(piece) for piece in pieces}
    lost = set(_values(first)).difference(*ids.values())
    expect(not lost, "a MessageId for each piece", "the hub would drop some as duplicates")
    context.note(f"It came again in {len(pieces)} messages.")


@then(r"no message of more than (?P<limit>\d+) bytes arrives")
def keeps_size_limit(context: ScenarioContext, limit: str) -> None:
    sent = of_document(context.submission)
    context.record(*sender.baseline(context.tester).evidence, prefix="control ")
    if not (sent.rejection or sent.arrivals or sent.has_given_up(context.tester.driver)):
        raise NotTested("The document was neither sent nor declined", "See the product's log.")
    for size in (arrival.received.wire.body.size for arrival in sent.arrivals):
        expect(size <= int(limit), f"at most {limit} bytes", f"a message of {size} bytes")
    if sent.arrivals and len(sent.calls[0].content) < SLOWEST_TRANSFER // 2:
        # It may have dropped the comments that made up the size, and never met the limit.
        raise NotTested("The document arrived without its padding", "Test the limit by hand.")
    declined = f"It declined: {sent.rejection or 'it reported an error'}."
    context.note("It sent it in pieces." if sent.arrivals else declined)


def _keep(context: ScenarioContext, state: CsireScenario, outage: outages.Outage) -> None:
    state.outage = outage
    context.record(*outage.evidence(context.tester))


@when(rf"the hub is out of reach until the retries are over, with {NUMBER} messages to send")
@takes(240, long=True)
def out_of_reach(context: ScenarioContext, state: CsireScenario, number: str) -> None:
    _keep(context, state, outages.long_outage(context.tester, number_of(number)))


@when(r"the hub is out of reach until the retries are over, and then the operator steps in")
@takes(240, long=True)
def resumed_by_hand(context: ScenarioContext, state: CsireScenario) -> None:
    _keep(context, state, outages.outage_of_polls(context.tester, "by hand"))


@when(
    rf"the hub is out of reach while the participant takes {NUMBER} messages,"
    r" is killed and restarts"
)
@takes(240, long=True)
def restarted(context: ScenarioContext, state: CsireScenario, number: str) -> None:
    _keep(context, state, outages.outage_with_restart(context.tester, number_of(number)))


@when(
    r"the hub answers every call with (?P<answer>EBMS:\d+ with HTTP \d+),"
    r" and waits more than (?P<minutes>\d+) minutes for each retry"
)
@takes(930, long=True)
def failing(context: ScenarioContext, state: CsireScenario, answer: str, minutes: str) -> None:
    _keep(context, state, outages.outage_with(context.tester, answer, 60 * int(minutes)))


@then(r"the first message had (?P<least>\d+) to (?P<most>\d+) retries")
def retry_count(context: ScenarioContext, state: CsireScenario, least: str, most: str) -> None:
    count = len(state.outage.attempts) - 1
    if count <= int(most) and state.outage.ending == "unknown":
        raise retries.still_trying()
    expect(int(least) <= count <= int(most), f"{least} to {most} retries", f"{count} retries")
    context.note(f"It made {count} retries.")


@then(r"the participant gave up on it before attempt (?P<limit>\d+)")
def gives_up(context: ScenarioContext, state: CsireScenario, limit: str) -> None:
    count = len(state.outage.attempts)
    expect(count < int(limit), "an end to the retries", f"{count} attempts in a row")
    if state.outage.ending != "gave up":
        raise retries.still_trying()
    context.note(f"It stopped after {count} attempts.")


def _retry_gaps(context: ScenarioContext, state: CsireScenario, least: int) -> list[float]:
    gaps = timing.gaps(context.tester, state.outage.attempts)
    if len(gaps) < least:
        remedy = "See the rule on their number."
        raise NotExercised(f"The participant made {len(gaps)} retries", remedy)
    return gaps


@then(r"its attempts were at least (?P<least>\d+) ms apart")
def retry_spacing(context: ScenarioContext, state: CsireScenario, least: str) -> None:
    gaps = _retry_gaps(context, state, 1)
    expect(min(gaps) >= int(least) / 1000 * _JITTER, f"{least} ms or more", seconds(gaps))
    context.note(f"They were {seconds(gaps)} apart.")


@then(r"each wait was longer than the one before")
def retry_growth(context: ScenarioContext, state: CsireScenario) -> None:
    gaps = _retry_gaps(context, state, 2)

    def shortfall(found: list[float]) -> float:
        return max(earlier / _JITTER - later for earlier, later in pairwise(found))

    # A busy machine only ever adds to a gap. If that could be the cause, the shortest of several
    # takes tells. On the real clock it cannot hide a wait of seconds, so once more is enough.
    for take in range(1, _TAKES if context.tester.waits.speed > 1 else 2):
        if not 0 <= shortfall(gaps) / context.tester.waits.speed < timing.NOISE:
            break
        again = outages.long_outage(context.tester, len(state.outage.orders), take)
        context.record(*again.evidence(context.tester), prefix="repeated ")
        other = timing.gaps(context.tester, again.attempts)
        gaps = list(map(min, gaps, other)) if len(other) == len(gaps) else gaps
    expect(shortfall(gaps) < 0, "waits that grow", seconds(gaps))
    context.note(f"They were {seconds(gaps)}.")


@then(r"all of them arrive once the hub is back")
def none_lost(context: ScenarioContext, state: CsireScenario) -> None:
    outage = state.outage
    if len(outage.arrived) < len(outage.orders):
        if not outage.arrived and not outage.was_told_to_resume:
            remedy = "Give the target a driver that answers resume."
            raise NotTested("Nothing came, and sending could not be resumed by hand", remedy)
        sender.require_still_sending(context)
        came = [number for number, order in enumerate(outage.orders, 1) if order.accepted]
        expect(len(came) == len(outage.orders), "all of them", f"these came: {listed(came)}")
    context.note("All of them arrived.")


@then(r"they arrive in the order in which they were submitted")
def in_order(context: ScenarioContext, state: CsireScenario) -> None:
    arrived = state.outage.arrived
    if len(arrived) < 2:
        raise NotExercised("Too few queued messages arrived", "See the rule on queueing.")
    expect(arrived == sorted(arrived), f"the order {listed(sorted(arrived))}", listed(arrived))
    context.note(f"They came as {listed(arrived)}.")


@then(r"sending resumes (?P<how>by itself|by hand)")
def resumes(context: ScenarioContext, state: CsireScenario, how: str) -> None:
    outage = state.outage
    if outage.ending != "gave up":
        raise retries.still_trying()
    if outage.resumed is None:
        raise NotExercised("No queued message came at all", "See the rule on queueing.")
    if how == "by itself" and outage.resumed != how and not settings(context.tester).resume_window:
        remedy = "Set resume_window under [csire] to the time within which it is sure to."
        raise NotTested("Sending had not yet resumed by itself", remedy)
    expect(outage.resumed == how, f"that it resumes {how}", f"it resumed only {outage.resumed}")
    if how == "by hand" and outage.delay > _AT_ONCE:
        _rule_out_timer(context, outage)
    context.note(f"It resumed {how}.")


def _rule_out_timer(context: ScenarioContext, outage: outages.Outage) -> None:
    """The control is the same outage, in which the operator does nothing."""
    control = outages.outage_of_polls(context.tester, "by itself")
    context.record(*control.evidence(context.tester), prefix="control ")
    if control.resumed != "by itself":
        return
    observed = f"it resumed after {outage.delay:.0f} s, and after {control.delay:.0f} s unasked"
    expect(outage.delay < control.delay / 2, "that the operator's order has an effect", observed)
    if outage.delay > control.delay / 10:
        remedy = "Turn its timer off, or make it longer."
        raise NotTested(f"A timer may have been the cause: {observed}", remedy)


@then(r"attempts are at least (?P<minutes>\d+) minutes apart, with at most (?P<most>\d+) retries")
def patient(context: ScenarioContext, state: CsireScenario, minutes: str, most: str) -> None:
    outage = state.outage
    gaps = timing.gaps(context.tester, outage.attempts)
    early = [gap for gap in gaps if gap < 60 * int(minutes) * _JITTER]
    expect(not early, f"{minutes} minutes or more between attempts", seconds(gaps))
    expect(len(gaps) <= int(most), f"at most {most} retries", f"{len(gaps)} retries")
    if outage.ending == "unknown":
        raise retries.still_trying()
    context.note(f"Its retries came after {seconds(gaps) if gaps else 'no wait: it made none'}.")
