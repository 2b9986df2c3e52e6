"""ebMS messages as HTTP bodies."""

from as4cert.ebms import limits
from as4cert.ebms.blob import Blob
from as4cert.ebms.compression import decompress
from as4cert.ebms.packaging import Wire
from as4cert.transport.http import Request, Response


def wire_of(message: Request | Response) -> Wire:
    """Takes over the body. Raises MessageError if its Content-Encoding cannot be undone."""
    return decoded(message, Blob.adopt(message.body))


def decoded(message: Request | Response, body: Blob) -> Wire:
    if (message.header("Content-Encoding") or "").lower() in ("gzip", "x-gzip"):
        body = decompress(body, limits.MESSAGE_SIZE)
    return Wire(message.header("Content-Type") or "", body)


def headers_of(wire: Wire) -> tuple[tuple[str, str], ...]:
    return (("Content-Type", wire.content_type),) if wire.content_type else ()


def response_with(wire: Wire, status: int = 200) -> Response:
    return Response(status, headers_of(wire), wire.body.open())


NOTHING = Wire("", Blob())
