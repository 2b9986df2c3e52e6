"""Certificates, keys and CRLs in files: PEM, DER, PKCS#7 and PKCS#12."""

import os
import re
import warnings
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import TypeVar

from cryptography import x509
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.serialization import pkcs7, pkcs12

from as4cert.errors import UsageError
from as4cert.files import encoding_of, read_bytes
from as4cert.pki.validation import describe
from as4cert.wss.credential import UNREADABLE, Chain, Credential, PrivateKey, chain_pem

T = TypeVar("T")
P12_PASSWORD = "as4cert"
# To check an RSA key on loading takes as long as to make it. This process made these itself.
_written: dict[bytes, PrivateKey] = {}


def load_certificates(path: Path, password: str | None = None) -> Chain:
    """Every certificate in the file, in its order."""
    readers: list[Callable[[bytes], Iterable[x509.Certificate]]] = [
        x509.load_pem_x509_certificates,
        lambda data: [x509.load_der_x509_certificate(data)],
        lambda data: _from_pkcs7(data, pkcs7.load_pem_pkcs7_certificates),
        lambda data: _from_pkcs7(data, pkcs7.load_der_pkcs7_certificates),
        lambda data: _from_pkcs12(data, password)[1],
    ]
    certificates = _first(readers, _content(path))
    if not certificates:
        raise UsageError(
            f"{path} holds no certificate in PEM, DER, PKCS#7 or PKCS#12 form,"
            " or its password is wrong. Check the name of the file, and the password"
        )
    return tuple(certificates)


def load_chain(path: Path, password: str | None = None) -> Chain:
    """One certificate with its issuers, leaf first whatever the file's order."""
    certificates = load_certificates(path, password)
    issuers = {c.issuer for c in certificates if c.issuer != c.subject}
    leaf = next((c for c in certificates if c.subject not in issuers), certificates[0])
    return _ordered(leaf, certificates)


def load_key(path: Path, password: str | None = None) -> PrivateKey:
    data = _content(path)
    key = _written.get(data) or _parse_key(data, password)
    if not isinstance(key, PrivateKey):
        raise UsageError(
            f"{path} holds no usable private key in PEM, DER or PKCS#12 form,"
            " or its password is missing or wrong. Name the key's file, and give any password in an"
            " environment variable"
        )
    return key


def load_credential(
    certificate: Path, key_file: Path | None = None, password: str | None = None
) -> Credential:
    key = load_key(key_file or certificate, password)
    certificates = load_certificates(certificate, password)
    for candidate in certificates:
        if candidate.public_key() == key.public_key():
            return Credential(key, _ordered(candidate, certificates))
    raise UsageError(
        f"the key in {key_file or certificate} does not match the certificate in {certificate}"
        f" ({describe(certificates[0])}). Name the key that it was issued for"
    )


def load_crls(path: Path) -> list[x509.CertificateRevocationList]:
    data = _content(path)
    blocks = re.findall(rb"-----BEGIN X509 CRL-----.+?-----END X509 CRL-----", data, re.DOTALL)
    try:
        return [x509.load_pem_x509_crl(b) for b in blocks] or [x509.load_der_x509_crl(data)]
    except ValueError as error:
        raise UsageError(
            f"{path} holds no CRL in PEM or DER form. Fetch it again from the CA"
        ) from error


def save_credential(stem: Path, credential: Credential, *, with_pkcs12: bool = False) -> None:
    stem.parent.mkdir(parents=True, exist_ok=True)
    stem.with_suffix(".pem").write_bytes(chain_pem(credential.chain))
    _write_secret(stem.with_suffix(".key"), credential.key_pem)
    if isinstance(credential.key, rsa.RSAPrivateKey):
        _written[credential.key_pem.strip()] = credential.key
    if with_pkcs12:
        # The password is public, so a slow derivation would protect nothing.
        builder = serialization.PrivateFormat.PKCS12.encryption_builder().kdf_rounds(2048)
        leaf, *issuers = credential.chain
        # The public function turns away X25519 keys, which the code behind it writes well.
        serialize = vars(pkcs12)["rust_pkcs12"].serialize_key_and_certificates
        bundle = serialize(
            stem.name.encode(), credential.key, leaf, issuers, builder.build(P12_PASSWORD.encode())
        )
        _write_secret(stem.with_suffix(".p12"), bundle)


def _write_secret(path: Path, data: bytes) -> None:
    with open(path, "wb", opener=lambda name, flags: os.open(name, flags, 0o600)) as file:
        path.chmod(0o600)  # the mode above applies only to a new file
        file.write(data)


def _content(path: Path) -> bytes:
    data = read_bytes(path)
    text = data.decode(encoding_of(data), "replace")
    if "-----BEGIN" not in text:
        return data
    return "\n".join(
        line.strip() for line in text.splitlines() if line.strip() or "DEK-" in text
    ).encode()


@lru_cache(maxsize=64)  # checking an RSA key takes a noticeable time
def _parse_key(data: bytes, password: str | None) -> object:
    secrets = dict.fromkeys((password.encode() if password else None, None))
    readers: list[Callable[[bytes], object]] = [
        lambda data, load=load, secret=secret: load(data, secret)  # type: ignore[misc]
        for load in (serialization.load_pem_private_key, serialization.load_der_private_key)
        for secret in secrets
    ]
    return _first([*readers, lambda data: _from_pkcs12(data, password)[0]], data)


def _from_pkcs7(data: bytes, load: Callable[[bytes], T]) -> T:
    """OpenSSL writes the certificates unsorted, which is not strict DER and does no harm."""
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        return load(data)


def _from_pkcs12(data: bytes, password: str | None) -> tuple[object, list[x509.Certificate]]:
    key, leaf, others = pkcs12.load_key_and_certificates(data, (password or "").encode() or None)
    return key, [leaf, *others] if leaf else others


def _first(readers: Iterable[Callable[[bytes], T]], data: bytes) -> T | None:
    for read in readers:
        with suppress(*UNREADABLE):
            return read(data)
    return None


def _ordered(leaf: x509.Certificate, pool: Chain) -> Chain:
    chain = [leaf]
    while issuer := next(
        (c for c in pool if c.subject == chain[-1].issuer and c not in chain), None
    ):
        chain.append(issuer)
    return tuple(chain)
