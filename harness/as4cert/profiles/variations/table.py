"""The one table of variations: their words, what they change, and their controls."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any, TypeVar

from as4cert.ebms.message import Message
from as4cert.errors import As4certError
from as4cert.profiles.draft import Draft, Stage

F = TypeVar("F", bound=Callable[..., object])
_PLACEHOLDER = re.compile(r"<(\w+)>")


@dataclass(frozen=True)
class Variation:
    wording: str
    """With a <placeholder> for each argument of `change`: a <number>, a text in quotation marks,
    or one of its `choices`. A <variation> is any variation of a message."""
    subject: type
    """What it changes: the message, its way to the product, or an order to the product."""
    change: Callable[..., object]
    choices: Mapping[str, Iterable[str]]
    control: str | None
    """The words that take its place in the control. By default it is just left out."""
    in_tls: bool
    """A product may refuse it in the TLS handshake."""
    market: str | None

    @cached_property
    def pattern(self) -> re.Pattern[str]:
        return re.compile(_expression(self.wording, self.choices, "({})"))

    def spellings(self) -> list[str]:
        found = [self.wording]
        for name, choices in self.choices.items():
            found = [text.replace(f"<{name}>", choice) for text in found for choice in choices]
        return found


def _expression(wording: str, choices: Mapping[str, Iterable[str]], group: str) -> str:
    def placeholder(match: re.Match[str]) -> str:
        # A text between two others must not swallow their quotation marks.
        text = '[^"]*' if wording.count('"<') > 1 or match[1] == "id" else ".*"
        listed = "|".join(_expression(choice, {}, "{}") for choice in choices.get(match[1], ()))
        return group.format(listed or (r"\d+" if match[1] == "number" else text))

    return _PLACEHOLDER.sub(placeholder, re.escape(wording))


TABLE: list[Variation] = []


def variation(
    wording: str,
    of: type = Draft,
    *,
    control: str | None = None,
    in_tls: bool = False,
    at: Stage | None = None,
    **choices: Iterable[str],
) -> Callable[[F], F]:
    """The function gets the subject and the arguments; with `at`, the message at that stage."""

    def register(function: F) -> F:
        def edit(draft: Draft) -> None:
            later: Callable[[Message], object] = function
            draft.edits[at or "built"].append(later)

        if any((entry.wording, entry.subject) == (wording, of) for entry in TABLE):
            raise ValueError(f"the variation {wording!r} is defined twice")
        package = re.match(r"as4cert\.markets\.(\w+)", function.__module__)
        market = package[1].replace("_", "-") if package else None
        change = edit if at else function
        TABLE.append(Variation(wording, of, change, choices, control, in_tls, market))
        _matches.cache_clear()
        return function

    return register


@cache
def _matches(words: str) -> list[tuple[Variation, tuple[str, ...]]]:
    """A market's own entries come first."""
    entries = sorted(TABLE, key=lambda entry: entry.market is None)
    return [(e, match.groups()) for e in entries if (match := e.pattern.fullmatch(words))]


def entry_for(profile: str, words: str) -> Variation | None:
    for entry, arguments in _matches(words):
        is_nested = entry.wording.endswith("<variation>")
        if entry.market in (None, profile) and (not is_nested or entry_for(profile, arguments[-1])):
            return entry
    return None


def take(subject: Any, variations: Sequence[str]) -> list[str]:
    """Apply those that are about this subject, and return the others."""
    others = []
    for words in variations:
        for entry, arguments in _matches(words):
            if isinstance(subject, entry.subject):
                entry.change(subject, *arguments)
                break
        else:
            others.append(words)
    return others


def vary(subject: Any, *variations: str) -> None:
    """One that is not about the subject itself must be about its `draft`."""
    for words in variations:
        if take(subject, [words]) and take(getattr(subject, "draft", None), [words]):
            raise As4certError(f"The variation {words!r} does not fit the steps of its scenario.")
