"""A SOAP envelope with its attachments."""

from copy import deepcopy
from dataclasses import dataclass, field, replace
from typing import TypeVar

from lxml import etree

from as4cert.ebms import limits
from as4cert.ebms.codes import Code, MessageError
from as4cert.ebms.header import Error, ErrorSignal, Unit, UserMessage
from as4cert.ebms.mime import Part
from as4cert.ebms.reader import read_units
from as4cert.ebms.xml import SOAP11, SOAP12, Element, find_all, local_name

U = TypeVar("U", bound=Unit)
_HEADER_ELEMENTS = etree.XPath("count(*[local-name()='Header']//*)")


@dataclass
class Message:
    envelope: Element
    attachments: list[Part] = field(default_factory=list)
    root: Part | None = None
    """The envelope as it was received, with its MIME headers."""

    def __post_init__(self) -> None:
        if self.envelope.tag not in (f"{{{SOAP11}}}Envelope", f"{{{SOAP12}}}Envelope"):
            name = local_name(self.envelope)[:60]
            raise MessageError(Code.INVALID_HEADER, f"<{name}> is not a SOAP envelope")
        if _HEADER_ELEMENTS(self.envelope) > limits.HEADER_ELEMENTS:
            detail = f"the SOAP header has more than {limits.HEADER_ELEMENTS} elements"
            raise MessageError(Code.INVALID_HEADER, detail)

    @property
    def soap(self) -> str:
        """The envelope's namespace."""
        return SOAP12 if self.envelope.tag == f"{{{SOAP12}}}Envelope" else SOAP11

    @property
    def header(self) -> Element:
        return self._only(f"{{{self.soap}}}Header", "SOAP Header")

    @property
    def body(self) -> Element:
        return self._only(f"{{{self.soap}}}Body", "SOAP Body")

    @property
    def messaging(self) -> Element:
        """The one header block that counts. Copies elsewhere in the envelope are only data."""
        return self._only(f"{{{self.soap}}}Header/eb:Messaging", "eb:Messaging header")

    @property
    def fault(self) -> Element | None:
        return self.envelope.find(f"{{{self.soap}}}Body/{{{self.soap}}}Fault")

    def header_blocks(self, name: str) -> list[Element]:
        return find_all(self.envelope, f"{{{self.soap}}}Header/{name}")

    def units(self, kind: type[U]) -> list[U]:
        blocks = self.header_blocks("eb:Messaging")
        return [unit for block in blocks for unit in read_units(block) if isinstance(unit, kind)]

    @property
    def user_message(self) -> UserMessage | None:
        return next(iter(self.units(UserMessage)), None)

    @property
    def errors(self) -> list[Error]:
        return [error for signal in self.units(ErrorSignal) for error in signal.errors]

    def attachment(self, url: str) -> Part | None:
        found = [part for part in self.attachments if part.is_named(url)]
        if len(found) > 1:
            raise MessageError(Code.MIME_INCONSISTENCY, f"{len(found)} parts are named {url}")
        return found[0] if found else None

    def copy(self) -> "Message":
        parts = [replace(part, headers=list(part.headers)) for part in self.attachments]
        return Message(deepcopy(self.envelope), parts, self.root)

    def _only(self, path: str, name: str) -> Element:
        found = find_all(self.envelope, path)
        if len(found) != 1:
            detail = f"the envelope must have one {name} and has {len(found)}"
            raise MessageError(Code.INVALID_HEADER, detail)
        return found[0]
