"""Reading a message from a file, however it was saved: HTTP, MIME or bare SOAP."""

import codecs
import re
from dataclasses import dataclass, field

from as4cert.ebms import limits, mime, xml
from as4cert.ebms.blob import Blob
from as4cert.ebms.codes import Code, MessageError
from as4cert.ebms.compression import decompress
from as4cert.ebms.message import Message
from as4cert.ebms.mime import ContentType, Part
from as4cert.ebms.packaging import Wire, read_envelope, read_parts

_HEAD = 64 * 1024
_START_LINE = re.compile(rb"(?:HTTP/[\d.]+ \d{3}[^\n]*|[A-Z]+ \S+ HTTP/[\d.]+[ \t\r]*)\n")
_HEADER_LINES = re.compile(rb"(?:[A-Za-z][\w.-]*[ \t]*:[^\n]*\n(?:[ \t]+[^\s<][^\n]*\n)*)+")
_DELIMITER = re.compile(rb"^--(\S[^\r\n]{0,199}?)[ \t]*\r?\n(?=[\w-]+[ \t]*:|\r?\n)", re.MULTILINE)
_CHUNK_SIZE = re.compile(rb"\s{0,4}([0-9A-Fa-f]{1,8})(?:;[^\n]*)?[ \t]*\r?\n")
_ENVELOPE = re.compile(rb"<((?:[\w.-]+:)?Envelope)[\s>]")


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
    headers, body, is_http = _split_head(_as_saved(data, oddities))
    body = _undo_http_codings(headers, body, oddities)
    if not body.read(_HEAD).strip():
        raise MessageError(Code.INVALID_HEADER, "it has no message body")
    declared = mime.header_value(headers, "Content-Type")
    wire = _relabel(declared, body)
    if declared and wire.content_type != declared:
        oddities.append("The Content-Type does not fit the body; the body was believed.")
    root, attachments = read_parts(wire)
    if not _ENVELOPE.search(root.content.read(_HEAD).replace(b"\0", b"")):
        parts = [root, *attachments]
        root = next((p for p in parts if _ENVELOPE.search(p.content.read(_HEAD))), root)
        attachments = [part for part in parts if part is not root]
    if not all(part.complete for part in (root, *attachments)):
        oddities.append("The multipart body has no closing delimiter.")
    multipart = wire.content_type.lower().startswith("multipart/")
    form = "http" if is_http or (headers and not multipart) else "mime" if multipart else "soap"
    message = Message(_envelope(root, oddities), attachments, root)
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


def _split_head(data: Blob) -> tuple[list[tuple[str, str]], Blob, bool]:
    head = data.read(_HEAD)
    at, is_http = len(head) - len(head.lstrip()), False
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


def _undo_http_codings(headers: mime.Headers, body: Blob, oddities: list[str]) -> Blob:
    if "chunked" in (mime.header_value(headers, "Transfer-Encoding") or "").lower():
        joined = _dechunk(body)
        if joined is None:
            oddities.append("The head says chunked, but the body was saved without the chunks.")
        body = joined or body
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
        start = mime.bare_id(content_type.parameters.get("start", ""))
        fits = not start or any(p.content_id == start for p in mime.split(body, boundary))
        return Wire(declared if fits else f'multipart/related; boundary="{boundary}"', body)
    delimiter, envelope = _DELIMITER.search(head), _ENVELOPE.search(head)
    if delimiter and not (envelope and envelope.start() < delimiter.start()):
        return Wire(f'multipart/related; boundary="{delimiter[1].decode("latin-1")}"', body)
    plain = declared and not content_type.media_type.startswith("multipart/")
    return Wire(declared if declared and plain else "application/xml", body)


def _envelope(root: Part, oddities: list[str]) -> xml.Element:
    try:
        return read_envelope(root)
    except MessageError:
        # Logs put text around the envelope, and editors change its encoding but not its label.
        data = root.content.read()
        start = _ENVELOPE.search(data)
        end = start and data.rfind(b"</" + start[1])
        if not start or not end or end < 0 or b"<!DOCTYPE" in data[: start.start()]:
            raise
        text = data[start.start() : data.find(b">", end) + 1]
        try:
            text.decode()
        except UnicodeDecodeError:
            text = text.decode("cp1252", "replace").encode()
        envelope = xml.parse(text)
        oddities.append("The envelope had text around it, or a wrong encoding label.")
        return envelope
