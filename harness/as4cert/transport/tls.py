"""What one end of a TLS connection offers, and what came of it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal

from as4cert.transport.registry import TLS12, TLS13
from as4cert.wss.credential import Chain, Credential


@dataclass(frozen=True)
class TlsSettings:
    """Lists are in order of preference. A server follows the client's order."""

    versions: tuple[str, ...]
    suites: tuple[str, ...]
    groups: tuple[str, ...]
    schemes: tuple[str, ...]
    credential: Credential | None = None
    verify: Callable[[Chain], None] | None = None
    """Gets the peer's chain as sent and raises an As4certError to refuse it. None accepts any."""
    check_name: bool = True
    """Client: the host must be among the certificate's subject alternative names."""
    client_auth: Literal["none", "optional", "required"] = "required"
    renegotiation: bool = False
    """Accept a renegotiation that the peer starts."""
    encrypt_then_mac: bool = True
    extended_master_secret: bool = True
    resumption: bool = False
    early_data: bool = False
    """Server: issue tickets that allow 0-RTT. Implies `resumption`."""
    psk_without_dhe: bool = False
    """Allow TLS 1.3 resumption without a fresh key exchange."""
    extra_extensions: tuple[tuple[str, bytes], ...] = ()
    """Client: added to the hello. Server: the answers in a TLS 1.2 ServerHello, if asked."""


@dataclass(frozen=True)
class TlsSession:
    version: str
    suite: str
    group: str | None
    peer_chain: Chain
    certificate_requested: bool
    client_point: bytes = field(default=b"", compare=False)
    """As a server sees it before TLS 1.3: the client's ephemeral ECDHE key."""


@dataclass(frozen=True)
class Tickets:
    """The TLS 1.3 session tickets that a server sent after one handshake."""

    issued: bool
    max_early_data: int = 0
    lifetime: int = 0
    """The longest lifetime that a ticket claims, in seconds."""


BROAD = TlsSettings(
    versions=(TLS12, TLS13),
    suites=(
        "TLS_AES_128_GCM_SHA256",
        "TLS_AES_256_GCM_SHA384",
        "TLS_CHACHA20_POLY1305_SHA256",
        "TLS_AES_128_CCM_SHA256",
        *(
            f"TLS_{exchange}_WITH_{cipher}"
            for exchange in ("ECDHE_ECDSA", "ECDHE_RSA")
            for cipher in (
                "AES_128_GCM_SHA256",
                "AES_256_GCM_SHA384",
                "CHACHA20_POLY1305_SHA256",
                "AES_128_CBC_SHA256",
                "AES_256_CBC_SHA384",
                "AES_128_CBC_SHA",
                "AES_256_CBC_SHA",
            )
        ),
        "TLS_ECDHE_ECDSA_WITH_AES_128_CCM",
        "TLS_ECDHE_ECDSA_WITH_AES_256_CCM",
        "TLS_DHE_RSA_WITH_CHACHA20_POLY1305_SHA256",
        *(
            f"TLS_{exchange}_WITH_{cipher}"
            for exchange in ("DHE_RSA", "RSA")
            for cipher in (
                "AES_128_GCM_SHA256",
                "AES_256_GCM_SHA384",
                "AES_128_CBC_SHA256",
                "AES_256_CBC_SHA256",
                "AES_128_CBC_SHA",
                "AES_256_CBC_SHA",
            )
        ),
    ),
    groups=(
        *("secp256r1", "x25519", "secp384r1", "secp521r1", "x448"),
        *(f"brainpoolP{bits}r1{suffix}" for suffix in ("", "tls13") for bits in (256, 384, 512)),
        *("ffdhe2048", "ffdhe3072", "ffdhe4096"),
    ),
    schemes=(
        *("ecdsa_secp256r1_sha256", "ecdsa_secp384r1_sha384", "ecdsa_secp521r1_sha512"),
        *(f"ecdsa_brainpoolP{bits}r1tls13_sha{bits}" for bits in (256, 384, 512)),
        *("ed25519", "ed448"),
        *(
            f"rsa_{padding}_sha{bits}"
            for padding in ("pss_rsae", "pss_pss", "pkcs1")
            for bits in (256, 384, 512)
        ),
    ),
)
"""An offer that nearly any TLS 1.2 or 1.3 server can take up, with or without brainpool."""
