"""What a benchmark finds, and the table that shows it."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal


class CannotMeasure(Exception):
    """A tool is missing, or the work that was to be timed went wrong."""


@dataclass(frozen=True)
class Figure:
    subject: str
    ours: str
    yardstick: str
    value: float
    bound: Literal["at least", "at most"]
    goal: float
    unit: str = "times"

    @property
    def is_met(self) -> bool:
        return self.value >= self.goal if self.bound == "at least" else self.value <= self.goal


def table(figures: Iterable[Figure]) -> str:
    lines = ["| Figure | as4cert | Yardstick | Result | Goal | Met |", "|---|---|---|---|---|---|"]
    for f in figures:
        result, goal = f"{f.value:.2f} {f.unit}", f"{f.bound} {f.goal:g}"
        cells = (f.subject, f.ours, f.yardstick, result, goal, "yes" if f.is_met else "**no**")
        lines.append(f"| {' | '.join(cells)} |")
    return "\n".join(lines)


def duration(seconds: float) -> str:
    return f"{seconds * 1000:.1f} ms" if seconds < 0.1 else f"{seconds:.2f} s"
