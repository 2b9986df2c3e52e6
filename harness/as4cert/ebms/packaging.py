"""Messages to and from an HTTP body: plain SOAP or SOAP with Attachments (Core 5.1)."""

import codecs
import uuid
from dataclasses import dataclass

from lxml import etree

from as4cert.ebms import limits, mime, xml
from as4cert.ebms.blob import Blob
from as4cert.ebms.charsets import codec_named
from as4cert.ebms.codes import Code, MessageError
from as4cert.ebms.header import new_id
from as4cert.ebms.message import Message
from as4cert.ebms.mime import ContentType, Part

MEDIA_TYPES = {xml.SOAP11: "text/xml", xml.SOAP12: "application/soap+xml"}


@dataclass(frozen=True)
class Wire:
    """An HTTP body with its Content-Type."""

    content_type: str
    body: Blob


@dataclass(frozen=True)
class Packaging:
    always_multipart: bool = False
    encoding: str = "UTF-8"
    byte_order_mark: bool = False
    start_parameter: bool = True
    type_parameter: str | None = None
    """None takes the root part's media type."""
    more_parameters: str = ""
    root_headers: tuple[tuple[str, str], ...] = ()
    preamble: bytes = b""


def pack(message: Message, packaging: Packaging = Packaging()) -> Wire:
    text = etree.tostring(message.envelope, encoding=packaging.encoding, xml_declaration=True)
    # UTF-16 comes with a mark of its own.
    marked = packaging.byte_order_mark and codec_named(packaging.encoding) == "utf-8"
    envelope = Blob(codecs.BOM_UTF8, text) if marked else Blob(text)
    media_type = MEDIA_TYPES[message.soap]
    root_type = f"{media_type}; charset={packaging.encoding}"
    if not message.attachments and not packaging.always_multipart:
        return Wire(root_type, envelope)
    root_id, boundary = f"<{new_id()}>", f"part-{uuid.uuid4().hex}"
    headers = [
        ("Content-Type", root_type),
        ("Content-Transfer-Encoding", "binary"),
        ("Content-ID", root_id),
        *packaging.root_headers,
    ]
    body = mime.join([Part(headers, envelope), *message.attachments], boundary)
    content_type = (
        f'multipart/related; boundary="{boundary}"; type="{packaging.type_parameter or media_type}"'
    )
    if packaging.start_parameter:
        content_type += f'; start="{root_id}"'
    preamble = packaging.preamble
    if preamble and not preamble.endswith(b"\n"):
        preamble += b"\r\n"
    return Wire(content_type + packaging.more_parameters, Blob.join([preamble, body]))


def unpack(wire: Wire) -> Message:
    root, attachments = read_parts(wire)
    if not all(part.complete for part in (root, *attachments)):
        raise MessageError(Code.MIME_INCONSISTENCY, "the multipart body has no closing delimiter")
    return Message(read_envelope(root), attachments, root)


def read_parts(wire: Wire) -> tuple[Part, list[Part]]:
    """The root part and the attachments."""
    if wire.body.size > limits.MESSAGE_SIZE:
        raise MessageError(Code.OTHER, f"the message is larger than {limits.MESSAGE_SIZE} bytes")
    content_type = ContentType.parse(wire.content_type)
    if not content_type.media_type.startswith("multipart/"):
        return Part([("Content-Type", wire.content_type)], wire.body), []
    boundary = content_type.parameters.get("boundary")
    if not boundary:
        raise MessageError(Code.MIME_INCONSISTENCY, "the multipart Content-Type has no boundary")
    parts = mime.split(wire.body, boundary)
    start = mime.bare_id(content_type.parameters.get("start", ""))
    root = next((part for part in parts if not start or part.content_id == start), None)
    if root is None:
        detail = f"no part is named by start={start!r}" if start else "the multipart has no part"
        raise MessageError(Code.MIME_INCONSISTENCY, detail)
    return root, [part for part in parts if part is not root]


def read_envelope(root: Part) -> xml.Element:
    charset = root.content_type.parameters.get("charset")
    if charset and not codec_named(charset):
        raise MessageError(Code.MIME_INCONSISTENCY, f"unknown charset {charset!r}")
    return xml.parse(root.content.read(), charset)
