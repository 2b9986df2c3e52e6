"""The SOAP envelope and the MIME labels of the product's messages, as subjects of claims."""

from collections.abc import Callable, Iterable

from as4cert.ebms import xml
from as4cert.ebms.charsets import codec_named
from as4cert.ebms.header import Unit
from as4cert.ebms.mime import ContentType, Part
from as4cert.tester.outcomes import NotExercised
from as4cert.tester.received import Received
from as4cert.transport.http import Response

from .packaging import part_infos

_UNKNOWN_TO_PYTHON = {"iso-10646-ucs-2": "utf-16", "iso-10646-ucs-4": "utf-32"}
_COMPARED = 1 << 20


def _root(received: Received) -> Part:
    root, capture = received.message.root, received.capture
    if root is None or (capture and (capture.oddities or not capture.labelled)):
        raise NotExercised("The file was not saved as it was sent", "")
    return root


def _media_type(received: Received) -> list[str]:
    header = _root(received).header("Content-Type")
    return [ContentType.parse(header).media_type if header else "none"]


def _codec(label: str) -> str | None:
    """Without the byte order, which a label may leave to the first bytes."""
    codec = codec_named(_UNKNOWN_TO_PYTHON.get(label.lower(), label))
    return codec and codec.removesuffix("-le").removesuffix("-be")


def _label_faults(label: str, content: bytes) -> Iterable[str]:
    declared = xml.declared_encoding(content)
    if (codec := _codec(label)) is None:
        yield f"{label} is unknown"
    elif declared and _codec(declared) != codec:
        yield f"{label}, while the XML declaration has {declared}"
    elif (b"\0" in content[:4]) != codec.startswith(("utf-16", "utf-32")):
        yield f"{label}, for bytes that begin {content[:4].hex(' ')}"


def _envelope_labels(received: Received) -> Iterable[str]:
    root = _root(received)
    content = root.content.read(_COMPARED)
    label = root.content_type.parameters.get("charset") or xml.declared_encoding(content)
    return _label_faults(label, content) if label else ()


def _character_sets(received: Received) -> Iterable[str]:
    if not any("CompressionType" in info.properties for info in part_infos(received)):
        return
    _ = received.clear
    for payload in (p for p in received.payloads if p.is_xml and "CompressionType" in p.properties):
        label = payload.properties.get("CharacterSet")
        yield from _label_faults(label, payload.content.read(_COMPARED)) if label else ["none"]


def _unnamed_attachments(received: Received) -> list[str]:
    hrefs = [info.href or "" for info in part_infos(received)]
    return [p.content_id for p in received.message.attachments if not any(map(p.is_named, hrefs))]


def _unnamed_body(received: Received) -> list[str]:
    if any((info.href or "#").startswith("#") for info in received.header.parts):
        return []
    body = received.message.body
    if xml.find(body, "xenc:EncryptedData") is not None:  # an empty body may be encrypted too
        body = received.clear.body
    return [xml.local_name(child) for child in xml.children(body)]


def _unmarked_gzip(received: Received) -> list[str]:
    marked = [i.href or "" for i in part_infos(received) if "CompressionType" in i.properties]
    if all(any(map(part.is_named, marked)) for part in received.message.attachments):
        return []  # which needs no key to tell
    return [
        part.content_id
        for part in received.clear.attachments
        if part.content.read(2) == b"\x1f\x8b" and not any(map(part.is_named, marked))
    ]


def _nameless_dispositions(received: Received) -> list[str]:
    """RFC 2231 has further forms of the parameter, such as filename*0."""
    headers = filter(None, (p.header("Content-Disposition") for p in received.message.attachments))
    return [
        header
        for header in headers
        if not any(
            name.partition("*")[0] == "filename" and value
            for name, value in ContentType.parse(header).parameters.items()
        )
    ]


def _encrypted_types(received: Received) -> list[str]:
    part_infos(received)
    uris = received.values_at("xenc:CipherReference/@URI")
    parts = (part for part in received.message.attachments if any(map(part.is_named, uris)))
    return [
        part.content_type.media_type if part.header("Content-Type") else "none" for part in parts
    ]


def _children(received: Received) -> list[str]:
    message = received.message
    tags = (str(child.tag) for child in xml.children(message.envelope))
    return [", ".join(tag.removeprefix(f"{{{message.soap}}}") for tag in tags)]


READERS: dict[str, Callable[[Received], Iterable[str]]] = {
    "content of the envelope": _children,
    "media type of the envelope": _media_type,
    "charset that contradicts the envelope": _envelope_labels,
    "envelope with neither a message unit nor a SOAP Fault": lambda r: (
        [r.summary()] if r.parsed and not (r.has_fault or r.parsed.units(Unit)) else []
    ),
    "SOAP Fault or an ebMS error": lambda r: [r.summary()] if r.has_fault or r.errors else [],
    "status of a SOAP Fault": lambda r: (
        [str(r.http.status)] if r.has_fault and isinstance(r.http, Response) else []
    ),
    "attachment that no PartInfo names": _unnamed_attachments,
    "content of the SOAP body that no PartInfo names": _unnamed_body,
    "gzip part without a CompressionType": _unmarked_gzip,
    "missing or wrong CharacterSet of a compressed XML part": _character_sets,
    "Content-Disposition without a file name": _nameless_dispositions,
    "Content-Type of an encrypted attachment": _encrypted_types,
}
PATHS = {
    "eb:Messaging without a message unit": "eb:Messaging[not(eb:UserMessage | eb:SignalMessage)]",
    "message unit of a known kind": (
        "eb:Messaging/*[self::eb:UserMessage"
        " or self::eb:SignalMessage[eb:Error or eb:PullRequest or eb:Receipt]]"
    ),
    "Body in the envelope": "*[local-name()='Body'][not(parent::*/parent::*)]",
    "signal that is not exactly one of a pull request, a receipt and an error": (
        "eb:SignalMessage[count(eb:PullRequest | eb:Receipt | eb:Error[1]) != 1]"
    ),
    "PartyId with the type of another one of its party": (
        "eb:PartyId[@type = preceding-sibling::eb:PartyId/@type]"
    ),
    "SOAP 1.2 Fault without a code, or without a reason in a named language": (
        "S12:Body/S12:Fault[not(S12:Code/S12:Value) or not(S12:Reason/S12:Text)"
        " or S12:Reason/S12:Text[not(@xml:lang)]]"
    ),
}
