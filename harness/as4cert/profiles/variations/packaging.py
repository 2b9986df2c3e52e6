"""Variations of the payloads, the MIME package and the envelope's encoding."""

import os
from dataclasses import replace
from typing import Any
from urllib.parse import quote

from lxml import etree

from as4cert.ebms import xml
from as4cert.ebms.blob import Blob
from as4cert.ebms.compression import GZIP, compress
from as4cert.ebms.header import new_id
from as4cert.ebms.message import Message
from as4cert.ebms.packaging import Wire
from as4cert.ebms.payload import Payload
from as4cert.profiles.draft import Draft
from as4cert.profiles.variations.edits import each, for_each, set_part_header, sets
from as4cert.profiles.variations.table import variation
from as4cert.wss.sign import seal


def _package(draft: Draft, **changes: Any) -> None:
    draft.packaging = replace(draft.packaging, **changes)


def _payloads(draft: Draft, **changes: Any) -> None:
    draft.payloads = [replace(payload, **changes) for payload in draft.payloads]


variation('its encoding is "<value>"')(sets(_package, "encoding"))
variation('its multipart type parameter is "<value>"')(sets(_package, "type_parameter"))
variation('its file name is "<value>"')(sets(_payloads, "file_name"))
variation("it starts with a byte order mark")(lambda draft: _package(draft, byte_order_mark=True))
variation("it has no start parameter")(lambda draft: _package(draft, start_parameter=False))
variation("it has a line break before its first boundary")(lambda d: _package(d, preamble=b"\r\n"))
variation("it has no file name")(lambda draft: _payloads(draft, file_name=None))
variation("it has no part properties of its market")(lambda draft: _payloads(draft, properties={}))
variation("it is not compressed")(lambda draft: setattr(draft, "compressed", False))
variation("it is compressed")(lambda draft: setattr(draft, "compressed", True))


@variation('its SOAP version is "<version>"', version=("1.1", "1.2"))
def _soap_version(draft: Draft, version: str) -> None:
    draft.soap = {"1.1": xml.SOAP11, "1.2": xml.SOAP12}[version]


@variation("it has a charset on its multipart header")
def _multipart_charset(draft: Draft) -> None:
    _package(draft, more_parameters="; charset=UTF-8")


@variation("it is plain SOAP")
def _plain_soap(draft: Draft) -> None:
    draft.payloads = []
    _package(draft, always_multipart=False)


@variation("it is a multipart with the envelope alone")
def _single_part(draft: Draft) -> None:
    draft.payloads = []
    _package(draft, always_multipart=True)


@variation('it has the MIME header "<value>"')
def _further_header(draft: Draft, line: str) -> None:
    name, _, value = line.partition(": ")
    _package(draft, root_headers=((name, value),))
    set_part_header(draft, "built", name, value)


@variation('its attachment Content-Type is "<value>"')
def _attachment_type(draft: Draft, value: str) -> None:
    set_part_header(draft, "secured", "Content-Type", value)


@variation('it has the part property "<value>"')
def _part_property(draft: Draft, pairs: str) -> None:
    more = dict(pair.split("=") for pair in pairs.split("; "))
    draft.payloads = [replace(p, properties=p.properties | more) for p in draft.payloads]


@variation('its CompressionType is "<value>"')
def _compression_type(draft: Draft, value: str) -> None:
    _part_property(draft, f"CompressionType={value}")


@variation('it lacks the part property "<value>"')
def _missing_property(draft: Draft, name: str) -> None:
    path = f"eb:PartProperties/eb:Property[@name='{name}']"
    for_each(draft, "built", path, xml.remove)


@variation(
    'its payload is "<form>"',
    form=("plain text", "an XML document", "arbitrary bytes", "a gzip file"),
)
def _payload(draft: Draft, form: str) -> None:
    """Keeps the content that was there, so that its marker can still be found."""
    payload = draft.payloads[0] if draft.payloads else Payload(Blob(new_id().encode()))
    content = payload.content.read()
    if form == "an XML document":
        root = etree.Element("{urn:example:as4cert}note")
        root.text = content.decode("latin-1")
        text = etree.tostring(root, encoding="UTF-8", xml_declaration=True)
        payload = Payload(Blob(text), "application/xml")
    elif form == "arbitrary bytes":
        noise = b"\r\n--\n\r\0" + bytes(range(256)) + os.urandom(4096) + b"\r\n"
        payload = replace(payload, content=Blob(content, noise))
    elif form == "a gzip file":
        payload = replace(payload, content=compress(payload.content), mime_type=GZIP)
    draft.payloads = [payload]


@variation("it has a payload that is marked as gzip and is not", at="built")
def _not_gzip(message: Message) -> None:
    for part in message.attachments:
        part.content = Blob(b"This is not gzip. ", part.content.read(64))


@variation("it has content in its SOAP body", at="built")
def _body_content(message: Message) -> None:
    etree.SubElement(message.body, "{urn:example:as4cert}note").text = "in the body"


@variation("it has spaces in its Content-IDs", at="built")
def _spaces_in_ids(message: Message) -> None:
    for info, part in zip(each(message, "eb:PartInfo"), message.attachments, strict=False):
        part.set_header("Content-ID", f"<part of {part.content_id}>")
        info.set("href", f"cid:{part.content_id}")


@variation("it writes %40 for the @ in its cid: URLs")
def _escaped_urls(draft: Draft) -> None:
    def escape(elements: list[xml.Element], name: str) -> None:
        for element in elements:
            if element.get(name, "").startswith("cid:"):
                element.set(name, "cid:" + quote(element.get(name, "")[4:], safe="%"))

    def escape_signed(message: Message) -> None:
        escape(each(message, "ds:SignedInfo/ds:Reference"), "URI")
        assert draft.signer
        seal(each(message, "ds:Signature")[0], draft.signer, draft.signing)

    draft.edits["built"].append(lambda message: escape(each(message, "eb:PartInfo"), "href"))
    draft.edits["signed"].append(escape_signed)
    draft.edits["secured"].append(lambda m: escape(each(m, "xenc:CipherReference"), "URI"))


def _relabel(draft: Draft, old: str, new: str) -> None:
    def edit(wire: Wire) -> Wire:
        return replace(wire, content_type=wire.content_type.replace(old, new))

    draft.wire_edits.append(edit)


@variation("it announces a MIME boundary that its body does not use")
def _wrong_boundary(draft: Draft) -> None:
    _relabel(draft, 'boundary="', 'boundary="x')


@variation("it names a start part that does not exist")
def _wrong_start(draft: Draft) -> None:
    _relabel(draft, 'start="<', 'start="<x')
