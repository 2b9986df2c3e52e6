"""The cryptography of edition 4.0, against published vectors and by its own round trips."""

import hashlib
import hmac
from dataclasses import replace

import pytest
from cryptography.hazmat.primitives.asymmetric.x25519 import X25519PrivateKey

from as4cert.ebms import xml
from as4cert.ebms.codes import MessageError
from as4cert.ebms.packaging import unpack
from as4cert.ebms.payload import extract
from as4cert.markets.entsog.profile import PROFILE
from as4cert.pki.authority import Authority, Order
from as4cert.pki.publication import answer
from as4cert.pki.recipe import load_recipe
from as4cert.pki.revocation import Revocation, Revoked
from as4cert.pki.storage import P12_PASSWORD, load_credential, save_credential
from as4cert.pki.validation import build_path
from as4cert.profiles.variations import vary
from as4cert.wss import algorithms as alg
from as4cert.wss.agreement import Agreement, agree, originate
from as4cert.wss.decrypt import decrypt
from as4cert.wss.security import to_base64
from as4cert.wss.verify import verify

MARKET = PROFILE.in_edition("4.0")
AUTHORITY = Authority.create(load_recipe("entsog4"), "http://localhost:1")
# RFC 7748, 6.1
ALICE = bytes.fromhex("77076d0a7318a57d3c16c17251b26645df4c2f87ebc0992ab177fba51db92c2a")
BOB = bytes.fromhex("5dab087e624a8a4b79e17f8b83800ee66f3bb1292618b6fd1c2f8b27ff88e0eb")
SHARED = bytes.fromhex("4a5d9d5ba4ce2de1728e3bf480350f25e07e21c947d19e3376f09b3c1e161742")


def issue(purpose, key=None, **changes):
    return AUTHORITY.issue(
        Order(purpose, "party", MARKET.tester_id, "https://localhost/", key=key, **changes)
    )


def exchange(curve=None, *variations):
    signer, recipient = issue("sign", curve), issue("encrypt", curve)
    kind, parties = MARKET.kinds["business message"], (MARKET.tester_id, MARKET.product_id)
    header = MARKET.user_message(kind.service, kind.action, *map(MARKET.party, parties))
    draft = MARKET.draft(header, signer, recipient.chain)
    draft.payloads = [MARKET.document(*parties, "A4CTEST", "4.0")]
    for variation in variations:
        vary(draft, variation)
    return draft, unpack(draft.compose().wire), recipient


@pytest.mark.parametrize(("salt", "info"), [(b"salt", b"info"), (b"", None)])
def test_the_wrapping_key_is_hkdf_of_the_published_shared_secret(salt, info):
    alice, bob = map(X25519PrivateKey.from_private_bytes, (ALICE, BOB))
    holder, terms = (
        xml.new("ds:KeyInfo"),
        Agreement(alg.HKDF, ephemeral=alice, salt=salt, info=info),
    )
    key, _ = originate(holder, bob.public_key(), terms, 16)
    extracted = hmac.digest(salt or bytes(32), SHARED, hashlib.sha256)
    assert key == hmac.digest(extracted, (info or b"") + b"\1", hashlib.sha256)[:16]
    assert agree(holder[0], bob, 16) == key
    assert xml.text_at(holder, ".//dsig11:DEREncodedKeyValue").startswith("MCowBQYDK2VuAyEA")


@pytest.mark.parametrize("curve", [None, "secp256r1", "secp384r1", "secp521r1", "brainpoolP256r1"])
def test_a_message_comes_back_as_it_was_sent(curve):
    draft, message, recipient = exchange(curve)
    clear = decrypt(message, [recipient]).message
    assert (verify(clear).state, verify(clear).algorithm) == (
        "valid",
        alg.ECDSA_SHA256 if curve else alg.ED25519,
    )
    assert extract(clear)[0].content.read() == draft.payloads[0].content.read()


@pytest.mark.parametrize(
    "fault",
    ["it has a damaged signature value", "it is signed with a key that is not its certificate's"],
)
def test_a_wrong_ed25519_signature_is_invalid(fault):
    _, message, recipient = exchange(None, fault)
    assert verify(decrypt(message, [recipient]).message).state == "invalid"


@pytest.mark.parametrize("octets", [b"", b"\x30\x03abc", bytes(32), bytes(44)])
def test_an_unusable_ephemeral_key_is_a_failed_decryption(octets):
    _, message, recipient = exchange()
    xml.find(message.envelope, ".//dsig11:DEREncodedKeyValue").text = to_base64(octets)
    with pytest.raises(MessageError) as raised:
        decrypt(message, [recipient])
    assert raised.value.code.error_code == "EBMS:0102"


def test_another_x25519_key_does_not_decrypt():
    _, message, recipient = exchange()
    with pytest.raises(MessageError, match="cannot be unwrapped"):
        decrypt(message, [replace(recipient, key=X25519PrivateKey.generate())])


@pytest.mark.parametrize("purpose", ["sign", "encrypt"])
def test_keys_survive_pem_and_pkcs12(tmp_path, purpose):
    save_credential(tmp_path / "k", original := issue(purpose), with_pkcs12=True)
    for files in (
        (tmp_path / "k.pem", tmp_path / "k.key"),
        (tmp_path / "k.p12", None, P12_PASSWORD),
    ):
        assert load_credential(*files).key_pem == original.key_pem


@pytest.mark.parametrize("service", ["crl", "ocsp"])
def test_an_eddsa_authority_revokes(service):
    revocation = Revocation([], lambda url, request: answer(AUTHORITY, url, request or b"")[1])
    good, revoked = (issue("sign", revoked=r, status_by=(service,)) for r in (False, True))
    revocation.check(build_path(good.chain, AUTHORITY.certificates))
    with pytest.raises(Revoked):
        revocation.check(build_path(revoked.chain, AUTHORITY.certificates))
