"""Step decorators that take a regular expression, and the words that many steps share."""

import re
from collections.abc import Callable, Iterable, Mapping
from difflib import get_close_matches
from functools import partial, wraps
from typing import Any, TypeVar

import pytest_bdd
from pytest_bdd import parsers

from as4cert.errors import UsageError
from as4cert.tester.judging import judge_each
from as4cert.tester.outcomes import expect

T = TypeVar("T")
Table = list[list[str]]
Step = Callable[[Callable[..., Any]], Callable[..., Any]]

VALUES = r'(?P<values>"[^"]*"(?:(?:, | or | and )"[^"]*")*)'
"""One quoted value, or several."""
PATH = r'"(?P<path>[^"]+)"'
_EITHER = r'"[^"]*"(?:(?:, | or )"[^"]*")*'
DEMAND = (
    rf'(?P<demand>is {_EITHER}|is one of:|matches ".+"|contains {_EITHER}|contains any of:'
    r"|has (?:at most|fewer than) \d+ (?:bits|days))"
)
_CLAIM = r"(?:(?P<which>the|every|no|some) )?(?P<subject>%s)(?P<optional>, where present,)? "
COUNT = r"(?P<count>no|an?|exactly one|exactly two|at most one)"
_UNITS = "one two three four five six seven eight nine ten eleven twelve".split()  # noqa: SIM905
_TENS = "twenty thirty forty fifty sixty seventy eighty ninety".split()  # noqa: SIM905
_NUMBERS = {
    word: n for n, word in (*enumerate(_UNITS, 1), *zip(range(20, 100, 10), _TENS, strict=True))
}
NUMBER = rf"(?P<number>[1-9]\d*|{'|'.join(_NUMBERS)})"
_COUNTS = {"no": (0, 0), "exactly one": (1, 1), "exactly two": (2, 2), "at most one": (0, 1)}


class Demand:
    """What DEMAND asks of a value. A value with a size begins with it, as in "2048 bits"."""

    def __init__(self, words: str, table: Table | None = None, flags: int = 0) -> None:
        verb, _, rest = words.partition(" ")
        texts = cells(table) if table else quoted(rest)
        pattern, either = "|".join(map(re.escape, texts)), " or ".join(f'"{t}"' for t in texts)
        self.fits: Callable[[str], object]
        if verb == "has":
            self.fits, self._words = lambda value: _within(value, rest), f"of {rest}"
        elif verb == "matches":
            self.fits, self._words = (
                re.compile(rest[1:-1], flags).fullmatch,
                f"of the form {rest[1:-1]}",
            )
        elif verb == "contains":
            self.fits, self._words = re.compile(pattern).search, f"one that contains {either}"
        else:
            self.fits, self._words = re.compile(pattern).fullmatch, either

    def __str__(self) -> str:
        return self._words


def _within(value: str, bound: str) -> bool:
    relation, limit, unit = bound.rsplit(" ", 2)
    if not (size := re.match(rf"(-?\d+) {unit}", value)):
        raise UsageError(f'A step counts {unit}, but its subject is "{value[:200]}".')
    return int(size[1]) <= int(limit) - (relation == "fewer than")


def claim_about(*subjects: str) -> str:
    """The pattern of a Claim. A subject that is not among these matches no step."""
    return f"(?P<claim>{re.sub(r'[?]P<[a-z]+>', '?:', _CLAIM % '|'.join(subjects) + DEMAND)})"


class Claim:
    """A subject and a demand on its values, as in: no RSA key has fewer than 2048 bits.

    With "every", "no" or "where present", it also holds when the subject has no value.
    """

    def __init__(self, words: str, table: Table | None = None) -> None:
        parts = re.fullmatch(_CLAIM % ".+?" + DEMAND, words)
        assert parts
        self.which, self.subject = parts["which"], parts["subject"]
        self._optional = parts["optional"] or self.which in ("every", "no")
        self._demand = Demand(parts["demand"], table, re.ASCII)

    def judge(self, values: Iterable[str], where: str = "") -> str:
        """Returns a note of what was found."""
        found, name = list(values), self.subject.strip('"') + where
        wrong = [value for value in found if bool(self._demand.fits(value)) == (self.which == "no")]
        holds = len(wrong) < len(found) if self.which == "some" else not wrong
        wanted = f"{self.which or ''} {name} to be {self._demand}".lstrip()
        expect(holds and (found or self._optional), wanted, shown(wrong))
        return f"{name}: {shown(found)}."


def given(pattern: str) -> Step:
    return _step(pytest_bdd.given, pattern, across=True)


def when(pattern: str) -> Step:
    return _step(pytest_bdd.when, pattern, across=False)


def then(pattern: str, *, across: bool = False) -> Step:
    """In a scenario about every message, a step gets them one by one, unless it looks `across`."""
    return _step(pytest_bdd.then, pattern, across=across)


def _step(keyword: Callable[..., Step], pattern: str, *, across: bool) -> Step:
    def register(function: Callable[..., Any]) -> Callable[..., Any]:
        @wraps(function)
        def step(**arguments: Any) -> object:
            context = arguments.get("context")
            if across or context is None or context.everything is None:
                return function(**arguments)
            judge_each(context, partial(function, **arguments), filters=keyword is pytest_bdd.when)
            return None

        keyword(parsers.re(pattern), stacklevel=2)(step)
        return function

    return register


def number_of(words: str) -> int:
    return _NUMBERS.get(words) or int(words)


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


def named(table: Mapping[str, T], name: str) -> T:
    """For a name in a step's table, which no pattern checks."""
    if name not in table:
        nearest = get_close_matches(name, table, 1, 0)[0]
        raise UsageError(f'A step names "{name}", which is unknown. Did you mean "{nearest}"?')
    return table[name]
