"""The client's half of a TLS 1.3 key exchange, and the keys that follow from it."""

import hashlib
import hmac
import secrets
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from cryptography.exceptions import InvalidTag
from cryptography.hazmat.primitives.asymmetric import ec, x448, x25519
from cryptography.hazmat.primitives.ciphers.aead import AESCCM, AESGCM, ChaCha20Poly1305
from cryptography.hazmat.primitives.serialization import Encoding, PublicFormat

from as4cert.transport import ffdhe
from as4cert.transport.codec import vector
from as4cert.transport.errors import Malformed


@dataclass(frozen=True)
class Share:
    public: bytes
    agree: Callable[[bytes], bytes]
    """The shared secret for the server's public value. Raises ValueError for a bad one."""


def _on_curve(curve: ec.EllipticCurve) -> Share:
    key = ec.generate_private_key(curve)
    load = partial(ec.EllipticCurvePublicKey.from_encoded_point, curve)
    public = key.public_key().public_bytes(Encoding.X962, PublicFormat.UncompressedPoint)
    return Share(public, lambda theirs: key.exchange(ec.ECDH(), load(theirs)))


def _x25519() -> Share:
    key, load = x25519.X25519PrivateKey.generate(), x25519.X25519PublicKey.from_public_bytes
    return Share(key.public_key().public_bytes_raw(), lambda theirs: key.exchange(load(theirs)))


def _x448() -> Share:
    key, load = x448.X448PrivateKey.generate(), x448.X448PublicKey.from_public_bytes
    return Share(key.public_key().public_bytes_raw(), lambda theirs: key.exchange(load(theirs)))


def _in_field(bits: int) -> Share:
    # A short exponent is enough: the probe sends nothing under these keys.
    exponent = secrets.randbits(256) | 2

    def power(base: int) -> bytes:
        return pow(base, exponent, ffdhe.prime(bits)).to_bytes(bits // 8)

    return Share(power(ffdhe.GENERATOR), lambda theirs: power(int.from_bytes(theirs)))


SHARES: dict[str, Callable[[], Share]] = {
    "secp256r1": partial(_on_curve, ec.SECP256R1()),
    "x25519": _x25519,
    "secp384r1": partial(_on_curve, ec.SECP384R1()),
    "secp521r1": partial(_on_curve, ec.SECP521R1()),
    "brainpoolP256r1tls13": partial(_on_curve, ec.BrainpoolP256R1()),
    "brainpoolP384r1tls13": partial(_on_curve, ec.BrainpoolP384R1()),
    "brainpoolP512r1tls13": partial(_on_curve, ec.BrainpoolP512R1()),
    "x448": _x448,
    **{f"ffdhe{bits}": partial(_in_field, bits) for bits in (2048, 3072, 4096, 6144, 8192)},
}

# The cipher, its key size and the hash.
CIPHERS: dict[str, tuple[Callable[[bytes], AESGCM | AESCCM | ChaCha20Poly1305], int, str]] = {
    "TLS_AES_128_GCM_SHA256": (AESGCM, 16, "sha256"),
    "TLS_AES_256_GCM_SHA384": (AESGCM, 32, "sha384"),
    "TLS_CHACHA20_POLY1305_SHA256": (ChaCha20Poly1305, 32, "sha256"),
    "TLS_AES_128_CCM_SHA256": (AESCCM, 16, "sha256"),
    "TLS_AES_128_CCM_8_SHA256": (partial(AESCCM, tag_length=8), 16, "sha256"),
}


def transcript_hash(suite: str, messages: bytes) -> bytes:
    return hashlib.new(CIPHERS[suite][2], messages).digest()


class HandshakeKeys:
    """Opens the records of the server's encrypted flight (RFC 8446, 5.2 and 7.1)."""

    def __init__(self, suite: str, shared_secret: bytes, transcript: bytes) -> None:
        cipher, key_size, self._hash = CIPHERS[suite]
        empty = transcript_hash(suite, b"")
        zeros = bytes(len(empty))
        early = hmac.digest(zeros, zeros, self._hash)
        salt = self._expand(early, b"derived", empty, len(empty))
        secret = hmac.digest(salt, shared_secret, self._hash)
        traffic = self._expand(
            secret, b"s hs traffic", transcript_hash(suite, transcript), len(empty)
        )
        self._cipher = cipher(self._expand(traffic, b"key", b"", key_size))
        self._iv = int.from_bytes(self._expand(traffic, b"iv", b"", 12))
        self._sequence = 0

    def open(self, header: bytes, sealed: bytes) -> tuple[int, bytes]:
        """The content type and the content."""
        nonce = (self._iv ^ self._sequence).to_bytes(12)
        self._sequence += 1
        try:
            inner = self._cipher.decrypt(nonce, sealed, header).rstrip(b"\0")
        except InvalidTag as error:
            raise Malformed("An encrypted handshake record does not decrypt.") from error
        if not inner:
            raise Malformed("An encrypted handshake record has no content type.")
        return inner[-1], inner[:-1]

    def _expand(self, secret: bytes, label: bytes, context: bytes, size: int) -> bytes:
        """HKDF-Expand-Label; one block is all that any of these values needs."""
        info = size.to_bytes(2) + vector(1, b"tls13 " + label) + vector(1, context)
        return hmac.digest(secret, info + b"\x01", self._hash)[:size]
