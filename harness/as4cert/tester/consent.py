"""Doing no harm outside the lab."""

import time

from as4cert.profiles.profile import Effect
from as4cert.target.model import Target
from as4cert.tester.outcomes import NotTested


class ConsentGuard:
    def __init__(self, target: Target) -> None:
        self._target = target
        self._next = 0.0

    def permits(self, effect: Effect) -> bool:
        if self._target.in_lab or effect == "harmless":
            return True
        return self._target.environment != "production" and getattr(self._target.consent, effect)

    def require(self, effect: Effect, *, unusual: bool = False) -> None:
        """`unusual` is anything that a partner would not do in everyday business."""
        if self._target.environment == "production" and (unusual or effect != "harmless"):
            raise NotTested(
                "Against production, only handshakes and plain test messages are used",
                "Run this rule against a lab or a pilot environment.",
            )
        if not self.permits(effect):
            raise NotTested(
                f"Outside the lab, {effect.replace('_', ' ')} need consent",
                f"Set {effect} = true under [consent] in the target, if the operator agrees.",
            )

    def pause(self) -> None:
        """Called before each connection."""
        if not self._target.in_lab:
            time.sleep(max(0, self._next - time.monotonic()))
            self._next = time.monotonic() + 1 / self._target.consent.requests_per_second
