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
