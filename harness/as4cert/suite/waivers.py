"""Known failures that an owner answers for, until a date. They touch only the exit status."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Literal

from as4cert.target.model import Waiver

State = Literal["applied", "expired", "matches no failure", "not in this run"]


@dataclass(frozen=True)
class Ruling:
    waiver: Waiver
    state: State

    @property
    def fails_run(self) -> bool:
        return self.state in ("expired", "matches no failure")

    def excuses(self, rule_id: str, role: str) -> bool:
        return self.state == "applied" and _names(self.waiver, rule_id, role)


def rule_on(waiver: Waiver, judged: Sequence[tuple[str, str, bool]], *, narrowed: bool) -> Ruling:
    """`judged` has the id and role of each rule of the run, and whether it failed."""
    failed = [fails for rule_id, role, fails in judged if _names(waiver, rule_id, role)]
    if waiver.expires < datetime.now(UTC).date():
        return Ruling(waiver, "expired")
    if narrowed and not failed:
        return Ruling(waiver, "not in this run")
    return Ruling(waiver, "applied" if any(failed) else "matches no failure")


def _names(waiver: Waiver, rule_id: str, role: str) -> bool:
    return waiver.rule.lower() == rule_id.lower() and waiver.role in (None, role)
