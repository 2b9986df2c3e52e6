"""A detached CMS signature (RFC 5652), which `openssl cms -verify` checks too."""

import hashlib
from datetime import UTC, datetime
from typing import Any

from asn1crypto import cms
from asn1crypto import x509 as asn1
from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec, padding, rsa
from cryptography.hazmat.primitives.serialization import Encoding

from as4cert.errors import UsageError
from as4cert.wss.credential import UNREADABLE, Chain, Credential


def sign(content: bytes, credential: Credential) -> bytes:
    now = cms.Time({"utc_time": datetime.now(UTC).replace(microsecond=0)})
    attributes = cms.CMSAttributes(
        [
            {"type": "content_type", "values": ["data"]},
            {"type": "signing_time", "values": [now]},
            {"type": "message_digest", "values": [hashlib.sha256(content).digest()]},
        ]
    )
    key: Any = credential.key
    value = key.sign(attributes.dump(), *_scheme(credential.chain)[1])
    return _structure(attributes, value, credential.chain)


def require_signing_key(credential: Credential) -> Credential:
    if not isinstance(credential.key, rsa.RSAPrivateKey | ec.EllipticCurvePrivateKey):
        raise UsageError("a report is signed with an RSA or ECDSA key; this one is neither")
    return credential


def signed_at(content: bytes, signature: bytes, chain: Chain) -> datetime | None:
    """When the signer says it signed; None if the signature is not that chain's over `content`."""
    try:
        signer = cms.ContentInfo.load(signature, strict=True)["content"]["signer_infos"][0]
        attributes, value = signer["signed_attrs"].untag(), signer["signature"].native
        key: Any = chain[0].public_key()
        key.verify(value, attributes.dump(), *_scheme(chain)[1])
        found = {entry["type"]: entry["values"][0] for entry in attributes.native}
        # Most of a CMS structure is not signed. Made anew, it must come out the same.
        intact = _structure(attributes, value, chain) == signature
    except (*UNREADABLE, InvalidSignature, LookupError, AttributeError, OverflowError):
        return None
    fits = intact and found.get("message_digest") == hashlib.sha256(content).digest()
    return found.get("signing_time") if fits else None


def _scheme(chain: Chain) -> tuple[str, tuple[Any, ...]]:
    if isinstance(chain[0].public_key(), ec.EllipticCurvePublicKey):
        return "sha256_ecdsa", (ec.ECDSA(hashes.SHA256()),)
    return "rsassa_pkcs1v15", (padding.PKCS1v15(), hashes.SHA256())


def _structure(attributes: cms.CMSAttributes, value: bytes, chain: Chain) -> bytes:
    certificates = [asn1.Certificate.load(c.public_bytes(Encoding.DER)) for c in chain]
    name = {"issuer": certificates[0].issuer, "serial_number": certificates[0].serial_number}
    signer = {
        "version": "v1",
        "sid": cms.SignerIdentifier({"issuer_and_serial_number": name}),
        "digest_algorithm": {"algorithm": "sha256"},
        "signed_attrs": cms.CMSAttributes.load(attributes.dump()),
        "signature_algorithm": {"algorithm": _scheme(chain)[0]},
        "signature": value,
    }
    content = {
        "version": "v1",
        "digest_algorithms": [{"algorithm": "sha256"}],
        "encap_content_info": {"content_type": "data"},
        "certificates": certificates,
        "signer_infos": [signer],
    }
    encoded: bytes = cms.ContentInfo({"content_type": "signed_data", "content": content}).dump()
    return encoded
