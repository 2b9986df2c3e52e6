"""The business documents that the tester sends, and the reading of the product's payloads."""

import base64
import os
from contextlib import suppress

from as4cert.ebms import xml
from as4cert.ebms.blob import Blob
from as4cert.ebms.codes import MessageError
from as4cert.errors import UsageError
from as4cert.files import read_bytes
from as4cert.markets.csire.profile import documents, operations
from as4cert.markets.csire.profile.documents import BusinessDocument
from as4cert.markets.csire.target.settings import CsireSettings
from as4cert.tester.outcomes import NotExercised, NotTested
from as4cert.tester.received import Received
from as4cert.tester.tester import Tester

_ENTRY = 1 << 20


def settings(tester: Tester) -> CsireSettings:
    return tester.target.settings(CsireSettings)


def document(
    tester: Tester, sender: str, marker: str, process: str | None = None, entries: int = 1
) -> BusinessDocument:
    """One of the user's own, if the target names any; else a stand-in."""
    samples = tester.once("documents", lambda: _samples(tester))
    if not samples:
        texts = [f"{marker}-{number}" for number in range(entries)]
        return documents.request(
            sender, settings(tester).hub_id, process or documents.ORDINARY, texts
        )
    for sample in samples:
        if process in (None, documents.process_of(sample)):
            return documents.renewed(sample, marker)
    remedy = "Add one to documents under [csire]."
    raise NotExercised(f"The target names no document of the process {process}", remedy)


def _samples(tester: Tester) -> list[xml.Element]:
    found = []
    for path in settings(tester).documents:
        try:
            found.append(xml.parse(read_bytes(path)))
        except MessageError as error:
            raise UsageError(f"{path}: {error}") from error
        if not operations.named(found[-1], "Header/MessageId"):
            raise UsageError(f"{path} is no TSKB message: it has no Header with a MessageId")
    return found


def padded(small: BusinessDocument, size: int, *, incompressible: bool) -> BusinessDocument:
    """At most `size` bytes more; or, if `incompressible`, so that gzip leaves at least that many.

    A stand-in gets further entries. A user's document gets comments, which no schema minds.
    """
    filler = base64.b64encode(os.urandom(_ENTRY * 3 // 4)) if incompressible else b"0" * _ENTRY
    head, mark, end = small.content.rpartition(b"</m:Entry>")
    if mark:
        item = mark + b"<m:Entry>" + head.rpartition(b">")[2] + filler
    else:
        head, mark, end = small.content.rpartition(b"</")
        item = b"<!--" + filler + b"-->"
    # Base64 holds six bits in a byte, and gzip cannot see a repeat that lies a megabyte back.
    count = -(-size * 4 // 3 // _ENTRY) if incompressible else size // len(item)
    return BusinessDocument(small.id, b"".join([head, *[item] * count, mark, end]))


def contents(received: Received) -> list[Blob]:
    try:
        return operations.contents(received.clear)
    except MessageError as error:
        raise NotTested(f"The payload cannot be had: {error}", "Mend that first.") from error


def element_of(received: Received) -> xml.Element | None:
    """The root of the first payload; None if that cannot be read."""
    with suppress(MessageError, NotTested):
        for content in contents(received):
            return xml.parse(content.read())
    return None
