"""Live mutants. One sound run shows which scenarios can notice each, and only those are run."""

import tempfile
from collections import defaultdict
from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from as4cert.errors import As4certError
from as4cert.profiles.registry import load_profile
from as4cert.reference.launch import reference_hooks
from as4cert.reference.mutants.checks import dropped_checks
from as4cert.reference.mutants.lookup import live_mutants
from as4cert.reference.mutants.mutant import Mutant
from as4cert.reference.policy import Policy
from as4cert.reference.product import Json
from as4cert.suite.job import Job
from as4cert.suite.mutation.choice import Fate
from as4cert.suite.mutation.scenarios import Played, play
from as4cert.suite.selection import Selection
from as4cert.suite.verdicts import Verdict
from as4cert.target.lab import LabPlan, create_lab
from as4cert.target.loading import load_target
from as4cert.tester.tester import Tester

_DELIVERY, _CERTIFICATE = "delivery", "certificate"
_UNREACHED = {
    _DELIVERY: "No passing scenario asks what was delivered.",
    _CERTIFICATE: "No passing scenario looks at the product's certificates.",
}


@dataclass(frozen=True)
class Witness:
    """A row that passes on the sound reference, in a rule that passes too."""

    row_id: str
    rule_id: str
    reaches: frozenset[str]
    """The names of the mutants that would act otherwise in it, or the first word of such names."""


def mutants_of(selection: Selection) -> list[Mutant]:
    market, hooks = load_profile(selection.profile), reference_hooks(selection.profile)
    with tempfile.TemporaryDirectory(prefix="as4cert-") as folder:
        plan = LabPlan(market, market.roles, edition=selection.edition)
        policy = hooks.policy(load_target(create_lab(Path(folder), plan, {})))
    found = live_mutants(market, hooks.mutation, policy)
    return [mutant for mutant in found if mutant.role in selection.roles]


class _Reach:
    """What the running scenario has reached, also through the observations that it shares."""

    def __init__(self) -> None:
        self._open: list[set[str]] = [set()]
        self._shared: dict[Hashable, set[str]] = defaultdict(set)

    def note(self, *names: str) -> None:
        for reached in self._open[:]:
            reached.update(names)

    def take(self) -> frozenset[str]:
        reached, self._open[0] = self._open[0], set()
        return frozenset(reached)

    def watch_policy(self, profile: str, policy: Policy) -> None:
        def deliveries(message_id: str, found: list[Json]) -> list[Json]:
            self.note(_DELIVERY)
            return found

        policy.deliveries = deliveries
        for check in dropped_checks(
            load_profile(profile), reference_hooks(profile).mutation, policy
        ):
            check.watch(policy, partial(self.note, *(mutant.name for mutant in check.mutants())))

    def watch_tester(self, tester: Tester) -> None:
        once = tester.once

        def watched(key: Hashable, observe: Callable[[], Any]) -> Any:
            self._open.append(self._shared[key])
            try:
                return once(key, observe)
            finally:
                self._open.pop()
                self.note(*self._shared[key])

        tester.once = watched  # type: ignore[method-assign]


def survey(selection: Selection) -> list[Witness]:
    """The sound run of one role."""
    reach, found = _Reach(), []

    def ended(played: Played) -> None:
        if _judges_certificates(played) or played.row.scenario.judges_everything:
            reach.note(_CERTIFICATE)
        witness = Witness(played.row.id, played.row.rule.id, reach.take())
        if played.outcome.verdict is Verdict.PASS:
            found.append(witness)

    with Job(selection, watch=partial(reach.watch_policy, selection.profile)).session() as session:
        reach.watch_tester(session.tester)
        certification = play(session, list, ended)
    passing = {j.rule.id for j in certification.judgements if j.verdict is Verdict.PASS}
    return [witness for witness in found if witness.rule_id in passing]


def _judges_certificates(played: Played) -> bool:
    """A document that the lab wrote around a faulty certificate must not be what catches it."""
    claims = " ".join(played.outcome.steps).partition("Then ")[2]
    speaks_of_one = "certificate" in claims and played.row.rule.method != "file"
    return bool(played.context.certificates) or speaks_of_one


def witnesses_for(name: str, witnesses: list[Witness]) -> list[Witness]:
    return [w for w in witnesses if name in w.reaches or name.partition("/")[0] in w.reaches]


def try_live(selection: Selection, name: str, witnesses: list[Witness]) -> Fate:
    """`selection` has the mutant's role alone."""
    (role,) = selection.roles
    if not witnesses:
        detail = "This check objects in no passing scenario."
        return Fate(name, role, detail=_UNREACHED.get(name.partition("/")[0], detail))
    ids, rules = {w.row_id for w in witnesses}, tuple(dict.fromkeys(w.rule_id for w in witnesses))
    caught: list[str] = []
    unsettled: list[str] = []

    def ended(played: Played) -> object:
        outcome = played.outcome
        if outcome.verdict in (Verdict.FAIL, Verdict.WARN):
            caught.append(played.row.rule.id)
        elif outcome.verdict is not Verdict.PASS:
            unsettled.append(f" {played.row.rule.id} ends as {outcome.verdict}: {outcome.reason}")
        return caught

    try:
        with Job(replace(selection, globs=rules), defects=(name,)).session() as session:
            play(session, lambda rows: [row for row in rows if row.id in ids], ended)
    except As4certError as error:
        return Fate(name, role, detail=f"No rule is run, since the run stops: {error}")
    if caught:
        return Fate(name, role, tuple(caught))
    shown = ", ".join(rules[:4]) + (f" and {len(rules) - 4} more" if rules[4:] else "")
    return Fate(
        name, role, detail=f"It is reached, yet not noticed, by {shown}.{''.join(unsettled[:1])}"
    )
