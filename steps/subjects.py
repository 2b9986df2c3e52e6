"""What a step can name in a message, where a short path cannot say it."""

import re
from collections.abc import Callable, Iterable
from copy import deepcopy
from urllib.parse import unquote

from asn1crypto import keys
from cryptography.hazmat.primitives.asymmetric import ec

from as4cert.ebms import xml
from as4cert.ebms.codes import MessageError
from as4cert.ebms.compression import decompress
from as4cert.ebms.mime import ContentType, is_cid
from as4cert.ebms.schema import header_faults
from as4cert.tester.outcomes import NotExercised
from as4cert.tester.received import Received
from as4cert.transport.http import Request, Response
from as4cert.wss.agreement import point_form
from as4cert.wss.algorithms import CURVES
from as4cert.wss.security import from_base64

from .packaging import part_infos
from .security import decryption_of, digested_form, ephemeral_keys, token_type, wrong_ski

_BODY = "*[local-name()='Body'][parent::*[local-name()='Envelope']]"
_CID = "ds:Reference[starts-with(@URI, 'cid:')]"
_FIRST_PART = "eb:PartInfo[1]/eb:PartProperties/eb:Property"
_COMPRESSION = "eb:PartProperties/eb:Property[@name='CompressionType']"
PATHS = {
    "element in the SOAP body": f"{_BODY}/*",
    "unencrypted element in the SOAP body": f"{_BODY}/*[not(self::xenc:EncryptedData)]",
    "SOAP mustUnderstand attribute of eb:Messaging": (
        "eb:Messaging/@*[local-name()='mustUnderstand'][namespace-uri()=namespace-uri(/*)]"
    ),
    "PartyId, Service or AgreementRef without a type": (
        "*[self::eb:PartyId or self::eb:Service or self::eb:AgreementRef][not(@type)]"
    ),
    "error without an errorCode or a severity": "eb:Error[not(@errorCode) or not(@severity)]",
    "receipt with an element beside its NonRepudiationInformation": (
        "eb:Receipt[ebbp:NonRepudiationInformation][count(*) > 1]"
    ),
    "receipt without a RefToMessageId": (
        "eb:SignalMessage[eb:Receipt][not(normalize-space(eb:MessageInfo/eb:RefToMessageId))]"
    ),
    "receipt whose NonRepudiationInformation is not one ds:Reference for each part": (
        "eb:Receipt[ebbp:NonRepudiationInformation[not(*) or *[count(*) != 1"
        " or not(self::ebbp:MessagePartNRInformation/ds:Reference)]]]"
    ),
    "element of a reliable-messaging protocol": (
        "*[contains(namespace-uri(), 'wsrm') or contains(namespace-uri(), '/ws/2005/02/rm')]"
    ),
    "attachment reference without a transform": f"{_CID}[not(ds:Transforms/ds:Transform)]",
    "transform of an attachment reference": f"{_CID}/ds:Transforms/ds:Transform/@Algorithm",
    "first transform of an attachment reference": f"{_CID}//ds:Transform[1]/@Algorithm",
    "payload outside the attachments while nothing is encrypted": (
        "eb:PartInfo[not(starts-with(@href,'cid:'))][not(//xenc:EncryptedData)]"
    ),
    "EncryptedData that refers to no attachment": (
        "xenc:EncryptedData[not(xenc:CipherData/xenc:CipherReference)]"
    ),
    "EncryptedData in the Security header that refers to no key": (
        "wsse:Security/xenc:EncryptedData"
        "[not(ds:KeyInfo/wsse:SecurityTokenReference/wsse:Reference)]"
    ),
    "EncryptedData that no EncryptedKey lists": (
        "xenc:EncryptedData[not(concat('#', @*[local-name()='Id'])"
        " = ../xenc:EncryptedKey/xenc:ReferenceList/xenc:DataReference/@URI)]"
    ),
    "EncryptedData that names no EncryptedKey": (
        "xenc:EncryptedData[not(substring(ds:KeyInfo//wsse:Reference/@URI, 2)"
        " = ../xenc:EncryptedKey/@*[local-name()='Id'])]"
    ),
    "X509Data outside a SecurityTokenReference": (
        "ds:X509Data[not(ancestor::wsse:SecurityTokenReference)]"
    ),
    "PartInfo that points into the envelope": "eb:PartInfo[not(@href) or starts-with(@href, '#')]",
    "CompressionType of a part": _COMPRESSION,
    "compressed part without a MimeType": (
        f"{_COMPRESSION}[not(normalize-space(../eb:Property[@name='MimeType']))]"
    ),
    "single PartInfo": "eb:PayloadInfo[count(eb:PartInfo) = 1]",
    "CompressionType of the first part": f"{_FIRST_PART}[@name='CompressionType']",
    "MimeType of the first part": f"{_FIRST_PART}[@name='MimeType']",
    "Type of an encrypted attachment": "xenc:EncryptedData[.//xenc:CipherReference]/@Type",
    "DigestMethod of a key wrap": (
        "xenc:EncryptionMethod[contains(@Algorithm, '#kw-')]/ds:DigestMethod"
    ),
}


def compressed(received: Received) -> list[str]:
    """The payloads that are marked as compressed, or are gzip."""
    clear = received.opened[0].message if received.opened else received.message
    gzip = [part.content_id for part in clear.attachments if part.content.read(2) == b"\x1f\x8b"]
    return _marked_compressed(received) or gzip


def _marked_compressed(received: Received) -> list[str]:
    parts = received.user_message.parts if received.user_message else ()
    return [part.href or "the SOAP body" for part in parts if "CompressionType" in part.properties]


def _hrefs(received: Received) -> list[str]:
    return [info.href or "" for info in part_infos(received)]


def _unencrypted(received: Received) -> list[str]:
    message, _ = received.message, part_infos(received)
    uris = [e.get("URI", "") for e in xml.find_all(message.envelope, ".//xenc:CipherReference")]
    return [part.content_id for part in message.attachments if not any(map(part.is_named, uris))]


def _file_names(received: Received) -> Iterable[str]:
    headers = (part.header("Content-Disposition") for part in received.message.attachments)
    return filter(None, (ContentType.parse(h).parameters.get("filename") for h in headers))


def _place(received: Received) -> list[str]:
    message = received.message
    places = {"the SOAP body": xml.children(message.body), "an attachment": message.attachments}
    return [place for place, held in places.items() if held]


def _content_keys(received: Received) -> Iterable[str]:
    path = ".//xenc:EncryptedData/xenc:EncryptionMethod"
    for method in xml.find_all(received.message.envelope, path):
        algorithm = method.get("Algorithm", "").strip()
        # XML Encryption names the key size in each identifier, but for Triple DES.
        size = re.search(r"\d{3}", algorithm.rpartition("#")[2])
        yield f"{size[0] if size else 0} bits are named by {algorithm}"


def _off_curve(received: Received) -> Iterable[str]:
    for method, octets in ephemeral_keys(received):
        curve = CURVES.get(xml.attribute_at(method, ".//dsig11:NamedCurve", "URI") or "")
        if curve is None:
            remedy = "See the rule on the curve."
            raise NotExercised("The ephemeral key names no known curve", remedy)
        try:
            ec.EllipticCurvePublicKey.from_encoded_point(curve, octets)
        except ValueError:
            yield f"{octets.hex()[:16]}... is not on {curve.name}"


def _compressed_forms(received: Received) -> Iterable[str]:
    for info in part_infos(received):
        part = received.clear.attachment(info.href or "")
        if part and "CompressionType" in info.properties:
            try:
                decompress(part.content)
                yield "gzip"
            except MessageError as error:
                yield str(error)


def _compressed_types(received: Received) -> Iterable[str]:
    """Encryption moves the type of a part into its EncryptedData, where it is optional."""
    encrypted = xml.find_all(received.message.envelope, ".//xenc:EncryptedData")
    types = {
        unquote(xml.attribute_at(data, ".//xenc:CipherReference", "URI") or ""): data.get(
            "MimeType"
        )
        for data in encrypted
    }
    for href in _marked_compressed(received):
        part = received.message.attachment(href)
        if found := types.get(unquote(href), part and part.content_type.media_type):
            yield ContentType.parse(found).media_type


def _header_states(received: Received) -> list[str]:
    blocks = received.message.header_blocks("eb:Messaging")
    if len(blocks) != 1:
        return [f"there are {len(blocks)}"]
    header = deepcopy(blocks[0])
    # AS4 5.1.8 asks for this copy in the receipt for an unsigned message, though the schema takes
    # only elements of other namespaces there.
    for copy in xml.find_all(header, ".//eb:Receipt/eb:UserMessage"):
        copy.clear()
        copy.tag = "{urn:example:as4cert}copy"
    return header_faults(header)[:3] or ["valid against the ebMS schema"]


def _key_oids(received: Received) -> Iterable[str]:
    for text in received.values_at("xenc:OriginatorKeyInfo/dsig11:DEREncodedKeyValue"):
        octets = from_base64(text) or b""
        try:
            yield keys.PublicKeyInfo.load(octets, strict=True)["algorithm"]["algorithm"].dotted
        except (ValueError, TypeError, KeyError):
            yield f"{len(octets)} bytes that are no key in DER"


def _http(received: Received) -> Request | Response:
    if received.http is None:
        raise NotExercised("The HTTP head of a saved message is not judged", "")
    return received.http


def _media_type(received: Received) -> list[str]:
    header = _http(received).header("Content-Type")
    return [ContentType.parse(header).media_type] if header else []


READERS: dict[str, Callable[[Received], Iterable[str]]] = {
    "HTTP method": lambda r: [h.method for h in [_http(r)] if isinstance(h, Request)],
    "status of the HTTP response": lambda r: [
        str(h.status) for h in [_http(r)] if isinstance(h, Response)
    ],
    "media type in the HTTP Content-Type": _media_type,
    "namespace of the envelope": lambda r: [r.message.soap],
    "place of the payload": _place,
    "eb:Messaging header": _header_states,
    "attachment": lambda r: (
        [info.href or "" for info in part_infos(r)] or [p.content_id for p in r.message.attachments]
    ),
    "compressed payload": compressed,
    "type of a compressed attachment": _compressed_types,
    "decrypted payload that is marked as compressed": _compressed_forms,
    "input of the attachments' digests": digested_form,
    "ValueType of the BinarySecurityToken that the signature refers to": token_type,
    "X509SKI other than the subject key identifier of the recipient's certificate": wrong_ski,
    "OID of the originator's key in DEREncodedKeyValue": _key_oids,
    "compressed payload outside the attachments": lambda r: (
        href for href in _marked_compressed(r) if not is_cid(href)
    ),
    "cid: URL of a PartInfo that names no MIME part": lambda r: (
        href for href in _hrefs(r) if not r.message.attachment(href)
    ),
    "MIME part that two payloads share": lambda r: (
        href for hrefs in [_hrefs(r)] for href in set(hrefs) if hrefs.count(href) > 1
    ),
    "payload whose Content-ID has white space": lambda r: (
        part.content_id
        for part in map(r.message.attachment, _hrefs(r))
        if part and len(part.content_id.split()) != 1
    ),
    "attachment's file name in Content-Disposition": _file_names,
    "attachment's Content-Type": lambda r: (
        p.content_type.media_type for p in r.message.attachments
    ),
    "decrypted attachment's Content-Type": lambda r: (
        p.content_type.media_type for p in r.clear.attachments
    ),
    "unencrypted attachment": _unencrypted,
    "form of the ephemeral key": lambda r: (point_form(key) for _, key in ephemeral_keys(r)),
    "ephemeral key outside the curve that it names": _off_curve,
    "obstacle to decrypting it with the tester's key": lambda r: (
        [] if r.opened else [str(r.undecryptable)]
    ),
    "content key": _content_keys,
    "IV that decrypts it": lambda r: [f"{8 * decryption_of(r)[1].iv_size} bits"],
    "tag that authenticates it": lambda r: [f"{8 * decryption_of(r)[1].tag_size} bits"],
    "part of the KDF output that unwraps its key": lambda r: [
        "the rightmost bits"
        if decryption_of(r)[1].slip == "rightmost bits"
        else "the leftmost bits"
    ],
}
