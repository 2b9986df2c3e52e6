"""The tables of mutants that the texts allow."""

import tomllib
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Annotated

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from as4cert.extension import MarketError
from as4cert.profiles.registry import load_profile
from as4cert.reference.mutants.mutant import matches

FILE = "legal_mutants.toml"
SHARED = Path(__file__).with_name(FILE)
"""What the OASIS texts allow."""
_MARKETS = Path(__file__).parents[2] / "markets"
_OASIS = {"EBMS", "AS4"}


class _Entry(BaseModel):
    model_config = ConfigDict(extra="forbid")
    mutants: Annotated[list[str], Field(min_length=1)]
    reason: Annotated[str, Field(min_length=1)]
    editions: list[str] = []


class _LegalTable(BaseModel):
    model_config = ConfigDict(extra="forbid")
    legal: list[_Entry] = []
    forbidden: list[_Entry] = []
    """What a market takes back of the shared table."""


@dataclass(frozen=True)
class Allowance:
    """One pattern of one entry."""

    file: Path
    glob: str
    reason: str
    editions: tuple[str, ...]

    def __str__(self) -> str:
        return f"{self.glob!r} in {self.file.relative_to(self.file.parents[2]).as_posix()}"


def table_of(profile: str) -> Path:
    return _MARKETS / profile.replace("-", "_") / "reference" / FILE


def allowances(profile: str, edition: str) -> list[Allowance]:
    """The market's own come first."""
    own = table_of(profile)
    files = [own, SHARED] if _OASIS.issubset(load_profile(profile).specifications) else [own]
    return [found for file in files for found in _patterns(profile, edition, file, "legal")]


def allowing(profile: str, edition: str, name: str) -> list[Allowance]:
    own = table_of(profile)
    forbidden = matches(
        name, (found.glob for found in _patterns(profile, edition, own, "forbidden"))
    )
    return [
        found
        for found in allowances(profile, edition)
        if matches(name, [found.glob]) and (found.file == own or not forbidden)
    ]


def _patterns(profile: str, edition: str, file: Path, key: str) -> Iterator[Allowance]:
    for entry in getattr(_read(file), key):
        if unknown := set(entry.editions).difference(load_profile(profile).editions):
            raise MarketError(f"{file}: {profile} has no edition {min(unknown)}")
        if not entry.editions or edition in entry.editions:
            reason = " ".join(entry.reason.split())
            yield from (Allowance(file, g, reason, tuple(entry.editions)) for g in entry.mutants)


@cache
def _read(file: Path) -> _LegalTable:
    try:
        text = file.read_text("utf-8") if file.exists() else ""
        return _LegalTable.model_validate(tomllib.loads(text))
    except tomllib.TOMLDecodeError as error:
        raise MarketError(f"{file}: {error}") from error
    except ValidationError as error:
        first = error.errors()[0]
        raise MarketError(f"{file}: {'.'.join(map(str, first['loc']))}: {first['msg']}") from error
