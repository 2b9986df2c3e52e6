"""Reading a message from a file, however it was saved: HTTP, MIME or bare SOAP."""

import codecs
import re
from contextlib import suppress
from dataclasses import dataclass, field

from as4cert.ebms import limits, mime, salvage, xml
from as4cert.ebms.blob import Blob
from as4cert.ebms.codes import Code, MessageError
from as4cert.ebms.compression import decompress
from as4cert.ebms.message import Message
from as4cert.ebms.mime import ContentType, Part
from as4cert.ebms.packaging import Wire, read_envelope, read_parts, unpack
from as4cert.ebms.salvage import ENVELOPE

_HEAD = 64 * 1024
_START_LINE = re.compile(
    rb"^(?:HTTP/[\d.]+ \d{3}[^\n]*|[A-Z]+ \S+ HTTP/[\d.]+[ \t\r]*)\n", re.MULTILINE
)
_HEADER_LINES = re.compile(rb"(?:[A-Za-z][\w.-]*[ \t]*:[^\n]*\n(?:[ \t]+[^\s<][^\n]*\n)*)+")
# A delimiter is known by what follows it. A logger's row of dashes is none.
_DELIMITER = re.compile(
    rb"(?<!\S)--(?!-*+\s)([!#-~][ !#-~]{0,199}?)[ \t]*+\r?\n"
    rb"(?=\s{0,40}+(?i:content-[\w-]+)[ \t]*:|[\w-]++[ \t]*:|\r?\n\s{0,40}+<)"
)
_CHUNK_SIZE = re.compile(rb"\s{0,4}([0-9A-Fa-f]{1,8})(?:;[^\n]*)?[ \t]*\r?\n")


@dataclass
class Capture:
    form: str
    """http, mime or soap."""
    wire: Wire
    message: Message
    labelled: bool
    """Whether the Content-Type of `wire` was in the file, and not made up from the body."""
    oddities: list[str] = field(default_factory=list)


def read_capture(data: Blob) -> Capture:
    if data.size > limits.MESSAGE_SIZE:
        raise MessageError(Code.OTHER, f"the file is larger than {limits.MESSAGE_SIZE} bytes")
    oddities: list[str] = []
    headers, body, is_http = _split_head(_with_line_feeds(_as_saved(data, oddities), oddities))
    body = _undo_http_codings(headers, body, oddities)
    if not body.read(_HEAD).strip():
        raise MessageError(Code.INVALID_HEADER, "it has no message body")
    declared = mime.header_value(headers, "Content-Type")
    wire = _relabel(declared, body)
    if declared and wire.content_type != declared:
        oddities.append("The Content-Type does not fit the body; the body was believed.")
    multipart = wire.content_type.lower().startswith("multipart/")
    form = "http" if is_http or (headers and not multipart) else "mime" if multipart else "soap"
    try:
        message = unpack(wire)
    except MessageError:
        message = _salvage(wire, oddities)
    return Capture(form, wire, message, wire.content_type == declared, oddities)


def _as_saved(data: Blob, oddities: list[str]) -> Blob:
    """Undo what an editor or a shell redirection does to a whole file."""
    head = data.read(4)
    if head.startswith(codecs.BOM_UTF8) and not data.slice(3).read(_HEAD).lstrip().startswith(b"<"):
        return data.slice(3)
    for mark, encoding in (
        (codecs.BOM_UTF32_LE, "utf-32"),
        (codecs.BOM_UTF32_BE, "utf-32"),
        (codecs.BOM_UTF16_LE, "utf-16"),
        (codecs.BOM_UTF16_BE, "utf-16"),
        (b"<\0", "utf-16-le"),
        (b"\0<", "utf-16-be"),
    ):
        if head.startswith(mark):
            oddities.append(f"The file is saved as {encoding.upper()}.")
            text = data.read().decode(encoding, "replace")
            text = re.sub(r"(?i)((?:encoding|charset)=[\"']?)utf-?(?:16|32)\w*", r"\1UTF-8", text)
            return Blob(text.encode())
    return data


def _with_line_feeds(data: Blob, oddities: list[str]) -> Blob:
    head = data.read(_HEAD)
    if b"\n" in head or b"\r" not in head or not ENVELOPE.search(head):
        return data
    oddities.append("The file is saved with bare CR line ends.")
    return Blob.collect(chunk.replace(b"\r", b"\n") for chunk in data.chunks())


def _split_head(data: Blob) -> tuple[list[tuple[str, str]], Blob, bool]:
    head = _before_content(data.read(_HEAD))
    # A log may put lines of its own before the start line.
    first = _START_LINE.search(head)
    at, is_http = first.start() if first else len(head) - len(head.lstrip()), False
    headers: list[tuple[str, str]] = []
    while True:
        start = _START_LINE.match(head, at)
        if is_http and not start:
            break
        at = start.end() if start else at
        lines = _HEADER_LINES.match(head, at)
        headers, at = (mime.parse_headers(lines[0]), lines.end()) if lines else ([], at)
        if start or lines:
            at += 2 if head.startswith(b"\r\n", at) else 1 if head.startswith(b"\n", at) else 0
        # A further start line follows "100 Continue" or a proxy's answer to CONNECT.
        if not start:
            break
        is_http = True
    return headers, data.slice(at), is_http


def _before_content(head: bytes) -> bytes:
    found = filter(None, (ENVELOPE.search(head), _DELIMITER.search(head)))
    return head[: min((match.start() for match in found), default=None)]


def _undo_http_codings(headers: mime.Headers, body: Blob, oddities: list[str]) -> Blob:
    if "chunked" in (mime.header_value(headers, "Transfer-Encoding") or "").lower():
        joined = _dechunk(body)
        if joined is None:
            oddities.append("The head says chunked, but the body was saved without the chunks.")
        body = joined or body
    elif _CHUNK_SIZE.match(body.read(100)) and body.slice(body.size - 9).read().split()[-1:] == [
        b"0"
    ]:
        oddities.append("The body was saved with its HTTP chunk sizes.")
        body = _dechunk(body) or body
    if body.read(2) == b"\x1f\x8b":
        body = decompress(body, limits.MESSAGE_SIZE)
    return body


def _dechunk(body: Blob) -> Blob | None:
    data, at, pieces = body.read(), 0, []
    while size_line := _CHUNK_SIZE.match(data, at):
        size = int(size_line[1], 16)
        at = size_line.end() + size
        if size == 0:
            break
        pieces.append(data[size_line.end() : at])
    return Blob(b"".join(pieces)) if pieces else None


def _relabel(declared: str | None, body: Blob) -> Wire:
    """Find a Content-Type that fits the body."""
    head = body.read(_HEAD)
    content_type = ContentType.parse(declared)
    boundary = content_type.parameters.get("boundary")
    if declared and boundary and b"--" + boundary.encode() in head:
        return Wire(declared, body)
    if found := _boundary_in(body):
        return Wire(f'multipart/related; boundary="{found}"', body)
    plain = declared and not content_type.media_type.startswith("multipart/")
    return Wire(declared if declared and plain else "application/xml", body)


def _boundary_in(body: Blob) -> str | None:
    head = body.read(_HEAD)
    delimiter, envelope = _DELIMITER.search(head), ENVELOPE.search(head)
    if delimiter and envelope and envelope.start() < delimiter.start():
        # The first delimiter may be lost, but text inside the envelope is no delimiter.
        end = head.find(b"</" + envelope[1])
        delimiter = _DELIMITER.search(head, end) if end > 0 else None
    elif delimiter and head.rfind(b"<!--", 0, delimiter.end()) > head.rfind(
        b"-->", 0, delimiter.start()
    ):
        return None
    return delimiter[1].decode() if delimiter else None


def _salvage(wire: Wire, oddities: list[str]) -> Message:
    parts = _parts(wire, oddities)
    root = next(
        (p for p in parts if ENVELOPE.search(p.content.read(_HEAD).replace(b"\0", b""))), None
    )
    if root is None:
        raise MessageError(Code.INVALID_HEADER, _why_no_envelope(parts))
    if not all(part.complete for part in parts):
        oddities.append("The multipart body is cut off, or has no closing delimiter.")
    return Message(_envelope(root, oddities), [part for part in parts if part is not root], root)


def _parts(wire: Wire, oddities: list[str]) -> list[Part]:
    content_type = ContentType.parse(wire.content_type)
    boundary = content_type.parameters.get("boundary")
    if not boundary or not content_type.media_type.startswith("multipart/"):
        return [read_parts(wire)[0]]
    found = salvage.parts_in(wire.body, boundary)
    with suppress(MessageError):
        proper = mime.split(wire.body, boundary)
        if len(proper) == len(found):
            return proper
    oddities.append("The MIME delimiters or part headers are indented or out of place.")
    return found


def _why_no_envelope(parts: list[Part]) -> str:
    if len(parts) != 1:
        return "none of its MIME parts is a SOAP envelope"
    head = parts[0].content.read(_HEAD)
    if element := re.match(
        rb"(?:\xef\xbb\xbf)?(?>\s+|<\?.*?\?>|<!.*?>)*+<([\w.:-]{1,60})", head, re.DOTALL
    ):
        return f"<{element[1].decode()}> is not a SOAP envelope"
    return f"it holds no SOAP envelope, and begins with {head[:40].decode('latin-1')!r}"


def _envelope(root: Part, oddities: list[str]) -> xml.Element:
    try:
        return read_envelope(root)
    except MessageError as error:
        data = root.content.read()
        if (envelope := salvage.envelope_in(data)) is not None:
            oddities.append("The envelope had text around it, or a wrong encoding label.")
            return envelope
        if b'=\\"http' in data:
            detail = "it is saved as an escaped string, not as the bytes that were sent"
            raise MessageError(Code.INVALID_HEADER, detail) from error
        raise
