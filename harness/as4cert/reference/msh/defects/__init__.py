"""The defects that the MSH can have in any market, with the EBMS and AS4 rules that they break."""

from collections.abc import Callable
from dataclasses import replace

from as4cert.reference.defect import Defect, by_name, defect
from as4cert.reference.msh.defects import acceptance, legal, messages, refusal, signals, transfer
from as4cert.target.lab import LabPlan

_COMMON = by_name(
    acceptance.DEFECTS,
    refusal.DEFECTS,
    signals.DEFECTS,
    messages.DEFECTS,
    transfer.DEFECTS,
    legal.VARIATIONS,
)


def adopt(
    name: str, lab: Callable[[LabPlan], object] | None = None, **rules_by_role: str
) -> Defect:
    """A common defect, with the rules of one market that it breaks as well."""
    own = defect(name, "", lab=lab, **rules_by_role)
    return replace(_COMMON[name], breaks=(*own.breaks, *_COMMON[name].breaks), lab=lab)
