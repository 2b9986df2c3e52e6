"""The hub as a vendor develops against it."""

import gzip
import shutil
import sqlite3
import subprocess
import uuid
from contextlib import closing

import pytest

import corpus
from as4cert.cli.main import main
from as4cert.ebms import xml
from as4cert.errors import UsageError
from as4cert.markets.csire.profile import documents, operations
from as4cert.markets.csire.profile.documents import field_of
from as4cert.markets.csire.reference.hub.service import FAILURES
from as4cert.reference.clock import Clock
from as4cert.reference.launch import launch
from as4cert.target.loading import load_target
from csire.hubs import Caller, lab
from labs import edit

ENVELOPE = """<soap:Envelope xmlns:soap="http://www.w3.org/2003/05/soap-envelope"
    xmlns:eb="http://docs.oasis-open.org/ebxml-msg/ebms/v3.0/ns/core/200704/"
    xmlns:urn="urn:cms:b2b:v01">
  <soap:Header>
    <eb:Messaging soap:mustUnderstand="1">
      <eb:UserMessage>
        <eb:MessageInfo>
          <eb:Timestamp>{time}</eb:Timestamp>
          <eb:MessageId>{id}</eb:MessageId>
        </eb:MessageInfo>
        <eb:PartyInfo>
          <eb:From><eb:PartyId>{party}</eb:PartyId><eb:Role> SE</eb:Role></eb:From>
          <eb:To><eb:PartyId>19VPL-348177312M</eb:PartyId><eb:Role>OIRE</eb:Role></eb:To>
        </eb:PartyInfo>
        <eb:CollaborationInfo>
          <eb:AgreementRef> urn:pl:oire:as4:agreement:{operation}</eb:AgreementRef>
          <eb:Service>MarketMessaging</eb:Service>
          <eb:Action>{action}</eb:Action>
          <eb:ConversationId>1-1</eb:ConversationId>
        </eb:CollaborationInfo>{parts}
      </eb:UserMessage>
    </eb:Messaging>
  </soap:Header>
  <soap:Body>{body}</soap:Body>
</soap:Envelope>"""
SEND = """<urn:SendMessageRequest xmlns:urn="urn:cms:b2b:v01">
  <urn:MessageContainer><urn:Payload>{}</urn:Payload></urn:MessageContainer>
</urn:SendMessageRequest>"""
GZIP_PART = """<eb:PayloadInfo><eb:PartInfo href="cid:payload1.xml.gz"><eb:PartProperties>
  <eb:Property name="MimeType">application/xml</eb:Property>
  <eb:Property name="CompressionType">application/gzip</eb:Property>
</eb:PartProperties></eb:PartInfo></eb:PayloadInfo>"""
needs_curl = pytest.mark.skipif(not shutil.which("curl"), reason="curl is not installed")


@pytest.fixture(scope="module")
def target(tmp_path_factory):
    target = lab(tmp_path_factory.mktemp("hub"), "hub")
    with launch(target, [], Clock()):
        yield target


@pytest.fixture
def caller(target):
    caller = Caller(target)
    while caller.take() is not None:
        pass
    return caller


def envelope(target, operation, body="", parts="", time="2024-05-25T07:56:03"):
    return ENVELOPE.format(
        operation=operation,
        action=operations.ACTIONS[operation],
        party=target.tester.party_id,
        id=uuid.uuid4(),
        time=time,
        body=body,
        parts=parts,
    ).encode()


def curl(target, data, content_type="application/soap+xml; charset=UTF-8"):
    certs = target.folder / "certs"
    done = subprocess.run(
        [
            *("curl", "-sS", "--noproxy", "*", "--cacert", certs / "ca.pem"),
            *("--cert", certs / "tester/tls.pem", "--key", certs / "tester/tls.key"),
            *("-H", f"Content-Type: {content_type}", "--data-binary", "@-", "-w", "%{http_code}"),
            f"{target.product.url}?organisationuser=AS4USER",
        ],
        input=data,
        capture_output=True,
        timeout=60,
        check=True,
    )
    return int(done.stdout[-3:]), done.stdout[:-3]


@needs_curl
@pytest.mark.parametrize(
    ("parts", "time"),
    [
        ("", "2024-05-25T07:36:20.656Z"),
        ("<eb:PayloadInfo><eb:PartInfo/></eb:PayloadInfo>", "2024-05-25T07:56:03"),
        ("<eb:PayloadInfo><eb:PartInfo/></eb:PayloadInfo>", " 2024-05-25T00:00:00+02:00"),
    ],
)
def test_calls_shaped_like_the_examples(target, caller, parts, time):
    document = caller.document("6.2")
    body = SEND.format(document.content.decode())
    assert curl(target, envelope(target, "SendMessage", body, parts, time)) == (202, b"")

    domains = (
        "<urn:MessageDomains><urn:MessageDomain>DATALOAD</urn:MessageDomain></urn:MessageDomains>"
    )
    peek = f"<urn:PeekMessageRequest>{domains}</urn:PeekMessageRequest>"
    status, reply = curl(target, envelope(target, "PeekMessage", peek, parts, time))
    assert status == 200
    assert document.id.encode() in reply

    number = xml.parse(reply).findtext(".//{*}DocumentReferenceNumber")
    dequeue = operations.dequeue_request(number).decode()
    assert curl(target, envelope(target, "DequeueMessage", dequeue, parts, time)) == (202, b"")
    assert b"EBMS:0006" in curl(target, envelope(target, "PeekMessage", peek, parts, time))[1]


@needs_curl
def test_compressed_attachment_shaped_like_the_example(target, caller):
    document, boundary = caller.document(), "----=_Part_1_2.3"
    compressing = b"agreement:SendMessage", b"agreement:SendMessage:Compressed"
    data = b"\r\n".join(
        [
            f"--{boundary}\r\nContent-Type: application/soap+xml; charset=UTF-8".encode(),
            b"Content-ID: <root@example.com>\r\n",
            envelope(target, "SendMessage", parts=GZIP_PART).replace(*compressing),
            f"--{boundary}\r\nContent-Type: application/gzip; name=payload1.xml.gz".encode(),
            b"Content-ID: <payload1.xml.gz>\r\n",
            gzip.compress(SEND.format(document.content.decode()).encode()),
            f"--{boundary}--\r\n".encode(),
        ]
    )
    kind = f'multipart/related; type="application/soap+xml"; start="<root@example.com>"; boundary="{boundary}"'  # noqa: E501
    assert curl(target, data, kind) == (202, b"")
    assert field_of(caller.take(), "Header/SenderMessageId") == document.id


def test_example_process_also_notifies_the_grid_operator(target, caller):
    assert caller.send(caller.document("8.1"))[0] == 202
    steps = [caller.take("CONNECTIONUPDATES") for _ in range(2)]
    path = "ProcessEnergyContext/BusinessProcessMessageType"
    assert [field_of(step, path) for step in steps] == ["8.1.1.3.", "8.1.1.4."]
    with closing(sqlite3.connect(target.reference.state / "csire-hub.sqlite")) as database:
        left = database.execute("SELECT party, queue FROM queued").fetchall()
    assert left == [("19XAS4CERT-0003P", "CONNECTIONUPDATES")]


def test_repeated_dequeue_succeeds_and_removes_nothing_more(caller):
    second = caller.document()
    caller.send(caller.document())
    caller.send(second)
    reply = caller.call("PeekMessage", operations.peek_request())[1].message.body
    request = operations.dequeue_request(reply.findtext(".//{*}DocumentReferenceNumber"))
    assert [caller.call("DequeueMessage", request, "twice")[0] for _ in range(2)] == [202, 202]
    assert caller.call("DequeueMessage", request)[0] == 400
    assert field_of(caller.take(), "Header/SenderMessageId") == second.id


def test_enqueue_reaches_a_running_hub(target, caller, tmp_path):
    document = caller.document("6.1")
    (file := tmp_path / "profile.xml").write_bytes(document.content)
    assert main(["enqueue", str(target.path), str(file)]) == 0
    assert main(["enqueue", str(target.path), str(file), "--queue", "softvalidations"]) == 0
    for queue in ("DAILYPROFILES", "SOFTVALIDATIONS"):
        assert field_of(caller.take(queue), "Header/MessageId") == document.id


@pytest.mark.parametrize(
    ("content", "options", "words"),
    [
        (b"<a", [], "not well-formed"),
        (b"<a/>", [], "--queue"),
        (b"<a/>", ["--queue", "DATALOD"], "Did you mean DATALOAD"),
        (b"<a/>", ["--queue", "DATALOAD", "--party", "X"], "no organisation X"),
    ],
)
def test_enqueue_explains_bad_input(target, tmp_path, capsys, content, options, words):
    (file := tmp_path / "bad.xml").write_bytes(content)
    assert main(["enqueue", str(target.path), str(file), *options]) == 2
    assert words in capsys.readouterr().err


def test_every_status_and_code_can_be_ordered(target, caller):
    assert main(["enqueue", str(target.path), *(f"--failure={name}" for name in FAILURES)]) == 0
    answers = [caller.send(caller.document()) for _ in FAILURES]
    assert {status for status, _ in answers} == {400, 401, 404, 408, 413, 500}
    codes = {int(received.errors[0].error_code[5:]) for _, received in answers}
    assert codes == {*range(1, 12), 101, 102, 103}
    assert caller.take() is None


def test_store_of_a_later_format_is_refused(tmp_path):
    target = lab(tmp_path, "hub")
    target.reference.state.mkdir()
    with closing(sqlite3.connect(target.reference.state / "csire-hub.sqlite")) as database:
        database.execute("PRAGMA user_version = 2")
    with pytest.raises(UsageError, match="has format 2"), launch(target, [], Clock()):
        pass


@corpus.needed
def test_hub_validates_against_the_named_schemas(tmp_path):
    path = lab(tmp_path, "hub").path
    edit(path, r'# schemas = "tskb"', f"schemas = '{corpus.path('csire-xsd')}'")
    target = load_target(path)
    caller = Caller(target)
    valid = documents.result(caller.party, operations.HUB_ID, "2.1.1.2", None, "note")
    invalid = documents.BusinessDocument("other", valid.content.replace(b">305<", b">nobody<"))
    with launch(target, [], Clock()):
        assert caller.send(valid)[0] == 202
        status, received = caller.send(invalid)
    assert (status, received.errors[0].error_code) == (400, "EBMS:0004")
    assert "nobody" in received.errors[0].detail
