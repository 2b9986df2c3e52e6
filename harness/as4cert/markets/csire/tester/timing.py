"""Waiting and measuring. Seconds are the product's own unless they are called real."""

import threading
import time
from collections.abc import Callable, Iterable

from as4cert.tester.evidence import Evidence, json_evidence, text_evidence
from as4cert.tester.outcomes import NotTested
from as4cert.tester.tester import Tester

NOISE = 1.5
"""Real seconds that a busy machine can add to any gap. No shorter one shows lateness."""
_LEAST_PATIENCE = 6
_WORTH_TELLING = 10


def patience(tester: Tester, seconds: float) -> float:
    """The real time to allow for something that is due within so many seconds."""
    return max(seconds / tester.speed, min(seconds, _LEAST_PATIENCE))


def is_late(tester: Tester, gap: float, limit: float) -> bool:
    return gap > limit and gap / tester.speed > NOISE


def require_time(tester: Tester) -> None:
    if tester.quick:
        raise NotTested("This needs a long wait, which --quick leaves out", "Run without --quick.")


def countdown(tester: Tester, reason: str, real: float, step: Callable[[float], object]) -> bool:
    """Call `step` with short real waits, until it succeeds or `real` seconds are over."""
    end = time.monotonic() + real
    while not step(max(0, min(1, end - time.monotonic()))):
        left = end - time.monotonic()
        if left <= 0:
            return False
        if real >= _WORTH_TELLING:
            tester.announce_wait(reason, int(left))
    return True


def wait(
    tester: Tester,
    changed: threading.Condition,
    reason: str,
    real: float,
    condition: Callable[[], object],
) -> bool:
    def step(seconds: float) -> object:
        with changed:
            return changed.wait_for(condition, seconds)

    return countdown(tester, reason, real, step)


def timeline(tester: Tester, events: Iterable[tuple[float, str]]) -> list[Evidence]:
    """`events` are readings of the monotonic clock, with what happened."""
    ordered = sorted(events, key=lambda event: event[0])
    points = [(round((at - ordered[0][0]) * tester.speed, 2), label) for at, label in ordered]
    lines = [f"{at:9.2f} s  {label}" for at, label in points]
    return [
        text_evidence("arrival times", *lines),
        json_evidence("timeline", [{"at": at, "label": label} for at, label in points]),
    ]
