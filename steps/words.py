"""Step decorators that take a regular expression, and readers of what they match."""

import re
from collections.abc import Callable, Iterable
from typing import Any

import pytest_bdd
from pytest_bdd import parsers

Table = list[list[str]]
Step = Callable[[Callable[..., Any]], Callable[..., Any]]

VALUES = r'(?P<values>"[^"]*"(?:(?:, | or | and )"[^"]*")*)'
"""One quoted value, or several."""
PATH = r'"(?P<path>[^"]+)"'
DEMAND = r'(?P<demand>is "[^"]*"(?:(?:, | or )"[^"]*")*|is one of:|matches ".+")'
COUNT = r"(?P<count>no|an?|exactly one|exactly two|at most one)"
_COUNTS = {"no": (0, 0), "exactly one": (1, 1), "exactly two": (2, 2), "at most one": (0, 1)}


class Demand:
    """What DEMAND asks of a value."""

    def __init__(self, words: str, table: Table | None = None, flags: int = 0) -> None:
        if words.startswith("matches"):
            pattern = words.removeprefix('matches "')[:-1]
            self._words = f"of the form {pattern}"
        else:
            allowed = cells(table) if table else quoted(words)
            pattern = "|".join(map(re.escape, allowed))
            self._words = " or ".join(f'"{value}"' for value in allowed)
        self.fits = re.compile(pattern, flags).fullmatch

    def __str__(self) -> str:
        return self._words


def given(pattern: str) -> Step:
    return pytest_bdd.given(parsers.re(pattern), stacklevel=1)


def when(pattern: str) -> Step:
    return pytest_bdd.when(parsers.re(pattern), stacklevel=1)


def then(pattern: str) -> Step:
    return pytest_bdd.then(parsers.re(pattern), stacklevel=1)


def quoted(values: str) -> list[str]:
    return re.findall(r'"([^"]*)"', values)


def cells(table: Table) -> list[str]:
    return [cell for row in table for cell in row if cell]


def listed(names: Iterable[object], nothing: str = "none") -> str:
    return ", ".join(map(str, names)) or nothing


def shown(values: Iterable[str]) -> str:
    """Values from a product, which may be many and long."""
    first = list(dict.fromkeys(values))[:10]
    return listed((f'"{value[:200]}"' for value in first), "there is none")


def is_count(count: str, found: int) -> bool:
    low, high = _COUNTS.get(count, (1, found))
    return low <= found <= high
