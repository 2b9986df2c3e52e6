"""Certificate paths and what their subjects say."""

from datetime import UTC, datetime
from functools import lru_cache
from typing import TypeVar

from cryptography import x509
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from OpenSSL import crypto

from as4cert.errors import As4certError
from as4cert.wss.credential import Chain

E = TypeVar("E", bound=x509.ExtensionType)
_NO_CHECK_TIME = 0x200000


class Untrusted(As4certError):
    """A certificate is not to be relied on."""


@lru_cache(maxsize=256)
def build_path(chain: Chain, trusted: Chain) -> Chain:
    """The verified path from `chain[0]` to a trust anchor. Dates are not looked at.

    A trusted certificate whose issuer is trusted too serves as an intermediate.
    """
    if not chain:
        raise Untrusted("there is no readable certificate")
    subjects = {certificate.subject for certificate in trusted}
    anchors = [c for c in trusted if c.issuer == c.subject or c.issuer not in subjects]
    store = crypto.X509Store()
    store.set_flags(crypto.X509StoreFlags.PARTIAL_CHAIN | _NO_CHECK_TIME)
    for anchor in anchors:
        store.add_cert(crypto.X509.from_cryptography(anchor))
    try:
        leaf, *pool = map(crypto.X509.from_cryptography, (*chain, *trusted))
        path = crypto.X509StoreContext(store, leaf, pool).get_verified_chain()
    except (crypto.X509StoreContextError, crypto.Error) as error:
        raise Untrusted(f"{describe(chain[0])} leads to no trust anchor: {error}") from error
    return tuple(certificate.to_cryptography() for certificate in path)


def check_dates(path: Chain) -> None:
    now = datetime.now(UTC)
    for certificate in path:
        start, end = certificate.not_valid_before_utc, certificate.not_valid_after_utc
        if not start <= now <= end:
            raise Untrusted(f"{describe(certificate)} is valid from {start:%F} to {end:%F} only")


@lru_cache(maxsize=256)
def describe(certificate: x509.Certificate) -> str:
    return certificate.subject.rfc4514_string() or f"serial number {certificate.serial_number}"


def attributes(certificate: x509.Certificate, name: str) -> list[str]:
    """The values of one attribute of the subject, such as OU."""
    return [str(a.value).strip() for a in certificate.subject if a.rfc4514_attribute_name == name]


def extension(certificate: x509.Certificate, kind: type[E]) -> E | None:
    try:
        return certificate.extensions.get_extension_for_class(kind).value
    except x509.ExtensionNotFound:
        return None


def key_kind(certificate: x509.Certificate) -> str:
    """The curve's name, or RSA with the size, as in RSA-3072."""
    key = certificate.public_key()
    if isinstance(key, ec.EllipticCurvePublicKey):
        return key.curve.name
    if isinstance(key, rsa.RSAPublicKey):
        return f"RSA-{key.key_size}"
    return type(key).__name__.removesuffix("PublicKey")
