import itertools
import os

import pytest
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.serialization import Encoding, PrivateFormat, pkcs7

from as4cert.errors import UsageError
from as4cert.pki import storage
from as4cert.pki.authority import Authority
from as4cert.pki.publication import crl
from as4cert.wss.credential import chain_pem
from wss.parties import authority, credential, recipient

SAVED_AS = {
    "plain": str.encode,
    "UTF-8 mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-le"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "indented": lambda text: text.replace("\n", " \n\n    ").encode(),
    "with remarks": lambda text: f"Bag Attributes\n  name: Müller\n{text}".encode("cp1252"),
}


@pytest.fixture
def write(tmp_path):
    def write(data, name="file"):
        (tmp_path / name).write_bytes(data)
        return tmp_path / name

    return write


@pytest.mark.parametrize("form", SAVED_AS)
def test_pem_however_it_was_saved(form, write):
    text = (credential().key_pem + chain_pem(credential().chain)).decode()
    loaded = storage.load_credential(write(SAVED_AS[form](text)))
    assert (loaded.chain, loaded.key_pem) == (credential().chain, credential().key_pem)


def test_der_and_pkcs7(write):
    chain = credential().chain
    assert storage.load_chain(write(chain[0].public_bytes(Encoding.DER))) == chain[:1]
    for encoding in (Encoding.DER, Encoding.PEM):
        bundle = pkcs7.serialize_certificates(list(chain), encoding)
        assert storage.load_chain(write(bundle)) == chain


def test_a_chain_in_any_order(write):
    chain = (*credential().chain, authority().cas["root"].certificate)
    key = write(credential().key_pem, "key")
    for shuffled in itertools.permutations(chain):
        file = write(chain_pem(shuffled))
        assert storage.load_chain(file) == storage.load_credential(file, key).chain == chain


@pytest.mark.parametrize(
    ("encoding", "form"),
    [
        (Encoding.PEM, PrivateFormat.PKCS8),
        (Encoding.PEM, PrivateFormat.TraditionalOpenSSL),
        (Encoding.DER, PrivateFormat.PKCS8),
    ],
)
def test_an_encrypted_key_needs_its_password(encoding, form, write):
    key = credential().key
    file = write(key.private_bytes(encoding, form, serialization.BestAvailableEncryption(b"right")))
    assert storage.load_key(file, "right").public_key() == key.public_key()
    for password in (None, "other"):
        with pytest.raises(UsageError, match="password"):
            storage.load_key(file, password)


def test_a_needless_password_does_no_harm(write):
    key = storage.load_key(write(credential().key_pem), "unused")
    assert key.public_key() == credential().key.public_key()


def test_pkcs12(tmp_path):
    storage.save_credential(tmp_path / "sign", credential(), with_pkcs12=True)
    loaded = storage.load_credential(tmp_path / "sign.p12", password=storage.P12_PASSWORD)
    assert loaded.chain == credential().chain
    with pytest.raises(UsageError, match="password"):
        storage.load_credential(tmp_path / "sign.p12", password="other")


@pytest.mark.skipif(os.name != "posix", reason="file modes are those of POSIX")
def test_a_key_is_kept_from_others_even_in_an_existing_file(write, tmp_path):
    write(b"", "sign.key").chmod(0o644)
    storage.save_credential(tmp_path / "sign", credential())
    assert (tmp_path / "sign.key").stat().st_mode & 0o777 == 0o600


def test_a_key_of_another_certificate_is_refused(write):
    with pytest.raises(UsageError, match=r"does not match .*Acme"):
        storage.load_credential(
            write(chain_pem(credential().chain)), write(recipient().key_pem, "key")
        )


@pytest.mark.parametrize("load", [storage.load_chain, storage.load_key, storage.load_crls])
@pytest.mark.parametrize("data", [b"", b"0\x82\xff", b"-----BEGIN CERTIFICATE-----\nAAAA", None])
def test_an_unusable_file_is_named(load, data, write, tmp_path):
    file = tmp_path / "absent" if data is None else write(data)
    with pytest.raises(UsageError, match=file.name):
        load(file)


def test_crls_in_pem_and_der(write):
    lists = [crl(authority(), ca) for ca in ("root", "current")]
    pem = b"".join(item.public_bytes(Encoding.PEM) for item in lists)
    assert storage.load_crls(write(SAVED_AS["UTF-16"](pem.decode()))) == lists
    assert storage.load_crls(write(lists[0].public_bytes(Encoding.DER))) == lists[:1]


def test_an_authority_is_loaded_as_it_was_saved(tmp_path):
    authority().save(tmp_path)
    loaded = Authority.load(tmp_path, authority().recipe, authority().url)
    assert loaded.certificates == authority().certificates
