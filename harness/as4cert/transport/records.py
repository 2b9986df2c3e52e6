"""The server's handshake messages, taken out of their records."""

from collections.abc import Callable

from as4cert.transport.codec import MAX_RECORD, Content, Message, Reader
from as4cert.transport.errors import Malformed
from as4cert.transport.registry import ALERTS
from as4cert.transport.shares import HandshakeKeys

MAX_FLIGHT = 2**19
_WARNING = 1


class Refused(Exception):
    """The server turned the offer down; the message says how."""

    def __init__(self, how: str, *, of_version: bool = False) -> None:
        super().__init__(how)
        self.of_version = of_version
        """The version was at fault, so other suites would fare no better."""


class Messages:
    def __init__(self, take: Callable[[int], bytes]) -> None:
        self._take = take
        self._pending = bytearray()
        self._total = 0
        self.keys: HandshakeKeys | None = None

    def next(self) -> tuple[int, bytes]:
        """The type and the body of the next message. Raises Refused on an alert."""
        while True:
            while len(self._pending) < (end := 4 + int.from_bytes(self._pending[1:4])):
                self._read_record()
            kind, body = self._pending[0], bytes(self._pending[4:end])
            del self._pending[:end]
            if kind != Message.HELLO_REQUEST:
                return kind, body

    def _read_record(self) -> None:
        header = self._take(5)
        content, size = header[0], int.from_bytes(header[3:])
        # Some servers put the version 0 on an alert that precedes any agreement.
        if content not in list(Content) or header[1] > 3 or size > MAX_RECORD:
            raise Malformed("The bytes are not a TLS record.")
        self._total += 5 + size
        if self._total > MAX_FLIGHT:
            raise Malformed(f"The handshake is longer than {MAX_FLIGHT} bytes.")
        data = self._take(size)
        if content == Content.APPLICATION_DATA and self.keys:
            content, data = self.keys.open(header, data)
        if content == Content.HANDSHAKE:
            self._pending += data
        elif content == Content.ALERT:
            _heed(Reader(data))
        elif content != Content.CHANGE_CIPHER_SPEC:
            raise Malformed("Application data came before the end of the handshake.")


def _heed(alert: Reader) -> None:
    level, name = alert.number(1), ALERTS.name(alert.number(1))
    # A server may warn that it does not know our name, and carry on.
    if (level, name) != (_WARNING, "unrecognized_name"):
        raise Refused(f"alert {name}", of_version=name == "protocol_version")
