"""Messages for the tests of the protocol core, and ways to damage them."""

from contextlib import contextmanager

import pytest
from hypothesis import HealthCheck, settings
from hypothesis import strategies as st

from as4cert.ebms.blob import Blob
from as4cert.ebms.codes import MessageError
from as4cert.ebms.header import Party, Typed, UserMessage
from as4cert.ebms.message import Message
from as4cert.ebms.payload import Payload, attach
from as4cert.ebms.writer import write_envelope
from as4cert.ebms.xml import SOAP12, parse

CONTENT = b"UNB+UNOC:3\r\n\x00\xff\r--\n"
MESSAGE_ID = "m1@example.com"

seeded = settings(
    max_examples=200,
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)


def user_unit(**changes):
    fields = {
        "message_id": MESSAGE_ID,
        "timestamp": "2026-01-02T03:04:05.000Z",
        "sender": Party((Typed("9900000000001", "urn:example:type"),), "urn:example:seller"),
        "receiver": Party((Typed("9900000000002"), Typed("second")), "urn:example:buyer"),
        "service": Typed("urn:example:service", "kind"),
        "action": "Deliver",
        "agreement": Typed("urn:example:agreement"),
        "conversation_id": "c1",
        "properties": {"originalSender": "Müller"},
    }
    return UserMessage(**(fields | changes))


def user_message(*payloads, body=None, compressed=True, soap=SOAP12):
    payloads = payloads or [Payload(Blob(CONTENT), content_id="p1@example.com")]
    infos, parts = zip(*(attach(p, compressed=compressed) for p in payloads), strict=True)
    message = Message(write_envelope([user_unit(parts=infos)], soap), list(parts))
    if body:
        message.body.append(parse(body))
    return message


def as_file(wire, head=b"POST /as4 HTTP/1.1\r\nHost: localhost\r\n"):
    return head + f"Content-Type: {wire.content_type}\r\n\r\n".encode() + wire.body.read()


@contextmanager
def refused(code, match=None):
    with pytest.raises(MessageError, match=match) as caught:
        yield
    assert caught.value.code is code


def outcome(read, *arguments):
    """What `read` returns, or its MessageError. Any other exception fails the test."""
    try:
        return read(*arguments)
    except MessageError as error:
        return error


_SPLINTERS = [b"\r\n", b"\n", b"--", b"<", b">", b'"', b";", b"=", b"\0", b"\xff", b"*=x''%", b" "]
splices = st.lists(
    st.tuples(
        st.integers(0, 999), st.integers(0, 40), st.sampled_from(_SPLINTERS) | st.binary(max_size=6)
    ),
    max_size=4,
)


def spliced(data, edits):
    """Each edit is a place in thousandths, a length to cut, and bytes to put in."""
    for place, length, insert in edits:
        at = len(data) * place // 1000
        data = data[:at] + insert + data[at + length :]
    return data
