"""Binary-safe multipart bodies (RFC 2046). Only header values pass through `email`."""

import binascii
import re
import string
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from email.message import Message as _HeaderParser
from email.utils import collapse_rfc2231_value
from urllib.parse import unquote

from as4cert.ebms import limits
from as4cert.ebms.blob import Blob
from as4cert.ebms.codes import Code, MessageError

Headers = Sequence[tuple[str, str]]

# RFC 5322 3.6.8: field-name
_FIELD = re.compile(rb"([!-9;-~]+)[ \t]*:(.*)", re.DOTALL)
_BLANK_LINE = re.compile(rb"(?:\A|\r?\n)\r?\n")
# Nearly all values need no unescaping, and so need not take the slow way through `email`.
_PLAIN_PARAMETER = re.compile(
    r"""; ?([\w-]+)=(?:([\w.+/-]+)|"([\w.+/=-][\w.+/=@ -]*)"|"<([\w.@-]+)>")""", re.ASCII
)
_PLAIN_TYPE = re.compile(rf"([\w.+/-]+)((?:{_PLAIN_PARAMETER.pattern})*)", re.ASCII)
_PADDING = 200
_AFTER_BOUNDARY = re.compile(rb"(--)?[ \t]{0,%d}\r?(?=\n)" % _PADDING)
# RFC 2045 6.8: anything outside the alphabet is ignored.
_NOT_BASE64 = bytes(set(range(256)) - set(f"{string.ascii_letters}{string.digits}+/=".encode()))


@dataclass(frozen=True)
class ContentType:
    media_type: str
    parameters: dict[str, str]

    @classmethod
    def parse(cls, value: str | None) -> "ContentType":
        if match := _PLAIN_TYPE.fullmatch(value or ""):
            pairs = _PLAIN_PARAMETER.findall(match[2])
            parameters = {name.lower(): "".join(forms) for name, *forms in pairs}
            return cls(match[1].lower(), parameters)
        return cls._parse_any(value) if value else cls("", {})

    @classmethod
    def _parse_any(cls, value: str | None) -> "ContentType":
        parser = _HeaderParser()
        parser["Content-Type"] = _encodable(value or "")
        try:
            (media_type, _), *rest = parser.get_params() or [("", "")]
            parameters = {name.lower(): _encodable(collapse_rfc2231_value(v)) for name, v in rest}
        except (ValueError, TypeError, LookupError) as error:
            raise _broken(f"the Content-Type {value!r} cannot be read") from error
        return cls(media_type.strip().lower(), parameters)


@dataclass
class Part:
    headers: list[tuple[str, str]]
    content: Blob
    """With any transfer encoding undone."""
    complete: bool = field(default=True, kw_only=True)

    def header(self, name: str) -> str | None:
        return header_value(self.headers, name)

    def set_header(self, name: str, value: str | None) -> None:
        self.headers = [pair for pair in self.headers if pair[0].lower() != name.lower()]
        if value is not None:
            self.headers.append((name, value))

    @property
    def content_id(self) -> str:
        return bare_id(self.header("Content-ID") or "")

    @property
    def content_type(self) -> ContentType:
        return ContentType.parse(self.header("Content-Type") or "text/plain")

    def is_named(self, url: str) -> bool:
        """Whether a cid: URL names this part. RFC 2392 escapes it, yet not all products do."""
        name = url.strip()[4:]
        return is_cid(url) and bool(name) and self.content_id in (unquote(name), name)


def _encodable(text: str) -> str:
    return text.encode(errors="replace").decode()


def is_cid(url: str) -> bool:
    return url.strip()[:4].lower() == "cid:"


def bare_id(value: str) -> str:
    return value.strip().removeprefix("<").removesuffix(">")


def header_value(headers: Headers, name: str) -> str | None:
    return next((value for key, value in headers if key.lower() == name.lower()), None)


def parse_headers(block: bytes) -> list[tuple[str, str]]:
    headers = []
    for line in re.sub(rb"\r?\n(?=[ \t])", b"", block).splitlines():
        match = _FIELD.fullmatch(line)
        if match is None:
            raise _broken(f"{line[:60].decode('latin-1')!r} is not a MIME header")
        headers.append((match[1].decode("ascii"), match[2].strip().decode("utf-8", "replace")))
    return headers


def join(parts: Sequence[Part], boundary: str) -> Blob:
    pieces: list[Blob | bytes] = []
    for part in parts:
        head = "".join(f"{name}: {value}\r\n" for name, value in part.headers)
        pieces += [f"--{boundary}\r\n{head}\r\n".encode(), part.content, b"\r\n"]
    return Blob.join([*pieces, f"--{boundary}--\r\n".encode()])


def split(body: Blob, boundary: str) -> list[Part]:
    """Read the parts. Without a closing delimiter the last one is marked as not complete."""
    parts: list[Part] = []
    start = None
    for at, after, closing in _delimiters(body, b"--" + boundary.encode()):
        if start is not None:
            # Between delimiters with bare LF line ends, a last CR belongs to the content.
            crlf = _after_crlf(body, at) and (_after_crlf(body, start) or _after_crlf(body, after))
            parts.append(_part(body.slice(start, at - (2 if crlf else 1))))
        if closing:
            return parts
        if len(parts) > limits.PARTS:
            raise _broken(f"the message has more than {limits.PARTS} attachments")
        start = after
    if start is None:
        raise _broken(f"the boundary {boundary!r} does not occur in the body")
    if body.slice(start).read(_PADDING).strip():
        parts.append(_part(body.slice(start)))
    if parts:
        parts[-1].complete = False
    return parts


def _after_crlf(body: Blob, at: int) -> bool:
    return body.slice(at - 2, at).read() == b"\r\n"


def _delimiters(body: Blob, dash_boundary: bytes) -> Iterator[tuple[int, int, bool]]:
    """Yield where each delimiter line starts and ends, and whether it is the closing one."""
    # No pattern is made of the boundary: compiling one takes longer than a small message does.
    opening = b"\n" + dash_boundary
    overlap = len(dash_boundary) + _PADDING + 5
    window, offset, lookalikes = b"", -1, 0
    for chunk in Blob.join([b"\n", body, b"\n"]).chunks():
        window += chunk
        done, at = 0, window.find(opening)
        while at >= 0:
            if rest := _AFTER_BOUNDARY.match(window, at + len(opening)):
                yield offset + at + 1, offset + rest.end() + 1, bool(rest[1])
                done = rest.end()
            elif (lookalikes := lookalikes + 1) > limits.BOUNDARY_LOOKALIKES:
                raise _broken(f"{lookalikes} or more lines of content begin with the boundary")
            at = window.find(opening, max(done, at + 1))
        keep = max(done, len(window) - overlap)
        window, offset = window[keep:], offset + keep


def split_headers(raw: Blob) -> tuple[list[tuple[str, str]], Blob]:
    head = raw.read(limits.PART_HEADER_SIZE)
    blank = _BLANK_LINE.search(head)
    if blank is None and raw.size > len(head):
        raise _broken(f"a part's headers do not end within {limits.PART_HEADER_SIZE} bytes")
    end, start = (blank.start(), blank.end()) if blank else (raw.size, raw.size)
    return parse_headers(head[:end]), raw.slice(start)


def _part(raw: Blob) -> Part:
    headers, content = split_headers(raw)
    return Part(headers, decoded(headers, content))


def decoded(headers: Headers, content: Blob) -> Blob:
    """Undo the Content-Transfer-Encoding."""
    encoding = (header_value(headers, "Content-Transfer-Encoding") or "").lower()
    if encoding == "base64":
        return Blob.collect(_from_base64(content))
    return Blob(binascii.a2b_qp(content.read())) if encoding == "quoted-printable" else content


def _from_base64(content: Blob) -> Iterator[bytes]:
    pending = b""
    try:
        for chunk in content.chunks():
            pending += chunk.translate(None, _NOT_BASE64)
            whole = len(pending) // 4 * 4
            yield binascii.a2b_base64(pending[:whole])
            pending = pending[whole:]
        yield binascii.a2b_base64(pending)
    except binascii.Error as error:
        raise _broken(f"a part is not the base64 that it claims to be: {error}") from error


def _broken(detail: str) -> MessageError:
    return MessageError(Code.MIME_INCONSISTENCY, detail)
