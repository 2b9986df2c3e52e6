"""A mutant, and the words from which its name is made."""

from collections.abc import Iterable
from dataclasses import dataclass
from fnmatch import fnmatchcase

from as4cert.reference.defect import Defect


@dataclass(frozen=True)
class Mutant:
    defect: Defect
    role: str
    """In which a rule must catch it."""

    @property
    def name(self) -> str:
        return self.defect.name


def slug(words: str) -> str:
    return words.replace(" ", "-")


def name_of(*parts: str) -> str:
    return "/".join(map(slug, parts))


def matches(name: str, globs: Iterable[str]) -> bool:
    """Letter case does not count, and a * also stands for slashes."""
    return any(fnmatchcase(name.lower(), glob.strip().lower()) for glob in globs)


def may_match_below(prefix: str, globs: Iterable[str]) -> bool:
    """Whether some name that begins so could match."""
    return any(
        fnmatchcase(prefix.lower(), glob.strip().lower()[:end])
        for glob in globs
        for end in range(len(glob) + 1)
    )
