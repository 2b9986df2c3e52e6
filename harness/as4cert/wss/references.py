"""Checking each ds:Reference against what it names."""

from dataclasses import dataclass
from enum import StrEnum

from lxml import etree

from as4cert.ebms import limits, xml
from as4cert.ebms.codes import MessageError
from as4cert.ebms.message import Message
from as4cert.ebms.mime import Part, is_cid
from as4cert.ebms.xml import Element
from as4cert.wss import algorithms as alg
from as4cert.wss.security import from_base64, index_ids
from as4cert.wss.transforms import (
    CANONICALIZATIONS,
    attachment_octets,
    canonicalize,
    digest,
    prefix_list,
    too_much_to_digest,
)

_TOKEN_REFERENCE = xml.qname("wsse:SecurityTokenReference")


class Status(StrEnum):
    MATCHES = "matches"
    DIFFERS = "does not match"
    AMBIGUOUS = "names more than one thing"
    MISSING = "is missing"
    ENCRYPTED = "is encrypted"
    UNSUPPORTED = "uses an algorithm that we do not have"

    @property
    def is_wrong(self) -> bool:
        return self in (Status.DIFFERS, Status.AMBIGUOUS)


@dataclass(frozen=True)
class Digest:
    """What a ds:Reference claims."""

    uri: str
    method: str
    value: bytes | None
    transforms: tuple[str, ...]

    @classmethod
    def read(cls, reference: Element) -> "Digest":
        transforms = xml.find_all(reference, "ds:Transforms/ds:Transform")
        return cls(
            reference.get("URI", "").strip(),
            xml.attribute_at(reference, "ds:DigestMethod", "Algorithm") or "",
            from_base64(xml.text_at(reference, "ds:DigestValue")),
            tuple(transform.get("Algorithm", "").strip() for transform in transforms),
        )


@dataclass(frozen=True)
class Checked:
    claim: Digest
    status: Status
    target: Element | Part | None = None

    @property
    def name(self) -> str:
        if self.target is None or isinstance(self.target, Part):
            return self.claim.uri
        return xml.local_name(self.target)

    def __str__(self) -> str:
        return f"{self.name} {self.status}"


class Resolver:
    def __init__(self, message: Message) -> None:
        self._message = message
        self._ids = index_ids(message)
        ciphertexts = xml.find_all(message.envelope, ".//xenc:CipherReference")
        self._encrypted = [element.get("URI", "") for element in ciphertexts]
        # Many references to one large part must not cost many passes over it.
        self._seen: dict[tuple[int, bytes], bytes] = {}
        self._canonicalized = 0

    def check(self, reference: Element) -> Checked:
        claim = Digest.read(reference)
        if claim.method not in alg.DIGESTS:
            return Checked(claim, Status.UNSUPPORTED)
        if is_cid(claim.uri):
            return self._attachment(claim)
        if claim.uri and not claim.uri.startswith("#"):
            return Checked(claim, Status.MISSING)
        found = self._ids.get(claim.uri[1:], []) if claim.uri else [self._message.envelope]
        if len(found) != 1:
            return Checked(claim, Status.AMBIGUOUS if found else Status.MISSING)
        return Checked(claim, self._element(reference, claim, found[0]), found[0])

    def _attachment(self, claim: Digest) -> Checked:
        try:
            part = self._message.attachment(claim.uri)
        except MessageError:
            return Checked(claim, Status.AMBIGUOUS)
        if part is None:
            return Checked(claim, Status.MISSING)
        if not set(claim.transforms) <= {alg.ATTACHMENT_CONTENT, alg.ATTACHMENT_COMPLETE}:
            return Checked(claim, Status.UNSUPPORTED, part)
        transform = claim.transforms[0] if claim.transforms else ""
        # Some products digest XML and text as sent. That binds the same content, so it counts.
        ways = (transform,) if transform == alg.ATTACHMENT_COMPLETE else (transform, "")
        if any(self._digest(part, claim.method, way) == claim.value for way in ways):
            return Checked(claim, Status.MATCHES, part)
        if any(part.is_named(uri) for uri in self._encrypted):
            return Checked(claim, Status.ENCRYPTED, part)
        return Checked(claim, Status.DIFFERS if part.complete else Status.MISSING, part)

    def _digest(self, part: Part, method: str, transform: str) -> bytes:
        key = id(part), (method + transform).encode()
        if key not in self._seen:
            octets = attachment_octets(part, transform) if transform else part.content.chunks()
            self._seen[key] = digest(method, octets)
        return self._seen[key]

    def _element(self, reference: Element, claim: Digest, target: Element) -> Status:
        if not set(claim.transforms) <= {*CANONICALIZATIONS, alg.ENVELOPED, alg.STR_TRANSFORM}:
            return Status.UNSUPPORTED
        # This transform digests a token in the target's place. On any other element it would
        # make that element look signed.
        if alg.STR_TRANSFORM in claim.transforms and target.tag != _TOKEN_REFERENCE:
            return Status.DIFFERS
        try:
            octets = self._octets(reference, claim, target)
        except etree.C14NError:  # a relative namespace name, for which C14N is not defined
            return Status.UNSUPPORTED
        if octets is None:
            return Status.MISSING
        self._canonicalized += len(octets)
        if self._canonicalized > limits.CANONICAL_SIZE:
            raise too_much_to_digest()
        if digest(claim.method, [octets]) == claim.value:
            return Status.MATCHES
        encrypted = xml.find(target, ".//xenc:EncryptedData") is not None
        return Status.ENCRYPTED if encrypted else Status.DIFFERS

    def _octets(self, reference: Element, claim: Digest, target: Element) -> bytes | None:
        prefixes = prefix_list(reference)
        if alg.STR_TRANSFORM in claim.transforms:
            return self._token(target, prefixes)
        if alg.ENVELOPED in claim.transforms:
            target = _without_signature(target, reference)
        algorithm = next((t for t in claim.transforms if t in CANONICALIZATIONS), alg.C14N)
        return canonicalize(target, algorithm, prefixes)

    def _token(self, pointer: Element, prefixes: list[str]) -> bytes | None:
        """WS-Security 8.3: the token itself is digested, with its default namespace spelt out."""
        uri = xml.attribute_at(pointer, "wsse:Reference", "URI") or ""
        tokens = self._ids.get(uri.removeprefix("#"), [])
        if len(tokens) != 1:
            return None
        octets = canonicalize(tokens[0], alg.EXC_C14N, [*prefixes, "#default"])
        return octets if tokens[0].nsmap.get(None) else octets.replace(b" ", b' xmlns="" ', 1)


def _without_signature(target: Element, reference: Element) -> Element:
    signature = next(reference.iterancestors(xml.qname("ds:Signature")))
    copy = xml.parse(etree.tostring(target.getroottree(), encoding="UTF-8"))
    twin = _twin(target, copy)
    xml.remove(_twin(signature, copy))
    return twin


def _twin(element: Element, root: Element) -> Element:
    """The element that stands in the same place under another root."""
    parent = element.getparent()
    return root if parent is None else _twin(parent, root)[parent.index(element)]
