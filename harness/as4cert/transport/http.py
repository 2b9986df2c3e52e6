"""HTTP messages as the client and the server hand them over."""

import io
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from tempfile import SpooledTemporaryFile
from typing import BinaryIO, cast

Headers = tuple[tuple[str, str], ...]

CHUNK = 2**18
_IN_MEMORY = 2**20


@dataclass(frozen=True)
class Limits:
    max_body: int = 128 * 2**20
    max_head: int = 64 * 2**10
    deadline: float = 30
    """Seconds for a whole exchange, however steadily the peer trickles bytes."""
    stall: float | None = None
    """Server: the longest silence within a request's body, if less than the deadline."""


@dataclass(frozen=True)
class Request:
    method: str
    target: str
    headers: Headers
    body: BinaryIO

    def header(self, name: str) -> str | None:
        return find_header(self.headers, name)


@dataclass(frozen=True)
class Response:
    status: int
    headers: Headers
    body: BinaryIO
    reason: str = ""

    def header(self, name: str) -> str | None:
        return find_header(self.headers, name)


def find_header(headers: Headers, name: str) -> str | None:
    """The first value of a header, whatever its case."""
    return next((value for key, value in headers if key.lower() == name.lower()), None)


def decode_headers(raw: Iterable[tuple[bytes, bytes]]) -> Headers:
    return tuple((name.decode("latin-1"), value.decode("latin-1")) for name, value in raw)


def encode_headers(headers: Headers) -> list[tuple[bytes, bytes]]:
    return [(name.encode("latin-1"), value.encode("latin-1")) for name, value in headers]


def with_length(headers: Headers, body: BinaryIO) -> Headers:
    """Add Content-Length, unless the caller has chosen the framing."""
    if find_header(headers, "Content-Length") or find_header(headers, "Transfer-Encoding"):
        return headers
    return (*headers, ("Content-Length", str(body.seek(0, io.SEEK_END))))


def chunks(body: BinaryIO) -> Iterator[bytes]:
    body.seek(0)
    while chunk := body.read(CHUNK):
        yield chunk


class _Spool(SpooledTemporaryFile[bytes]):
    def __del__(self) -> None:
        # A received body has no single owner who could close it: it lives on as evidence.
        self.close()


def spool() -> BinaryIO:
    """An empty body that moves to disk when it grows."""
    return cast(BinaryIO, _Spool(_IN_MEMORY))
