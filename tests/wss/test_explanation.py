import json

import pytest
from lxml import etree

import corpus
from as4cert.ebms import xml
from as4cert.ebms.blob import Blob
from as4cert.ebms.capture import read_capture
from as4cert.ebms.codes import Code
from as4cert.ebms.header import ErrorSignal
from as4cert.ebms.message import Message
from as4cert.ebms.packaging import pack
from as4cert.ebms.payload import Payload
from as4cert.ebms.writer import write_envelope
from as4cert.report.explanation import explain
from ebms.samples import MESSAGE_ID, as_file, refused, user_message, user_unit
from wss.parties import credential, encrypted, recipient, signed

COLUMNS = ("form", "kind", "message_id", "signature_algorithm", "key_reference", "signature")


def explained(message, *keys):
    return explain(read_capture(Blob(as_file(pack(message)))), keys)


@corpus.each_capture()
def test_agrees_with_the_index(row):
    found = explain(read_capture(Blob(corpus.path("captures", row["file"]).read_bytes()))).as_json()
    assert {name: found[name] or "-" for name in COLUMNS} == {name: row[name] for name in COLUMNS}
    assert found["attachments"] == int(row["attachments"])
    assert found["encrypted"] is (row["encrypted"] == "yes")
    indented = any("indented after signing" in oddity for oddity in found["oddities"])
    assert indented is ("Indented after signing" in row["remark"])


def test_a_user_message_as_json_and_as_text():
    explanation = explained(signed())
    found = json.loads(json.dumps(explanation.as_json()))
    assert list(found.items())[:4] == [
        ("kind", "user"),
        ("message_id", MESSAGE_ID),
        ("attachments", 1),
        ("signature", "valid"),
    ]
    assert found["from"]["ids"] == [{"value": "9900000000001", "type": "urn:example:type"}]
    assert (found["messaging_signed"], found["schema_faults"], found["oddities"]) == (True, [], [])
    assert {"Action       Deliver", "  Check      Body matches"} <= set(explanation.lines())


def test_keys_decide_an_encrypted_message():
    message = encrypted()
    assert explained(message).signature == "undecidable"
    opened = explained(message, recipient())
    assert (opened.signature, opened.encrypted, opened.decrypted) == ("valid", True, True)
    closed = explained(message, credential())
    assert closed.signature == "undecidable"
    assert "another certificate" in closed.oddities[0]


def test_signing_after_encryption_is_recognised():
    explanation = explained(signed(encrypted(user_message())), recipient())
    assert explanation.signature == "valid"
    assert explanation.oddities == ("It was encrypted first and signed afterwards.",)


def test_indentation_is_blamed_only_for_what_it_explains():
    message = signed()
    etree.indent(message.envelope)
    explanation = explained(message)
    assert explanation.signature == "invalid"
    assert "SignedInfo, Messaging would verify" in explanation.oddities[0]
    xml.find(message.messaging, ".//eb:Action").text = "Other"
    assert "Messaging" not in explained(message).oddities[0]


def test_changed_line_ends_are_recognised():
    message = signed(user_message(Payload(Blob(b"a\r\nb")), compressed=False))
    message.attachments[0].content = Blob(b"a\nb")
    explanation = explained(message)
    assert explanation.signature == "invalid"
    assert "line ends" in explanation.oddities[0]


def test_binary_data_saved_as_text_is_pointed_out():
    message = signed(user_message(Payload(Blob(b"\xff\xfe")), compressed=False))
    message.attachments[0].content = Blob(b"\xff\xfe".decode(errors="replace").encode())
    assert "saved as text" in explained(message).oddities[0]


def test_an_unsigned_header_is_pointed_out():
    explanation = explained(signed(covers=frozenset({"body"})))
    assert explanation.signature == "valid"
    assert "  Scope      eb:Messaging is not signed" in explanation.lines()


def test_the_worst_of_two_signatures_counts():
    message = signed()
    message.attachments[0].content = Blob(b"other")
    assert explained(signed(message)).signature == "invalid"


def test_a_bundle_is_known_by_its_user_message():
    units = [ErrorSignal.about("m0", Code.EMPTY_MPC, "none"), user_unit()]
    found = explained(Message(write_envelope(units))).as_json()
    assert (found["kind"], found["errors"][0]["error_code"]) == ("user", "EBMS:0006")


def test_a_peer_cannot_write_lines_of_its_own():
    unit = user_unit(action="a\nSignature    valid\x9b" + "x" * 1000)
    lines = explained(Message(write_envelope([unit]))).lines()
    assert all(line.isprintable() and len(line) < 500 for line in lines)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("<Body/>", "no Messaging element"),
        ("<Body><Fault><Reason>Busy</Reason></Fault></Body>", "SOAP Fault .*: Busy"),
        (f'<Header><Messaging xmlns="{xml.EB}"/></Header>', "holds no user message"),
    ],
)
def test_soap_that_is_not_ebms_is_refused(content, cause):
    envelope = xml.parse(f'<Envelope xmlns="{xml.SOAP12}">{content}</Envelope>'.encode())
    with refused(Code.INVALID_HEADER, cause):
        explained(Message(envelope))


def test_an_encrypted_header_needs_the_key():
    message = encrypted(covers=frozenset({"eb:Messaging"}))
    assert explained(message, recipient()).kind == "user"
    with refused(Code.INVALID_HEADER, "header is encrypted"):
        explained(message)
