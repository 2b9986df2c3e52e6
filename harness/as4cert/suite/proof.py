"""Showing that every check can fail: each defect must turn a pass into a fail or a warning."""

import multiprocessing
import os
import signal
from collections.abc import Iterator
from dataclasses import dataclass, replace
from multiprocessing.pool import Pool

from as4cert.reference.launch import defects_of
from as4cert.suite.job import Job
from as4cert.suite.selection import Selection
from as4cert.suite.verdicts import Verdict

Verdicts = dict[tuple[str, str], tuple[Verdict, str]]
"""The verdict and its reason, by rule id and role."""


@dataclass(frozen=True)
class Proof:
    id: str
    profile: str
    role: str
    defect: str | None
    caught: bool
    detail: str


def verdicts_of(job: Job) -> Verdicts:
    certification = job.run()
    if certification.interrupted:
        raise KeyboardInterrupt
    return {(j.rule.id, j.role): (j.verdict, j.reason) for j in certification.judgements}


def prove(selection: Selection) -> Iterator[Proof]:
    wanted = [
        (rule.id, role)
        for rule, role in selection.pairs()
        if rule.method != "attest" and rule.level != "MAY"
    ]
    plans = {
        defect.name: pairs
        for defect in defects_of(selection.profile, selection.edition).values()
        if (pairs := [pair for pair in wanted if pair in defect.breaks])
    }
    covered = {pair for pairs in plans.values() for pair in pairs}
    for rule_id, role in (pair for pair in wanted if pair not in covered):
        yield Proof(rule_id, selection.profile, role, None, False, "It has no defect.")
    jobs = [_job(selection, pairs, name) for name, pairs in plans.items()]
    results = run_jobs([_job(selection, wanted), *jobs]) if jobs else iter([{}])
    sound = next(results)
    for (name, pairs), defective in zip(plans.items(), results, strict=True):
        for pair in pairs:
            (before, why), (after, reason) = sound[pair], defective[pair]
            caught = before is Verdict.PASS and after in (Verdict.FAIL, Verdict.WARN)
            detail = f"With the defect: {after}. {reason}"
            if before is not Verdict.PASS:
                detail = f"Without the defect: {before}. {why}"
            yield Proof(pair[0], selection.profile, pair[1], name, caught, detail)


def run_jobs(jobs: list[Job]) -> Iterator[Verdicts]:
    """In order. Several at once, since each spends part of its time waiting."""
    if len(jobs) <= 3:
        yield from map(verdicts_of, jobs)
        return
    with worker_pool(min(len(jobs), 8)) as pool:
        yield from pool.imap(verdicts_of, jobs)


def worker_pool(most: int = 8) -> Pool:
    workers = min((os.cpu_count() or 1) + 1, most)
    return multiprocessing.get_context("spawn").Pool(workers, _leave_ctrl_c_to_parent)


def _leave_ctrl_c_to_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def _job(selection: Selection, pairs: list[tuple[str, str]], *defects: str) -> Job:
    ids, roles = (tuple(dict.fromkeys(column)) for column in zip(*pairs, strict=True))
    return Job(replace(selection, globs=ids, roles=roles), defects=defects)
