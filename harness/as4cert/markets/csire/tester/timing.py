"""Measuring time. Seconds are the product's own unless they are called real."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from as4cert.tester.evidence import Evidence, json_evidence, text_evidence
from as4cert.tester.listener import Arrival
from as4cert.tester.tester import Tester

NOISE = 1.5
"""Real seconds that a busy machine can add to any gap. No shorter one shows lateness."""


def gaps(tester: Tester, calls: Sequence[Arrival]) -> list[float]:
    return [(later.at - earlier.at) * tester.waits.speed for earlier, later in pairwise(calls)]


def is_late(tester: Tester, gap: float, limit: float) -> bool:
    return gap > limit and gap / tester.waits.speed > NOISE


def timeline(tester: Tester, events: Iterable[tuple[float, str]]) -> list[Evidence]:
    """`events` are readings of the monotonic clock, with what happened."""
    ordered = sorted(events, key=lambda event: event[0])
    points = [(round((at - ordered[0][0]) * tester.waits.speed, 2), label) for at, label in ordered]
    lines = [f"{at:9.2f} s  {label}" for at, label in points]
    return [
        text_evidence("arrival times", *lines),
        json_evidence("timeline", [{"at": at, "label": label} for at, label in points]),
    ]
