import hashlib
import itertools

import pytest
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec, padding
from cryptography.hazmat.primitives.ciphers import Cipher, algorithms, modes
from cryptography.hazmat.primitives.ciphers.aead import AESGCM
from cryptography.hazmat.primitives.keywrap import InvalidUnwrap, aes_key_unwrap
from lxml import etree

from as4cert.ebms import xml
from as4cert.ebms.blob import Blob
from as4cert.ebms.codes import Code
from as4cert.ebms.payload import extract
from as4cert.errors import UsageError
from as4cert.wss import algorithms as alg
from as4cert.wss.agreement import Agreement, ephemeral_octets, point_form
from as4cert.wss.ciphers import decrypt_content, encrypt_content
from as4cert.wss.decrypt import Reading, decrypt
from as4cert.wss.security import from_base64, in_security
from as4cert.wss.tokens import Reference
from as4cert.wss.verify import verify
from ebms.samples import CONTENT, refused, user_message
from wss.parties import BRAINPOOL, RSA, credential, encrypted, recipient, signed

KEY = bytes(range(16))
CBC = alg.XENC + "aes128-cbc"


def opened(message, key=BRAINPOOL, reading=None):
    """The signature's state and the payload, after decryption."""
    clear = decrypt(message, [credential(key), recipient(key)], reading or Reading()).message
    return verify(clear).state, extract(clear)[0].content.read()


def value_of(message, path):
    return from_base64(in_security(message, f"xenc:EncryptedKey//{path}")[0].text)


@pytest.mark.parametrize("content", alg.CONTENT_KEY_SIZES)
def test_each_content_encryption(content):
    message = encrypted(content=content)
    assert verify(message).faults == ["cid:p1@example.com is encrypted"]
    assert opened(message) == ("valid", CONTENT)


@pytest.mark.parametrize("key", [BRAINPOOL, RSA])
@pytest.mark.parametrize("form", Reference)
def test_each_token_reference(form, key):
    assert opened(encrypted(key=key, reference=form), key) == ("valid", CONTENT)


@pytest.mark.parametrize("curve", [curve.name for curve in alg.CURVES.values()])
def test_each_curve(curve):
    assert opened(encrypted(key=curve), curve) == ("valid", CONTENT)


@pytest.mark.parametrize("derivation", [alg.CONCAT_KDF, alg.HKDF])
@pytest.mark.parametrize("wrap", alg.WRAPPING_KEY_SIZES)
def test_each_key_wrap(wrap, derivation):
    message = encrypted(key_encryption=wrap, agreement=Agreement(derivation))
    assert opened(message) == ("valid", CONTENT)


@pytest.mark.parametrize("form", ["uncompressed", "compressed", "SubjectPublicKeyInfo"])
def test_each_form_of_the_ephemeral_key(form):
    message = encrypted(agreement=Agreement(point_form=form))
    assert point_form(ephemeral_octets(in_security(message, ".//xenc:AgreementMethod")[0])) == form
    assert opened(message) == ("valid", CONTENT)


def unwrapped_by_hand(message, other_info):
    """NIST SP 800-56A 5.8.1 with one round of SHA-256."""
    point = value_of(message, "dsig11:PublicKey")
    ephemeral = ec.EllipticCurvePublicKey.from_encoded_point(ec.BrainpoolP256R1(), point)
    secret = recipient().key.exchange(ec.ECDH(), ephemeral)
    wrapping_key = hashlib.sha256(b"\0\0\0\1" + secret + other_info).digest()[:16]
    return aes_key_unwrap(wrapping_key, value_of(message, "xenc:CipherValue"))


@pytest.mark.parametrize(
    ("written", "other_info"),
    [
        (("", "", ""), b""),
        ((None, None, None), b""),
        (("00", "00", "00"), b""),
        (("0000", "", ""), b"\0"),
        (("00AB", "00cd", "0001"), b"\xab\xcd\x01"),
    ],
)
def test_concat_kdf_against_a_computation_by_hand(written, other_info):
    message = encrypted(agreement=Agreement(other_info=written), content_key=KEY)
    assert unwrapped_by_hand(message, other_info) == KEY
    assert opened(message) == ("valid", CONTENT)


def test_algorithm_id_0000_gives_another_key_than_an_empty_one():
    message = encrypted(agreement=Agreement(other_info=("0000", "", "")))
    with pytest.raises(InvalidUnwrap):
        unwrapped_by_hand(message, b"")
    in_security(message, ".//xenc11:ConcatKDFParams")[0].set("AlgorithmID", "")
    with refused(Code.FAILED_DECRYPTION, "unwrapped"):
        opened(message)


def ephemeral_with_leading_zero():
    keys = (ec.derive_private_key(n, ec.BrainpoolP256R1()) for n in itertools.count(2))
    public = recipient().key.public_key()
    return next(key for key in keys if key.exchange(ec.ECDH(), public)[0] == 0)


@pytest.mark.parametrize("slip", ["rightmost bits", "trimmed secret"])
def test_a_known_slip_is_read_only_on_request(slip):
    message = encrypted(agreement=Agreement(ephemeral=ephemeral_with_leading_zero(), slip=slip))
    with refused(Code.FAILED_DECRYPTION):
        opened(message)
    assert opened(message, reading=Reading(slip=slip)) == ("valid", CONTENT)


def test_a_long_iv_is_read_only_on_request():
    message = encrypted(iv_size=16)
    with refused(Code.FAILED_DECRYPTION):
        opened(message)
    assert opened(message, reading=Reading(iv_size=16)) == ("valid", CONTENT)


def oaep(mask, digest):
    return padding.OAEP(padding.MGF1(mask()), digest(), None)


@pytest.mark.parametrize(
    ("choices", "scheme"),
    [
        ({}, oaep(hashes.SHA256, hashes.SHA256)),
        ({"oaep_mask": None}, oaep(hashes.SHA1, hashes.SHA256)),
        ({"oaep_mask": None, "oaep_digest": None}, oaep(hashes.SHA1, hashes.SHA1)),
        ({"key_encryption": alg.RSA_OAEP_MGF1P}, oaep(hashes.SHA1, hashes.SHA256)),
        ({"key_encryption": alg.RSA_1_5}, padding.PKCS1v15()),
    ],
)
def test_each_rsa_key_transport(choices, scheme):
    message = encrypted(key=RSA, content_key=KEY, **choices)
    assert recipient(RSA).key.decrypt(value_of(message, "xenc:CipherValue"), scheme) == KEY
    assert opened(message, RSA) == ("valid", CONTENT)


def test_gcm_is_iv_ciphertext_and_tag():
    data = encrypt_content(Blob(CONTENT), alg.AES128_GCM, KEY).read()
    assert AESGCM(KEY).decrypt(data[:12], data[12:], None) == CONTENT


def test_cbc_padding_is_judged_by_its_last_byte_alone():
    encryptor = Cipher(algorithms.AES(KEY), modes.CBC(bytes(16))).encryptor()
    data = bytes(16) + encryptor.update(b"twelve bytesxyz\4")
    assert decrypt_content(Blob(data), CBC, KEY).read() == b"twelve bytes"


@pytest.mark.parametrize("algorithm", [alg.AES128_GCM, CBC])
@pytest.mark.parametrize("size", [0, 1, 15, 16, 17])
def test_sizes_around_a_block(algorithm, size):
    ciphertext = encrypt_content(Blob(b"x" * size), algorithm, KEY)
    assert decrypt_content(ciphertext, algorithm, KEY).read() == b"x" * size


def test_every_changed_or_cut_gcm_ciphertext_is_refused():
    data = encrypt_content(Blob(b"abc"), alg.AES128_GCM, KEY).read()
    for at in range(len(data)):
        for damaged in (data[:at], data[:at] + bytes([data[at] ^ 1]) + data[at + 1 :]):
            with refused(Code.FAILED_DECRYPTION):
                decrypt_content(Blob(damaged), alg.AES128_GCM, KEY)


@pytest.mark.parametrize("prefixes", [(), ("S12", "#default")])
def test_the_body_is_restored_as_it_was_signed(prefixes):
    body = b'<a xmlns="urn:a" xmlns:n="urn:n">top secret&#13;<b xmlns="" n:c="1"/></a>'
    message = encrypted(signed(user_message(body=body), prefixes=prefixes))
    assert b"top secret" not in etree.tostring(message.envelope)
    assert verify(message).state == "undecidable"
    assert decrypt(message, [recipient()]).elements == ["Body"]
    assert opened(message) == ("valid", CONTENT)


def test_the_messaging_header_can_be_encrypted():
    message = encrypted(covers=frozenset({"eb:Messaging", "empty body"}))
    assert message.user_message is None
    assert opened(message) == ("valid", CONTENT)


def test_an_encrypted_header_takes_the_place_of_its_wrapper():
    message = signed()
    header, wrapper = message.messaging, xml.new("wsse11:EncryptedHeader")
    header.addprevious(xml.new("eb:Messaging"))
    header.getprevious().append(header)
    message = encrypted(message, covers=frozenset({"eb:Messaging"}))
    wrapper.extend(message.messaging)
    message.header.replace(message.messaging, wrapper)
    assert opened(message) == ("valid", CONTENT)


def test_complete_encryption_restores_the_headers_of_a_part():
    message = signed()
    [part] = message.attachments
    part.content = Blob.join([b"Content-Description: inside\r\n\r\n", part.content])
    message = encrypted(message)
    in_security(message, "xenc:EncryptedData")[0].set("Type", alg.SWA + "Attachment-Complete")
    assert decrypt(message, [recipient()]).parts[0].header("Content-Description") == "inside"
    assert opened(message) == ("valid", CONTENT)


def test_encryption_inside_a_payload_is_left_alone():
    body = f'<a><EncryptedData xmlns="{alg.XENC}"/></a>'.encode()
    message = encrypted(signed(user_message(body=body)), covers=frozenset({"attachments"}))
    assert opened(message) == ("valid", CONTENT)


def test_keys_are_fresh_and_the_original_stays_encrypted():
    first, second = encrypted(), encrypted()
    assert decrypt(first, [recipient()]).keys != decrypt(second, [recipient()]).keys
    assert value_of(first, "dsig11:PublicKey") != value_of(second, "dsig11:PublicKey")
    assert verify(first).state == "undecidable"


def test_a_message_for_someone_else_is_refused():
    with refused(Code.FAILED_DECRYPTION, "another certificate"):
        decrypt(encrypted(), [credential()])


def test_a_point_off_the_curve_is_refused():
    message = encrypted()
    in_security(message, ".//dsig11:PublicKey")[0].text = "BA" + "A" * 84 + "E="
    with refused(Code.FAILED_DECRYPTION, "unusable parameters"):
        opened(message)


@pytest.mark.parametrize(("key", "algorithm"), [(RSA, alg.KW_AES128), (BRAINPOOL, alg.RSA_OAEP)])
def test_a_key_of_the_wrong_kind_cannot_be_encrypted_to(key, algorithm):
    with pytest.raises(UsageError, match="needs an encryption certificate"):
        encrypted(key=key, key_encryption=algorithm)
