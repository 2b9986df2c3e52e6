"""Payloads as the application sees them, and their place in a message."""

from dataclasses import dataclass, field
from pathlib import Path

from lxml import etree

from as4cert.ebms import limits, xml
from as4cert.ebms.blob import Blob
from as4cert.ebms.codes import Code, MessageError
from as4cert.ebms.compression import GZIP, compress, decompress
from as4cert.ebms.header import PartInfo, new_id
from as4cert.ebms.message import Message
from as4cert.ebms.mime import ContentType, Part, is_cid


@dataclass(frozen=True)
class Payload:
    content: Blob
    mime_type: str = "application/octet-stream"
    properties: dict[str, str] = field(default_factory=dict)
    file_name: str | None = None
    content_id: str = field(default_factory=new_id)
    schema: dict[str, str] | None = None

    @property
    def is_xml(self) -> bool:
        return is_xml_type(self.mime_type)


def is_xml_type(content_type: str) -> bool:
    return ContentType.parse(content_type).media_type.endswith(("/xml", "+xml"))


def attach(payload: Payload, *, compressed: bool) -> tuple[PartInfo, Part]:
    properties = {"MimeType": payload.mime_type}
    if compressed:
        properties["CompressionType"] = GZIP
        if payload.is_xml:
            properties["CharacterSet"] = "utf-8"
    headers = [
        ("Content-Type", GZIP if compressed else payload.mime_type),
        ("Content-Transfer-Encoding", "binary"),
        ("Content-ID", f"<{payload.content_id}>"),
    ]
    if payload.file_name:
        name = "".join(c for c in payload.file_name if c.isprintable() and c not in '"\\')
        headers.append(("Content-Disposition", f'attachment; filename="{name}"'))
    part = Part(headers, compress(payload.content) if compressed else payload.content)
    return PartInfo(
        f"cid:{payload.content_id}", properties | payload.properties, payload.schema
    ), part


def extract(message: Message, folder: Path | None = None) -> list[Payload]:
    """The payloads of a decrypted user message, decompressed. See `Blob.collect` for `folder`."""
    user = message.user_message
    infos = user.parts if user else ()
    if len(infos) > limits.PARTS + 1:
        raise MessageError(Code.OTHER, f"the message names more than {limits.PARTS} payloads")
    payloads, room = [], limits.DECOMPRESSED_SIZE
    for info in infos:
        payloads.append(_payload(message, info, room, folder))
        room -= payloads[-1].content.size
        if room < 0:
            detail = f"the payloads add up to more than {limits.DECOMPRESSED_SIZE} bytes"
            raise MessageError(Code.OTHER, detail)
    return payloads


def _payload(message: Message, info: PartInfo, room: int, folder: Path | None) -> Payload:
    if not info.href or info.href.startswith("#"):
        return Payload(_from_body(message, info.href), "application/xml", info.properties)
    if not is_cid(info.href):
        raise MessageError(Code.EXTERNAL_PAYLOAD_ERROR, f"{info.href} lies outside the message")
    part = message.attachment(info.href)
    if part is None:
        raise MessageError(Code.EXTERNAL_PAYLOAD_ERROR, f"no MIME part is named {info.href}")
    compression = info.properties.get("CompressionType")
    if compression not in (None, GZIP):
        raise MessageError(Code.DECOMPRESSION_FAILURE, f"unknown CompressionType {compression}")
    return Payload(
        decompress(part.content, room, folder) if compression else part.content,
        info.properties.get("MimeType", part.content_type.media_type),
        info.properties,
        ContentType.parse(part.header("Content-Disposition")).parameters.get("filename"),
        part.content_id,
    )


def _from_body(message: Message, href: str | None) -> Blob:
    found = xml.children(message.body)
    if href:
        path = "descendant-or-self::*[@*[local-name()='id' or local-name()='Id']=$id]"
        named = message.body.xpath(path, id=href[1:])
        if not named:
            raise MessageError(Code.EXTERNAL_PAYLOAD_ERROR, f"the SOAP body has no {href}")
        found = found if named[0] is message.body else named[:1]
    return Blob(*(etree.tostring(e, encoding="UTF-8", with_tail=False) for e in found))
