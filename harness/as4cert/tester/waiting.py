"""The one way to wait. Seconds are real ones unless they are called the product's."""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TypeVar

from as4cert.tester.outcomes import NotTested

T = TypeVar("T")
_GLANCE = 0.05
"""The end of a connection wakes nobody, so a condition is looked at this often."""
_LEAST_PATIENCE = 6
_WORTH_TELLING = 10


@dataclass
class Waits:
    speed: float = 1
    """How much faster than real time the product's clock runs. Only the reference's does."""
    quick: bool = False
    """Scenarios with long waits are to end as not tested."""
    announce: Callable[[str, float], None] = lambda reason, seconds: None
    changed: threading.Condition = field(default_factory=threading.Condition)
    """Guards all that the listener records, and tells of each change."""

    def until(
        self,
        condition: Callable[[], object],
        seconds: float,
        reason: str = "",
        *,
        unless: Callable[[], object] = bool,
    ) -> bool:
        """Whether the condition came to hold. `unless` ends the wait early.

        It may be a costly question, such as one to the driver, and is asked less and less often.
        """
        due, pause = time.monotonic(), 0.01
        end = due + seconds
        while True:
            with self.changed:
                if self.changed.wait_for(condition, min(pause, _GLANCE, end - time.monotonic())):
                    return True
            if (now := time.monotonic()) >= end:
                return False
            if now >= due:
                if unless():
                    return False
                pause = min(1.5 * pause, max(_GLANCE, 1 / self.speed))
                due = time.monotonic() + pause
                if reason and seconds >= _WORTH_TELLING and end - now < seconds - 1:
                    self.announce(reason, int(end - now))

    def poll(
        self, ask: Callable[[], T], done: Callable[[T], object], seconds: float, reason: str = ""
    ) -> T:
        """Ask until the answer will do, and once more when the time is up."""
        answer = ask()

        def will_do() -> object:
            nonlocal answer
            return done(answer := ask())

        if not done(answer) and seconds > 0:
            self.until(bool, seconds, reason, unless=will_do)
            return answer if done(answer) else ask()
        return answer

    def rest(self, seconds: float, reason: str = "") -> None:
        self.until(bool, seconds, reason)

    def patience(self, seconds: float) -> float:
        """The time to allow for something that is due within so many of the product's seconds."""
        return max(seconds / self.speed, min(seconds, _LEAST_PATIENCE))

    def require_time(self) -> None:
        if self.quick:
            remedy = "Run without --quick."
            raise NotTested("This needs a long wait, which --quick leaves out", remedy)
