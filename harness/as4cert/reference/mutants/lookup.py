"""The mutants of a market: all that run live, and any one by its name."""

from as4cert.errors import UsageError
from as4cert.files import suggestion
from as4cert.profiles.profile import Profile
from as4cert.reference.defect import Defect, defect
from as4cert.reference.mutants.certificates import certificate_mutants, purposes_used
from as4cert.reference.mutants.checks import dropped_checks
from as4cert.reference.mutants.delivery import delivery_mutants
from as4cert.reference.mutants.hooks import MutationHooks
from as4cert.reference.mutants.messages import message_defect
from as4cert.reference.mutants.mutant import Mutant, name_of
from as4cert.reference.policy import Policy

_VERBS = ("remove/", "replace/", "use/")


def live_mutants(market: Profile, hooks: MutationHooks, policy: Policy) -> list[Mutant]:
    return [
        *(mutant for check in dropped_checks(market, hooks, policy) for mutant in check.mutants()),
        *delivery_mutants(market, hooks, policy),
        *(
            mutant
            for mutant in certificate_mutants(market)
            if mutant.name.split("/")[1] in purposes_used(market, policy, mutant.role)
        ),
    ]


def mutant_defect(market: Profile, hooks: MutationHooks, name: str) -> Defect:
    """Most names depend on the policy, so a wrong one shows only when the reference starts."""
    for kind in hooks.kinds_sent(market):
        what = name.removeprefix(name_of("message", kind, ""))
        if what != name and what.startswith(_VERBS):
            return message_defect(market, hooks, kind, what)
    for mutant in certificate_mutants(market):
        if mutant.name == name:
            return mutant.defect

    def change(policy: Policy) -> None:
        known = {mutant.name: mutant for mutant in live_mutants(market, hooks, policy)}
        if name not in known:
            hint = suggestion(name, known) or "`as4cert prove --mutants --json` lists them."
            raise UsageError(f"the {market.name} reference has no mutant {name!r}. {hint}")
        for own in known[name].defect.changes:
            own(policy)

    return defect(name, "A mutant", change)
