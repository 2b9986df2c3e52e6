"""Decryption of whatever a message has encrypted."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.keywrap import InvalidUnwrap, aes_key_unwrap
from lxml import etree

from as4cert.ebms import limits, xml
from as4cert.ebms.blob import Blob
from as4cert.ebms.codes import MessageError
from as4cert.ebms.message import Message
from as4cert.ebms.mime import Part, split_headers
from as4cert.ebms.xml import Element
from as4cert.wss import algorithms as alg
from as4cert.wss.agreement import Slip, agree
from as4cert.wss.ciphers import GCM_IV, GCM_TAG, decrypt_content, undecryptable
from as4cert.wss.credential import Credential
from as4cert.wss.encrypt import rsa_padding
from as4cert.wss.security import fresh_id, from_base64, ids_of, in_security
from as4cert.wss.tokens import Token, read_reference

_ENCRYPTED_DATA = xml.qname("xenc:EncryptedData")
_INSIDE_PAYLOAD = "boolean(../ancestor::*[local-name()='Body'])"


@dataclass(frozen=True)
class Reading:
    """How to read the things that the standards fix and products get wrong."""

    iv_size: int = GCM_IV
    slip: Slip | None = None
    tag_size: int = GCM_TAG


@dataclass
class Decryption:
    message: Message
    """A copy in the clear."""
    keys: list[bytes] = field(default_factory=list, repr=False)
    parts: list[Part] = field(default_factory=list)
    """The attachments of `message` that were encrypted."""
    elements: list[str] = field(default_factory=list)
    """The local names of the elements whose content was encrypted."""


def decrypt(
    message: Message,
    credentials: Sequence[Credential],
    reading: Reading = Reading(),
) -> Decryption:
    result = Decryption(message.copy())
    clear = result.message
    found = encrypted_data(clear)
    if len(found) > limits.PARTS + 2:
        raise undecryptable(f"the message has more than {limits.PARTS} encrypted parts")
    keys: dict[Element, bytes] = {}
    plaintexts: dict[str, bytes] = {}
    for data in found:
        holder = _encrypted_key_of(clear, data)
        if holder not in keys:
            keys[holder] = _unwrap(clear, holder, credentials, reading)
        plaintexts |= _decrypt_data(result, data, keys[holder], reading)
    result.keys = list(keys.values())
    if plaintexts:
        result.message = Message(_splice(clear.envelope, plaintexts), clear.attachments, clear.root)
    return result


def encrypted_data(message: Message) -> list[Element]:
    """What WS-Security encrypted. A payload's own XML Encryption is the application's affair."""
    listed = {e.get("URI") for e in in_security(message, ".//xenc:DataReference")}
    return [
        data
        for data in message.envelope.iter(_ENCRYPTED_DATA)
        if next(data.iterancestors(_ENCRYPTED_DATA), None) is None
        and (_urls(data) & listed or not data.xpath(_INSIDE_PAYLOAD))
    ]


def _urls(element: Element) -> set[str]:
    return {f"#{value}" for value in ids_of(element)}


def recipient_of(message: Message, encrypted_key: Element, known: Sequence[Credential]) -> Token:
    key_info = xml.find(encrypted_key, "ds:KeyInfo/xenc:AgreementMethod/xenc:RecipientKeyInfo")
    if key_info is None:
        key_info = xml.find(encrypted_key, "ds:KeyInfo")
    return read_reference(message, key_info, [credential.chain for credential in known])


def _encrypted_key_of(message: Message, data: Element) -> Element:
    if (inline := xml.find(data, "ds:KeyInfo/xenc:EncryptedKey")) is not None:
        return inline
    named = xml.attribute_at(data, "ds:KeyInfo//wsse:Reference", "URI")
    for key in in_security(message, "xenc:EncryptedKey"):
        listed = [e.get("URI") for e in xml.find_all(key, "xenc:ReferenceList/xenc:DataReference")]
        if named in _urls(key) or _urls(data).intersection(listed):
            return key
    raise undecryptable("an EncryptedData has no EncryptedKey")


def _unwrap(
    message: Message, encrypted_key: Element, credentials: Sequence[Credential], reading: Reading
) -> bytes:
    token = recipient_of(message, encrypted_key, credentials)
    own = next((c for c in credentials if token.chain[:1] == c.chain[:1]), None)
    if own is None:
        raise undecryptable(f"it is encrypted to another certificate (named by {token.form})")
    method = xml.find(encrypted_key, "xenc:EncryptionMethod")
    algorithm = xml.attribute_at(encrypted_key, "xenc:EncryptionMethod", "Algorithm") or ""
    agreement = xml.find(encrypted_key, "ds:KeyInfo/xenc:AgreementMethod")
    wrapped = from_base64(xml.text_at(encrypted_key, "xenc:CipherData/xenc:CipherValue")) or b""
    try:
        if agreement is not None:
            size = alg.WRAPPING_KEY_SIZES[algorithm]
            return aes_key_unwrap(agree(agreement, own.key, size, reading.slip), wrapped)
        if method is not None and isinstance(own.key, rsa.RSAPrivateKey):
            return own.key.decrypt(wrapped, rsa_padding(method))
        raise KeyError(algorithm)
    except KeyError as error:
        raise undecryptable(f"the key encryption {error} is unknown or does not fit") from error
    except (InvalidUnwrap, ValueError) as error:
        raise undecryptable("the content key cannot be unwrapped") from error


def _decrypt_data(
    result: Decryption, data: Element, key: bytes, reading: Reading
) -> dict[str, bytes]:
    """Decrypt an attachment in place. XML is returned under a mark that is left in its place."""
    algorithm = xml.attribute_at(data, "xenc:EncryptionMethod", "Algorithm") or ""
    uri = xml.attribute_at(data, "xenc:CipherData/xenc:CipherReference", "URI")
    sizes = reading.iv_size, reading.tag_size
    if uri is None:
        ciphertext = from_base64(xml.text_at(data, "xenc:CipherData/xenc:CipherValue")) or b""
        plain = decrypt_content(Blob(ciphertext), algorithm, key, *sizes).read()
        parent = data.getparent()
        assert parent is not None
        result.elements.append(xml.local_name(parent))
        mark = fresh_id("plaintext")
        # WS-Security 9.3: the header block takes the place of its wrapper.
        replaced = parent if parent.tag == xml.qname("wsse11:EncryptedHeader") else data
        replaced.tail = mark + (replaced.tail or "")
        xml.remove(replaced)
        return {mark: plain}
    part = result.message.attachment(uri)
    if part is None:
        raise undecryptable(f"the encrypted part {uri} is missing")
    part.content = decrypt_content(part.content, algorithm, key, *sizes)
    part.set_header("Content-Type", data.get("MimeType") or part.header("Content-Type"))
    if data.get("Type", "").strip() == alg.SWA + "Attachment-Complete":
        _restore_headers(part)
    result.parts.append(part)
    xml.remove(data)
    return {}


def _restore_headers(part: Part) -> None:
    """SwA profile 5.5.3: the part's own headers were encrypted along with its content."""
    headers, part.content = split_headers(part.content)
    for name, value in headers:
        part.set_header(name, value)


def _splice(envelope: Element, plaintexts: dict[str, bytes]) -> Element:
    """Parse the plaintext where it stood, so that its prefixes stay as they were signed."""
    text = etree.tostring(envelope, encoding="UTF-8")
    for mark, plain in plaintexts.items():
        text = text.replace(
            mark.encode(), re.sub(rb"\A(\xef\xbb\xbf)?(<\?xml\s.*?\?>)?", b"", plain)
        )
    try:
        return xml.parse(text)
    except MessageError as error:
        raise undecryptable(f"the decrypted content is not XML: {error}") from error
