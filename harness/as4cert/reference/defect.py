"""A defect: a named change to the reference's policy, or to the files of its lab."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from as4cert.target.lab import LabPlan

Change = Callable[[Any], object]
"""Gets the policy of the market's reference, before the reference starts."""


@dataclass(frozen=True)
class Defect:
    name: str
    description: str
    breaks: tuple[tuple[str, str], ...]
    """Every rule id and role that it makes fail or warn. Empty for a legal variation."""
    changes: tuple[Change, ...]
    lab: Callable[[LabPlan], object] | None = None

    def change_lab(self, plan: LabPlan) -> None:
        if self.lab:
            self.lab(plan)


def defect(
    name: str,
    description: str,
    *changes: Change,
    lab: Callable[[LabPlan], object] | None = None,
    **rules_by_role: str,
) -> Defect:
    breaks = tuple((rule, role) for role, ids in rules_by_role.items() for rule in ids.split())
    return Defect(name, description, breaks, changes, lab)


def by_name(*groups: Iterable[Defect]) -> dict[str, Defect]:
    defects = [found for group in groups for found in group]
    names = [found.name for found in defects]
    if twice := {name for name in names if names.count(name) > 1}:
        raise ValueError(f"these defects are defined twice: {twice}")
    return dict(zip(names, defects, strict=True))
