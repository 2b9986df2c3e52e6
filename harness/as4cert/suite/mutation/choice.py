"""Which mutants to try, and what became of each."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass

from as4cert.reference.mutants.mutant import matches, may_match_below


@dataclass(frozen=True)
class MutantChoice:
    globs: tuple[str, ...] = ()
    sample: int | None = None
    seed: int = 0

    def of(self, names: Iterable[str]) -> list[str]:
        """The sample of a whole is the sample of its parts' samples, so each part can choose."""
        fitting = [name for name in names if not self.globs or matches(name, self.globs)]
        drawn = set(sorted(fitting, key=self._lot)[: self.sample])
        return [name for name in fitting if name in drawn]

    def may_want(self, prefix: str) -> bool:
        return not self.globs or may_match_below(prefix, self.globs)

    def _lot(self, name: str) -> bytes:
        return hashlib.sha256(f"{self.seed} {name}".encode()).digest()


@dataclass(frozen=True)
class Fate:
    name: str
    role: str
    by: tuple[str, ...] = ()
    """The rules that caught it. A live mutant is run only until the first does."""
    detail: str = ""
    """For a survivor: what is known of the cause."""
