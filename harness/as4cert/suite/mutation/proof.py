"""All chosen mutants of one profile and edition, held against the tables of legal ones."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from multiprocessing.pool import AsyncResult, Pool
from typing import TypeVar

from as4cert.errors import As4certError
from as4cert.extension import profile_names
from as4cert.profiles.registry import load_profile
from as4cert.reference.mutants.legal import Allowance, allowances, allowing
from as4cert.suite.job import Job
from as4cert.suite.mutation import live, offline
from as4cert.suite.mutation.choice import Fate, MutantChoice
from as4cert.suite.parts import parts_of
from as4cert.suite.selection import Selection

T = TypeVar("T")


@dataclass(frozen=True)
class MutantProof:
    name: str
    profile: str
    role: str
    caught: bool
    legal: str | None
    edition: str
    by: tuple[str, ...]
    detail: str

    @property
    def survives(self) -> bool:
        return not self.caught and self.legal is None


@dataclass
class MutationResult:
    selection: Selection
    proofs: list[MutantProof] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)

    def uses(self, allowance: Allowance) -> bool:
        uncaught = (proof for proof in self.proofs if not proof.caught)
        return any(allowance in allowing(p.profile, p.edition, p.name) for p in uncaught)


def prove_mutants(pool: Pool, selection: Selection, choice: MutantChoice) -> MutationResult:
    by_role = {role: replace(selection, roles=(role,)) for role in selection.roles}
    pending = [
        _start(pool, offline.try_messages, own, choice)
        for own in by_role.values()
        if offline.kinds_wanted(own, choice)
    ]
    roles = {mutant.name: mutant.role for mutant in live.mutants_of(selection)}
    names = choice.of(roles)
    if choice.sample:  # most places in the sample go to messages, which may save a sound run
        drawn = choice.of([*names, *(f.name for job in pending for f in job.get().fates)])
        names = [name for name in names if name in drawn]
    fates = list(_live_fates(pool, {name: by_role[roles[name]] for name in names}))
    fates += [fate for job in pending for fate in job.get().fates]
    chosen = set(choice.of(fate.name for fate in fates))
    return MutationResult(
        selection,
        [_proof(selection, fate) for fate in fates if fate.name in chosen],
        [problem for job in pending for problem in job.get().problems],
    )


def _live_fates(pool: Pool, selections: dict[str, Selection]) -> Iterator[Fate]:
    surveys = {
        own: [_start(pool, live.survey, part.selection) for part in parts_of(Job(own))]
        for own in dict.fromkeys(selections.values())
    }
    runs = {}
    for own, parts in surveys.items():
        witnesses = [witness for part in parts for witness in part.get()]
        for name in (name for name in selections if selections[name] == own):
            runs[name] = _start(pool, live.try_live, own, name, live.witnesses_for(name, witnesses))
    return (runs[name].get() for name in selections)


def _start(pool: Pool, task: Callable[..., T], *arguments: object) -> "AsyncResult[T]":
    return pool.apply_async(_run, (task, *arguments))


def _run(task: Callable[..., T], *arguments: object) -> T:
    """Not every error survives pickling, and the pool would then wait for ever."""
    try:
        return task(*arguments)
    except (OSError, MemoryError):
        raise
    except As4certError as error:
        raise As4certError(str(error)) from error
    except Exception as error:
        raise RuntimeError(repr(error)) from error


def _proof(selection: Selection, fate: Fate) -> MutantProof:
    profile, edition = selection.profile, selection.edition
    reasons = [] if fate.by else [found.reason for found in allowing(profile, edition, fate.name)]
    legal = reasons[0] if reasons else None
    return MutantProof(
        fate.name, profile, fate.role, bool(fate.by), legal, edition, fate.by, fate.detail
    )


def stale_allowances(pool: Pool, results: list[MutationResult]) -> list[Allowance]:
    """Given whole editions. What they do not use is tried in the others for which it stands."""
    done = [(result.selection.profile, result.selection.edition) for result in results]
    unused = list(dict.fromkeys(found for pair in done for found in allowances(*pair)))
    for result in results:
        unused = [found for found in unused if not result.uses(found)]
    for market in map(load_profile, profile_names()):
        for edition in (e for e in market.editions if (market.name, e) not in done):
            if globs := tuple(a.glob for a in allowances(market.name, edition) if a in unused):
                selection = Selection(market.name, edition, market.roles)
                result = prove_mutants(pool, selection, MutantChoice(globs))
                unused = [found for found in unused if not result.uses(found)]
    return unused
