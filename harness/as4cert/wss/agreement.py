"""Ephemeral-static key agreement (XML Encryption 5.6.4, RFC 9231) with ConcatKDF or HKDF."""

import os
from dataclasses import dataclass
from typing import Literal

from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.asymmetric.x25519 import X25519PrivateKey, X25519PublicKey
from cryptography.hazmat.primitives.kdf.concatkdf import ConcatKDFHash
from cryptography.hazmat.primitives.kdf.hkdf import HKDF

from as4cert.ebms import xml
from as4cert.ebms.xml import Element, add
from as4cert.errors import UsageError
from as4cert.wss import algorithms as alg
from as4cert.wss.ciphers import undecryptable
from as4cert.wss.credential import UNREADABLE, PrivateKey
from as4cert.wss.security import from_base64, to_base64

PointForm = Literal["uncompressed", "compressed", "SubjectPublicKeyInfo"]
Slip = Literal["rightmost bits", "trimmed secret"]
"""Known mistakes in the derivation: the wrong end of its output, or a shared secret that has
lost its leading zero bytes."""
_OTHER_INFO = ("AlgorithmID", "PartyUInfo", "PartyVInfo", "SuppPubInfo", "SuppPrivInfo")


@dataclass(frozen=True)
class Agreement:
    derivation: str = alg.CONCAT_KDF
    digest: str = alg.SHA256
    other_info: tuple[str | None, ...] = ("", "", "")
    """AlgorithmID, PartyUInfo and PartyVInfo as they are written; None leaves one out."""
    point_form: PointForm = "uncompressed"
    ephemeral: ec.EllipticCurvePrivateKey | X25519PrivateKey | None = None
    """None draws a fresh key, as it must be."""
    slip: Slip | None = None
    salt: bytes | None = None
    """For HKDF. None draws a fresh one, and an empty one is left out."""
    info: bytes | None = None
    """For HKDF. None leaves it out."""


def originate(
    key_info: Element, recipient: object, agreement: Agreement, size: int
) -> tuple[bytes, Element]:
    """Write xenc:AgreementMethod. Returns the agreed key and the empty RecipientKeyInfo."""
    if not isinstance(recipient, ec.EllipticCurvePublicKey | X25519PublicKey):
        raise UsageError("key agreement needs an encryption certificate with an elliptic-curve key")
    algorithm = alg.X25519 if isinstance(recipient, X25519PublicKey) else alg.ECDH_ES
    method = add(key_info, "xenc:AgreementMethod", None, {"Algorithm": algorithm})
    _write_derivation(method, agreement, size)
    origin = add(method, "xenc:OriginatorKeyInfo")
    if isinstance(recipient, X25519PublicKey):
        secret = _exchange_on_x25519(origin, recipient, agreement)
    else:
        secret = _exchange_on_curve(origin, recipient, agreement)
    return _derive(method, secret, size, agreement.slip), add(method, "xenc:RecipientKeyInfo")


def _exchange_on_curve(
    origin: Element, recipient: ec.EllipticCurvePublicKey, agreement: Agreement
) -> bytes:
    ephemeral = agreement.ephemeral
    if not isinstance(ephemeral, ec.EllipticCurvePrivateKey):
        ephemeral = ec.generate_private_key(recipient.curve)
    value = add(add(origin, "ds:KeyValue"), "dsig11:ECKeyValue")
    uri = next((u for u, curve in alg.CURVES.items() if curve.name == recipient.curve.name), None)
    add(value, "dsig11:NamedCurve", None, {"URI": uri})
    add(value, "dsig11:PublicKey", to_base64(_encode(ephemeral.public_key(), agreement.point_form)))
    return ephemeral.exchange(ec.ECDH(), recipient)


def _exchange_on_x25519(origin: Element, recipient: X25519PublicKey, agreement: Agreement) -> bytes:
    ephemeral = agreement.ephemeral
    if not isinstance(ephemeral, X25519PrivateKey):
        ephemeral = X25519PrivateKey.generate()
    der = ephemeral.public_key().public_bytes(
        serialization.Encoding.DER, serialization.PublicFormat.SubjectPublicKeyInfo
    )
    add(origin, "dsig11:DEREncodedKeyValue", to_base64(der))
    return ephemeral.exchange(recipient)


def agree(method: Element, key: PrivateKey, size: int, slip: Slip | None = None) -> bytes:
    """The recipient's side, with whatever parameters were received."""
    algorithm = method.get("Algorithm", "").strip()
    try:
        if algorithm == alg.ECDH_ES and isinstance(key, ec.EllipticCurvePrivateKey):
            return _derive(method, key.exchange(ec.ECDH(), _ephemeral(method, key)), size, slip)
        # ECDH-ES on an X25519 key is mislabelled but unambiguous, so the rest can be judged.
        if algorithm in (alg.X25519, alg.ECDH_ES) and isinstance(key, X25519PrivateKey):
            return _derive(method, key.exchange(_ephemeral_x25519(method)), size, slip)
    except UNREADABLE as error:
        raise undecryptable(f"the key agreement has unusable parameters: {error}") from error
    raise undecryptable(f"the key agreement {algorithm!r} does not fit the recipient's key")


def ephemeral_octets(method: Element) -> bytes:
    origin = "xenc:OriginatorKeyInfo//dsig11:"
    text = xml.text_at(method, origin + "PublicKey")
    return from_base64(text or xml.text_at(method, origin + "DEREncodedKeyValue")) or b""


def point_form(octets: bytes) -> str:
    forms = {b"\x04": "uncompressed", b"\x02": "compressed", b"\x03": "compressed"}
    return (forms | {b"\x30": "SubjectPublicKeyInfo"}).get(octets[:1], "not a point")


def _ephemeral(method: Element, own: ec.EllipticCurvePrivateKey) -> ec.EllipticCurvePublicKey:
    octets = ephemeral_octets(method)
    if point_form(octets) != "SubjectPublicKeyInfo":
        return ec.EllipticCurvePublicKey.from_encoded_point(own.curve, octets)
    key = serialization.load_der_public_key(octets)
    if not isinstance(key, ec.EllipticCurvePublicKey):
        raise ValueError("the ephemeral key is not an elliptic-curve key")
    return key


def _ephemeral_x25519(method: Element) -> X25519PublicKey:
    octets = ephemeral_octets(method)
    if len(octets) == 32:  # bare, where DER is called for
        return X25519PublicKey.from_public_bytes(octets)
    key = serialization.load_der_public_key(octets)
    if not isinstance(key, X25519PublicKey):
        raise ValueError("the ephemeral key is not an X25519 key")
    return key


def _encode(key: ec.EllipticCurvePublicKey, form: PointForm) -> bytes:
    formats = serialization.PublicFormat
    if form == "SubjectPublicKeyInfo":
        return key.public_bytes(serialization.Encoding.DER, formats.SubjectPublicKeyInfo)
    point = formats.CompressedPoint if form == "compressed" else formats.UncompressedPoint
    return key.public_bytes(serialization.Encoding.X962, point)


def _write_derivation(method: Element, agreement: Agreement, size: int) -> None:
    parent = add(method, "xenc11:KeyDerivationMethod", None, {"Algorithm": agreement.derivation})
    if agreement.derivation == alg.HKDF:
        parameters = add(parent, "more:HKDFParams")
        prf = f"{alg.MORE}hmac-{alg.DIGESTS[agreement.digest].name}"
        add(parameters, "more:PRF", None, {"Algorithm": prf})
        if salt := os.urandom(32) if agreement.salt is None else agreement.salt:
            add(parameters, "more:Salt", to_base64(salt))
        if agreement.info is not None:
            add(parameters, "more:Info", to_base64(agreement.info))
        add(parameters, "more:KeyLength", str(size))
    else:
        attributes = dict(zip(_OTHER_INFO, agreement.other_info, strict=False))
        parameters = add(parent, "xenc11:ConcatKDFParams", None, attributes)
        add(parameters, "ds:DigestMethod", None, {"Algorithm": agreement.digest})


def _derive(method: Element, secret: bytes, size: int, slip: Slip | None) -> bytes:
    secret = secret.lstrip(b"\0") if slip == "trimmed secret" else secret
    derivation = "xenc11:KeyDerivationMethod/"
    if (parameters := xml.find(method, derivation + "more:HKDFParams")) is not None:
        prf = alg.HMACS[xml.attribute_at(parameters, "more:PRF", "Algorithm") or ""]
        salt, info = (from_base64(xml.text_at(parameters, n)) for n in ("more:Salt", "more:Info"))
        return HKDF(prf, size, salt, info).derive(secret)
    if (parameters := xml.find(method, derivation + "xenc11:ConcatKDFParams")) is None:
        raise ValueError("there are no parameters of ConcatKDF or HKDF")
    digest: hashes.HashAlgorithm = alg.DIGESTS[
        xml.attribute_at(parameters, "ds:DigestMethod", "Algorithm") or ""
    ]
    # Each value is a bit string in hex whose first byte counts the padding bits.
    info = b"".join(bytes.fromhex(parameters.get(name, ""))[1:] for name in _OTHER_INFO)
    output = ConcatKDFHash(digest, max(size, digest.digest_size), info).derive(secret)
    return output[-size:] if slip == "rightmost bits" else output[:size]
