"""The tester as a CSIRE party, and the business documents that it sends or hands over."""

import base64
import os
from functools import cached_property

from as4cert.ebms import xml
from as4cert.ebms.codes import MessageError
from as4cert.ebms.header import Unit
from as4cert.errors import UsageError
from as4cert.files import read_bytes
from as4cert.markets.csire.profile import documents, operations
from as4cert.markets.csire.profile.documents import BusinessDocument
from as4cert.markets.csire.target.settings import CsireSettings
from as4cert.profiles.draft import Draft
from as4cert.tester.outcomes import NotExercised
from as4cert.tester.party import Identity, Parties
from as4cert.tester.tester import Tester

POLISH = "Zażółć gęślą jaźń"
"""Every letter of Polish that ASCII lacks, to show a wrong conversion."""
_ENTRY = 1 << 20


def settings(tester: Tester) -> CsireSettings:
    return tester.target.settings(CsireSettings)


class CsireParties(Parties, adds=("document",)):
    def signal(self, unit: Unit, identity: Identity) -> Draft:
        """The hub's errors are not signed."""
        return operations.letter(unit)

    def document(
        self, sender: str, marker: str, process: str | None, entries: int = 1
    ) -> BusinessDocument:
        """One of the user's own, if the target names any; else a stand-in."""
        if not self._samples:
            texts = [f"{marker}-{number} {POLISH}" for number in range(entries)]
            hub = self.target.settings(CsireSettings).hub_id
            return documents.request(sender, hub, process or documents.ORDINARY, texts)
        for sample in self._samples:
            if process in (None, documents.process_of(sample)):
                return documents.renewed(sample, marker)
        remedy = "Add one to documents under [csire]."
        raise NotExercised(f"The target names no document of the process {process}", remedy)

    @cached_property
    def _samples(self) -> list[xml.Element]:
        found = []
        for path in self.target.settings(CsireSettings).documents:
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
    if not size:
        return small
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
