"""The structure of the product's wsse:Security header, as subjects of claims."""

from collections import Counter
from collections.abc import Callable, Iterable

from as4cert.ebms import xml
from as4cert.tester.received import Received
from as4cert.wss.security import ids_within, in_security, index_ids, security_blocks

_POINTERS = ("wsse:Reference", "xenc:DataReference", "ds:SignedInfo/ds:Reference")
_TYPED = ("wsse:BinarySecurityToken", "wsse:KeyIdentifier")
_WITH_ALGORITHM = (
    *("ds:CanonicalizationMethod", "ds:SignatureMethod", "ds:DigestMethod", "ds:Transform"),
    *("xenc:EncryptionMethod", "xenc:AgreementMethod", "xenc11:MGF", "xenc11:KeyDerivationMethod"),
)
_REQUIRED = {
    "ds:Signature": ("ds:SignedInfo", "ds:SignatureValue", "ds:KeyInfo"),
    "ds:SignedInfo": ("ds:CanonicalizationMethod", "ds:SignatureMethod", "ds:Reference"),
    "ds:Reference": ("ds:DigestMethod", "ds:DigestValue"),
    "ds:Transforms": ("ds:Transform",),
    "ds:KeyInfo": ("*",),
    "wsse:SecurityTokenReference": ("*",),
    "wsse:Reference": ("@URI",),
    "xenc:EncryptedKey": ("xenc:EncryptionMethod", "xenc:CipherData"),
    "xenc:EncryptedData": ("xenc:EncryptionMethod", "xenc:CipherData"),
    "xenc:CipherData": ("*",),
    "xenc:CipherReference": ("@URI",),
    "xenc:DataReference": ("@URI",),
    **dict.fromkeys(_WITH_ALGORITHM, ("@Algorithm",)),
}
"""By the schemas of XML Signature and XML Encryption, and by what WS-Security adds to them."""


def _missing_within(roots: Iterable[xml.Element]) -> Iterable[str]:
    for root in roots:
        for name, parts in _REQUIRED.items():
            for part in parts:
                if root.xpath(f"boolean(.//{name}[not({part})])", namespaces=xml.NAMESPACES):
                    yield f"{'the content' if part == '*' else part} of {name}"


def _second_headers(received: Received) -> list[str]:
    role = xml.qname("S12:role" if received.message.soap == xml.SOAP12 else "S11:actor")
    counts = Counter(block.get(role, "no role") for block in security_blocks(received.message))
    return [name for name, count in counts.items() if count > 1]


def _dangling(received: Received) -> list[str]:
    """What is signed may lie within what is encrypted, and then needs the key to be found."""
    message = received.message
    hides = xml.find(message.envelope, ".//xenc:EncryptedData/xenc:CipherData/xenc:CipherValue")
    paths, ids = _POINTERS if hides is None else _POINTERS[:2], index_ids(message)
    uris = (e.get("URI", "").strip() for path in paths for e in in_security(message, f".//{path}"))
    return [uri for uri in uris if uri.startswith("#") and uri[1:] not in ids]


def _attributes(name: str) -> Callable[[Received], Iterable[str]]:
    return lambda received: (
        element.get(name, "none").strip()
        for path in _TYPED
        for element in in_security(received.message, f".//{path}")
    )


def _references(received: Received) -> Iterable[tuple[xml.Element, xml.Element]]:
    """Each direct reference, with the token that it names."""
    ids = ids_within(security_blocks(received.message))
    for pointer in in_security(received.message, ".//wsse:SecurityTokenReference/wsse:Reference"):
        for token in ids.get(pointer.get("URI", "").strip().removeprefix("#"), [])[:1]:
            yield pointer, token


def _token_type(pointer: xml.Element) -> str:
    return str(pointer.xpath("normalize-space(../@wsse11:TokenType)", namespaces=xml.NAMESPACES))


def _mistyped(received: Received) -> Iterable[str]:
    for pointer, token in _references(received):
        if token.tag == xml.qname("wsse:BinarySecurityToken"):
            wanted, stated = token.get("ValueType", "").strip(), _token_type(pointer)
            if (found := pointer.get("ValueType", "none").strip()) != wanted:
                yield f"the ValueType {found}"
            # Only a reference to a single certificate may do without a TokenType.
            if stated != wanted and (stated or not wanted.endswith("#X509v3")):
                yield f"the TokenType {stated or 'none'}"


READERS: dict[str, Callable[[Received], Iterable[str]]] = {
    "role with two Security headers": _second_headers,
    "missing part of the Security header": lambda r: _missing_within(security_blocks(r.message)),
    "missing part of a receipt's references": lambda r: _missing_within(
        xml.find_all(r.message.envelope, ".//eb:Receipt/ebbp:NonRepudiationInformation")
    ),
    "reference of the Security header to an id that is not there": _dangling,
    "EncodingType of a token or key identifier": _attributes("EncodingType"),
    "ValueType of a token or key identifier": _attributes("ValueType"),
    "reference to a token that misstates its type": _mistyped,
    "TokenType of a reference to an EncryptedKey": lambda r: (
        _token_type(pointer) or "none"
        for pointer, token in _references(r)
        if token.tag == xml.qname("xenc:EncryptedKey")
    ),
}
_OF_ATTACHMENT = "wsse:Security/xenc:EncryptedData[xenc:CipherData/xenc:CipherReference]"
PATHS = {
    "signed reference without a transform": "ds:SignedInfo/ds:Reference[not(*/ds:Transform)]",
    "last transform of a signed reference": "ds:SignedInfo//ds:Transform[last()]/@Algorithm",
    "signature whose KeyInfo is not one SecurityTokenReference": (
        "wsse:Security/ds:Signature/ds:KeyInfo[count(*) > 1 or not(wsse:SecurityTokenReference)]"
    ),
    "encrypted attachment without a Type or a transform": (
        f"{_OF_ATTACHMENT}[not(@Type) or not(.//xenc:Transforms/ds:Transform)]"
    ),
    "encrypted content of an attachment without its MimeType": (
        f"{_OF_ATTACHMENT}[contains(@Type, 'Content-Only')][not(@MimeType)]"
    ),
    "EncryptedData that no ReferenceList names": (
        "wsse:Security/xenc:EncryptedData"
        "[not(concat('#', @*[local-name()='Id']) = ..//xenc:DataReference/@URI)]"
        "[not(ds:KeyInfo/xenc:EncryptedKey)]"
    ),
    "signed reference without a URI or a digest method": (
        "ds:SignedInfo/ds:Reference[not(@URI) or not(ds:DigestMethod/@Algorithm)]"
    ),
    "signed transform without an algorithm": "ds:SignedInfo//ds:Transform[not(@Algorithm)]",
    "token without a ValueType": "wsse:BinarySecurityToken[not(@ValueType)]",
    "ValueType of a token that a KeyInfo names": (
        "wsse:BinarySecurityToken[concat('#', @wsu:Id) = //ds:KeyInfo//wsse:Reference/@URI]"
        "/@ValueType"
    ),
    "reference to a token that is not in the message": (
        "wsse:Reference[starts-with(@URI, '#')][not(substring(@URI, 2) = //@*[local-name()='Id'])]"
    ),
    "reference to a token without a URI": "wsse:Reference[not(@URI)]",
    "empty SecurityTokenReference": "wsse:SecurityTokenReference[not(*)]",
    "EncryptedData that no DataReference names": (
        "xenc:EncryptedData"
        "[not(concat('#', @*[local-name()='Id']) = //wsse:Security//xenc:DataReference/@URI)]"
    ),
    "encrypted attachment without the ciphertext transform": (
        "xenc:CipherReference[starts-with(@URI, 'cid:')][not(*/ds:Transform/@Algorithm = "
        "'http://docs.oasis-open.org/wss/oasis-wss-SwAProfile-1.1#Attachment-Ciphertext-Transform')]"
    ),
    "encrypted attachment without a Type": (
        "xenc:EncryptedData[.//xenc:CipherReference][not(@Type)]"
    ),
    "Type of an encrypted body": "*[local-name()='Body']/xenc:EncryptedData/@Type",
    "token without an EncodingType": "wsse:BinarySecurityToken[not(@EncodingType)]",
    "reference that does not state the type of its token": (
        "wsse:Reference[not(@ValueType)][substring(@URI, 2) = //wsse:BinarySecurityToken/@wsu:Id]"
    ),
}
