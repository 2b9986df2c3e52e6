"""Whether a sending product settles for SSL 3.0, which no TLS library at hand still speaks."""

import os
import select
import socket
import threading
import time
from contextlib import ExitStack, suppress
from dataclasses import dataclass, field

from cryptography.hazmat.primitives.serialization import Encoding

from as4cert.tester import sender
from as4cert.tester.tester import Tester
from as4cert.transport.codec import vector
from as4cert.transport.errors import TransportError
from as4cert.transport.hello import read_client_hello
from as4cert.transport.registry import SUITES
from as4cert.transport.sockets import listen

_SSL3 = b"\x03\x00"
_HANDSHAKE = b"\x16"
_MOST_CONNECTIONS = 20


@dataclass
class Attempts:
    offered: list[tuple[str, ...]] = field(default_factory=list)
    """The versions in the hello of each connection."""
    went_on: bool = False
    """A hello for SSL 3.0 was answered with the next step of that handshake."""


def offer_ssl3(tester: Tester) -> Attempts:
    """For one submission, answer each hello as a server that has nothing newer."""
    sender.baseline(tester)
    listener, timeouts, attempts = tester.listener, tester.target.timeouts, Attempts()
    submission, addresses = tester.plan(tester.ordinary()), listener.addresses
    listener.watch(submission.watches()[0])  # for its retry, afterwards
    done, certificate = threading.Event(), submission.identity.keys["tls"].certificate
    listener.stop()
    with ExitStack() as stack:
        stack.callback(listener.start)
        sockets = listen(addresses, listener.port)
        arguments = sockets, certificate.public_bytes(Encoding.DER), attempts, done
        thread = threading.Thread(target=_serve, args=arguments, daemon=True)
        thread.start()
        stack.callback(thread.join)
        stack.callback(done.set)
        submission.place(tester.driver)
        tester.waits.until(lambda: attempts.offered or submission.rejection, timeouts.send)
        tester.waits.rest(2 * timeouts.quiet)
    return attempts


def _serve(
    sockets: list[socket.socket], certificate: bytes, attempts: Attempts, done: threading.Event
) -> None:
    while not done.is_set():
        for ready in select.select(sockets, [], [], 0.02)[0]:
            with suppress(OSError, TransportError), ready.accept()[0] as link:
                if len(attempts.offered) < _MOST_CONNECTIONS:
                    _answer(link, certificate, attempts)
    for sock in sockets:
        sock.close()


def _answer(link: socket.socket, certificate: bytes, attempts: Attempts) -> None:
    deadline = time.monotonic() + 3

    def take(size: int) -> bytes:
        data = b""
        while len(data) < size:
            link.settimeout(max(0.001, deadline - time.monotonic()))
            if not (more := link.recv(size - len(data))):
                raise ConnectionResetError
            data += more
        return data

    hello = read_client_hello(take)
    attempts.offered.append(hello.versions)
    # Only a suite without a key exchange message lets a client go on after these three.
    suite = next((s for s in hello.suites if s.startswith("TLS_RSA_") and s.endswith("_SHA")), None)
    code = SUITES.code(suite or "TLS_RSA_WITH_AES_128_CBC_SHA").to_bytes(2)
    bodies = {
        2: _SSL3 + os.urandom(32) + b"\0" + code + b"\0",
        11: vector(3, vector(3, certificate)),
        14: b"",
    }
    flight = b"".join(bytes([kind]) + vector(3, body) for kind, body in bodies.items())
    link.sendall(_HANDSHAKE + _SSL3 + vector(2, flight))
    attempts.went_on |= take(3) == _HANDSHAKE + _SSL3
