"""The HTTP client: httpx over our own TLS."""

import io
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, BinaryIO

import h11
import httpcore
import httpx

from as4cert.transport.channel import Channel
from as4cert.transport.errors import (
    ConnectionBroken,
    LocalError,
    TooLarge,
)
from as4cert.transport.handshakes import handshake, renegotiates, tickets
from as4cert.transport.http import (
    Headers,
    Limits,
    Request,
    Response,
    chunks,
    decode_headers,
    encode_headers,
    find_header,
    spool,
    with_length,
)
from as4cert.transport.proxy import proxy_for
from as4cert.transport.sockets import HEAD_START, Family, Wire, connect
from as4cert.transport.tls import TlsSession, TlsSettings

__all__ = ["Reply", "handshake", "renegotiates", "send", "tickets"]

_DEFAULT_HEADERS = (("User-Agent", "as4cert"), ("Accept-Encoding", "identity"))
_DEFAULT_PORTS = {"http": 80, "https": 443}
_DEFAULT_LIMITS = Limits()


@dataclass(frozen=True)
class Reply:
    request: Request
    """With the headers that were really sent."""
    response: Response
    """Its body is as it was sent: a Content-Encoding is not undone."""
    tls: TlsSession | None
    address: str


def send(
    url: str,
    *,
    method: str = "POST",
    headers: Iterable[tuple[str, str]] = (),
    body: BinaryIO | None = None,
    tls: TlsSettings | None,
    limits: Limits = _DEFAULT_LIMITS,
    family: Family | None = None,
    prefer_ipv6: bool = False,
    head_start: float = HEAD_START,
    source_address: str | None = None,
) -> Reply:
    """Make one request on a connection of its own. No redirect is followed."""
    body = io.BytesIO() if body is None else body
    request = _build(method, url, tuple(headers), body)
    scheme, host = request.url.scheme, request.url.raw_host.decode("ascii")
    if scheme == "https" and tls is None:
        raise LocalError(f"Reaching {host} over https needs TLS settings.")
    port = _DEFAULT_PORTS[scheme] if request.url.port is None else request.url.port
    # Many proxies tunnel only to port 443, so plain HTTP is handed to them as it is.
    if scheme == "http" and (proxy := proxy_for(host, port)) and not (family or source_address):
        request.headers.update(proxy.headers)
        request.extensions["target"] = str(request.url).encode("ascii")
        host, port = proxy.host, proxy.port
    with connect(
        host,
        port,
        deadline=limits.deadline,
        family=family,
        prefer_ipv6=prefer_ipv6,
        head_start=head_start,
        source_address=source_address,
    ) as wire:
        channel = Channel(wire, tls, host=host) if tls and scheme == "https" else None
        session = channel.handshake() if channel else None
        try:
            response = _exchange(request, channel or wire, wire.peer, limits)
        finally:
            body.seek(0)
        if channel:
            channel.say_goodbye()
    target = request.url.raw_path.decode("ascii")
    sent = Request(request.method, target, decode_headers(request.headers.raw), body)
    return Reply(sent, response, session, wire.address)


def _build(method: str, url: str, headers: Headers, body: BinaryIO) -> httpx.Request:
    headers += tuple(h for h in _DEFAULT_HEADERS if find_header(headers, h[0]) is None)
    try:
        parsed = httpx.URL(url)
        if parsed.scheme not in _DEFAULT_PORTS or not parsed.host:
            raise LocalError("The address to send to must begin with http:// or https://.")
        if find_header(headers, "Host") is None:
            headers = (("Host", parsed.netloc.decode("ascii")), *headers)
        raw = encode_headers(with_length(headers, body))
    except (httpx.InvalidURL, UnicodeError) as error:
        raise LocalError(f"The request cannot be written: {error}.") from error
    return httpx.Request(method, parsed, headers=raw, stream=_Body(body))


def _exchange(request: httpx.Request, link: Wire | Channel, peer: str, limits: Limits) -> Response:
    stream = _Stream(link, peer, limits.max_head)
    body = spool()
    try:
        answer = _Transport(request.url, stream).handle_request(request)
        stream.head_complete = True
        for chunk in answer.iter_raw():
            if body.tell() + len(chunk) > limits.max_body:
                raise TooLarge(f"{peer} answered with more than {limits.max_body} bytes.")
            body.write(chunk)
    except (httpx.LocalProtocolError, h11.LocalProtocolError) as error:
        raise LocalError(f"The request to {peer} is not valid HTTP.") from error
    except httpx.TransportError as error:
        raise ConnectionBroken(f"{peer} {stream.what_went_wrong()}.") from error
    body.seek(0)
    reason = answer.extensions["reason_phrase"].decode("latin-1")
    return Response(answer.status_code, decode_headers(answer.headers.raw), body, reason)


class _Body(httpx.SyncByteStream):
    def __init__(self, body: BinaryIO) -> None:
        self._body = body

    def __iter__(self) -> Iterator[bytes]:
        return chunks(self._body)


class _Stream(httpcore.NetworkStream):
    """Our connection as httpcore wants it. The wire's deadline replaces httpcore's timeouts."""

    def __init__(self, link: Wire | Channel, peer: str, max_head: int) -> None:
        self._link = link
        self._peer = peer
        self._max_head = max_head
        self._received = 0
        self._closed = False
        self.head_complete = False

    def read(self, max_bytes: int, timeout: float | None = None) -> bytes:
        if not self.head_complete:
            max_bytes = min(max_bytes, self._max_head - self._received)
            if max_bytes <= 0:
                raise TooLarge(f"{self._peer} sent more than {self._max_head} bytes of headers.")
        data = self._link.read(max_bytes)
        self._received += len(data)
        self._closed = not data
        return data

    def write(self, buffer: bytes, timeout: float | None = None) -> None:
        try:
            self._link.write(buffer)
        except ConnectionBroken as error:
            # On this error httpcore goes on to read, and so finds an early answer or an alert.
            raise httpcore.WriteError from error

    def close(self) -> None:
        """The connection is closed by whoever opened it."""

    def what_went_wrong(self) -> str:
        if not self._closed:
            return "sent an answer that is not valid HTTP"
        if self._received:
            return "closed the connection before its HTTP answer was complete"
        return "closed the connection without an answer"


class _Transport(httpx.HTTPTransport):
    """httpx on one open connection, which stands in for its pool."""

    def __init__(self, url: httpx.URL, stream: _Stream) -> None:
        port = url.port or _DEFAULT_PORTS[url.scheme]
        origin = httpcore.Origin(url.raw_scheme, url.raw_host, port)
        connection: Any = httpcore.HTTP11Connection(origin, stream)
        self._pool = connection
