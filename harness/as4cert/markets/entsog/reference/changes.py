"""The ways to change the gateway and its lab, beyond those that every market has."""

from dataclasses import replace

from as4cert.errors import UsageError
from as4cert.markets.entsog.target.lab import options_of
from as4cert.reference.changes import before
from as4cert.reference.defect import Change, Defect
from as4cert.reference.msh.subjects import SubmittedMessage
from as4cert.target.lab import LabPlan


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


def ignores(option: str) -> Change:
    def forget(order: SubmittedMessage) -> None:
        order.request = {key: value for key, value in order.request.items() if key != option}

    return before("P-Mode", forget, of="submission")
