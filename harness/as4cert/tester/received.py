"""A message from the product, opened as far as it can be."""

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property

from as4cert.ebms import xml
from as4cert.ebms.blob import Blob
from as4cert.ebms.capture import Capture
from as4cert.ebms.codes import MessageError
from as4cert.ebms.header import Error, Receipt, Unit, UserMessage
from as4cert.ebms.message import Message
from as4cert.ebms.mime import is_cid
from as4cert.ebms.packaging import Wire, unpack
from as4cert.ebms.payload import Payload, extract
from as4cert.tester.outcomes import NotTested
from as4cert.transport.http import Request, Response
from as4cert.transport.soap import decoded
from as4cert.wss.credential import Chain, Credential
from as4cert.wss.decrypt import Decryption, Reading, decrypt
from as4cert.wss.references import Status
from as4cert.wss.security import to_base64
from as4cert.wss.tokens import key_identifier
from as4cert.wss.verify import Verification, verify

# A product that gets one of these wrong breaks one rule. The others can still be judged.
_READINGS = (
    Reading(),
    Reading(iv_size=16),
    Reading(slip="rightmost bits"),
    Reading(slip="trimmed secret"),
    *(Reading(tag_size=size) for size in (12, 13, 14, 15, 8, 4)),  # NIST SP 800-38D 5.2.1.2
)


class Received:
    def __init__(
        self, wire: Wire, keys: Sequence[Credential], capture: Capture | None = None
    ) -> None:
        self.capture = capture
        """Set when it was read from a file, which may lack the HTTP head or the attachments."""
        self.wire = wire
        self.http: Request | Response | None = None
        """Its method and address or its status, and its HTTP headers. None for a saved one."""
        self.keys = keys
        self.signers: Sequence[Chain] = ()
        """Certificates that a signature may name without enclosing them."""
        self.problem: str | None = None
        """Why it is no SOAP message."""
        self.undecryptable: str | None = None
        self.has_wrong_ski = False
        """It opens with our key, though its X509SKI is not that of our certificate."""
        self.parsed: Message | None = None
        try:
            self.parsed = capture.message if capture else unpack(wire)
        except MessageError as error:
            self.problem = str(error) if wire.body.size else "an empty body"

    @classmethod
    def from_http(
        cls, message: Request | Response, body: Blob, keys: Sequence[Credential]
    ) -> "Received":
        try:
            received = cls(decoded(message, body), keys)
        except MessageError as error:
            # A body that is labelled gzip and is not may still be a message.
            received = cls(Wire(message.header("Content-Type") or "", body), keys)
            if received.problem:
                received.problem = f"its Content-Encoding cannot be undone: {error}"
        received.http = message
        return received

    @property
    def message(self) -> Message:
        if self.parsed is None:
            raise NotTested(
                f"The product sent no readable SOAP message: {self.problem}",
                "Mend the packaging first.",
            )
        return self.parsed

    @cached_property
    def user_message(self) -> UserMessage | None:
        return self.parsed.user_message if self.parsed else None

    @property
    def unit(self) -> Unit | None:
        return next(iter(self.parsed.units(Unit)), None) if self.parsed else None

    @property
    def header(self) -> UserMessage:
        if self.user_message is None:
            raise NotTested(f"The product sent {self.summary()}", "Mend its packaging first.")
        return self.user_message

    @cached_property
    def receipt(self) -> Receipt | None:
        return next(iter(self.parsed.units(Receipt)), None) if self.parsed else None

    @cached_property
    def errors(self) -> list[Error]:
        return self.parsed.errors if self.parsed else []

    @property
    def has_fault(self) -> bool:
        return self.parsed is not None and self.parsed.fault is not None

    @property
    def is_encrypted(self) -> bool:
        return xml.find(self.message.envelope, ".//xenc:EncryptedData") is not None

    @cached_property
    def opened(self) -> tuple[Decryption, Reading] | None:
        """The message in the clear with the reading that gave it; None if none did."""
        for reading in _READINGS:
            try:
                return decrypt(self.message, self.keys, reading), reading
            except MessageError as error:
                self.undecryptable = self.undecryptable or str(error)
        renamed = self.message.copy()
        for element in xml.find_all(renamed.envelope, ".//xenc:EncryptedKey//ds:X509SKI"):
            element.text = to_base64(key_identifier(self.keys[0].certificate)) if self.keys else ""
        with suppress(MessageError):
            opened = decrypt(renamed, self.keys), Reading()
            self.has_wrong_ski = True
            return opened
        return None

    @property
    def clear(self) -> Message:
        if self.opened is None and not self.keys:
            raise NotTested("The message is encrypted", "Give the recipient's key.")
        if self.opened is None:
            raise NotTested(
                f"The product's message cannot be decrypted: {self.undecryptable}",
                "Mend its encryption first, and check that it uses the tester's certificate.",
            )
        return self.opened[0].message

    @cached_property
    def signed(self) -> tuple[Message, Verification] | None:
        """The form of the message that the signature is judged on, with the result."""
        forms = [self.opened[0].message, self.message] if self.opened else [self.message]
        results = []
        for form in forms:
            try:
                result = verify(form, self.signers)
            except MessageError as error:
                raise NotTested(f"The signature cannot be read: {error}", "Mend it.") from error
            if result is None:
                return None
            results.append((form, result))
            if all(reference.status is Status.MATCHES for reference in result.references):
                return form, result
        return results[0]

    @property
    def verification(self) -> Verification | None:
        return self.signed[1] if self.signed else None

    @cached_property
    def payloads(self) -> list[Payload]:
        """Empty when they cannot be had."""
        with suppress(MessageError, NotTested):
            return extract(self.clear)
        return []

    def values_at(self, path: str) -> list[str]:
        """By XPath, anywhere in the envelope but in a receipt's copies of other messages."""
        texts, copies = (
            [
                found.strip() if isinstance(found, str) else xml.text_of(found)
                for found in self.message.envelope.xpath(start + path, namespaces=xml.NAMESPACES)
            ]
            for start in ("/*//", "/*//eb:Receipt//")
        )
        for copy in copies:
            texts.remove(copy)
        return texts

    def holds(self, href: str) -> bool:
        """Whether a PartInfo names an attachment of this message. A file may have lost them."""
        return is_cid(href) and bool(self.capture or self.message.attachment(href))

    def summary(self) -> str:
        if self.parsed is None:
            text = " ".join(self.wire.body.read(120).decode("utf-8", "replace").split())
            if not text:
                return "an empty body"
            shown = f" ({text!r})" if text.isprintable() else ""
            return f"a body that is no SOAP message{shown}: {self.problem}"
        found = [f"the error {error}" for error in self.errors[:3]]
        found += ["a receipt"] if self.receipt else []
        found += ["a user message"] if self.user_message else []
        if not found and self.parsed.fault is not None:
            text = " ".join(xml.text_of(self.parsed.fault).split())[:200]
            return f"a SOAP Fault without an ebMS error ({text!r})"
        return " and ".join(found) or "a SOAP envelope without an ebMS message"
