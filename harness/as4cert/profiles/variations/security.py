"""Variations of the signature and the encryption."""

from copy import deepcopy
from dataclasses import replace
from typing import Any

from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.asymmetric.utils import encode_dss_signature

from as4cert.ebms import xml
from as4cert.ebms.blob import Blob
from as4cert.ebms.header import new_id
from as4cert.ebms.message import Message
from as4cert.ebms.payload import Payload
from as4cert.pki.recipe import generate_key
from as4cert.pki.validation import key_kind
from as4cert.profiles.draft import Draft
from as4cert.profiles.variations.edits import damage, each, for_each, sets, with_one_bit_flipped
from as4cert.profiles.variations.table import variation
from as4cert.wss.algorithms import SHA256
from as4cert.wss.security import from_base64, security_block, to_base64
from as4cert.wss.sign import seal
from as4cert.wss.tokens import Reference

_PARTS = {"eb:Messaging": "eb:Messaging", "the SOAP body": "body", "the attachments": "attachments"}


def _signing(draft: Draft, **changes: Any) -> None:
    draft.signing = replace(draft.signing, **changes)


def _encryption(draft: Draft, **changes: Any) -> None:
    draft.encryption = replace(draft.encryption, **changes)


def set_agreement(draft: Draft, **changes: Any) -> None:
    _encryption(draft, agreement=replace(draft.encryption.agreement, **changes))


def _decoded(element: xml.Element) -> bytes:
    return from_base64(element.text) or b""


variation('its signature algorithm is "<value>"')(sets(_signing, "algorithm"))
variation('its digest algorithm is "<value>"')(sets(_signing, "digest"))
variation('its signing token is "<form>"', form=Reference)(
    lambda draft, value: _signing(draft, reference=Reference(value))
)
variation('its attachment transform is "<value>"')(sets(_signing, "attachment_transform"))
variation('its PrefixList is "<value>"')(
    lambda draft, value: _signing(draft, prefixes=tuple(value.split()))
)
variation('its content encryption is "<value>"')(sets(_encryption, "content"))
variation('its key encryption is "<value>"')(sets(_encryption, "key_encryption"))
variation('its recipient reference is "<form>"', form=Reference)(
    lambda draft, value: _encryption(draft, reference=Reference(value))
)
variation('its IV size in bits is "<number>"')(
    lambda draft, value: _encryption(draft, iv_size=int(value) // 8)
)
variation('its tag size in bits is "<number>"')(
    lambda draft, value: _encryption(draft, tag_size=int(value) // 8)
)
variation('its key derivation is "<value>"')(sets(set_agreement, "derivation"))
variation('its key derivation digest is "<value>"')(sets(set_agreement, "digest"))
variation('its AlgorithmID is "<value>"')(
    lambda draft, value: set_agreement(draft, other_info=(value, "", ""))
)
variation('its ephemeral key form is "<value>"')(sets(set_agreement, "point_form"))
variation("it is not signed")(lambda draft: setattr(draft, "signer", None))
variation("it is not encrypted")(lambda draft: setattr(draft, "recipient", ()))
variation("it is encrypted before it is signed")(lambda d: setattr(d, "encrypt_first", True))


@variation('it has a signature that leaves out "<part>"', part=_PARTS)
def _unsigned_part(draft: Draft, name: str) -> None:
    _signing(draft, covers=draft.signing.covers - {_PARTS[name]})


@variation('it also encrypts "<part>"', part=_PARTS)
def _encrypted_part(draft: Draft, name: str) -> None:
    more = "empty body" if _PARTS[name] == "body" else _PARTS[name]
    _encryption(draft, covers=draft.encryption.covers | {more})


@variation('its wrapping key is "<value>"')
def _wrapping_key(draft: Draft, end: str) -> None:
    slips = {"the leftmost bits": None, "the rightmost bits": "rightmost bits"}
    set_agreement(draft, slip=slips[end.removesuffix(" of the KDF output")])


@variation('its key agreement is "<value>"')
def _agreement_label(draft: Draft, value: str) -> None:
    for_each(draft, "secured", "xenc:AgreementMethod", lambda e: e.set("Algorithm", value))


@variation("it has a shared secret that begins with a zero byte")
def _short_secret(draft: Draft) -> None:
    recipient = draft.recipient[0].public_key()
    while isinstance(recipient, ec.EllipticCurvePublicKey):
        ephemeral = ec.generate_private_key(recipient.curve)
        if ephemeral.exchange(ec.ECDH(), recipient)[0] == 0:
            return set_agreement(draft, ephemeral=ephemeral)
    return None


@variation("it has a signature whose r begins with a zero byte")
def _short_r(draft: Draft) -> None:
    def sign_until_short(message: Message) -> None:
        signature = each(message, "ds:Signature")[0]
        while draft.signer and isinstance(draft.signer.key, ec.EllipticCurvePrivateKey):
            if _decoded(signature[1])[0] == 0:
                break
            seal(signature, draft.signer, draft.signing)

    draft.edits["signed"].append(sign_until_short)


@variation("it is signed with a key that is not its certificate's")
def _other_key(draft: Draft) -> None:
    assert draft.signer
    draft.signer = replace(draft.signer, key=generate_key(key_kind(draft.signer.certificate)))


@variation("it has one encrypted payload and one in the clear")
def _last_in_clear(draft: Draft) -> None:
    draft.payloads.append(Payload(Blob(new_id().encode())))
    held = []
    draft.edits["signed"].append(lambda message: held.append(message.attachments.pop()))
    draft.edits["secured"].append(lambda message: message.attachments.extend(held))


@variation("it has a DER-encoded signature value", at="signed")
def _der_signature(message: Message) -> None:
    value = each(message, "ds:SignatureValue")[0]
    raw = _decoded(value)
    half = len(raw) // 2
    value.text = to_base64(encode_dss_signature(*map(int.from_bytes, (raw[:half], raw[half:]))))


@variation("it has a damaged signature value", at="signed")
def _damaged_signature(message: Message) -> None:
    damage(each(message, "ds:SignatureValue")[0])


@variation("it has twenty signatures, none of which verifies", at="signed")
def _many_damaged_signatures(message: Message) -> None:
    """A product that gives up on verifying them must not take the message for verified."""
    _damaged_signature(message)
    signature = each(message, "ds:Signature")[0]
    for _ in range(19):
        signature.addnext(deepcopy(signature))


@variation("it has a header that was changed after signing", at="signed")
def _changed_header(message: Message) -> None:
    timestamp = each(message, "eb:Timestamp")[0]
    text = timestamp.text or ""
    timestamp.text = text[:18] + ("1" if text[18] == "0" else "0") + text[19:]


@variation("it has a payload that was changed after signing", at="signed")
def _changed_payload(message: Message) -> None:
    # Byte 4 begins the gzip time stamp, so the part still inflates and only its digest is wrong.
    for part in message.attachments:
        part.content = with_one_bit_flipped(part.content, at=4)


@variation("it has its signed header moved aside and a forged one in its place", at="signed")
def _wrapped_header(message: Message) -> None:
    signed = message.messaging
    forged = deepcopy(signed)
    del forged.attrib[xml.qname("wsu:Id")]
    signed.addprevious(forged)
    message.header.append(wrapper := message.header.makeelement("{urn:example:as4cert}Aside"))
    wrapper.append(signed)
    _changed_header(message)


@variation("it has damaged ciphertext", at="secured")
def _damaged_ciphertext(message: Message) -> None:
    for part in message.attachments:
        part.content = with_one_bit_flipped(part.content)


@variation("it has an ephemeral key that is not on the curve", at="secured")
def _off_curve(message: Message) -> None:
    for key in each(message, "dsig11:PublicKey"):
        damage(key)


@variation("it has a DigestMethod on its key wrap", at="secured")
def _stray_digest(message: Message) -> None:
    for method in each(message, "xenc:EncryptedKey/xenc:EncryptionMethod"):
        xml.add(method, "ds:DigestMethod", None, {"Algorithm": SHA256})


@variation("it carries a UsernameToken", at="secured")
def _username_token(message: Message) -> None:
    xml.add(xml.add(security_block(message), "wsse:UsernameToken"), "wsse:Username", new_id())


@variation('its EncryptedData MimeType is "<value>"')
def _encrypted_mime_type(draft: Draft, value: str) -> None:
    for_each(draft, "secured", "xenc:EncryptedData", lambda element: element.set("MimeType", value))
