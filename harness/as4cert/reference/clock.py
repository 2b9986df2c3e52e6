"""The time by which the reference schedules its waits."""

import time
from dataclasses import dataclass


@dataclass(frozen=True)
class Clock:
    speed: float = 1
    """Above 1, waits are shorter than they are configured. Dates stay real."""

    def now(self) -> float:
        return time.time()

    def after(self, seconds: float) -> float:
        return self.now() + self.real(seconds)

    def real(self, seconds: float) -> float:
        return seconds / self.speed

    def __str__(self) -> str:
        return "real" if self.speed == 1 else f"injected, {self.speed:g} times as fast"
