import base64
import email
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from as4cert.ebms import limits, mime
from as4cert.ebms.blob import CHUNK, Blob
from as4cert.ebms.codes import Code, MessageError
from as4cert.ebms.mime import ContentType, Part
from ebms.samples import refused, seeded

TWO = b"--b\r\nContent-ID: <1>\r\n\r\none\r\n--b\r\nContent-ID: <2>\r\n\r\ntwo\r\n--b--\r\n"


def contents(*spans):
    return [part.content.read() for part in mime.split(Blob(*spans), "b")]


@seeded
@given(st.lists(st.sampled_from([b"\r", b"\n", b"\0", b"\xff", b"-", b"\r\n--bx", b" --b", b" "])))
def test_any_bytes_survive_joining_and_splitting(pieces):
    content = b"".join(pieces)
    body = mime.join([Part([("A", "1")], Blob(content)), Part([], Blob(content))], "b")
    assert contents(body.read()) == [content, content]


def test_the_standard_library_reads_what_we_join():
    body = mime.join([Part([("Content-ID", "<1>")], Blob(b"one")), Part([], Blob(b"two"))], "b")
    read = email.message_from_bytes(
        b"Content-Type: multipart/related; boundary=b\n\n" + body.read()
    )
    assert [part.get_payload() for part in read.get_payload()] == ["one", "two"]
    assert not read.defects


def test_a_delimiter_is_found_wherever_the_body_is_cut():
    for at in range(len(TWO)):
        assert contents(TWO[:at], TWO[at:]) == [b"one", b"two"]
    assert contents(*(bytes([byte]) for byte in TWO)) == [b"one", b"two"]


@pytest.mark.parametrize("shift", range(-16, 2))
def test_a_delimiter_is_found_across_a_chunk_edge(shift):
    content = b"x" * (CHUNK + shift)
    assert contents(b"--b\r\n\r\n" + content + b"\r\n--b\r\n\r\ntwo\r\n--b--") == [content, b"two"]


@pytest.mark.parametrize(
    "body",
    [
        pytest.param(b"This is a preamble.\r\n" + TWO, id="preamble"),
        pytest.param(TWO + b"epilogue\r\n--b\r\n\r\nthree", id="epilogue"),
        pytest.param(TWO.replace(b"b\r\n", b"b \t \r\n"), id="padding"),
        pytest.param(TWO.replace(b"\r\n", b"\n"), id="LF"),
        pytest.param(TWO.replace(b"\r\n", b"\n", 1), id="LF after the first delimiter only"),
        pytest.param(TWO.rstrip(), id="no last line end"),
    ],
)
def test_forms_of_one_body(body):
    parts = mime.split(Blob(body), "b")
    assert [(p.content_id, p.content.read(), p.complete) for p in parts] == [
        ("1", b"one", True),
        ("2", b"two", True),
    ]


def test_with_lf_line_ends_a_last_cr_is_content():
    assert contents(b"--b\n\none\r\n--b--\n") == [b"one\r"]


def test_folded_headers_are_unfolded():
    body = b'--b\r\ncontent-TYPE: Text/XML;\r\n\tCharset="UTF-8"\r\n\r\nx\r\n--b--'
    [part] = mime.split(Blob(body), "b")
    assert part.content_type == ContentType("text/xml", {"charset": "UTF-8"})


def encoded(encoding, text):
    return b"--b\r\nContent-Transfer-Encoding: %s\r\n\r\n%s\r\n--b--" % (encoding, text)


def test_base64_is_decoded_across_chunks():
    content = random.Random(1).randbytes(CHUNK + 1)
    assert contents(encoded(b"BASE64", b"!" + base64.encodebytes(content))) == [content]


def test_quoted_printable_is_decoded():
    assert contents(encoded(b"quoted-printable", b"a=3D=\r\nb")) == [b"a=b"]


def test_a_cut_off_body_marks_its_last_part():
    parts = mime.split(Blob(TWO[: TWO.index(b"two") + 2]), "b")
    assert [(p.content.read(), p.complete) for p in parts] == [(b"one", True), (b"tw", False)]


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        (b"nothing", "does not occur"),
        (b"--b\r\nno header\r\n\r\n\r\n--b--", "not a MIME header"),
        (b"--b\r\nA: " + b"x" * limits.PART_HEADER_SIZE + b"\r\n\r\n\r\n--b--", "do not end"),
        (b"--b\r\n\r\n\r\n" * (limits.PARTS + 2) + b"--b--", "more than"),
        (encoded(b"base64", b"abcde"), "base64"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_broken_body_is_refused(body, cause):
    with refused(Code.MIME_INCONSISTENCY, cause):
        contents(body)


@pytest.mark.parametrize(
    ("url", "named"),
    [("cid:a/b@c", True), ("CID:a%2Fb%40c", True), ("a/b@c", False), ("cid:", False)],
)
def test_cid_urls(url, named):
    assert Part([("Content-ID", "<a/b@c>")], Blob()).is_named(url) is named


@given(
    st.lists(
        st.sampled_from(
            ["; a=b", ';A="x y "', '; t="text/xml"', '; s="<a@b>"', ";c=", " ", '"', "*"]
        )
    )
)
def test_the_quick_way_to_read_a_content_type_agrees_with_the_general_one(pieces):
    value = "Multipart/Related" + "".join(pieces)
    assert ContentType.parse(value) == ContentType._parse_any(value)


def test_a_flood_of_lines_that_begin_with_the_boundary_is_refused():
    body = Blob(b"--b\r\n\r\n" + b"--bx\r\n" * 20_000 + b"--b--\r\n")
    with pytest.raises(MessageError, match="begin with the boundary"):
        mime.split(body, "b")
