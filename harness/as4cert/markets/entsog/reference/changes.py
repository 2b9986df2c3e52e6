"""The ways to change the gateway and its lab, beyond those that every market has."""

from collections.abc import Callable
from dataclasses import replace

from as4cert.errors import As4certError, UsageError
from as4cert.markets.entsog.reference.gateway import GasPolicy
from as4cert.markets.entsog.target.lab import options_of
from as4cert.reference.defect import Defect
from as4cert.reference.msh.policy import Order
from as4cert.target.lab import LabPlan

GasChange = Callable[[GasPolicy], object]


def only_in(edition: str, *defects: Defect) -> list[Defect]:
    """For defects that have no meaning in the other edition."""

    def restricted(defect: Defect) -> Defect:
        def require(found: str | None) -> None:
            if (found or "3.6") != edition:
                raise UsageError(
                    f"the defect {defect.name} is one of edition {edition}."
                    " Choose that with --edition, or in the target file"
                )

        def lab(plan: LabPlan) -> None:
            require(plan.edition)
            defect.change_lab(plan)

        changes = (lambda policy: require(policy.edition), *defect.changes)
        return replace(defect, changes=changes, lab=lab if defect.lab else None)

    return list(map(restricted, defects))


def dual_stack(plan: LabPlan) -> None:
    options_of(plan).dual_stack = True


def ignores(option: str) -> GasChange:
    return lambda policy: policy.options.remove(option)


def declines(objects: Callable[[Order], object]) -> GasChange:
    def step(order: Order) -> None:
        if objects(order):
            raise As4certError("this message cannot be sent")

    return lambda policy: policy.submission.add("objection", step)
