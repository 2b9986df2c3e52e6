"""Finds all that a server supports by taking each of its choices out of the next offer."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Support:
    """A known name that is in neither list is not supported."""

    accepted: tuple[str, ...] = ()
    hidden: tuple[str, ...] = ()
    """No hello can tell: the server will not do without a value that it prefers to these."""


@dataclass(frozen=True)
class Choice:
    name: str
    anchors: Collection[str] = ()
    """Values that the server may need in an offer for the sake of its certificates."""


Ask = Callable[[tuple[str, ...]], Choice | None]


def eliminate(candidates: Sequence[str], ask: Ask) -> Support:
    """`ask` makes an offer, and gives None if it is refused."""
    remaining = list(candidates)
    accepted: list[str] = []
    kept: list[str] = []  # accepted, but still offered last because the server needs them
    last: Choice | None = None
    while remaining:
        choice = ask((*remaining, *kept))
        if choice is None:
            if last is None or last.name not in last.anchors or last.name in kept:
                break
            kept.append(last.name)
        elif choice.name in remaining:
            remaining.remove(choice.name)
            accepted.append(choice.name)
            last = choice
        elif choice.name in kept and _follows_our_order(choice.name, accepted, candidates, ask):
            break
        else:
            return Support(tuple(dict.fromkeys([*accepted, choice.name])), tuple(remaining))
    return Support(tuple(accepted))


def _follows_our_order(name: str, accepted: list[str], candidates: Sequence[str], ask: Ask) -> bool:
    """If so, a choice of the value offered last rules out all that stood before it."""
    other = next((value for value in accepted if value != name), None)
    if other is None:
        return False
    for first, second in ((name, other), (other, name)):
        choice = ask(tuple(dict.fromkeys([first, second, *candidates])))
        if choice is None or choice.name != first:
            return False
    return True
