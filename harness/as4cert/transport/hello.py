"""What a client offers: its ClientHello, from the bytes on the wire."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from as4cert.transport.codec import MAX_RECORD, Content, Message, Reader, listed, numbers
from as4cert.transport.errors import Malformed
from as4cert.transport.registry import (
    GROUPS,
    PSK_MODES,
    SCHEMES,
    SSL2,
    SUITES,
    VERSIONS,
)

MAX_HELLO = 2**16
_NOT_A_HELLO = "The first bytes are not a TLS ClientHello."


@dataclass(frozen=True)
class ClientHello:
    """Lists keep the client's order and its SCSV and GREASE values; see `is_signalling`.

    Without the supported_versions extension a hello names its highest version only. It does not
    tell which lower ones the client would settle for.
    """

    versions: tuple[str, ...]
    suites: tuple[str, ...]
    groups: tuple[str, ...] = ()
    schemes: tuple[str, ...] = ()
    certificate_schemes: tuple[str, ...] | None = None
    key_shares: Mapping[str, bytes] = field(default_factory=dict, repr=False)
    psk_modes: tuple[str, ...] = ()
    server_name: str | None = None
    extensions: Mapping[str, bytes] = field(default_factory=dict, repr=False)
    raw: bytes = field(default=b"", repr=False)
    """The records that carried the hello, headers included."""


def parse_client_hello(data: bytes) -> ClientHello:
    """Parse the first bytes of a connection. Raises Malformed."""
    return read_client_hello(Reader(data).take)


def read_client_hello(take: Callable[[int], bytes]) -> ClientHello:
    """Parse a hello from `take(n)`, which gives exactly n bytes. Takes no byte too many."""
    header = take(5)
    if header[0] & 0x80:
        return _read_ssl2(header, take)
    raw, message = bytearray(), bytearray()
    while True:
        size = int.from_bytes(header[3:])
        if header[0] != Content.HANDSHAKE or header[1] != 3 or not 0 < size <= MAX_RECORD:
            raise Malformed(_NOT_A_HELLO)
        fragment = take(size)
        raw += header + fragment
        message += fragment
        length = int.from_bytes(message[1:4])
        if message[0] != Message.CLIENT_HELLO or length > MAX_HELLO:
            raise Malformed(_NOT_A_HELLO)
        if len(message) >= 4 + length:
            return _parse(Reader(bytes(message[4 : 4 + length])), bytes(raw))
        header = take(5)


def _parse(body: Reader, raw: bytes) -> ClientHello:
    legacy_version = VERSIONS.name(body.number(2))
    body.take(32)  # random
    body.vector(1)  # session id
    suites = SUITES.names(numbers(body.vector(2), 2))
    body.vector(1)  # compression methods
    extensions = body.extensions()
    return ClientHello(
        versions=listed(extensions.get("supported_versions"), VERSIONS, 1) or (legacy_version,),
        suites=suites,
        groups=listed(extensions.get("supported_groups"), GROUPS) or (),
        schemes=listed(extensions.get("signature_algorithms"), SCHEMES) or (),
        certificate_schemes=listed(extensions.get("signature_algorithms_cert"), SCHEMES),
        key_shares=_key_shares(extensions.get("key_share")),
        psk_modes=listed(extensions.get("psk_key_exchange_modes"), PSK_MODES, 1, 1) or (),
        server_name=_server_name(extensions.get("server_name")),
        extensions=extensions,
        raw=raw,
    )


def _key_shares(data: bytes | None) -> dict[str, bytes]:
    entries = Reader(Reader(data).vector(2) if data else b"")
    shares = {}
    while entries:
        group = GROUPS.name(entries.number(2))
        shares[group] = entries.vector(2)
    return shares


def _server_name(data: bytes | None) -> str | None:
    entries = Reader(Reader(data).vector(2) if data else b"")
    while entries:
        kind, name = entries.number(1), entries.vector(2)
        if kind == 0:
            # Escaped, because the name ends up in logs and reports.
            return name.decode("latin-1").encode("unicode_escape").decode("ascii")
    return None


def _read_ssl2(start: bytes, take: Callable[[int], bytes]) -> ClientHello:
    """The SSL 2 format, which can also ask for a later version (RFC 5246, E.2)."""
    size = int.from_bytes(start[:2]) & 0x7FFF
    if start[2] != Message.CLIENT_HELLO or size < 9:
        raise Malformed(_NOT_A_HELLO)
    raw = start + take(size - 3)
    body = Reader(raw[3:])
    versions = [VERSIONS.name(body.number(2))]
    suites_size, rest_size = body.number(2), body.number(2) + body.number(2)
    suites = numbers(body.take(suites_size), 3)
    body.take(rest_size)  # session id and challenge
    if SSL2 not in versions and any(code > 0xFFFF for code in suites):
        versions.append(SSL2)
    return ClientHello(tuple(versions), SUITES.names(suites), raw=raw)
