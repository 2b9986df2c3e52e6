"""A self-test in parts, each with a lab of its own, so that their waits can overlap."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from as4cert.reference.launch import self_test_parts
from as4cert.suite.catalogue import Rule, load_catalogue
from as4cert.suite.job import Job
from as4cert.suite.verdicts import Certification


def parts_of(job: Job) -> list[Job]:
    """A product has one set of ports and queues, so only the reference is divided."""
    selection = job.selection
    plan = () if job.target else self_test_parts(selection.profile)

    def place(rule: Rule, role: str) -> int | None:
        fitting = (n for n, (own, *globs) in enumerate(plan) if own == role and rule.matches(globs))
        return next(fitting, None)

    shares = defaultdict(set)
    for role in selection.roles:
        for rule in selection.rules():
            if selection.scenarios(rule, role):
                shares[place(rule, role)].add((rule.id, role))
    if len(shares) < 2:
        return [job]
    return [
        replace(job, selection=replace(selection, part=frozenset(share)))
        for share in shares.values()
    ]


def joined(parts: Sequence[Certification]) -> Certification:
    first, *others = parts
    if not others:
        return first
    places = {rule_id: place for place, rule_id in enumerate(load_catalogue())}
    judgements = [judgement for part in parts for judgement in part.judgements]
    judgements.sort(key=lambda j: (places[j.rule.id], first.roles.index(j.role)))
    notice = f"The {first.target.profile} reference ran in {len(parts)} labs, each on other ports."
    return replace(
        first,
        judgements=judgements,
        narrowed=any(part.narrowed for part in parts),
        interrupted=any(part.interrupted for part in parts),
        notices=[*dict.fromkeys(text for part in parts for text in part.notices), notice],
        warnings=list(dict.fromkeys(text for part in parts for text in part.warnings)),
        started=min(part.started for part in parts),
        seconds=max(part.seconds for part in parts),
    )
