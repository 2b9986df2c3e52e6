"""Encryption of attachments and of the body's content (AS4 5.1.6, 5.1.7)."""

import os
from dataclasses import dataclass, field

from cryptography.hazmat.primitives.asymmetric import padding, rsa
from cryptography.hazmat.primitives.keywrap import aes_key_wrap
from lxml import etree

from as4cert.ebms import xml
from as4cert.ebms.blob import Blob
from as4cert.ebms.message import Message
from as4cert.ebms.mime import Part
from as4cert.ebms.xml import Element, add
from as4cert.errors import UsageError
from as4cert.wss import algorithms as alg
from as4cert.wss.agreement import Agreement, originate
from as4cert.wss.ciphers import GCM_IV, GCM_TAG, encrypt_content
from as4cert.wss.credential import Chain
from as4cert.wss.security import fresh_id, from_base64, security_block, to_base64
from as4cert.wss.tokens import Reference, write_reference


@dataclass(frozen=True)
class Encryption:
    content: str = alg.AES128_GCM
    key_encryption: str = alg.RSA_OAEP
    """An RSA key transport, or a key wrap under the key that `agreement` gives."""
    reference: Reference = Reference.X509V3
    oaep_digest: str | None = alg.SHA256
    oaep_mask: str | None = alg.MGF1_SHA256
    agreement: Agreement = field(default_factory=Agreement)
    covers: frozenset[str] = frozenset({"body", "attachments"})
    """An empty body is left as it is, unless "empty body" is named too."""
    content_key: bytes | None = field(default=None, repr=False)
    """None draws a fresh key, as it must be."""
    iv_size: int = GCM_IV
    tag_size: int = GCM_TAG


def encrypt(message: Message, recipient: Chain, encryption: Encryption) -> None:
    """Encrypt in place. A message with nothing to encrypt is left alone."""
    covers = encryption.covers
    parts = message.attachments if "attachments" in covers else []
    elements = [message.messaging] if "eb:Messaging" in covers else []
    if "empty body" in covers or ("body" in covers and len(message.body)):
        elements.append(message.body)
    if not parts and not elements:
        return
    key = encryption.content_key or os.urandom(alg.CONTENT_KEY_SIZES[encryption.content])
    encrypted_key, token = _encrypted_key(key, recipient, encryption)
    in_header = [_encrypt_part(part, key, encrypted_key, encryption) for part in parts]
    for element in elements:
        _encrypt_children(element, key, encrypted_key, encryption)
    # Each step goes before the earlier ones, so a receiver decrypts first and then verifies.
    security_block(message)[0:0] = [e for e in (token, encrypted_key, *in_header) if e is not None]


def rsa_padding(method: Element) -> padding.AsymmetricPadding:
    """The padding that an xenc:EncryptionMethod describes (XML Encryption 5.5)."""
    algorithm = method.get("Algorithm", "").strip()
    if algorithm == alg.RSA_1_5:
        return padding.PKCS1v15()
    if algorithm not in (alg.RSA_OAEP, alg.RSA_OAEP_MGF1P):
        raise KeyError(algorithm)
    digest = xml.attribute_at(method, "ds:DigestMethod", "Algorithm") or alg.SHA1
    mask = (
        xml.attribute_at(method, "xenc11:MGF", "Algorithm") if algorithm == alg.RSA_OAEP else None
    )
    label = from_base64(xml.text_at(method, "xenc:OAEPparams")) or None
    mask_digest = alg.MASKS[mask] if mask else alg.DIGESTS[alg.SHA1]
    return padding.OAEP(padding.MGF1(mask_digest), alg.DIGESTS[digest], label)


def _encrypted_key(
    key: bytes, recipient: Chain, encryption: Encryption
) -> tuple[Element, Element | None]:
    element = xml.new("xenc:EncryptedKey", None, {"Id": fresh_id("EK")})
    algorithm, public_key = encryption.key_encryption, recipient[0].public_key()
    method = add(element, "xenc:EncryptionMethod", None, {"Algorithm": algorithm})
    key_info = add(element, "ds:KeyInfo")
    if size := alg.WRAPPING_KEY_SIZES.get(algorithm):
        wrapping_key, key_info = originate(key_info, public_key, encryption.agreement, size)
        wrapped = aes_key_wrap(wrapping_key, key)
    elif isinstance(public_key, rsa.RSAPublicKey):
        if encryption.oaep_digest and algorithm != alg.RSA_1_5:
            add(method, "ds:DigestMethod", None, {"Algorithm": encryption.oaep_digest})
        if encryption.oaep_mask and algorithm == alg.RSA_OAEP:
            add(method, "xenc11:MGF", None, {"Algorithm": encryption.oaep_mask})
        wrapped = public_key.encrypt(key, rsa_padding(method))
    else:
        raise UsageError(f"{algorithm} needs an encryption certificate with an RSA key")
    token = write_reference(key_info, encryption.reference, recipient)
    add(add(element, "xenc:CipherData"), "xenc:CipherValue", to_base64(wrapped))
    add(element, "xenc:ReferenceList")
    return element, token


def _encrypted_data(
    encrypted_key: Element, encryption: Encryption, kind: str, mime_type: str | None = None
) -> Element:
    data_id = fresh_id("ED")
    add(encrypted_key[-1], "xenc:DataReference", None, {"URI": f"#{data_id}"})
    data = xml.new("xenc:EncryptedData", None, {"Id": data_id, "MimeType": mime_type, "Type": kind})
    add(data, "xenc:EncryptionMethod", None, {"Algorithm": encryption.content})
    token_type: dict[str, str | None] = {"wsse11:TokenType": alg.WSS11 + "EncryptedKey"}
    pointer = add(add(data, "ds:KeyInfo"), "wsse:SecurityTokenReference", None, token_type)
    add(pointer, "wsse:Reference", None, {"URI": f"#{encrypted_key.get('Id')}"})
    add(data, "xenc:CipherData")
    return data


def _encrypt_part(
    part: Part, key: bytes, encrypted_key: Element, encryption: Encryption
) -> Element:
    kind = alg.SWA + "Attachment-Content-Only"
    data = _encrypted_data(encrypted_key, encryption, kind, part.header("Content-Type"))
    reference = add(data[-1], "xenc:CipherReference", None, {"URI": f"cid:{part.content_id}"})
    transform: dict[str, str | None] = {"Algorithm": alg.SWA + "Attachment-Ciphertext-Transform"}
    add(add(reference, "xenc:Transforms"), "ds:Transform", None, transform)
    part.content = encrypt_content(
        part.content, encryption.content, key, encryption.iv_size, encryption.tag_size
    )
    part.set_header("Content-Type", "application/octet-stream")
    return data


def _encrypt_children(
    element: Element, key: bytes, encrypted_key: Element, encryption: Encryption
) -> None:
    plain = Blob(*(etree.tostring(child, encoding="UTF-8") for child in element))
    data = _encrypted_data(encrypted_key, encryption, alg.XENC + "Content")
    ciphertext = encrypt_content(
        plain, encryption.content, key, encryption.iv_size, encryption.tag_size
    )
    add(data[-1], "xenc:CipherValue", to_base64(ciphertext.read()))
    element[:] = [data]
