"""One TLS connection over a wire, for the client and the server alike."""

import socket
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import TypeVar

from OpenSSL import SSL

from as4cert.errors import As4certError
from as4cert.transport import ffdhe, openssl
from as4cert.transport.codec import Message, Reader
from as4cert.transport.errors import (
    ConnectionBroken,
    HandshakeFailed,
    PeerRejected,
    TransportError,
)
from as4cert.transport.http import CHUNK
from as4cert.transport.names import ascii_name
from as4cert.transport.registry import GROUPS, TLS13, VERSIONS
from as4cert.transport.sockets import Wire, is_address
from as4cert.transport.tls import TlsSession, TlsSettings
from as4cert.transport.watcher import Watcher

T = TypeVar("T")

_RECORD = 2**14
_GROUP_NAMES = {name.lower(): name for name in GROUPS}


class Channel:
    """OpenSSL works on memory here, so that every wait is the wire's and has its deadline."""

    def __init__(self, wire: Wire, settings: TlsSettings, *, host: str | None = None) -> None:
        """With a host this is the client's end, and without one the server's."""
        self.wire = wire
        self._client = host is not None
        self._watcher = Watcher(settings, host)
        self._ssl = openssl.connection(settings, self._watcher, server=host is None)
        self._established = False
        self._answered = False
        self._broken: SSL.Error | None = None
        if host and not is_address(host):
            self._ssl.set_tlsext_host_name(ascii_name(host).encode())

    @property
    def version(self) -> str:
        return VERSIONS.name(self._ssl.get_protocol_version())

    @property
    def tickets(self) -> list[bytes]:
        return self._watcher.tickets

    def handshake(self, already_read: bytes = b"") -> TlsSession:
        if already_read:
            self._ssl.bio_write(already_read)
        try:
            self._drive(self._ssl.do_handshake)
        except (SSL.Error, ConnectionBroken) as error:
            raise self._explain(error) from self._watcher.refusal or error
        self._watcher.established(self._ssl.get_peer_certificate(as_cryptography=True))
        if refusal := self._watcher.refusal:
            raise self._explain(refusal) from refusal
        self._established = True
        suite = openssl.suite_name(self._ssl.get_cipher_name() or "")
        requested = self._watcher.counts[
            Message.CERTIFICATE_REQUEST if self._client else Message.CERTIFICATE
        ]
        return TlsSession(
            version=self.version,
            suite=suite,
            group=self._group(suite),
            peer_chain=self._watcher.chain,
            certificate_requested=bool(requested),
            client_point=self._watcher.client_key_exchange[1:] if "_ECDHE_" in suite else b"",
        )

    def read(self, size: int = CHUNK) -> bytes:
        """Some bytes, or none once the peer has closed."""
        if self._broken:
            raise self._explain(self._broken) from self._broken
        records = [self._read(partial(self._ssl.recv, size))]
        self._answered |= bool(records[0])
        # A full record is seldom alone, and the layers above are quicker with few large pieces.
        try:
            while len(records[-1]) == _RECORD and (len(records) + 1) * _RECORD <= size:
                records.append(self._ssl.recv(_RECORD))
        except (SSL.WantReadError, SSL.ZeroReturnError):
            pass
        except SSL.Error as error:
            self._broken = error  # what came before it may be a whole message
        return b"".join(records)

    def write(self, data: bytes) -> None:
        rest = memoryview(data)

        def send() -> None:
            nonlocal rest
            while rest:
                rest = rest[self._ssl.send(rest) :]

        try:
            self._drive(send)
        except SSL.Error as error:
            raise self._explain(error) from error

    def wait(self, until: Callable[[], object]) -> bool:
        """Handle TLS messages until a condition holds or data arrives. False if the peer closes."""

        def step() -> bytes:
            try:
                return self._ssl.recv(1, socket.MSG_PEEK)
            except SSL.WantReadError:
                if until():
                    return b"done"
                raise

        return bool(self._read(step))

    @property
    def got_second_hello(self) -> bool:
        return self._watcher.counts[Message.CLIENT_HELLO] > 1

    def renegotiate(self) -> bool:
        """Ask for a second handshake. A refusal ends the connection; silence raises NoAnswer."""
        if self.version == TLS13:
            return False
        counts = self._watcher.counts
        before = counts[Message.FINISHED]
        try:
            self._ssl.renegotiate()
            self._drive(self._ssl.do_handshake)
            # A server has only sent its HelloRequest so far.
            self.wait(lambda: counts[Message.FINISHED] > before)
        except (SSL.Error, ConnectionBroken):
            pass
        return counts[Message.FINISHED] > before

    def say_goodbye(self) -> None:
        with suppress(SSL.Error, TransportError):
            self._ssl.shutdown()
            self._flush()

    def _read(self, operation: Callable[[], bytes]) -> bytes:
        try:
            return self._drive(operation)
        except (SSL.ZeroReturnError, _Closed):
            # Many peers skip close_notify. HTTP's own framing shows a truncation.
            return b""
        except SSL.Error as error:
            raise self._explain(error) from self._watcher.refusal or error

    def _drive(self, operation: Callable[[], T]) -> T:
        while True:
            try:
                result = operation()
            except SSL.WantReadError:
                self._exchange()
            except SSL.Error:
                with suppress(TransportError):
                    self._flush()  # our alert
                raise
            else:
                self._flush()
                return result

    def _exchange(self) -> None:
        # A peer that has stopped listening may have said why, so read on.
        with suppress(ConnectionBroken):
            self._flush()
        if not (data := self.wire.read()):
            raise _Closed(f"{self.wire.peer} closed the connection.")
        self._ssl.bio_write(data)

    def _flush(self) -> None:
        pending = []
        with suppress(SSL.WantReadError):
            while True:
                pending.append(self._ssl.bio_read(CHUNK))
        if pending:
            self.wire.write(b"".join(pending))

    def _group(self, suite: str) -> str | None:
        if suite.startswith("TLS_DHE_") and self._watcher.key_exchange:
            # OpenSSL does not name the group of a TLS 1.2 DHE exchange.
            return ffdhe.group_name(int.from_bytes(Reader(self._watcher.key_exchange).vector(2)))
        group = self._ssl.get_group_name()
        return _GROUP_NAMES.get(group.lower(), group) if group else None

    def _explain(self, error: Exception) -> Exception:
        peer, alert, refusal = self.wire.peer, self._watcher.alert, self._watcher.refusal
        if isinstance(refusal, As4certError):
            reason = str(refusal).rstrip(".")
            return PeerRejected(f"The certificate of {peer} was refused: {reason}.")
        if refusal:
            return RuntimeError(f"Checking the certificate of {peer} raised {refusal!r}.")
        cause = f"it sent the alert {alert}" if alert else _reason(error)
        # A TLS 1.3 client finishes first, and learns of a refusal when it next reads.
        late = alert and self._client and not self._answered and self.version == TLS13
        if late or not self._established:
            return HandshakeFailed(f"The TLS handshake with {peer} failed: {cause}.", alert)
        return ConnectionBroken(f"The TLS connection with {peer} broke: {cause}.")


class _Closed(ConnectionBroken):
    """The peer closed the connection in good order."""


def _reason(error: Exception) -> str:
    if type(error) is not SSL.Error:
        return "it closed the connection"
    queue = error.args[0] if error.args else ()  # of (library, function, reason)
    return ", ".join(dict.fromkeys(entry[2] for entry in queue if entry[2])) or "a protocol error"
