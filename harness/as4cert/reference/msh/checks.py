"""The checks of an inbound message that ebMS and AS4 lay down for every market."""

import re
from collections.abc import Callable
from functools import cache
from typing import Protocol, TypeVar

from lxml import etree

from as4cert.ebms import xml
from as4cert.ebms.codes import Code, MessageError
from as4cert.ebms.header import DEFAULT_MPC, ErrorSignal, Unit, UserMessage
from as4cert.ebms.message import Message
from as4cert.ebms.mime import ContentType
from as4cert.ebms.payload import extract
from as4cert.ebms.schema import header_faults
from as4cert.pki.validation import Untrusted
from as4cert.reference.context import ProductContext
from as4cert.reference.msh.subjects import Inbound
from as4cert.reference.product import Json
from as4cert.reference.trust import Use
from as4cert.wss.credential import Chain
from as4cert.wss.decrypt import decrypt
from as4cert.wss.security import in_security
from as4cert.wss.verify import Verification, verify

Check = Callable[[Inbound], object]
DIGEST = "ds:SignedInfo/ds:Reference/ds:DigestMethod/@Algorithm"
SIGNATURE = "ds:SignatureMethod/@Algorithm"
CONTENT = "xenc:EncryptedData/xenc:EncryptionMethod/@Algorithm"
KEY_WRAP = "xenc:EncryptedKey/xenc:EncryptionMethod/@Algorithm"
AGREEMENT = "xenc:AgreementMethod/@Algorithm"
DERIVATION = "xenc11:KeyDerivationMethod/@Algorithm"

_URI = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*:\S+")


class Checkable(Protocol):
    """As much of an inbound message as the checks need that a CSIRE hub uses too."""

    clear: Message
    verification: Verification | None

    @property
    def context(self) -> ProductContext: ...

    @property
    def message(self) -> Message: ...

    @property
    def searched(self) -> xml.Element:
        """Where `values` looks."""


S = TypeVar("S", bound=Checkable)


def error_signal(message: Message | None, error: MessageError) -> ErrorSignal:
    units = message.units(Unit) if message else []
    return ErrorSignal.about(units[0].message_id if units else None, error.code, str(error)[:1000])


def require(holds: object, code: Code, detail: str) -> None:
    if not holds:
        raise MessageError(code, detail)


def header(inbound: Inbound) -> UserMessage:
    user = inbound.user_message
    if user is None:
        raise MessageError(Code.INVALID_HEADER, "the message holds no user message")
    return user


def values(inbound: Checkable, path: str) -> list[str]:
    found = _anywhere(path)(inbound.searched)
    return [item.strip() if isinstance(item, str) else xml.text_of(item) for item in found]


def has(path: str) -> Callable[[Checkable], object]:
    return lambda inbound: values(inbound, path)


def lacks(path: str) -> Callable[[Checkable], object]:
    return lambda inbound: not values(inbound, path)


@cache
def _anywhere(path: str) -> etree.XPath:
    return etree.XPath(f"descendant::{path}", namespaces=xml.NAMESPACES, smart_strings=False)


def only(
    path: str, *allowed: str, code: Code = Code.POLICY_NONCOMPLIANCE
) -> Callable[[Checkable], None]:
    """A check that refuses any other value at this place."""

    def check(inbound: Checkable) -> None:
        for value in values(inbound, path):
            require(value in allowed, code, f"{path} is {value!r}, not {' or '.join(allowed)}")

    return check


def mime(inbound: Inbound) -> None:
    package, root = ContentType.parse(inbound.wire.content_type), inbound.message.root
    if root and package.media_type.startswith("multipart/"):
        fits = package.parameters.get("type", "").lower() == root.content_type.media_type
        require(fits, Code.MIME_INCONSISTENCY, "the type parameter is not that of the root part")


def soap_version(inbound: Checkable) -> None:
    require(inbound.message.soap == xml.SOAP12, Code.PROCESSING_MODE_MISMATCH, "SOAP 1.2 is needed")


def schema(inbound: Checkable) -> None:
    faults = header_faults(inbound.message.messaging)
    require(not faults, Code.INVALID_HEADER, " ".join(faults[:1]))


def one_user_message(inbound: Inbound) -> None:
    count = len(inbound.user_messages)
    require(count == 1, Code.INVALID_HEADER, f"the message holds {count} user messages")


def untyped_values(inbound: Inbound) -> None:
    user = header(inbound)
    for typed in filter(None, (*user.sender.ids, *user.receiver.ids, user.service, user.agreement)):
        detail = f"{typed.value!r} has no type and is not a URI"
        require(typed.type or _URI.fullmatch(typed.value), Code.VALUE_INCONSISTENT, detail)


def agreement_named(inbound: Inbound) -> None:
    require(header(inbound).agreement, Code.PROCESSING_MODE_MISMATCH, "AgreementRef is missing")


def addressee(inbound: Inbound) -> None:
    to = header(inbound).receiver.id
    require(to == inbound.context.party.value, Code.PROCESSING_MODE_MISMATCH, f"we are not {to}")


def channel(inbound: Inbound) -> None:
    mpc = header(inbound).mpc
    require(mpc in (None, DEFAULT_MPC), Code.VALUE_NOT_RECOGNIZED, f"unknown mpc {mpc}")


def parts_present(inbound: Inbound) -> None:
    for part in header(inbound).parts:
        found = part.href and inbound.message.attachment(part.href)
        require(found, Code.EXTERNAL_PAYLOAD_ERROR, f"no MIME part is named {part.href}")


def signed(inbound: Checkable) -> None:
    signature = in_security(inbound.message, "ds:Signature")
    require(signature, Code.POLICY_NONCOMPLIANCE, "the message is not signed")


def encrypted(inbound: Inbound) -> None:
    named = values(inbound, "xenc:CipherReference/@URI")
    for part in inbound.message.attachments:
        hidden = any(map(part.is_named, named))
        require(hidden, Code.POLICY_NONCOMPLIANCE, f"the part {part.content_id} is not encrypted")


def decryption(inbound: Checkable) -> None:
    keys, reading = inbound.context.decryption_keys, inbound.context.policy.reading
    inbound.clear = decrypt(inbound.message, keys, reading).message


def verification(inbound: Checkable) -> None:
    inbound.verification = verify(inbound.clear, inbound.context.signers)


def on_signature(check: Callable[[S, Verification], object]) -> Callable[[S], object]:
    """Whether there must be a signature at all is another check's business."""
    return lambda inbound: inbound.verification and check(inbound, inbound.verification)


@on_signature
def signature_valid(inbound: Checkable, result: Verification) -> None:
    require(not result.faults, Code.FAILED_AUTHENTICATION, "; ".join(result.faults))


@on_signature
def header_signed(inbound: Inbound, result: Verification) -> None:
    covered = result.covers(inbound.clear.messaging)
    require(covered, Code.POLICY_NONCOMPLIANCE, "eb:Messaging is not signed")


@on_signature
def attachments_signed(inbound: Inbound, result: Verification) -> None:
    for part in inbound.clear.attachments:
        require(result.covers(part), Code.POLICY_NONCOMPLIANCE, f"{part.content_id} is not signed")


def trusted(inbound: Checkable, use: Use, chain: Chain, party_id: str | None = None) -> None:
    try:
        inbound.context.trust(use, chain, party_id)
    except Untrusted as error:
        raise MessageError(Code.FAILED_AUTHENTICATION, str(error)) from error


@on_signature
def signer_trusted(inbound: Inbound, result: Verification) -> None:
    trusted(inbound, "signer", result.token.chain, header(inbound).sender.id)


def signer_id(inbound: Inbound) -> str:
    """A signal has no From, so only its certificate says whose it is."""
    chain = inbound.verification.token.chain if inbound.verification else ()
    return next(iter(inbound.context.market.party_ids_in(chain)), "")


@on_signature
def signal_signer_trusted(inbound: Inbound, result: Verification) -> None:
    trusted(inbound, "signer", result.token.chain, signer_id(inbound))


def decompression(inbound: Inbound) -> None:
    inbound.payloads = extract(inbound.clear, inbound.context.store.payload_folder)


def delivery_of(inbound: Inbound) -> Json:
    payloads = [
        {"content": p.content, "file_name": p.file_name, "properties": p.properties}
        for p in inbound.payloads
    ]
    return {"payloads": payloads, "properties": header(inbound).properties}


def deliver(
    identity: Callable[[Inbound], str | None] = lambda inbound: header(inbound).message_id,
) -> Check:
    """`identity` tells a duplicate."""

    def check(inbound: Inbound) -> None:
        user = header(inbound)
        withheld = user.service.value in inbound.context.policy.withheld
        delivery = None if withheld else delivery_of(inbound)
        inbound.is_new = inbound.context.store.accept(identity(inbound), user.message_id, delivery)

    return check
