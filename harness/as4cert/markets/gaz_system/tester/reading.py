"""The XML part and the data file of a product's message, read as far as they can be."""

import csv
import io
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from urllib.parse import unquote

from as4cert.ebms import xml
from as4cert.ebms.codes import MessageError
from as4cert.ebms.compression import decompress
from as4cert.ebms.payload import Payload
from as4cert.markets.gaz_system.profile import documents, names
from as4cert.tester.outcomes import NotExercised, NotTested
from as4cert.tester.received import Received
from as4cert.transport.http import Response

_LARGEST_FILE = 64 << 20


class MeasurementMessage(Received):
    """A message of this market. One fault of its form hides none of its other rules."""

    @cached_property
    def parts(self) -> list[Payload]:
        _ = self.clear
        if not self.payloads:
            raise NotTested("The message has no payload that can be unpacked", "Mend that first.")
        return list(map(_inflated, self.payloads))

    @cached_property
    def xml_part(self) -> Payload:
        """By its Content-ID, or else by its root element, or else the first."""
        named = (part for part in self.parts if part.content_id in documents.SCHEMAS)
        return next(named, None) or next(filter(_has_known_root, self.parts), self.parts[0])

    @property
    def files(self) -> list[Payload]:
        return [part for part in self.parts if part is not self.xml_part]

    @cached_property
    def root(self) -> xml.Element:
        try:
            return documents.parse(self.xml_part)
        except MessageError as error:
            reason = f"The message's document cannot be read: {error}"
            raise NotTested(reason, "Mend that first.") from error

    def values_at(self, path: str) -> list[str]:
        """A path without a prefix is one of the XML document, and not of the envelope."""
        return super().values_at(path) if ":" in path else documents.values(self.root, path)

    def value(self, path: str) -> str | None:
        """None also if there is no readable document."""
        with suppress(NotTested):
            return documents.value(self.root, path)
        return None

    @property
    def kind(self) -> str:
        """Of a user message. It goes by several signs, since any one of them may be wrong."""
        user = self.header
        said = [(part.href or "").removeprefix("cid:") for part in user.parts]
        with suppress(NotTested):
            said.insert(0, xml.local_name(self.root))
        document = next((name for name in said if name in documents.SCHEMAS), None)
        is_test = names.api_of(user.service.value) == names.TESTS
        is_pushed_back = user.agreement and user.agreement.value.endswith(names.PUSH_BACK)
        if self.capture:
            is_answer = document == documents.RESPONSE or bool(user.ref_to_message_id)
        else:
            is_answer = isinstance(self.http, Response)
        if document == documents.TEST or (is_test and not document):
            return names.PONG if is_answer or is_pushed_back else names.PING
        if not is_answer:
            return names.REQUEST
        code = self.value("resultCode") or ""
        has_data = len(user.parts) > 1 and not code.startswith("ERR")
        return names.RESULT if code == "OK" or has_data else names.REFUSAL

    def file_named(self, href: str) -> Payload | None:
        """With or without cid:, since the text shows no example."""
        name = href[4:] if href.lower().startswith("cid:") else href
        return next((f for f in self.files if f.content_id in (name, unquote(name))), None)

    @property
    def data_file(self) -> Payload:
        named = self.file_named(self.value("dataFile/@href") or "")
        if not self.files:
            raise NotExercised("The result has no data file", "See the rule that demands one.")
        return named or self.files[0]


def measurement_message(received: Received) -> MeasurementMessage:
    assert isinstance(received, MeasurementMessage)
    return received


@dataclass(frozen=True)
class Rows:
    count: int
    """Blank lines are none."""
    first: list[str]
    widest: int
    filled: int
    """The columns up to the last that ever has a value: a row may end in a separator."""


def content_of(file: Payload) -> bytes:
    if file.content.size > _LARGEST_FILE:
        reason = f"The data file has {file.content.size} bytes, more than as4cert reads"
        raise NotTested(reason, "Name a day or a device with fewer data under [gaz_system].")
    return file.content.read()


def text_of(file: Payload, encoding: str) -> str:
    """Whatever its bytes: a wrong encoding is one rule's finding."""
    content = content_of(file)
    if content.startswith((b"\xff\xfe", b"\xfe\xff")):
        encoding = "utf-16"
    try:
        text = content.removeprefix(b"\xef\xbb\xbf").decode(encoding, "replace")
    except UnicodeError:  # some codecs know no "replace"
        text = content.decode("latin-1")
    return text.removeprefix("\ufeff")


def rows_of(text: str, separator: str) -> Rows:
    """Raises csv.Error."""
    count = widest = filled = 0
    first: list[str] = []
    for row in filter(None, csv.reader(io.StringIO(text, newline=""), delimiter=separator)):
        first = first or [cell.strip() for cell in row]
        count, widest = count + 1, max(widest, len(row))
        while row and not row[-1].strip():
            row.pop()
        filled = max(filled, len(row))
    return Rows(count, first, widest, filled)


def _has_known_root(part: Payload) -> bool:
    with suppress(MessageError):
        return xml.local_name(documents.parse(part)) in documents.SCHEMAS
    return False


def _inflated(part: Payload) -> Payload:
    """Gzip that is not announced is the finding of the rule on compression alone."""
    if "CompressionType" not in part.properties and part.content.read(2) == b"\x1f\x8b":
        with suppress(MessageError):
            return replace(part, content=decompress(part.content, _LARGEST_FILE))
    return part
