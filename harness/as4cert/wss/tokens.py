"""The ways to name a certificate (WS-Security X.509 Token Profile 3)."""

import hashlib
import warnings
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from enum import StrEnum
from functools import lru_cache

from asn1crypto import cms, parser
from cryptography import x509
from cryptography.hazmat.primitives.serialization import Encoding

from as4cert.ebms import limits, xml
from as4cert.ebms.message import Message
from as4cert.ebms.xml import Element, add
from as4cert.wss.algorithms import WSS, WSS11, X509
from as4cert.wss.credential import UNREADABLE, Chain
from as4cert.wss.security import (
    fresh_id,
    from_base64,
    ids_within,
    in_security,
    security_blocks,
    to_base64,
)


class Reference(StrEnum):
    X509V3 = "X509v3"
    PKI_PATH = "X509PKIPathv1"
    KEY_IDENTIFIER = "X509SubjectKeyIdentifier"
    THUMBPRINT = "ThumbprintSHA1"
    X509_SKI = "X509SKI"
    ISSUER_SERIAL = "X509IssuerSerial"
    X509_CERTIFICATE = "X509Certificate"


@dataclass(frozen=True)
class Token:
    form: str
    """A `Reference` value, or what was found in place of one."""
    der: tuple[bytes, ...] = ()
    """The certificates, leaf first; empty when the one named is not at hand."""

    @property
    def chain(self) -> Chain:
        """Empty when a certificate is too malformed to read."""
        loaded = tuple(filter(None, map(_load, self.der)))
        return loaded if len(loaded) == len(self.der) else ()


def key_identifier(certificate: x509.Certificate) -> bytes:
    try:
        return certificate.extensions.get_extension_for_class(
            x509.SubjectKeyIdentifier
        ).value.digest
    except x509.ExtensionNotFound:
        return x509.SubjectKeyIdentifier.from_public_key(certificate.public_key()).digest


def write_reference(key_info: Element, form: Reference, chain: Chain) -> Element | None:
    """Name `chain[0]` inside `key_info`. Returns the token that must go into the header, if any."""
    leaf = chain[0]
    if form is Reference.X509_SKI:
        add(add(key_info, "ds:X509Data"), "ds:X509SKI", to_base64(key_identifier(leaf)))
        return None
    if form is Reference.X509_CERTIFICATE:
        add(add(key_info, "ds:X509Data"), "ds:X509Certificate", to_base64(_der(leaf)))
        return None
    # Basic Security Profile R5215 asks for a TokenType on a reference to a path.
    token_type = X509 + form if form is Reference.PKI_PATH else None
    reference = add(key_info, "wsse:SecurityTokenReference", None, {"wsse11:TokenType": token_type})
    if form is Reference.ISSUER_SERIAL:
        pair = add(add(reference, "ds:X509Data"), "ds:X509IssuerSerial")
        add(pair, "ds:X509IssuerName", leaf.issuer.rfc4514_string())
        add(pair, "ds:X509SerialNumber", str(leaf.serial_number))
        return None
    value_type = (WSS11 if form is Reference.THUMBPRINT else X509) + form
    typed: dict[str, str | None] = {"EncodingType": WSS + "Base64Binary", "ValueType": value_type}
    if form in (Reference.KEY_IDENTIFIER, Reference.THUMBPRINT):
        add(reference, "wsse:KeyIdentifier", to_base64(_identifier(form, leaf)), typed)
        return None
    content = _der(leaf)
    if form is Reference.PKI_PATH:  # X.509 PkiPath: a SEQUENCE with the signer last
        content = parser.emit(0, 1, 16, b"".join(map(_der, reversed(chain))))
    token_id = fresh_id("X509")
    add(reference, "wsse:Reference", None, {"URI": f"#{token_id}", "ValueType": value_type})
    return xml.new("wsse:BinarySecurityToken", to_base64(content), typed | {"wsu:Id": token_id})


def read_reference(message: Message, key_info: Element | None, known: Sequence[Chain]) -> Token:
    """Find the certificate that `key_info` names, in the message or among `known`."""
    if key_info is None:
        return Token("no key information")
    if (uri := xml.attribute_at(key_info, ".//wsse:Reference", "URI")) is not None:
        found = ids_within(security_blocks(message)).get(uri.removeprefix("#"), [])
        return binary_token(found[0]) if len(found) == 1 else Token("an unresolved reference")
    if inline := xml.find_all(key_info, ".//wsse:Embedded/wsse:BinarySecurityToken"):
        return binary_token(inline[0])
    if inline := xml.find_all(key_info, ".//ds:X509Certificate"):
        der = [from_base64(xml.text_of(element)) or b"" for element in inline]
        return Token(Reference.X509_CERTIFICATE, _leaf_first(der))
    form, value = _named(key_info)
    if form == Reference.X509V3:
        return Token(Reference.X509_CERTIFICATE, _leaf_first([value]))
    tokens = in_security(message, "wsse:BinarySecurityToken")[: limits.CHAIN_LENGTH]
    embedded = [binary_token(token).chain for token in tokens]
    issuer = xml.text_at(key_info, ".//ds:X509IssuerName")
    for chain in (*known, *embedded):
        if chain and value == _identifier(form, chain[0]) and _same_issuer(issuer, chain[0]):
            return Token(form, tuple(map(_der, chain)))
    return Token(form)


def binary_token(element: Element) -> Token:
    form = element.get("ValueType", "").strip().rpartition("#")[2] or "an untyped token"
    return Token(form, _leaf_first(certificates_as_written(element)[::-1]))


def certificates_as_written(element: Element) -> list[bytes]:
    """The certificates of a BinarySecurityToken, in its own order."""
    content = from_base64(xml.text_of(element))
    value_type = element.get("ValueType", "").strip()
    if content is None or len(content) > limits.TOKEN_SIZE:
        return [b""]
    try:
        if value_type.endswith("PKCS7"):
            return [c.dump() for c in cms.ContentInfo.load(content)["content"]["certificates"]]
        if not value_type.endswith(Reference.PKI_PATH) or _load(content):
            return [content]
        rest = parser.parse(content)[4]
        certificates: list[bytes] = []
        while rest:
            size = parser.peek(rest)
            certificates.append(rest[:size])
            rest = rest[size:]
    except (ValueError, TypeError, KeyError, AttributeError):
        return [b""]
    return certificates


def _named(key_info: Element) -> tuple[str, bytes]:
    if (identifier := xml.find(key_info, ".//wsse:KeyIdentifier")) is not None:
        form = identifier.get("ValueType", "").strip().rpartition("#")[2]
        return form, from_base64(xml.text_of(identifier)) or b""
    if (ski := xml.text_at(key_info, ".//ds:X509SKI")) is not None:
        return Reference.X509_SKI, from_base64(ski) or b""
    if (serial := xml.text_at(key_info, ".//ds:X509SerialNumber")) is not None:
        return Reference.ISSUER_SERIAL, serial.lstrip("+0").encode()
    return "an unknown kind of reference", b""


def _identifier(form: str, certificate: x509.Certificate) -> bytes:
    if form == Reference.ISSUER_SERIAL:
        return str(certificate.serial_number).encode()
    if form == Reference.THUMBPRINT:
        return hashlib.sha1(_der(certificate), usedforsecurity=False).digest()
    return key_identifier(certificate)


def _same_issuer(written: str | None, certificate: x509.Certificate) -> bool:
    """Products spell names in many ways, so only the common name is compared."""
    names = certificate.issuer.get_attributes_for_oid(x509.NameOID.COMMON_NAME)
    plain = (written or "").replace("\\", "").casefold()
    return written is None or all(
        str(name.value).casefold() in plain for name in names if str(name.value).isascii()
    )


def _leaf_first(der: list[bytes]) -> tuple[bytes, ...]:
    """Move to the front the certificate that issued none of the others."""
    if len(der) > limits.CHAIN_LENGTH or sum(map(len, der)) > limits.TOKEN_SIZE:
        return (b"",)
    if len(der) == 1:
        return (der[0],)
    loaded = {item: _load(item) for item in der}
    issuers = {c.issuer for c in loaded.values() if c and c.issuer != c.subject}
    return tuple(sorted(loaded, key=lambda d: bool((c := loaded[d]) and c.subject in issuers)))


@lru_cache(maxsize=256)
def _load(der: bytes) -> x509.Certificate | None:
    with suppress(*UNREADABLE), warnings.catch_warnings(action="ignore"):
        certificate = x509.load_der_x509_certificate(der)
        # These are parsed on first use; a fault in them must show here.
        _ = certificate.subject, certificate.issuer, certificate.extensions
        certificate.public_key()
        return certificate
    return None


@lru_cache(maxsize=256)
def _der(certificate: x509.Certificate) -> bytes:
    return certificate.public_bytes(Encoding.DER)
