"""What a captured message is and whether its signature holds, for `as4cert inspect`."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from typing import Any

from as4cert.ebms import xml
from as4cert.ebms.capture import Capture
from as4cert.ebms.codes import Code, MessageError
from as4cert.ebms.header import Error, ErrorSignal, Party, PullRequest, Receipt, Unit, UserMessage
from as4cert.ebms.message import Message
from as4cert.ebms.schema import header_faults
from as4cert.pki.validation import describe
from as4cert.text import printable
from as4cert.wss.credential import Credential
from as4cert.wss.decrypt import decrypt, encrypted_data
from as4cert.wss.diagnosis import causes
from as4cert.wss.references import Status
from as4cert.wss.tokens import Reference
from as4cert.wss.verify import Verification, verify_all

_KINDS = {UserMessage: "user", Receipt: "receipt", ErrorSignal: "error", PullRequest: "pull"}
_WORST_FIRST = ("invalid", "undecidable", "valid")
_LONGEST_LINE = 400


@dataclass(frozen=True)
class Explanation:
    form: str
    unit: Unit
    """The user message, or the first signal if there is none."""
    errors: tuple[Error, ...]
    attachments: int
    encrypted: bool
    decrypted: bool
    verification: Verification | None
    """Of several signatures, the one that fares worst."""
    messaging_signed: bool
    schema_faults: tuple[str, ...]
    oddities: tuple[str, ...]

    @property
    def kind(self) -> str:
        return _KINDS[type(self.unit)]

    @property
    def signature(self) -> str:
        return self.verification.state if self.verification else "unsigned"

    def as_json(self) -> dict[str, Any]:
        """Every key is always there, with null where the message has no such thing."""
        unit, checked = self.unit, self.verification
        user = unit if isinstance(unit, UserMessage) else None
        return {
            "kind": self.kind,
            "message_id": unit.message_id or None,
            "attachments": self.attachments,
            "signature": self.signature,
            "form": self.form,
            "timestamp": unit.timestamp or None,
            "ref_to_message_id": unit.ref_to_message_id,
            "from": user and _party_json(user.sender),
            "to": user and _party_json(user.receiver),
            "service": user and user.service.value,
            "action": user and user.action,
            "agreement": user and user.agreement and user.agreement.value,
            "mpc": unit.mpc if isinstance(unit, UserMessage | PullRequest) else None,
            "errors": [asdict(error) for error in self.errors],
            "encrypted": self.encrypted,
            "decrypted": self.decrypted,
            "signature_algorithm": checked and checked.algorithm,
            "key_reference": checked and _key_reference(checked),
            "signer": checked and _signer(checked),
            "signed_info": checked and checked.signed_info,
            "references": [
                {"uri": r.claim.uri, "target": r.name, "status": r.status.name.lower()}
                for r in (checked.references if checked else ())
            ],
            "messaging_signed": self.messaging_signed,
            "schema_faults": list(self.schema_faults),
            "oddities": list(self.oddities),
        }

    def lines(self) -> list[str]:
        return [_shown(f"{label:<13}{text}") for label, text in self._rows() if text]

    def _rows(self) -> Iterator[tuple[str, str | None]]:
        unit = self.unit
        yield "Kind", f"{self.kind}, saved as {self.form.upper()}"
        yield "MessageId", unit.message_id or "none"
        yield "Refers to", unit.ref_to_message_id
        yield "Timestamp", unit.timestamp
        if isinstance(unit, UserMessage):
            yield "From", _party_text(unit.sender)
            yield "To", _party_text(unit.receiver)
            yield "Service", unit.service.value
            yield "Action", unit.action
            yield "Agreement", unit.agreement.value if unit.agreement else None
        if isinstance(unit, UserMessage | PullRequest):
            yield "MPC", unit.mpc
        yield from (("Error", str(error)) for error in self.errors)
        yield "Attachments", str(self.attachments)
        yield "Encrypted", "yes, decrypted" if self.decrypted else "yes" if self.encrypted else "no"
        yield "Signature", self.signature
        if checked := self.verification:
            yield "  Algorithm", checked.algorithm
            yield "  Signer", f"{_signer(checked) or 'not at hand'} ({_key_reference(checked)})"
            yield "  Check", f"SignedInfo {checked.signed_info}"
            yield from (("  Check", str(reference)) for reference in checked.references)
            yield "  Scope", None if self.messaging_signed else "eb:Messaging is not signed"
        yield from (("Schema", fault) for fault in self.schema_faults)
        yield from (("Note", oddity) for oddity in self.oddities)


def explain(capture: Capture, keys: Sequence[Credential] = ()) -> Explanation:
    """Raises MessageError if the envelope holds no ebMS message unit."""
    oddities = list(capture.oddities)
    encrypted = bool(encrypted_data(capture.message))
    clear = _decrypted(capture.message, keys, oddities) if encrypted and keys else None
    message = clear or capture.message
    unit = _main_unit(message, oddities)
    signed, verifications = _verified(capture.message, clear, oddities)
    worst = min(verifications, key=lambda v: _WORST_FIRST.index(v.state), default=None)
    if len(verifications) > 1:
        oddities.append(f"There are {len(verifications)} signatures; the worst is shown.")
    headers = message.header_blocks("eb:Messaging")
    if len(headers) > 1:
        oddities.append(f"There are {len(headers)} eb:Messaging headers.")
    return Explanation(
        form=capture.form,
        unit=unit,
        errors=tuple(message.errors),
        attachments=len(message.attachments),
        encrypted=encrypted,
        decrypted=clear is not None,
        verification=worst,
        messaging_signed=all(
            any(verification.covers(header) for verification in verifications)
            for header in signed.header_blocks("eb:Messaging")
        ),
        schema_faults=tuple(fault for header in headers for fault in header_faults(header)),
        oddities=(*oddities, *causes(signed, verifications)),
    )


def _decrypted(message: Message, keys: Sequence[Credential], oddities: list[str]) -> Message | None:
    try:
        return decrypt(message, keys).message
    except MessageError as error:
        oddities.append(f"The keys given do not decrypt it: {error}.")
        return None


def _verified(
    received: Message, clear: Message | None, oddities: list[str]
) -> tuple[Message, list[Verification]]:
    """The form of the message that was signed, with its signatures."""
    message = clear or received
    verifications = verify_all(message)
    if clear and any(verification.state == "invalid" for verification in verifications):
        as_received = verify_all(received)
        if {r.status for v in as_received for r in v.references} == {Status.MATCHES}:
            oddities.append("It was encrypted first and signed afterwards.")
            return received, as_received
    return message, verifications


def _main_unit(message: Message, oddities: list[str]) -> Unit:
    units = message.units(Unit)
    if not units:
        raise MessageError(Code.INVALID_HEADER, _why_no_unit(message))
    if len(units) > 1:
        kinds = ", ".join(_KINDS[type(unit)] for unit in units)
        oddities.append(f"It bundles {len(units)} message units: {kinds}.")
    return message.user_message or units[0]


def _why_no_unit(message: Message) -> str:
    if message.header_blocks("eb:Messaging/xenc:EncryptedData") or any(
        message.header_blocks(name) for name in ("xenc:EncryptedData", "wsse11:EncryptedHeader")
    ):
        return "its header is encrypted, and cannot be read without the recipient's key"
    if message.header_blocks("eb:Messaging"):
        return "its eb:Messaging header holds no user message, receipt, error or pull request"
    if (fault := message.fault) is not None:
        text = " ".join(" ".join(fault.itertext()).split())
        return _shown(f"it is a SOAP Fault without an eb:Messaging header: {text}")
    return f"the SOAP header has no Messaging element of the namespace {xml.EB}"


def _key_reference(verification: Verification) -> str:
    form = verification.token.form
    if xml.find(verification.signature, "ds:KeyInfo//wsse:KeyIdentifier") is not None:
        return f"KeyIdentifier-{form}"
    if form in (Reference.X509V3, Reference.PKI_PATH, "PKCS7"):
        return f"BST-{form}"
    return "IssuerSerial" if form == Reference.ISSUER_SERIAL else str(form)


def _signer(verification: Verification) -> str | None:
    chain = verification.token.chain
    return describe(chain[0]) if chain else None


def _party_json(party: Party) -> dict[str, Any]:
    return {"ids": [asdict(party_id) for party_id in party.ids], "role": party.role}


def _party_text(party: Party) -> str:
    ids = ", ".join(f"{i.value} ({i.type})" if i.type else i.value for i in party.ids)
    return f"{ids} as {party.role}" if party.role else ids


def _shown(line: str) -> str:
    shown = printable(line[:_LONGEST_LINE])
    return shown + "..." if len(line) > _LONGEST_LINE else shown
