"""A private key with its certificate chain."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from cryptography import x509
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric import ec, ed25519, rsa, x25519

from as4cert.errors import UsageError

SigningKey = ec.EllipticCurvePrivateKey | rsa.RSAPrivateKey | ed25519.Ed25519PrivateKey
PrivateKey = SigningKey | x25519.X25519PrivateKey
Chain = tuple[x509.Certificate, ...]
"""Certificates with the leaf first."""

UNREADABLE = (
    ValueError,
    TypeError,
    KeyError,
    UnsupportedAlgorithm,
    x509.InvalidVersion,
    x509.DuplicateExtension,
    x509.UnsupportedGeneralNameType,
)
"""What `cryptography` raises on a malformed certificate or key."""


@dataclass(frozen=True)
class Credential:
    key: SigningKey | Any = field(repr=False)
    """Any `PrivateKey`. One that cannot sign serves key agreement alone, and never TLS."""
    chain: Chain

    @property
    def certificate(self) -> x509.Certificate:
        return self.chain[0]

    @property
    def signing_key(self) -> SigningKey:
        if not isinstance(self.key, SigningKey):
            raise UsageError(f"the key of {self.certificate.subject.rfc4514_string()} cannot sign")
        return self.key

    @cached_property
    def key_pem(self) -> bytes:
        return self.key.private_bytes(
            serialization.Encoding.PEM,
            serialization.PrivateFormat.PKCS8,
            serialization.NoEncryption(),
        )


def chain_pem(chain: Chain) -> bytes:
    return b"".join(c.public_bytes(serialization.Encoding.PEM) for c in chain)
