from dataclasses import replace

import pytest

from as4cert.ebms import limits, xml
from as4cert.ebms.blob import Blob
from as4cert.ebms.codes import Code
from as4cert.ebms.header import ErrorSignal, PartInfo, PullRequest, Unit
from as4cert.ebms.message import Message
from as4cert.ebms.packaging import Packaging, Wire, pack, unpack
from as4cert.ebms.payload import Payload, extract
from as4cert.ebms.schema import header_faults
from as4cert.ebms.writer import write_envelope
from ebms.samples import CONTENT, refused, user_message, user_unit


@pytest.mark.parametrize("soap", [xml.SOAP11, xml.SOAP12])
@pytest.mark.parametrize(
    "unit",
    [
        user_unit(mpc="urn:example:mpc", pmode="p", parts=(PartInfo(None, {"a": "b"}),)),
        PullRequest(mpc="urn:example:mpc"),
        ErrorSignal.about("m0", Code.OTHER, "a cause"),
    ],
    ids=["user", "pull", "error"],
)
def test_a_unit_is_read_as_it_was_written(unit, soap):
    message = unpack(pack(Message(write_envelope([unit], soap))))
    assert message.units(Unit) == [unit]
    assert message.soap == soap
    assert header_faults(message.messaging) == []


@pytest.mark.parametrize(("code", "fault"), [(Code.OTHER, True), (Code.EMPTY_MPC, False)])
def test_only_a_failure_comes_with_a_soap_fault(code, fault):
    message = Message(write_envelope([ErrorSignal.about(None, code, "a cause")]))
    assert (message.fault is not None) is fault


@pytest.mark.parametrize(
    "packaging",
    [
        Packaging(),
        Packaging(encoding="UTF-16"),
        Packaging(encoding="UTF-16", byte_order_mark=True),
        Packaging(encoding="ISO-8859-1"),
        Packaging(byte_order_mark=True),
        Packaging(start_parameter=False),
        Packaging(preamble=b"A preamble."),
    ],
)
def test_every_packaging_carries_the_same_message(packaging):
    sent = user_message()
    received = unpack(pack(sent, packaging))
    assert received.user_message == sent.user_message
    assert [payload.content.read() for payload in extract(received)] == [CONTENT]


def test_start_picks_a_root_that_is_not_first():
    wire = pack(Message(write_envelope([user_unit()])))
    body = b"--b\r\n\r\ndata\r\n--b\r\nContent-ID: <r>\r\n\r\n%s\r\n--b--" % wire.body.read()
    message = unpack(Wire('multipart/related; boundary=b; start="<r>"', Blob(body)))
    assert [part.content.read() for part in message.attachments] == [b"data"]


def test_broken_packaging_is_refused():
    wire = pack(user_message())
    for broken, cause in [
        (replace(wire, body=wire.body.slice(0, wire.body.size - 10)), "no closing delimiter"),
        (replace(wire, content_type="multipart/related"), "no boundary"),
        (replace(wire, content_type=wire.content_type.replace("<", "<x")), "start="),
        (Wire("text/xml; charset=klingon", Blob(b"<a/>")), "unknown charset"),
    ]:
        with refused(Code.MIME_INCONSISTENCY, cause):
            unpack(broken)


def test_a_payload_keeps_its_description():
    sent = Payload(Blob(b"<a/>"), "application/xml", {"Kind": "A01"}, "März 1.xml")
    [received] = extract(unpack(pack(user_message(sent))))
    assert (received.mime_type, received.file_name) == ("application/xml", "März 1.xml")
    assert received.properties["Kind"] == "A01"


def naming(*hrefs):
    message = Message(write_envelope([user_unit(parts=tuple(map(PartInfo, hrefs)))]))
    message.body.append(xml.parse(b'<doc id="d">text</doc>'))
    return message


@pytest.mark.parametrize("href", [None, "#d"])
def test_a_payload_may_be_in_the_body(href):
    assert xml.parse(extract(naming(href))[0].content.read()).text == "text"


@pytest.mark.parametrize("href", ["cid:absent", "#absent", "https://example.com/payload"])
def test_a_payload_outside_the_message_is_refused(href):
    with refused(Code.EXTERNAL_PAYLOAD_ERROR):
        extract(naming(href))


def test_naming_one_payload_many_times_is_bounded(monkeypatch):
    with refused(Code.OTHER, "names more than"):
        extract(naming(*["#d"] * (limits.PARTS + 2)))
    monkeypatch.setattr(limits, "DECOMPRESSED_SIZE", 200)
    with refused(Code.OTHER, "add up"):
        extract(naming(*["#d"] * 20))
