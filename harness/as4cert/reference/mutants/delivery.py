"""Mutants that deliver late, twice or altered."""

import base64
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from typing import Any

from as4cert.profiles.profile import Profile
from as4cert.reference.changes import also
from as4cert.reference.defect import Change, defect
from as4cert.reference.msh.policy import MshPolicy
from as4cert.reference.mutants.hooks import MutationHooks
from as4cert.reference.mutants.mutant import Mutant, name_of
from as4cert.reference.policy import Policy
from as4cert.reference.product import Json

_SOON = 0.1
"""Seconds. Within the quiet time of a self-test, so a scenario that waits for it must notice."""
_LATE = 10
"""Seconds. Beyond the time that a self-test waits for a delivery."""

Alter = Callable[[list[Json], float], list[Json]]
"""Gets the true deliveries of a message, and the seconds since it was taken."""


def _other_encoding(content: bytes) -> bytes:
    with suppress(UnicodeDecodeError):
        return content.decode().encode("latin-1", "replace")
    return content.decode("latin-1").encode()


def _other_line_ends(content: bytes) -> bytes:
    return (
        content.replace(b"\r\n", b"\n") if b"\r\n" in content else content.replace(b"\n", b"\r\n")
    )


def _one_digit(content: bytes) -> bytes:
    """The last digit, so that a document stays well-formed."""
    at = max(map(content.rfind, b"0123456789"))
    return (
        content[:at] + bytes([content[at] ^ 1]) + content[at + 1 :] if at >= 0 else content + b"0"
    )


_ALTERATIONS = {"digit": _one_digit, "line ends": _other_line_ends, "encoding": _other_encoding}


def delivery_mutants(market: Profile, hooks: MutationHooks, policy: Policy) -> Iterator[Mutant]:
    delivers = partial(_delivers, hooks)
    made: dict[tuple[str, ...], tuple[str, Change]] = {
        ("late",): (
            f"Delivers after {_LATE} s",
            delivers(lambda found, age: found * (age > _LATE)),
        ),
        ("twice",): ("Delivers twice", delivers(lambda found, age: found * 2)),
        ("twice", "late"): (
            f"Delivers again after {_SOON} s",
            delivers(lambda found, age: found * (1 + (age > _SOON))),
        ),
    }
    for word, change in _ALTERATIONS.items():
        made["altered", word] = f"Alters the {word} of a payload", delivers(_altering(change))
    withheld = policy.withheld if isinstance(policy, MshPolicy) else ()
    pipeline = policy.checks[hooks.delivering_pipeline]
    for kind, found in market.kinds.items() if "delivery" in pipeline.checks else ():
        if found.service.value in withheld:
            told = f"Delivers a {kind} after {_SOON} s, though no application may see it"
            made["withheld", kind] = told, _delivers_withheld(hooks, kind)
    role = hooks.roles_of_pipeline(market, hooks.delivering_pipeline)[0]
    for words, (told, alter) in made.items():
        yield Mutant(defect(name_of("delivery", *words), told, alter), role)


def _altering(change: Callable[[bytes], bytes]) -> Alter:
    def altered(payload: Json) -> Json:
        content = change(base64.b64decode(payload["content"]))
        return payload | {"content": base64.b64encode(content).decode()}

    return lambda found, age: [d | {"payloads": list(map(altered, d["payloads"]))} for d in found]


def _delivers(hooks: MutationHooks, alter: Alter) -> Change:
    def change(policy: Policy) -> None:
        taken: dict[str | None, float] = {}

        def note(subject: Any) -> None:
            taken[None] = time.monotonic()
            if user := subject.message.user_message:
                taken.setdefault(user.message_id, taken[None])

        def deliveries(message_id: str, found: list[Json]) -> list[Json]:
            if not found:
                return found
            # A delivery may be known by another id than its message's. Then it is the last one.
            return alter(found, time.monotonic() - taken.setdefault(message_id, taken[None]))

        also(note, hooks.delivering_pipeline)(policy)
        policy.deliveries = deliveries

    return change


def _delivers_withheld(hooks: MutationHooks, kind: str) -> Change:
    def change(policy: Policy) -> None:
        due: dict[str, float] = {}

        def note(subject: Any) -> None:
            if hooks.kind_passing(hooks.delivering_pipeline, subject) == kind:
                due[subject.user_message.message_id] = time.monotonic() + _SOON

        def deliveries(message_id: str, found: list[Json]) -> list[Json]:
            is_due = message_id in due and due[message_id] < time.monotonic()
            return [{"payloads": []}] if is_due else found

        also(note, hooks.delivering_pipeline)(policy)
        policy.deliveries = deliveries

    return change
