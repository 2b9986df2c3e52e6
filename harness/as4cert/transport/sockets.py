"""TCP: resolving, connecting and listening, and reading and writing against a deadline."""

import errno
import ipaddress
import os
import re
import selectors
import socket
import threading
import time
from collections.abc import Sequence
from concurrent.futures import Future
from contextlib import ExitStack, suppress
from itertools import chain, zip_longest
from typing import Literal, Self

from as4cert.transport.errors import (
    ConnectionBroken,
    LocalError,
    NoAnswer,
    Proxied,
    TransportError,
    Unreachable,
)
from as4cert.transport.http import CHUNK
from as4cert.transport.proxy import Proxy, proxy_for

Family = Literal[4, 6]

HEAD_START = 0.25  # of one address over the next (RFC 8305)
_LINGER = 2.0
_PROXY_HEAD = 2**14
_IN_USE = "the port is already in use. Stop what has it, or give the target another port"


def endpoint(host: str, port: int) -> str:
    return f"[{host}]:{port}" if ":" in host else f"{host}:{port}"


def is_address(host: str) -> bool:
    try:
        ipaddress.ip_address(host)
    except ValueError:
        return False
    return True


def _family(address: str) -> Family:
    return 6 if ":" in address else 4


def _socket(address: str) -> socket.socket:
    return socket.socket(socket.AF_INET6 if _family(address) == 6 else socket.AF_INET)


def _socket_address(address: str, port: int) -> tuple[object, ...]:
    # Through getaddrinfo, so that the zone of a link-local address is kept.
    return socket.getaddrinfo(address, port, flags=socket.AI_NUMERICHOST)[0][4]


class Wire:
    """A connected socket on which all operations share one deadline."""

    def __init__(self, sock: socket.socket, peer: str, address: str, seconds: float) -> None:
        with suppress(OSError):  # fails on some systems when the peer has already gone
            sock.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._socket = sock
        self.peer = peer
        self.address = address
        self.allow(seconds)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def allow(self, seconds: float, *, since: float | None = None) -> None:
        """Set a new deadline."""
        self._allowed = seconds
        self._end = (time.monotonic() if since is None else since) + seconds

    @property
    def remaining(self) -> float:
        return self._end - time.monotonic()

    def read(self, size: int = CHUNK) -> bytes:
        """Some bytes, or none once the peer has closed."""
        try:
            self._arm()
            return self._socket.recv(size)
        except OSError as error:
            raise self._explain(error) from error

    def take(self, size: int) -> bytes:
        """Exactly so many bytes."""
        data = bytearray()
        while len(data) < size:
            if not (more := self.read(size - len(data))):
                raise ConnectionBroken(f"{self.peer} closed the connection.")
            data += more
        return bytes(data)

    def write(self, data: bytes) -> None:
        try:
            self._arm()
            self._socket.sendall(data)
        except OSError as error:
            raise self._explain(error) from error

    def linger(self) -> None:
        """Let the peer finish: closing on unread bytes resets, which can wipe out our answer."""
        self.allow(_LINGER)
        with suppress(OSError, NoAnswer, ConnectionBroken):
            self._socket.shutdown(socket.SHUT_WR)
            while self.read():
                pass

    def interrupt(self) -> None:
        """Wake the thread that is using the connection, from another thread."""
        with suppress(OSError):
            self._socket.shutdown(socket.SHUT_RDWR)

    def close(self) -> None:
        self._socket.close()

    def _arm(self) -> None:
        if (remaining := self.remaining) <= 0:
            raise TimeoutError
        self._socket.settimeout(remaining)

    def _explain(self, error: OSError) -> NoAnswer | ConnectionBroken:
        if isinstance(error, TimeoutError):
            return NoAnswer(f"{self.peer} did not finish within {self._allowed:g} s.")
        return ConnectionBroken(f"The connection with {self.peer} broke: {error.strerror}.")


def resolve(
    host: str, port: int, family: Family | None = None, *, deadline: float = 30
) -> tuple[str, ...]:
    """The IP addresses of a host, at least one."""
    if is_address(host):
        found = [host]
    elif host.lower().rstrip(".").rpartition(".")[2] == "localhost":
        found = ["127.0.0.1", "::1"]  # RFC 6761; many hosts files lack the second
    else:
        found = _look_up(host, port, deadline)
    if wanted := tuple(dict.fromkeys(a for a in found if family in (None, _family(a)))):
        return wanted
    raise Unreachable(f"Cannot reach {endpoint(host, port)}: it has no IPv{family} address.")


def _look_up(host: str, port: int, deadline: float) -> list[str]:
    """Ask the resolver on a thread, because it takes no timeout."""
    answer: Future[list[str]] = Future()

    def ask() -> None:
        try:
            found = socket.getaddrinfo(host, None, type=socket.SOCK_STREAM)
            answer.set_result([str(entry[4][0]) for entry in found])
        except (OSError, ValueError) as error:
            answer.set_exception(error)

    threading.Thread(target=ask, name="as4cert-resolver", daemon=True).start()
    try:
        return answer.result(deadline)
    except (OSError, ValueError) as error:
        cause = "timed out" if isinstance(error, TimeoutError) else "failed"
        raise Unreachable(
            f"Cannot reach {endpoint(host, port)}: the DNS lookup of its name {cause}."
        ) from error


def connect(
    host: str,
    port: int,
    *,
    deadline: float,
    family: Family | None = None,
    prefer_ipv6: bool = False,
    head_start: float = HEAD_START,
    source_address: str | None = None,
) -> Wire:
    """Connect to the first address that answers. The wire inherits what is left of the deadline."""
    started, peer = time.monotonic(), endpoint(host, port)
    if not 0 < port < 2**16:
        raise LocalError(f"{peer} has no valid port number.")
    if proxy := proxy_for(host, port):
        if family or source_address:
            raise Proxied(f"Through a proxy, the route to {peer} cannot be chosen.")
        return _tunnel(proxy, peer, deadline)
    if source_address and not family:
        family = _family(source_address)
    found = resolve(host, port, family, deadline=deadline)
    families = [[a for a in found if _family(a) == f] for f in ((6, 4) if prefer_ipv6 else (4, 6))]
    in_turn = [address for address in chain(*zip_longest(*families)) if address]
    try:
        sock, address = _race(in_turn, port, source_address, started + deadline, head_start)
    except OSError as error:
        cause = error.strerror or f"no connection within {deadline:g} s"
        raise Unreachable(f"Cannot reach {peer}: {cause}.") from error
    wire = Wire(sock, peer, address, deadline)
    wire.allow(deadline, since=started)
    return wire


def _tunnel(proxy: Proxy, peer: str, deadline: float) -> Wire:
    wire = connect(proxy.host, proxy.port, deadline=deadline)
    try:
        wire.write(proxy.connect_request(peer))
        head = b""
        while not head.endswith(b"\r\n\r\n") and len(head) < _PROXY_HEAD:
            head += wire.take(1)  # what follows the head is the peer's, and must stay unread
        status = head.partition(b"\r\n")[0].decode("latin-1")
        if not re.match(r"HTTP/1\.[01] 2\d\d", status):
            raise Unreachable(f"It answered {status[:80]!r}.")
    except TransportError as error:
        wire.close()
        raise Unreachable(f"Cannot reach {peer} through the proxy {wire.peer}. {error}") from error
    wire.peer = peer
    return wire


def _race(
    waiting: list[str], port: int, source: str | None, end: float, head_start: float
) -> tuple[socket.socket, str]:
    failures: list[OSError] = []
    with selectors.DefaultSelector() as selector, ExitStack() as attempts:
        while waiting or selector.get_map():
            if (remaining := end - time.monotonic()) <= 0:
                raise TimeoutError
            if waiting:
                address = waiting.pop(0)
                try:
                    sock = attempts.enter_context(_socket(address))
                    _start(sock, address, port, source)
                except OSError as error:
                    failures.append(error)
                    continue
                selector.register(sock, selectors.EVENT_WRITE, (sock, address))
            for key, _ in selector.select(min(remaining, head_start) if waiting else remaining):
                sock, address = key.data
                selector.unregister(sock)
                if not (code := sock.getsockopt(socket.SOL_SOCKET, socket.SO_ERROR)):
                    return socket.socket(fileno=sock.detach()), address
                failures.append(OSError(code, os.strerror(code)))
    raise failures[0]


def _start(sock: socket.socket, address: str, port: int, source: str | None) -> None:
    if source:
        try:
            sock.bind(_socket_address(source, 0))
        except OSError as error:
            raise LocalError(f"Cannot connect from {source}: {error.strerror}.") from error
    sock.setblocking(False)
    with suppress(BlockingIOError):
        sock.connect(_socket_address(address, port))


def listen(hosts: Sequence[str], port: int) -> list[socket.socket]:
    """Listen on one port of every address. IPv6 is skipped where the machine lacks it."""
    addresses = sorted({a for host in hosts for a in resolve(host, port)}, key=_family)
    if not addresses or not 0 <= port < 2**16:
        raise LocalError("A server needs an address and a valid port number to listen on.")
    # The port that the system picks for one address may be taken on another.
    for _ in range(10 if port == 0 else 0):
        with suppress(LocalError):
            return _listen_on_all(addresses, port)
    return _listen_on_all(addresses, port)


def _listen_on_all(addresses: Sequence[str], port: int) -> list[socket.socket]:
    listeners: list[socket.socket] = []
    for address in addresses:
        family = socket.AF_INET6 if _family(address) == 6 else socket.AF_INET
        try:
            # This sets SO_REUSEADDR, except on Windows, where that would allow port theft.
            listeners.append(socket.create_server((address, port), family=family, backlog=128))
        except OSError as error:
            in_use = error.errno == errno.EADDRINUSE
            if listeners and family == socket.AF_INET6 and not in_use:
                continue
            for listener in listeners:
                listener.close()
            cause = _IN_USE if in_use else os.strerror(error.errno or 0)
            raise LocalError(f"Cannot listen on {endpoint(address, port)}: {cause}.") from error
        port = listeners[0].getsockname()[1]
    return listeners


def can_route(family: Family, host: str, port: int) -> bool:
    """Whether this machine could reach the host in this family. Sends nothing."""
    try:
        addresses = resolve(host, port, family)
    except Unreachable:
        return True  # the host has no such address, which is no fault of this machine
    try:
        with socket.socket(
            socket.AF_INET if family == 4 else socket.AF_INET6, socket.SOCK_DGRAM
        ) as unsent:
            unsent.connect((addresses[0], port))
    except OSError:
        return False
    return True
