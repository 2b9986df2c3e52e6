"""The tables of variations, and the decorators that fill them."""

from collections.abc import Callable
from typing import TypeVar

from as4cert.ebms import xml
from as4cert.ebms.blob import Blob
from as4cert.ebms.message import Message
from as4cert.profiles.draft import Draft, Stage
from as4cert.wss.security import from_base64, to_base64

Alteration = Callable[[Draft], object]
Aspect = Callable[[Draft, str], object]
Edit = Callable[[Message], object]
F = TypeVar("F")

ALTERATIONS: dict[str, Alteration] = {}
ASPECTS: dict[str, Aspect] = {}


def _entry(table: dict[str, F], words: str) -> Callable[[F], F]:
    def register(function: F) -> F:
        if words in table:
            raise ValueError(f"the variation {words!r} is defined twice")
        table[words] = function
        return function

    return register


def alteration(words: str) -> Callable[[Alteration], Alteration]:
    return _entry(ALTERATIONS, words)


def aspect(name: str) -> Callable[[Aspect], Aspect]:
    return _entry(ASPECTS, name)


def edit(stage: Stage, words: str) -> Callable[[Edit], Edit]:
    """An alteration that works on the message itself, at one stage of its making."""

    def register(function: Edit) -> Edit:
        alteration(words)(lambda draft: draft.edits[stage].append(function))
        return function

    return register


def each(message: Message, path: str) -> list[xml.Element]:
    return xml.find_all(message.envelope, f".//{path}")


def for_each(
    draft: Draft, stage: Stage, path: str, change: Callable[[xml.Element], object]
) -> None:
    draft.edits[stage].append(lambda message: list(map(change, each(message, path))))


def set_part_header(draft: Draft, stage: Stage, name: str, value: str) -> None:
    def set_header(message: Message) -> None:
        for part in message.attachments:
            part.set_header(name, value)

    draft.edits[stage].append(set_header)


def damage(element: xml.Element) -> None:
    """Flip one bit of its base64 content."""
    element.text = to_base64(with_one_bit_flipped(Blob(from_base64(element.text) or b"")).read())


def with_one_bit_flipped(content: Blob, at: int | None = None) -> Blob:
    at = content.size // 2 if at is None else at
    flipped = bytes(byte ^ 1 for byte in content.slice(at, at + 1).read())
    return Blob.join([content.slice(0, at), flipped, content.slice(at + 1)])
