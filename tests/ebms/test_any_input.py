"""Whatever comes in, a reader gives a value or a MessageError."""

from hypothesis import given
from hypothesis import strategies as st

from as4cert.ebms import mime
from as4cert.ebms.blob import Blob
from as4cert.ebms.capture import Capture, read_capture
from as4cert.ebms.codes import MessageError
from as4cert.ebms.compression import compress, decompress
from as4cert.ebms.packaging import Wire, pack, unpack
from as4cert.ebms.payload import extract
from as4cert.ebms.schema import header_faults
from ebms.samples import as_file, outcome, seeded, spliced, splices, user_message

WIRE = pack(user_message())
PARAMETER_PIECES = ["; ", "a", "charset", "*", "*0", "*1*", "=", '"', "'", "%ff", "\\", "\udc80"]


def receive(wire):
    message = unpack(wire)
    return header_faults(message.messaging), message.errors, extract(message)


@seeded
@given(st.text() | st.lists(st.sampled_from(PARAMETER_PIECES)).map("".join))
def test_content_types(value):
    assert isinstance(outcome(mime.ContentType.parse, value), mime.ContentType | MessageError)


@seeded
@given(splices)
def test_multipart_bodies(edits):
    body = b"--b\r\nContent-Transfer-Encoding: base64\r\n\r\nYQ==\r\n--b\r\n\r\nx\r\n--b--"
    assert isinstance(outcome(mime.split, Blob(spliced(body, edits)), "b"), list | MessageError)


@seeded
@given(splices)
def test_gzip(edits):
    data = spliced(compress(Blob(bytes(range(256)) * 9)).read(), edits)
    assert isinstance(outcome(decompress, Blob(data)), Blob | MessageError)


@seeded
@given(splices, st.just([]) | splices)
def test_messages(in_body, in_type):
    content_type = spliced(WIRE.content_type.encode(), in_type).decode("latin-1")
    wire = Wire(content_type, Blob(spliced(WIRE.body.read(), in_body)))
    assert isinstance(outcome(receive, wire), tuple | MessageError)


@seeded
@given(st.booleans(), splices, st.binary(max_size=30))
def test_captures(with_head, edits, noise):
    data = spliced(as_file(WIRE) if with_head else WIRE.body.read(), edits)
    for file in (data, noise + data, noise):
        assert isinstance(outcome(read_capture, Blob(file)), Capture | MessageError)
