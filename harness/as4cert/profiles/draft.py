"""A message before it is made, open to change at every stage."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from as4cert.ebms.header import Unit, UserMessage
from as4cert.ebms.message import Message
from as4cert.ebms.packaging import Packaging, Wire, pack
from as4cert.ebms.payload import Payload, attach
from as4cert.ebms.writer import write_envelope
from as4cert.ebms.xml import SOAP12
from as4cert.wss.credential import Chain, Credential
from as4cert.wss.encrypt import Encryption, encrypt
from as4cert.wss.receipts import signed_digests
from as4cert.wss.references import Digest
from as4cert.wss.sign import Signing, sign

Stage = Literal["built", "signed", "secured"]
"""Before any protection; right after signing; after signing and encryption."""


@dataclass(frozen=True)
class Composed:
    wire: Wire
    message_id: str
    digests: list[Digest]
    """What was signed, for comparison with a receipt."""


@dataclass
class Draft:
    units: list[Unit]
    signer: Credential | None
    """None leaves the message unsigned."""
    recipient: Chain
    """Empty leaves the message unencrypted."""
    signing: Signing
    encryption: Encryption
    payloads: list[Payload] = field(default_factory=list)
    compressed: bool = True
    encrypt_first: bool = False
    soap: str = SOAP12
    packaging: Packaging = field(default_factory=Packaging)
    edits: dict[Stage, list[Callable[[Message], object]]] = field(
        default_factory=lambda: defaultdict(list)
    )
    wire_edits: list[Callable[[Wire], Wire]] = field(default_factory=list)

    @property
    def user_message(self) -> UserMessage:
        return next(unit for unit in self.units if isinstance(unit, UserMessage))

    def change(self, **fields: Any) -> None:
        """Change the first message unit."""
        self.units[0] = replace(self.units[0], **fields)

    def compose(self) -> Composed:
        message = self._build()
        self._edit(message, "built")
        if self.recipient and self.encrypt_first:
            encrypt(message, self.recipient, self.encryption)
        if self.signer:
            sign(message, self.signer, self.signing)
            self._edit(message, "signed")
        digests = signed_digests(message)
        if self.recipient and not self.encrypt_first:
            encrypt(message, self.recipient, self.encryption)
        self._edit(message, "secured")
        wire = pack(message, self.packaging)
        for edit in self.wire_edits:
            wire = edit(wire)
        return Composed(wire, self.units[0].message_id, digests)

    def _build(self) -> Message:
        attached = [attach(payload, compressed=self.compressed) for payload in self.payloads]
        first, *others = self.units
        if isinstance(first, UserMessage):
            first = replace(first, parts=(*(info for info, _ in attached), *first.parts))
        return Message(write_envelope([first, *others], self.soap), [part for _, part in attached])

    def _edit(self, message: Message, stage: Stage) -> None:
        for edit in self.edits[stage]:
            edit(message)
