"""Changes to a message at one stage of its making, for variations and defects."""

from collections.abc import Callable

from as4cert.ebms import xml
from as4cert.ebms.blob import Blob
from as4cert.ebms.message import Message
from as4cert.profiles.draft import Draft, Stage
from as4cert.wss.security import from_base64, to_base64


def each(message: Message, path: str) -> list[xml.Element]:
    return xml.find_all(message.envelope, f".//{path}")


def for_each(
    draft: Draft, stage: Stage, path: str, change: Callable[[xml.Element], object]
) -> None:
    draft.edits[stage].append(lambda message: list(map(change, each(message, path))))


def sets(change: Callable[..., None], name: str) -> Callable[[Draft, str], None]:
    """For a variation whose value goes into one field, as it stands."""
    return lambda draft, value: change(draft, **{name: value})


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
