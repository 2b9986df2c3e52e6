"""Content encryption, streamed: IV, ciphertext and, for GCM, the tag (XML Encryption 5.2)."""

import os
from collections.abc import Iterator
from typing import Any

from cryptography.exceptions import InvalidTag
from cryptography.hazmat.primitives.ciphers import Cipher, algorithms, modes

from as4cert.ebms.blob import Blob
from as4cert.ebms.codes import Code, MessageError
from as4cert.wss.algorithms import CONTENT_KEY_SIZES

GCM_IV, GCM_TAG = 12, 16
_BLOCK = 16


def undecryptable(detail: str) -> MessageError:
    return MessageError(Code.FAILED_DECRYPTION, detail)


def encrypt_content(
    content: Blob, algorithm: str, key: bytes, iv_size: int = GCM_IV, tag_size: int = GCM_TAG
) -> Blob:
    def gcm() -> Iterator[bytes]:
        yield (iv := os.urandom(iv_size))
        encryptor = Cipher(algorithms.AES(key), modes.GCM(iv)).encryptor()
        yield from map(encryptor.update, content.chunks())
        yield encryptor.finalize() + encryptor.tag[:tag_size]

    def cbc() -> Iterator[bytes]:
        yield (iv := os.urandom(_BLOCK))
        encryptor = Cipher(algorithms.AES(key), modes.CBC(iv)).encryptor()
        yield from map(encryptor.update, content.chunks())
        padding = _BLOCK - content.size % _BLOCK
        yield encryptor.update(bytes([padding]) * padding) + encryptor.finalize()

    return Blob.collect(gcm() if algorithm.endswith("-gcm") else cbc())


def decrypt_content(
    content: Blob, algorithm: str, key: bytes, iv_size: int = GCM_IV, tag_size: int = GCM_TAG
) -> Blob:
    if algorithm not in CONTENT_KEY_SIZES:
        raise undecryptable(f"unknown content encryption {algorithm!r}")
    if len(key) != CONTENT_KEY_SIZES[algorithm]:
        raise undecryptable(f"a {8 * len(key)}-bit content key does not fit {algorithm}")
    try:
        if algorithm.endswith("-gcm"):
            tag = content.slice(content.size - tag_size).read()
            mode = modes.GCM(content.read(iv_size), tag, tag_size)
            return _decrypt(key, mode, content.slice(iv_size, content.size - tag_size))
        padded = _decrypt(key, modes.CBC(content.read(_BLOCK)), content.slice(_BLOCK))
        # Only the last byte of the padding is defined.
        padding = padded.slice(padded.size - 1).read()
        if not padding or not 1 <= padding[0] <= _BLOCK:
            raise ValueError("bad padding")
        return padded.slice(0, padded.size - padding[0])
    except (InvalidTag, ValueError) as error:
        raise undecryptable("the ciphertext is damaged, or was made with another key") from error


def _decrypt(key: bytes, mode: modes.GCM | modes.CBC, ciphertext: Blob) -> Blob:
    def plaintext() -> Iterator[bytes]:
        cipher: Cipher[Any] = Cipher(algorithms.AES(key), mode)
        decryptor = cipher.decryptor()
        yield from map(decryptor.update, ciphertext.chunks())
        yield decryptor.finalize()

    return Blob.collect(plaintext())
