"""XML text in any encoding, brought to UTF-8 so that one set of checks sees all of it."""

import codecs
import re

from as4cert.ebms.codes import Code, MessageError

# XML 1.0, appendix F. UTF-32 comes first because its signs begin with those of UTF-16.
_SIGNS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (b"<\0\0\0", "utf-32-le"),
    (b"\0\0\0<", "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (b"<\0", "utf-16-le"),
    (b"\0<", "utf-16-be"),
)
_DECLARED = re.compile(rb"<\?xml\s[^>]{0,100}?encoding\s*=\s*[\"']([\w.:-]{1,40})[\"']")
# Python has these codecs, but they are no character sets, and some take quadratic time.
_NO_CHARSETS = {"idna", "punycode", "unicode-escape", "raw-unicode-escape", "undefined"}


def codec_named(charset: str) -> str | None:
    try:
        name = codecs.lookup(charset).name
        "".encode(name)
    except (LookupError, ValueError):
        return None
    return None if name in _NO_CHARSETS else name


def evident_encoding(data: bytes) -> str | None:
    """The encoding that the first bytes put beyond doubt."""
    return next((name for sign, name in _SIGNS if data.startswith(sign)), None)


def to_utf8(data: bytes, charset: str | None = None) -> bytes:
    """RFC 7303 3.2: a byte order mark outranks the charset, and that the XML declaration."""
    declared = _DECLARED.match(data)
    label = evident_encoding(data) or charset or (declared[1].decode() if declared else "utf-8")
    codec = codec_named(label)
    if codec is None:
        raise MessageError(Code.INVALID_HEADER, f"the XML has the unknown encoding {label!r}")
    try:
        return data if codec == "utf-8" else data.decode(codec).encode()
    except UnicodeError as error:
        raise MessageError(Code.INVALID_HEADER, f"the XML is not in {label}: {error}") from error
