"""Getting a message out of a file that a logger or an editor has been at.

Only captures are read this way. What arrives over the wire must be proper MIME and XML.
"""

import re
from itertools import islice

from as4cert.ebms import limits, mime, xml
from as4cert.ebms.blob import Blob
from as4cert.ebms.codes import Code, MessageError
from as4cert.ebms.mime import Part

ENVELOPE = re.compile(rb"<((?:[\w.-]{1,100}:)?Envelope)[\s>]")
_HEADER = re.compile(rb"[ \t]*([A-Za-z][\w.-]*)[ \t]*:(?:\s*(<[^\s<>]+@[^\s<>]+>))?([^\n]*)\n")
_CONTINUATION = re.compile(rb"[ \t]+([^\s<][^\n]*)\n")
_BLANK_LINE = re.compile(rb"[ \t]*\r?\n")
_NESTED_ENVELOPES = 5


def parts_in(body: Blob, boundary: str) -> list[Part]:
    """Split at delimiters that are indented or follow other text, as the first does in a log."""
    name = re.escape(boundary.encode())
    delimiter = re.compile(rb"--%s(--)?[ \t]{0,200}(?:\r?\n|\r?\Z)" % name)
    data, parts, start, opened = body.read(), [], 0, b""
    for match in delimiter.finditer(data):
        piece = data[start : match.start()].rstrip(b" \t")
        crlf = piece.endswith(b"\r\n") and b"\r" in opened + match[0]
        piece = piece.removesuffix(b"\r\n" if crlf else b"\n")
        # Text before the first delimiter is a part only if that part's own delimiter was lost.
        if opened or ENVELOPE.search(piece):
            parts.append(_part(piece))
        if match[1]:
            return parts
        if len(parts) > limits.PARTS:
            detail = f"the message has more than {limits.PARTS} attachments"
            raise MessageError(Code.MIME_INCONSISTENCY, detail)
        start, opened = match.end(), match[0]
    if data[start:].strip():
        parts.append(_part(data[start:], complete=False))
    return parts


def _part(data: bytes, *, complete: bool = True) -> Part:
    head, at = data[: limits.PART_HEADER_SIZE], 0
    lines: list[bytes] = []
    while True:
        if (line := _HEADER.match(head, at)) and not ENVELOPE.search(line[0]):
            lines.append(b"%s:%s%s" % line.groups(b""))
        elif lines and (line := _CONTINUATION.match(head, at)):
            lines.append(b" " + line[1])
        else:
            break
        at = line.end()
    blank = _BLANK_LINE.match(head, at)
    headers = mime.parse_headers(b"\n".join(line.replace(b"\r", b"") for line in lines))
    content = Blob(data[blank.end() if blank else at :])
    try:
        content = mime.decoded(headers, content)
    except MessageError:
        complete = False
    return Part(headers, content, complete=complete)


def envelope_in(data: bytes) -> xml.Element | None:
    """The first envelope, whatever text is around it and whatever encoding it claims."""
    start = ENVELOPE.search(data)
    if start is None or b"<!DOCTYPE" in data[: start.start()]:
        return None
    # A receipt may hold an envelope, and a log may go on with another.
    ends = re.compile(rb"</%s\s*>" % re.escape(start[1])).finditer(data, start.start())
    for end in islice(ends, _NESTED_ENVELOPES):
        text = data[start.start() : end.end()]
        for encoding in ("utf-8", "cp1252"):
            try:
                return xml.parse(text, encoding)
            except MessageError:
                continue
    return None
