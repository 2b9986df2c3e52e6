"""The defects that the MSH has in every market, with the EBMS and AS4 rules that they break."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from as4cert.reference.defect import Change, Defect, LabChange, by_name, defect
from as4cert.reference.msh.defects import (
    acceptance,
    legal,
    messages,
    refusal,
    signals,
    tls,
    transfer,
)

_COMMON = by_name(
    *(module.DEFECTS for module in (acceptance, refusal, signals, messages, transfer, tls)),
    legal.VARIATIONS,
)


def with_common(*groups: Iterable[Defect]) -> dict[str, Defect]:
    """A market's defects. A common one that it does not adopt breaks none of its own rules."""
    return _COMMON | by_name(*groups)


def adopt(name: str, lab: LabChange | None = None, **rules_by_role: str) -> Defect:
    """A common defect, with the rules of one market that it breaks as well."""
    return replace(_COMMON[name], lab=lab).breaking(**rules_by_role)


def wrong_tls(
    name: str, description: str, version: str | None, rules: str, **changes: Any
) -> Defect:
    return in_both_roles(name, description, rules, tls.both_ends(version, **changes))


def in_both_roles(
    name: str, description: str, rules: str, *changes: Change, lab: LabChange | None = None
) -> Defect:
    return defect(name, description, *changes, lab=lab, sender=rules, receiver=rules)
