"""What a participant does after a bad answer to its SendMessage."""

import time
from dataclasses import dataclass
from typing import Literal

from as4cert.markets.csire.profile.operations import SEND
from as4cert.markets.csire.tester.inbound import InboundRequest
from as4cert.markets.csire.tester.parties import settings
from as4cert.markets.csire.tester.submission import DocumentSubmission, of_document
from as4cert.tester import sender
from as4cert.tester.answers import DROPPED
from as4cert.tester.drivers.protocol import Unsupported
from as4cert.tester.outcomes import NotTested
from as4cert.tester.stimulus import Stimulus
from as4cert.tester.tester import Tester

Ending = Literal["gave up", "reached the count", "unknown"]
_USUAL_RETRY = 30
_LEAST_SILENCE = 10
"""Real seconds. A product that reports when it gives up is never judged by a shorter one."""
_DROPPED_ONCE = Stimulus(SEND, (f"the tester answers the first attempt with {DROPPED}",))


def resume(tester: Tester) -> bool:
    try:
        tester.driver.resume()
    except Unsupported:
        return False
    return True


def await_attempts(
    tester: Tester,
    sent: DocumentSubmission,
    count: int,
    interval: float = 0,
    *,
    doubting: bool = True,
) -> Ending:
    """Until so many attempts have come, or no more will. `interval` is the least one expected.

    A report of failure ends the wait. When `doubting`, it does so only after a further silence,
    since a product may report its first failure and go on trying.
    """
    waits, timeouts, arrivals = tester.waits, tester.target.timeouts, sent.arrivals
    end = time.monotonic() + max(settings(tester).longest_outage / waits.speed, 60)

    def has_failed() -> bool | None:
        return tester.driver.reports_failure(sent.message_id)

    while (seen := len(arrivals)) < count:
        last, reason = arrivals[-1].at, f"Waiting for attempt {seen + 1}"
        gap = last - arrivals[-2].at if seen > 1 else _USUAL_RETRY / waits.speed
        limit = max(timeouts.retry_wait, 3 * gap, 1.5 * interval / waits.speed)
        limit = limit if has_failed() is None else max(limit, _LEAST_SILENCE)
        left = min(last + limit, end) - time.monotonic()
        came = waits.until(lambda: len(arrivals) > seen, left, reason, unless=has_failed)
        reported = not came and has_failed()
        if reported and doubting:
            left = max(last + 1.5 * gap - time.monotonic(), timeouts.quiet)
            waits.until(lambda: len(arrivals) > seen, left, reason)
        if len(arrivals) == seen:
            stated = timeouts.retry_window and time.monotonic() < end
            return "gave up" if reported or stated else "unknown"
        if time.monotonic() > end:
            return "unknown"
    return "reached the count"


def still_trying() -> NotTested:
    return NotTested(
        "The participant fell silent without reporting a failure, and may still be retrying",
        "Let the driver answer reported, or set retry_window under [timeouts] to the time that"
        " its retries take.",
    )


@dataclass(frozen=True)
class RetryObservation:
    calls: list[InboundRequest]
    """Those that came before the tester helped the participant on."""
    ending: Ending


def retry_of(tester: Tester, sent: DocumentSubmission) -> RetryObservation:
    """A second attempt is waited for."""

    def observe() -> RetryObservation:
        observation = _concluded(tester, sent, await_attempts(tester, sent, 2))
        # Left in the outbox, it would meet the failure that is meant for the next message.
        tester.waits.until(lambda: sent.accepted, tester.waits.patience(10))
        return observation

    return tester.once(("attempts", sent), observe)


def _after_drop(tester: Tester) -> RetryObservation:
    sent = of_document(sender.submit(tester, _DROPPED_ONCE))
    _ = sent.message
    return retry_of(tester, sent)


def retry_horizon(tester: Tester) -> float:
    """The real time within which a retry would show: twice the participant's own interval."""
    calls, usual = _after_drop(tester).calls, _USUAL_RETRY / tester.waits.speed
    return max(2 * (calls[1].at - calls[0].at), usual / 2) if len(calls) > 1 else usual


def silence_after(tester: Tester, sent: DocumentSubmission) -> RetryObservation:
    """No second attempt is due."""

    def observe() -> RetryObservation:
        horizon = retry_horizon(tester)
        again = tester.waits.until(lambda: sent.arrivals[1:], horizon, "Watching for a resend")
        return _concluded(tester, sent, "reached the count" if again else "gave up")

    observation = tester.once(("attempts", sent), observe)
    if _after_drop(tester).ending == "unknown":  # its interval was never seen
        raise still_trying()
    return observation


def pieces_of(tester: Tester, sent: DocumentSubmission) -> RetryObservation:
    horizon, ending, seen = retry_horizon(tester), await_attempts(tester, sent, 3), 0
    while seen < len(sent.arrivals) and ending == "reached the count":
        seen = len(sent.arrivals)
        tester.waits.until(lambda: sent.arrivals[seen:], horizon, "Waiting for further pieces")  # noqa: B023
    sent.takes_strays = False
    return _concluded(tester, sent, ending)


def _concluded(tester: Tester, sent: DocumentSubmission, ending: Ending) -> RetryObservation:
    observation = RetryObservation(sent.calls, ending)
    if not sent.accepted:  # an ordered outbox may send nothing else until it is told to go on
        resume(tester)
    return observation
