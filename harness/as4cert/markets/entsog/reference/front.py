"""A component before the MSH that still takes up SSL 3.0, which our TLS library cannot."""

import os
import select
import socket
import threading
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from urllib.parse import urlsplit

from as4cert.transport.codec import vector
from as4cert.transport.errors import TransportError
from as4cert.transport.hello import parse_client_hello
from as4cert.transport.registry import SSL3, SUITES
from as4cert.transport.sockets import listen

_VERSION = b"\x03\x00"
_SUITE = "TLS_RSA_WITH_AES_128_CBC_SHA"
_CODE = SUITES.code(_SUITE).to_bytes(2)
_PATIENCE = 30


def _record(messages: dict[int, bytes]) -> bytes:
    flight = b"".join(bytes([kind]) + vector(3, body) for kind, body in messages.items())
    return b"\x16" + _VERSION + vector(2, flight)


def try_ssl3(url: str) -> None:
    """Greet a server as a client that has fallen back to SSL 3.0."""
    parts, hello = urlsplit(url), _VERSION + os.urandom(32) + b"\0" + vector(2, _CODE) + b"\1\0"
    with (
        suppress(OSError),
        socket.create_connection((parts.hostname, parts.port or 443), 1) as link,
    ):
        link.sendall(_record({1: hello}))
        link.recv(1)


@contextmanager
def front(addresses: Sequence[str], port: int, inner_port: int) -> Iterator[None]:
    """Answers a hello for SSL 3.0 itself, and passes every other connection on."""
    listeners, done = listen(addresses, port), threading.Event()

    def accept() -> None:
        while not done.is_set():
            for listener in select.select(listeners, [], [], 0.05)[0]:
                arguments = listener.accept()[0], inner_port
                threading.Thread(target=_serve, args=arguments, daemon=True).start()

    thread = threading.Thread(target=accept, daemon=True)
    with ExitStack() as stack:
        for listener in listeners:
            stack.enter_context(listener)
        thread.start()
        stack.callback(thread.join)
        stack.callback(done.set)
        yield


def _serve(outer: socket.socket, inner_port: int) -> None:
    with suppress(OSError), outer:
        outer.settimeout(_PATIENCE)
        first = outer.recv(1 << 16)
        with suppress(TransportError):
            if (hello := parse_client_hello(first)).versions == (SSL3,) and _SUITE in hello.suites:
                server_hello = _VERSION + os.urandom(32) + b"\0" + _CODE + b"\0"
                return outer.sendall(_record({2: server_hello, 14: b""}))
        with socket.create_connection(("127.0.0.1", inner_port), _PATIENCE) as inner:
            inner.sendall(first)
            _relay(outer, inner)
    return None


def _relay(outer: socket.socket, inner: socket.socket) -> None:
    while ready := select.select([outer, inner], [], [], _PATIENCE)[0]:
        if not (data := ready[0].recv(1 << 16)):
            return
        (inner if ready[0] is outer else outer).sendall(data)
