"""The variations that only a CSIRE message can have. All others are the common ones."""

import uuid
from collections.abc import Callable
from copy import deepcopy
from dataclasses import replace
from datetime import datetime, timedelta, timezone

from as4cert.ebms import xml
from as4cert.ebms.header import PartInfo
from as4cert.markets.csire.profile.operations import OperationDraft, named, serialised
from as4cert.profiles.variations import vary as vary_commonly
from as4cert.profiles.variations.table import for_each


def vary(letter: OperationDraft, variation: str) -> None:
    if variation in _OWN:
        _OWN[variation](letter)
    else:
        vary_commonly(letter, variation)


def rewrite(letter: OperationDraft, path: str, change: Callable[[xml.Element], object]) -> None:
    """Change the elements at this path below the operation element."""
    if letter.content is not None:
        root = xml.parse(letter.content)
        for element in named(root, path):
            change(element)
        letter.content = serialised(root)


def _twice(element: xml.Element) -> None:
    element.addnext(deepcopy(element))


def _in_body(letter: OperationDraft) -> None:
    letter.in_body = True


def _attached(letter: OperationDraft, *, compressed: bool) -> None:
    letter.in_body, letter.compressed = False, compressed


def _cut_off(letter: OperationDraft) -> None:
    letter.in_body, letter.content = False, (letter.content or b"")[:-10]


def _external(letter: OperationDraft) -> None:
    letter.content = None
    # A URN, so that no hub is led to fetch anything.
    letter.change(parts=(PartInfo("urn:example:as4cert:absent", {"MimeType": "application/xml"}),))


def _broken_envelope(letter: OperationDraft) -> None:
    letter.in_body = True
    letter.wire_edits.append(lambda w: replace(w, body=w.body.slice(0, w.body.size - 10)))


def _local_time(letter: OperationDraft) -> None:
    letter.change(timestamp=datetime.now(timezone(timedelta(hours=2))).isoformat("T", "seconds"))


def _no_payload_info(letter: OperationDraft) -> None:
    letter.in_body = True
    for_each(letter, "built", "eb:PayloadInfo", xml.remove)


def _other_compression(letter: OperationDraft) -> None:
    path = "eb:Property[@name='CompressionType']"
    for_each(letter, "built", path, lambda element: setattr(element, "text", "application/x-bzip2"))


_OWN: dict[str, Callable[[OperationDraft], object]] = {
    "it has its payload in the SOAP body": _in_body,
    "it has its payload in a plain attachment": lambda it: _attached(it, compressed=False),
    "it has its payload in a gzip attachment": lambda it: _attached(it, compressed=True),
    "it has its payload in the SOAP body, and no PayloadInfo": _no_payload_info,
    "it claims to be compressed with bzip2": _other_compression,
    "it has an attached payload that is not well-formed": _cut_off,
    "it has an envelope that is not well-formed": _broken_envelope,
    "it names a payload that lies outside the message": _external,
    "it has a bare UUID as its MessageId": lambda it: it.change(message_id=str(uuid.uuid4())),
    "it has a Timestamp with a zone offset": _local_time,
    "it holds two business messages": lambda it: rewrite(it, "MessageContainer/Payload/*", _twice),
    "it holds two MessageContainers": lambda it: rewrite(it, "MessageContainer", _twice),
    "it holds two Payloads": lambda it: rewrite(it, "MessageContainer/Payload", _twice),
    "it holds no MessageContainer": lambda it: rewrite(it, "MessageContainer", xml.remove),
    "it holds an empty MessageDomains": lambda it: rewrite(
        it, "MessageDomains/MessageDomain", xml.remove
    ),
}
