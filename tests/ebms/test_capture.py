import gzip
import textwrap

import pytest

from as4cert.ebms.blob import Blob
from as4cert.ebms.capture import read_capture
from as4cert.ebms.codes import Code
from as4cert.ebms.message import Message
from as4cert.ebms.packaging import pack
from as4cert.ebms.payload import Payload
from as4cert.ebms.writer import write_envelope
from ebms.samples import MESSAGE_ID, as_file, refused, user_message, user_unit

WIRE = pack(user_message(Payload(Blob(b"data"), content_id="p1@example.com"), compressed=False))
BODY = WIRE.body.read()
HTTP = as_file(WIRE)
HEAD = HTTP[: -len(BODY) - 2]
CHUNKS = b"a\r\n%s\r\n%x\r\n%s\r\n0\r\n\r\n" % (BODY[:10], len(BODY) - 10, BODY[10:])
CHUNKED = HEAD + b"Transfer-Encoding: chunked\r\n\r\n"
SOAP = pack(Message(write_envelope([user_unit()]))).body.read()
LOG = b"Outbound Message\n----------\nID: 4\nHeaders: {}\n\nPayload: %s\n----------\n"

MULTIPART = {
    "request": ("http", HTTP),
    "after 100 Continue": ("http", as_file(WIRE, b"HTTP/1.1 100 Continue\n\nHTTP/1.1 200 OK\n")),
    "after a log line": ("http", b"12:00 received\n" + HTTP),
    "chunked": ("http", CHUNKED + CHUNKS),
    "saved without its chunks": ("http", CHUNKED + BODY),
    "gzip coding": ("http", HEAD + b"Content-Encoding: gzip\r\n\r\n" + gzip.compress(BODY)),
    "wrong boundary": ("http", HTTP.replace(b'boundary="', b'boundary="x')),
    "wrong start": ("http", HTTP.replace(b'start="<', b'start="<x')),
    "LF": ("http", HTTP.replace(b"\r\n", b"\n")),
    "CR": ("http", HTTP.replace(b"\r\n", b"\n").replace(b"\n", b"\r")),
    "UTF-8 mark": ("http", b"\xef\xbb\xbf" + HTTP),
    "UTF-16": ("http", HTTP.decode().encode("utf-16")),
    "headers only": ("mime", as_file(WIRE, b"")),
    "body only": ("mime", BODY),
    "chunks only": ("mime", CHUNKS),
    "first delimiter lost": ("mime", BODY.partition(b"\n")[2]),
    "indented": ("mime", textwrap.indent(BODY.decode(), "  ", lambda s: s[0] in "-C").encode()),
    "log record": ("mime", LOG % BODY),
}
BARE = {
    "plain": SOAP,
    "comment before the declaration": b"<!-- licence -->\n" + SOAP,
    "comment like a delimiter": b"<!--\n--x\nNote: y\n-->" + SOAP.partition(b"\n")[2],
    "log record": LOG % SOAP,
    "another envelope follows": SOAP + b"\n" + SOAP.replace(b"m1@", b"m2@"),
    "code page": SOAP.decode().encode("cp1252"),
    "UTF-16 without a mark": SOAP.decode().encode("utf-16-le"),
}


@pytest.mark.parametrize("name", MULTIPART)
def test_a_multipart_message_is_found(name):
    form, data = MULTIPART[name]
    capture = read_capture(Blob(data))
    assert capture.form == form
    assert capture.message.user_message.message_id == MESSAGE_ID
    assert [(p.content_id, p.content.read()) for p in capture.message.attachments] == [
        ("p1@example.com", b"data")
    ]


@pytest.mark.parametrize("name", BARE)
def test_a_bare_envelope_is_found(name):
    capture = read_capture(Blob(BARE[name]))
    assert capture.form == "soap"
    assert capture.message.user_message == user_unit()


def test_only_what_is_odd_is_remarked_on():
    assert read_capture(Blob(HTTP)).oddities == []
    cut = read_capture(Blob(HTTP[: HTTP.index(b"data\r\n--") + 2]))
    assert "cut off" in cut.oddities[0]
    assert not cut.message.attachments[0].complete


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "no message body"),
        (b"HTTP/1.1 202 Accepted\r\nContent-Length: 0\r\n\r\n", "no message body"),
        (b"HTTP/1.1 502 Bad Gateway\r\n\r\n<!DOCTYPE html><html><br>", "<html> is not a SOAP"),
        (b"%PDF-1.7", "no SOAP envelope"),
        (b"--b\nA: 1\n\nx\n--b\nA: 2\n\ny\n--b--", "none of its MIME parts"),
        (SOAP[:-30], "not well-formed"),
        (SOAP.replace(b'"', b'\\"'), "escaped string"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_message_is_refused_with_the_cause(data, cause):
    with refused(Code.INVALID_HEADER, cause):
        read_capture(Blob(data))
