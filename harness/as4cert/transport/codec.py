"""The numbers and length-prefixed vectors that TLS messages are made of (RFC 8446, 3)."""

from collections.abc import Iterable, Mapping
from enum import IntEnum

from cryptography import x509

from as4cert.transport.errors import Malformed
from as4cert.transport.registry import EXTENSIONS, Registry
from as4cert.wss.credential import Chain

MAX_RECORD = 2**14 + 2048


class Content(IntEnum):
    CHANGE_CIPHER_SPEC = 20
    ALERT = 21
    HANDSHAKE = 22
    APPLICATION_DATA = 23


class Message(IntEnum):
    HELLO_REQUEST = 0
    CLIENT_HELLO = 1
    SERVER_HELLO = 2
    NEW_SESSION_TICKET = 4
    ENCRYPTED_EXTENSIONS = 8
    CERTIFICATE = 11
    SERVER_KEY_EXCHANGE = 12
    CERTIFICATE_REQUEST = 13
    SERVER_HELLO_DONE = 14
    CERTIFICATE_VERIFY = 15
    CLIENT_KEY_EXCHANGE = 16
    FINISHED = 20
    MESSAGE_HASH = 254


class Reader:
    """Reads fields in order, and raises Malformed instead of running past the end."""

    def __init__(self, data: bytes) -> None:
        self._data = data
        self._at = 0

    def __bool__(self) -> bool:
        return self._at < len(self._data)

    def take(self, size: int) -> bytes:
        if self._at + size > len(self._data):
            raise Malformed("A TLS message is shorter than its fields say.")
        self._at += size
        return self._data[self._at - size : self._at]

    def number(self, width: int) -> int:
        return int.from_bytes(self.take(width))

    def vector(self, length_width: int) -> bytes:
        return self.take(self.number(length_width))

    def extensions(self) -> dict[str, bytes]:
        """An extension block, which the older messages may lack altogether."""
        block = Reader(self.vector(2) if self else b"")
        found: dict[str, bytes] = {}
        while block:
            name = EXTENSIONS.name(block.number(2))
            if name in found:
                raise Malformed(f"A TLS message has the extension {name} twice.")
            found[name] = block.vector(2)
        return found


def numbers(data: bytes, width: int) -> list[int]:
    if len(data) % width:
        raise Malformed("A list in a TLS message ends inside an entry.")
    return [int.from_bytes(data[at : at + width]) for at in range(0, len(data), width)]


def listed(
    data: bytes | None, registry: Registry, length_width: int = 2, width: int = 2
) -> tuple[str, ...] | None:
    """The names in an extension that is one list, or None if the extension is absent."""
    if data is None:
        return None
    return registry.names(numbers(Reader(data).vector(length_width), width))


def certificates(body: bytes, *, tls13: bool) -> Chain:
    """The chain in a Certificate message, in the order sent."""
    message = Reader(body)
    if tls13:
        message.vector(1)
    entries = Reader(message.vector(3))
    chain = []
    while entries:
        chain.append(certificate(entries.vector(3)))
        if tls13:
            entries.vector(2)
    return tuple(chain)


def certificate(der: bytes) -> x509.Certificate:
    try:
        return x509.load_der_x509_certificate(der)
    except (ValueError, x509.InvalidVersion) as error:
        raise Malformed("A certificate in the TLS handshake is not valid DER.") from error


def vector(length_width: int, data: bytes) -> bytes:
    return len(data).to_bytes(length_width) + data


def codes(registry: Registry, names: Iterable[str], width: int = 2) -> bytes:
    return b"".join(registry.code(name).to_bytes(width) for name in names)


def extension_block(extensions: Mapping[str, bytes]) -> bytes:
    entries = (codes(EXTENSIONS, [name]) + vector(2, data) for name, data in extensions.items())
    return vector(2, b"".join(entries))
