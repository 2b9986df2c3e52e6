"""Changes to one choice in the making of a message, which is then truly made that way."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from as4cert.ebms import xml
from as4cert.ebms.message import Message
from as4cert.profiles.draft import Draft
from as4cert.wss import algorithms as alg
from as4cert.wss.tokens import Reference

_CONTENT = (alg.AES128_GCM, f"{alg.XENC11}aes256-gcm", f"{alg.XENC}aes128-cbc")
_KEY_WRAPS = (alg.KW_AES128, f"{alg.XENC}kw-aes256")
_KEY_TRANSPORTS = (alg.RSA_OAEP, alg.RSA_OAEP_MGF1P, alg.RSA_1_5)
_SIGNATURES = {
    alg.RSA_SHA256: (f"{alg.DSIG}rsa-sha1", f"{alg.MORE}rsa-sha512"),
    alg.ECDSA_SHA256: (f"{alg.MORE}ecdsa-sha1", f"{alg.MORE}ecdsa-sha512"),
}


def choice_changes(draft: Draft, secured: Message) -> Iterator[tuple[str, Callable[[Draft], None]]]:
    is_encrypted = xml.find(secured.envelope, ".//xenc:EncryptedData") is not None
    if draft.soap == xml.SOAP12:
        yield "use/SOAP-1.1", partial(_set, "soap", xml.SOAP11)
    if draft.compressed and secured.attachments:
        yield "use/no-compression", partial(_set, "compressed", False)
    options: list[tuple[str, str, str, tuple[str, ...]]] = []
    if draft.signer:
        yield "use/no-signature", partial(_set, "signer", None)
        options += [
            ("digest", "signing", "digest", (alg.SHA1, alg.SHA256, alg.SHA512)),
            ("signature", "signing", "algorithm", _SIGNATURES.get(draft.signing.algorithm, ())),
            ("signer-reference", "signing", "reference", tuple(Reference)),
        ]
    if is_encrypted:
        yield "use/no-encryption", partial(_set, "recipient", ())
        wraps = draft.encryption.key_encryption in alg.WRAPPING_KEY_SIZES
        keys = _KEY_WRAPS if wraps else _KEY_TRANSPORTS
        options += [
            ("content-encryption", "encryption", "content", _CONTENT),
            ("key-encryption", "encryption", "key_encryption", keys),
            ("recipient-reference", "encryption", "reference", tuple(Reference)),
        ]
    if is_encrypted and draft.signer:
        yield "use/encryption-before-signing", partial(_set, "encrypt_first", True)
    for word, part, field, values in options:
        for value in (value for value in values if value != getattr(getattr(draft, part), field)):
            yield f"use/{word}/{value.rpartition('#')[2]}", partial(_set_in, part, field, value)


def _set(field: str, value: object, draft: Draft) -> None:
    setattr(draft, field, value)


def _set_in(part: str, field: str, value: object, draft: Draft) -> None:
    settings: Any = getattr(draft, part)
    setattr(draft, part, replace(settings, **{field: value}))
