"""Evidence made readable for a page."""

import json
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from lxml import etree

from as4cert.ebms.blob import Blob
from as4cert.ebms.capture import read_capture
from as4cert.ebms.codes import MessageError
from as4cert.suite.verdicts import plain

_LONGEST = 24_000
_LONGEST_VALUE = 160
_MOST_EVENTS = 60


@dataclass(frozen=True)
class Event:
    at: float
    since_last: float
    share: float
    """How far into the timeline it lies, in percent."""
    label: str


def readable(file: Path) -> str:
    content = file.read_bytes()
    text = _message(content) if file.suffix == ".http" else content.decode("utf-8", "replace")
    lines = [plain(line) for line in text[:_LONGEST].splitlines()]
    return "\n".join([*lines, "(cut short; see the file)"] if len(text) > _LONGEST else lines)


def timeline(file: Path) -> list[Event]:
    with suppress(ValueError, TypeError, LookupError):
        points = [(float(e["at"]), str(e["label"])) for e in json.loads(file.read_bytes())]
        points, events = points[:_MOST_EVENTS], []
        start, end = min(at for at, _ in points), max(at for at, _ in points)
        for (at, label), (last, _) in zip(points, points[:1] + points, strict=False):
            share = 100 * (at - start) / (end - start or 1)
            events.append(Event(at, at - last, share, plain(label)))
        return events
    return []


def _message(content: bytes) -> str:
    head, _, body = content.partition(b"\r\n\r\n")
    try:
        message = read_capture(Blob(content)).message
    except MessageError:
        return f"{head.decode('latin-1')}\n\n{body.decode('utf-8', 'replace')}"
    for element in message.envelope.iter(etree.Element):
        value = (element.text or "").strip()
        if len(value) > _LONGEST_VALUE and len(value.split()[0]) > 60:  # base64, not prose
            element.text = f"{value[:40]}... ({len(value)} characters)"
    etree.indent(message.envelope)
    parts = [
        f"Attachment <{part.content_id}>: {part.header('Content-Type')}, {part.content.size} bytes"
        for part in message.attachments
    ]
    envelope = etree.tostring(message.envelope, encoding="unicode")
    return "\n\n".join([head.decode("latin-1"), envelope, *parts])
