"""Signature verification that says what was signed, and by whom."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Literal

from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.asymmetric.utils import decode_dss_signature
from lxml import etree

from as4cert.ebms import limits, xml
from as4cert.ebms.codes import Code, MessageError
from as4cert.ebms.message import Message
from as4cert.ebms.mime import Part
from as4cert.ebms.xml import Element
from as4cert.wss.algorithms import ED25519
from as4cert.wss.credential import Chain
from as4cert.wss.references import Checked, Resolver, Status
from as4cert.wss.security import from_base64, in_security
from as4cert.wss.signer import SIGNATURE_ALGORITHMS, has_usable_key, verify_ed25519, verify_octets
from as4cert.wss.tokens import Token, read_reference
from as4cert.wss.transforms import CANONICALIZATIONS, canonicalize, prefix_list

State = Literal["valid", "invalid", "undecidable"]
Seal = Literal["verifies", "verifies only as DER", "does not verify", "cannot be checked"]


@dataclass(frozen=True)
class Verification:
    signature: Element
    algorithm: str
    token: Token
    signed_info: Seal
    references: tuple[Checked, ...]

    @property
    def state(self) -> State:
        if self.signed_info in ("does not verify", "verifies only as DER") or any(
            reference.status.is_wrong for reference in self.references
        ):
            return "invalid"
        return "undecidable" if self.faults else "valid"

    @property
    def faults(self) -> list[str]:
        """Everything that keeps the signature from being valid."""
        found = [str(r) for r in self.references if r.status is not Status.MATCHES]
        return (
            found if self.signed_info == "verifies" else [f"SignedInfo {self.signed_info}", *found]
        )

    def covers(self, target: Element | Part) -> bool:
        """Whether this very element or part is referenced. A copy under the same id is not."""
        enclosing = [] if isinstance(target, Part) else list(target.iterancestors())
        return any(r.target is t for r in self.references for t in (target, *enclosing))


def verify(message: Message, known: Sequence[Chain] = ()) -> Verification | None:
    """Check the message's signature; None if it has none. Trust is not judged here."""
    return next(iter(verify_all(message, known)), None)


def verify_all(message: Message, known: Sequence[Chain] = ()) -> list[Verification]:
    if len(in_security(message, "ds:Signature/ds:SignedInfo/ds:Reference")) > (
        limits.SIGNED_REFERENCES
    ):
        detail = f"the message has more than {limits.SIGNED_REFERENCES} signed references"
        raise MessageError(Code.FAILED_AUTHENTICATION, detail)
    signatures = in_security(message, "ds:Signature")
    if len(signatures) > limits.SIGNATURES:
        detail = f"the message has more than {limits.SIGNATURES} signatures"
        raise MessageError(Code.FAILED_AUTHENTICATION, detail)
    if not signatures:
        return []
    resolver = Resolver(message)
    return [_verify(message, signature, resolver, known) for signature in signatures]


def _verify(
    message: Message, signature: Element, resolver: Resolver, known: Sequence[Chain]
) -> Verification:
    algorithm = xml.attribute_at(signature, "ds:SignedInfo/ds:SignatureMethod", "Algorithm") or ""
    token = read_reference(message, xml.find(signature, "ds:KeyInfo"), known)
    references = xml.find_all(signature, "ds:SignedInfo/ds:Reference")
    seal = _seal(signature, algorithm, token) if references else "does not verify"
    return Verification(signature, algorithm, token, seal, tuple(map(resolver.check, references)))


def _seal(signature: Element, algorithm: str, token: Token) -> Seal:
    signed_info, *others = xml.find_all(signature, "ds:SignedInfo")
    method = xml.find(signed_info, "ds:CanonicalizationMethod")
    value = from_base64(xml.text_at(signature, "ds:SignatureValue"))
    if others or method is None or not value:
        return "does not verify"
    c14n = method.get("Algorithm", "").strip()
    known = algorithm in (*SIGNATURE_ALGORITHMS, ED25519) and c14n in CANONICALIZATIONS
    if not known or not token.der or not (token.chain or has_usable_key(token.der[0])):
        return "cannot be checked"
    try:
        octets = canonicalize(signed_info, c14n, prefix_list(method), comments=True)
    except etree.C14NError:
        return "cannot be checked"
    key = token.chain[0].public_key() if token.chain else None
    if algorithm == ED25519:
        return "verifies" if verify_ed25519(octets, value, key) else "does not verify"
    if isinstance(key, ec.EllipticCurvePublicKey):
        # XML Signature 1.1, 6.4.3: r and s each take the full width of the curve's order.
        width = (key.curve.key_size + 7) // 8
        if len(value) != 2 * width:
            with suppress(ValueError, OverflowError):
                fixed = b"".join(n.to_bytes(width) for n in decode_dss_signature(value))
                if verify_octets(octets, algorithm, fixed, token.der[0]):
                    return "verifies only as DER"
            return "does not verify"
    return (
        "verifies" if verify_octets(octets, algorithm, value, token.der[0]) else "does not verify"
    )
