"""A self-test in parts, each with a lab of its own, so that their waits can overlap."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from as4cert.reference.launch import reference_hooks
from as4cert.suite.catalogue import Rule, rule_places
from as4cert.suite.job import Job
from as4cert.suite.verdicts import Certification, Judgement, Outcome


def parts_of(job: Job) -> list[Job]:
    """A product has one set of ports and queues, so only the reference is divided."""
    selection = job.selection
    plan = () if job.target else reference_hooks(selection.profile).self_test_parts

    def place(rule: Rule, role: str) -> int | None:
        if any(
            scenario.roles.issuperset(selection.roles) for scenario in selection.scenarios(rule)
        ):
            role = selection.roles[0]  # a scenario that serves both roles runs once
        fitting = (n for n, (own, *globs) in enumerate(plan) if own == role and rule.matches(globs))
        return next(fitting, None)

    shares = defaultdict(set)
    for rule, role in selection.pairs():
        shares[place(rule, role)].add((rule.id, role))
    if len(shares) < 2:
        return [job]
    return [
        replace(job, selection=replace(selection, part=frozenset(share)))
        for share in shares.values()
    ]


def joined(results: Sequence[tuple[Job, Certification | None]]) -> Certification | None:
    """None stands for a part that was stopped before its first scenario, or for all of them."""
    parts = [part for _, part in results if part]
    if len(results) == 1 or not parts:
        return results[0][1]
    first = parts[0]
    judgements = [j for job, part in results for j in (part.judgements if part else _unrun(job))]
    judgements.sort(key=lambda j: (rule_places()[j.rule.id], first.roles.index(j.role)))
    notice = f"The {first.target.profile} reference ran in {len(parts)} labs, each on other ports."
    return replace(
        first,
        judgements=judgements,
        narrowed=any(part.narrowed for part in parts),
        interrupted=any(part is None or part.interrupted for _, part in results),
        notices=[*dict.fromkeys(text for part in parts for text in part.notices), notice],
        warnings=list(dict.fromkeys(text for part in parts for text in part.warnings)),
        started=min(part.started for part in parts),
        seconds=max(part.seconds for part in parts),
    )


def _unrun(job: Job) -> list[Judgement]:
    selection = job.selection
    return [
        Judgement(
            rule,
            selection.profile,
            role,
            [Outcome.unrun(s.name, interrupted=True) for s in selection.scenarios(rule, role)],
        )
        for rule, role in selection.pairs()
    ]
