"""Hand-built ClientHellos, which can offer what no TLS library still would."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field

from as4cert.transport.codec import Content, Message, codes, extension_block, vector
from as4cert.transport.errors import LocalError
from as4cert.transport.registry import (
    EXTENSIONS,
    GROUPS,
    SCHEMES,
    SSL2,
    SSL3,
    SUITES,
    TLS10,
    TLS12,
    TLS13,
    VERSIONS,
)

_FRAGMENT = 2**14


@dataclass(frozen=True)
class Offer:
    version: str
    suites: tuple[str, ...]
    groups: tuple[str, ...]
    schemes: tuple[str, ...]
    server_name: str | None = None
    extra: tuple[tuple[str, bytes], ...] = ()
    without: frozenset[str] = frozenset()
    # Drawn once, because the hello after a HelloRetryRequest must repeat them.
    random: bytes = field(default_factory=lambda: os.urandom(32), compare=False, init=False)
    session_id: bytes = field(default_factory=lambda: os.urandom(32), compare=False, init=False)

    def __post_init__(self) -> None:
        """A mistake in the offer must not come out as a refusal by the server."""
        codes(VERSIONS, [self.version])
        codes(EXTENSIONS, self.without)
        if not self.suites:
            raise LocalError(f"An offer of {self.version} needs at least one cipher suite.")
        if self.version != SSL2 and any(SUITES.code(suite) > 0xFFFF for suite in self.suites):
            raise LocalError(f"An SSL 2 cipher cannot be offered in {self.version}.")

    def __str__(self) -> str:
        lists = {"suites": self.suites}
        if self.version not in (SSL2, SSL3):
            lists["groups"] = self.groups
        if self.version in (TLS12, TLS13):
            lists["schemes"] = self.schemes
        parts = [
            " ".join(names) if 0 < len(names) <= 3 else f"{len(names)} {kind}"
            for kind, names in lists.items()
        ]
        parts += [f"with {name}" for name, _ in self.extra]
        parts += [f"without {name}" for name in sorted(self.without)]
        return f"{self.version}: {', '.join(parts)}"

    def hello(self, shares: Mapping[str, bytes], cookie: bytes | None = None) -> bytes:
        """The handshake message, with key shares and a cookie if it is for TLS 1.3."""
        suites = self.suites
        if self.version == SSL3:
            suites += ("TLS_EMPTY_RENEGOTIATION_INFO_SCSV",)
        body = (
            codes(VERSIONS, [TLS12 if self.version == TLS13 else self.version])
            + self.random
            + vector(1, self.session_id if self.version == TLS13 else b"")
            + vector(2, codes(SUITES, suites))
            + vector(1, b"\0")  # no compression
        )
        wanted = self._usual_extensions(shares, cookie) | dict(self.extra)
        extensions = {name: data for name, data in wanted.items() if name not in self.without}
        if extensions:
            # Some load balancers hang on a hello of 256 to 511 bytes (RFC 7685).
            size = 4 + len(body) + len(extension_block(extensions))
            if 256 <= size < 512 and "padding" not in self.without:
                extensions.setdefault("padding", bytes(max(1, 512 - size - 4)))
            body += extension_block(extensions)
        return bytes([Message.CLIENT_HELLO]) + vector(3, body)

    def records(self, message: bytes, *, retry: bool = False) -> bytes:
        version = TLS12 if retry else SSL3 if self.version == SSL3 else TLS10
        header = bytes([Content.HANDSHAKE]) + codes(VERSIONS, [version])
        starts = range(0, len(message), _FRAGMENT)
        return b"".join(header + vector(2, message[at : at + _FRAGMENT]) for at in starts)

    def ssl2_record(self) -> bytes:
        kinds, challenge = codes(SUITES, self.suites, 3), self.random[:16]
        sizes = b"".join(size.to_bytes(2) for size in (len(kinds), 0, len(challenge)))
        body = b"\x01\x00\x02" + sizes + kinds + challenge
        return (0x8000 | len(body)).to_bytes(2) + body

    def _usual_extensions(
        self, shares: Mapping[str, bytes], cookie: bytes | None
    ) -> dict[str, bytes]:
        if self.version == SSL3:
            return {}
        usual = {}
        if self.server_name:
            usual["server_name"] = vector(2, b"\0" + vector(2, self.server_name.encode()))
        if self.groups:
            usual["supported_groups"] = vector(2, codes(GROUPS, self.groups))
        if self.schemes and self.version in (TLS12, TLS13):
            usual["signature_algorithms"] = vector(2, codes(SCHEMES, self.schemes))
            if set(SCHEMES) - set(self.schemes):
                # Or a server might refuse the narrow list for the signatures in its own chain.
                usual["signature_algorithms_cert"] = vector(2, codes(SCHEMES, SCHEMES))
        if self.version != TLS13:
            return usual | {
                "ec_point_formats": vector(1, b"\0"),
                "renegotiation_info": vector(1, b""),
                "encrypt_then_mac": b"",
                "extended_master_secret": b"",
            }
        entries = (codes(GROUPS, [group]) + vector(2, share) for group, share in shares.items())
        usual["supported_versions"] = vector(1, codes(VERSIONS, [TLS13]))
        usual["psk_key_exchange_modes"] = vector(1, b"\x01")
        usual["key_share"] = vector(2, b"".join(entries))
        return usual | ({"cookie": cookie} if cookie else {})
