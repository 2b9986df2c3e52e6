"""A defect: a named change to the reference's policy, or to the files of its lab."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from as4cert.target.lab import LabPlan

Change = Callable[[Any], object]
"""Gets the policy of the market's reference, before the reference starts."""
LabChange = Callable[[LabPlan], object]
Breaks = tuple[tuple[str, str], ...]


@dataclass(frozen=True)
class Defect:
    name: str
    description: str
    breaks: Breaks
    """Every rule id and role that it makes fail or warn. Empty for a legal difference."""
    changes: tuple[Change, ...]
    lab: LabChange | None = None
    edition_breaks: Mapping[str, Breaks] = field(default_factory=dict)
    """Those that it breaks as well, but only in one edition."""

    def breaking(self, edition: str | None = None, /, **rules_by_role: str) -> "Defect":
        """With further rules, whose ids are separated by spaces."""
        more = tuple((rule, role) for role, ids in rules_by_role.items() for rule in ids.split())
        if edition:
            return replace(self, edition_breaks={**self.edition_breaks, edition: more})
        return replace(self, breaks=(*more, *self.breaks))

    def in_edition(self, edition: str) -> "Defect":
        return replace(self, breaks=(*self.breaks, *self.edition_breaks.get(edition, ())))

    def change_lab(self, plan: LabPlan) -> None:
        if self.lab:
            self.lab(plan)


def defect(
    name: str,
    description: str,
    *changes: Change,
    lab: LabChange | None = None,
    **rules_by_role: str,
) -> Defect:
    return Defect(name, description, (), changes, lab).breaking(**rules_by_role)


def legal(name: str, description: str, *changes: Change, lab: LabChange | None = None) -> Defect:
    return defect(f"legal-{name}", description, *changes, lab=lab)


def in_roles(*roles: str) -> Callable[..., Defect]:
    """Makes defects that break the same rules in each of these roles."""

    def make(
        name: str, description: str, rules: str, *changes: Change, lab: LabChange | None = None
    ) -> Defect:
        return Defect(name, description, (), changes, lab).breaking(**dict.fromkeys(roles, rules))

    return make


def issued(**faults: str) -> LabChange:
    """What is to be wrong with a certificate of the product that the tester is given as a file."""
    return lambda plan: plan.faults.update(faults)


def by_name(*groups: Iterable[Defect]) -> dict[str, Defect]:
    defects = [found for group in groups for found in group]
    names = [found.name for found in defects]
    if twice := {name for name in names if names.count(name) > 1}:
        raise ValueError(f"these defects are defined twice: {twice}")
    return dict(zip(names, defects, strict=True))
