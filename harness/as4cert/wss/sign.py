"""Detached signatures over eb:Messaging, the body and the attachments (AS4 5.1.4, 5.1.5)."""

from collections.abc import Iterable
from dataclasses import dataclass

from as4cert.ebms import xml
from as4cert.ebms.message import Message
from as4cert.ebms.xml import Element, add
from as4cert.wss.algorithms import ATTACHMENT_CONTENT, EXC_C14N, RSA_SHA256, SHA256
from as4cert.wss.credential import Credential
from as4cert.wss.security import ensure_id, fresh_id, security_block, to_base64
from as4cert.wss.signer import sign_octets
from as4cert.wss.tokens import Reference, write_reference
from as4cert.wss.transforms import attachment_octets, canonicalize, digest


@dataclass(frozen=True)
class Signing:
    algorithm: str = RSA_SHA256
    digest: str = SHA256
    reference: Reference = Reference.X509V3
    covers: frozenset[str] = frozenset({"eb:Messaging", "body", "attachments"})
    attachment_transform: str = ATTACHMENT_CONTENT
    prefixes: tuple[str, ...] = ()
    """The PrefixList of each exclusive canonicalisation."""


def sign(message: Message, credential: Credential, signing: Signing) -> Element:
    """Sign in place. Returns the ds:Signature."""
    security = security_block(message)
    signature = xml.new("ds:Signature", None, {"Id": fresh_id("SIG")})
    security.insert(0, signature)
    signed_info = add(signature, "ds:SignedInfo")
    _add_c14n(signed_info, "ds:CanonicalizationMethod", signing)
    add(signed_info, "ds:SignatureMethod", None, {"Algorithm": signing.algorithm})
    _add_references(signed_info, message, signing)
    add(signature, "ds:SignatureValue")
    token = write_reference(add(signature, "ds:KeyInfo"), signing.reference, credential.chain)
    if token is not None:
        security.insert(0, token)
    seal(signature, credential, signing)
    return signature


def seal(signature: Element, credential: Credential, signing: Signing) -> None:
    """Compute ds:SignatureValue over ds:SignedInfo as it stands."""
    signed_info, value = signature[0], signature[1]
    octets = canonicalize(signed_info, EXC_C14N, signing.prefixes)
    value.text = to_base64(sign_octets(octets, signing.algorithm, credential))


def _add_references(signed_info: Element, message: Message, signing: Signing) -> None:
    elements = message.header_blocks("eb:Messaging") if "eb:Messaging" in signing.covers else []
    elements += [message.body] if "body" in signing.covers else []
    for element in elements:
        reference = add(signed_info, "ds:Reference", None, {"URI": f"#{ensure_id(element)}"})
        _add_c14n(add(reference, "ds:Transforms"), "ds:Transform", signing)
        _add_digest(reference, signing, [canonicalize(element, EXC_C14N, signing.prefixes)])
    for part in message.attachments if "attachments" in signing.covers else ():
        reference = add(signed_info, "ds:Reference", None, {"URI": f"cid:{part.content_id}"})
        transform = signing.attachment_transform
        add(add(reference, "ds:Transforms"), "ds:Transform", None, {"Algorithm": transform})
        _add_digest(reference, signing, attachment_octets(part, transform))


def _add_c14n(parent: Element, name: str, signing: Signing) -> None:
    method = add(parent, name, None, {"Algorithm": EXC_C14N})
    if signing.prefixes:
        add(method, "ec:InclusiveNamespaces", None, {"PrefixList": " ".join(signing.prefixes)})


def _add_digest(reference: Element, signing: Signing, octets: Iterable[bytes]) -> None:
    add(reference, "ds:DigestMethod", None, {"Algorithm": signing.digest})
    add(reference, "ds:DigestValue", to_base64(digest(signing.digest, octets)))
