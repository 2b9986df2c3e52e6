"""The signature value over canonical SignedInfo, made and checked by xmlsec."""

from functools import lru_cache
from typing import Any

import xmlsec
from asn1crypto import x509
from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey, Ed25519PublicKey

from as4cert.errors import UsageError
from as4cert.wss.algorithms import ED25519
from as4cert.wss.credential import Credential

_TRANSFORMS: dict[str, Any] = {
    transform.href: transform
    for name in dir(xmlsec.constants)
    if name.startswith(("TransformRsaSha", "TransformEcdsaSha", "TransformDsaSha"))
    for transform in [getattr(xmlsec.constants, name)]
}
SIGNATURE_ALGORITHMS = frozenset(_TRANSFORMS)


def sign_octets(data: bytes, algorithm: str, credential: Credential) -> bytes:
    if algorithm == ED25519 and isinstance(credential.key, Ed25519PrivateKey):
        return credential.key.sign(data)
    context = xmlsec.SignatureContext()
    try:
        context.key = _key(credential.key_pem, xmlsec.constants.KeyDataFormatPem)
        return context.sign_binary(data, _TRANSFORMS[algorithm])
    except (xmlsec.Error, KeyError) as error:
        subject = credential.certificate.subject.rfc4514_string()
        raise UsageError(f"the key of {subject} cannot sign with {algorithm}") from error


def has_usable_key(certificate: bytes) -> bool:
    try:
        _key(certificate, xmlsec.constants.KeyDataFormatCertDer)
    except xmlsec.Error:
        return False
    return True


def verify_octets(data: bytes, algorithm: str, value: bytes, certificate: bytes) -> bool:
    context = xmlsec.SignatureContext()
    try:
        context.key = _public_key(certificate)
        context.verify_binary(data, _TRANSFORMS[algorithm], value)
    except xmlsec.Error:
        return False
    return True


def verify_ed25519(data: bytes, value: bytes, key: object) -> bool:
    """The xmlsec binding has no EdDSA, which eDelivery AS4 2.0 products sign with."""
    if not isinstance(key, Ed25519PublicKey):
        return False
    try:
        key.verify(value, data)
    except InvalidSignature:
        return False
    return True


@lru_cache(maxsize=64)
def _public_key(certificate: bytes) -> xmlsec.Key:
    """Each context copies its key, and to copy a certificate takes longer than to verify."""
    whole = _key(certificate, xmlsec.constants.KeyDataFormatCertDer)
    try:
        key_info = x509.Certificate.load(certificate)["tbs_certificate"]["subject_public_key_info"]
        return _key(key_info.dump(), xmlsec.constants.KeyDataFormatDer)
    except (xmlsec.Error, ValueError, TypeError, KeyError):
        return whole


@lru_cache(maxsize=64)
def _key(data: bytes, key_format: int) -> xmlsec.Key:
    return xmlsec.Key.from_memory(data, key_format)
