"""An HTTP server that tells its handler all it saw of the client's TLS."""

import logging
import selectors
import socket
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Self

from as4cert.errors import As4certError
from as4cert.transport import openssl
from as4cert.transport.channel import Channel
from as4cert.transport.conversation import Conversation, Drop
from as4cert.transport.errors import Malformed, NoAnswer, TransportError
from as4cert.transport.hello import ClientHello, read_client_hello
from as4cert.transport.http import Limits, Request, Response
from as4cert.transport.sockets import Wire, endpoint, listen
from as4cert.transport.tls import TlsSession, TlsSettings

__all__ = ["Drop", "Peer", "Server"]

log = logging.getLogger(__name__)
# Without a handler of its own, logging would fall back on standard error.
logging.getLogger(__package__).addHandler(logging.NullHandler())

_DEFAULT_LIMITS = Limits()
_GRACE = 0.04  # for an answer that is under way when the server closes
_WIND_UP = 1.0  # for a thread that has been woken and only needs the processor


@dataclass
class Peer:
    """One client connection."""

    address: str
    hello: ClientHello | None = None
    settings: TlsSettings | None = None
    tls: TlsSession | None = None
    failure: str | None = None
    """Why no TLS session came about."""
    sent_request: bool = False
    _channel: Channel | None = field(default=None, repr=False, compare=False)

    @property
    def is_open(self) -> bool:
        """Whether its TLS session is still up."""
        return self._channel is not None

    def renegotiate(self, deadline: float = 5) -> bool:
        """From a handler: whether the client goes through a second handshake when asked.

        A client may refuse by keeping silent. If it refuses with an alert, OpenSSL ends the
        connection, and the handler's response is lost.
        """
        if self._channel is None:
            return False
        self._channel.wire.allow(deadline)
        try:
            return self._channel.renegotiate()
        except NoAnswer:
            return self._channel.got_second_hello  # it is willing, and only slow


@dataclass(eq=False)
class _Connection:
    wire: Wire
    conversation: Conversation | None = None

    @property
    def answering(self) -> bool:
        return self.conversation is not None and self.conversation.answering


class Server:
    """Serves each connection on a thread of its own, so callbacks must be thread-safe."""

    def __init__(
        self,
        addresses: Sequence[str],
        port: int,
        handler: Callable[[Request, Peer], Response | Drop],
        *,
        tls: TlsSettings | Callable[[ClientHello], TlsSettings] | None,
        limits: Limits = _DEFAULT_LIMITS,
        keep_alive: bool = True,
        admit: Callable[[str], bool] | None = None,
        observe: Callable[[Peer], None] | None = None,
        max_connections: int = 64,
        restate: Callable[[int], int] = int,
    ) -> None:
        """`restate` may change the status of a refusal that precedes the handler."""
        self._restate = restate
        self.port = port
        self.addresses = tuple(addresses)
        """Once started, the IP addresses that were really bound."""
        self._handler = handler
        self._tls = tls
        self._limits = limits
        self._keep_alive = keep_alive
        self._admit = admit
        self._observe = observe
        self._max_connections = max_connections
        self._changed = threading.Condition()
        self._connections: dict[threading.Thread, _Connection] = {}
        self._threads: list[threading.Thread] = []
        self._acceptor: tuple[threading.Thread, socket.socket] | None = None

    def __enter__(self) -> Self:
        return self.start()

    def __exit__(self, *_: object) -> None:
        self.close()

    def start(self) -> Self:
        if self._acceptor:
            return self
        if isinstance(self._tls, TlsSettings):
            openssl.context(self._tls, server=True)  # bad settings fail here, not on a thread
        listeners = listen(self.addresses, self.port)
        self.port = listeners[0].getsockname()[1]
        self.addresses = tuple(listener.getsockname()[0] for listener in listeners)
        alarm, bell = socket.socketpair()
        thread = threading.Thread(
            target=self._accept, args=(listeners, alarm), name="as4cert-listener", daemon=True
        )
        self._acceptor = thread, bell
        thread.start()
        return self

    def close(self) -> None:
        """Stop at once. Only a handler that is still running keeps its thread, until it returns."""
        with self._changed:
            acceptor, self._acceptor = self._acceptor, None
            self._changed.notify_all()
        if acceptor is None:
            return
        acceptor[1].close()
        acceptor[0].join()
        with self._changed:
            connections = dict(self._connections)
        end = time.monotonic() + _GRACE
        while any(c.answering for c in connections.values()) and time.monotonic() < end:
            time.sleep(0.002)
        for connection in connections.values():
            connection.wire.interrupt()
        end = time.monotonic() + _WIND_UP
        for thread in self._threads:
            busy = thread in connections and connections[thread].answering
            if not busy and thread is not threading.current_thread():
                thread.join(max(0, end - time.monotonic()))

    def _accept(self, listeners: list[socket.socket], alarm: socket.socket) -> None:
        with selectors.DefaultSelector() as selector:
            for sock in (alarm, *listeners):
                sock.setblocking(False)
                selector.register(sock, selectors.EVENT_READ, sock)
            while self._wait_for_room():
                ready = selector.select()[0][0].data
                if ready is not alarm:
                    self._take(ready)
        for sock in (alarm, *listeners):
            sock.close()

    def _wait_for_room(self) -> bool:
        """Clients beyond the bound wait in the listen queue. False once the server is closing."""
        with self._changed:
            self._changed.wait_for(
                lambda: not self._acceptor or len(self._connections) < self._max_connections
            )
            return self._acceptor is not None

    def _take(self, listener: socket.socket) -> None:
        try:
            sock, (address, port, *_) = listener.accept()
        except OSError:
            time.sleep(0.01)  # the client has gone, or we are out of descriptors: do not spin
            return
        connection = _Connection(
            Wire(sock, endpoint(address, port), address, self._limits.deadline)
        )
        thread = threading.Thread(
            target=self._serve, args=(connection,), name="as4cert-connection", daemon=True
        )
        with self._changed:
            self._connections[thread] = connection
        self._threads = [*filter(threading.Thread.is_alive, self._threads), thread]
        thread.start()

    def _serve(self, connection: _Connection) -> None:
        try:
            with suppress(TransportError):
                self._converse(connection)
            connection.wire.linger()
        except Exception:
            log.exception("The connection from %s ended in an error.", connection.wire.peer)
        finally:
            connection.wire.close()
            with self._changed:
                del self._connections[threading.current_thread()]
                self._changed.notify_all()

    def _converse(self, connection: _Connection) -> None:
        wire = connection.wire
        peer = Peer(wire.address)
        try:
            self._greet(wire, peer)
        except Malformed as error:
            peer.failure = f"{wire.peer} sent no valid TLS hello: {error}"
        except As4certError as error:
            peer.failure = str(error)
        if self._observe:
            self._observe(peer)
        if peer.failure:
            return
        link = peer._channel or wire
        connection.conversation = Conversation(
            wire, link, self._limits, self._keep_alive, self._restate
        )
        try:
            connection.conversation.run(lambda request: self._handler(request, peer))
        finally:
            connection.conversation = None
            if peer._channel:
                wire.allow(_WIND_UP)
                peer._channel.say_goodbye()
                peer._channel = None

    def _greet(self, wire: Wire, peer: Peer) -> None:
        if self._admit and not self._admit(peer.address):
            peer.failure = f"The address {peer.address} is not admitted."
        elif self._tls is not None:
            peer.hello = read_client_hello(wire.take)
            peer.settings = self._tls(peer.hello) if callable(self._tls) else self._tls
            channel = Channel(wire, peer.settings)
            peer.tls = channel.handshake(peer.hello.raw)
            peer._channel = channel
