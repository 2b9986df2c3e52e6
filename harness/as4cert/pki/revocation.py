"""Whether the certificates of a path are revoked, by CRL or OCSP."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import cached_property, lru_cache
from itertools import chain, pairwise
from typing import Any

from cryptography import x509
from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec, padding
from cryptography.hazmat.primitives.serialization import Encoding
from cryptography.x509 import ocsp
from cryptography.x509.oid import AuthorityInformationAccessOID, ExtendedKeyUsageOID

from as4cert.pki.validation import Untrusted, check_dates, describe, extension
from as4cert.wss.credential import UNREADABLE, Chain

Crl = x509.CertificateRevocationList
Fetch = Callable[[str, bytes | None], bytes | None]
"""Gets a URL, or posts an OCSP request to it. None when that fails or is not allowed."""
_NOT_FINAL = (
    x509.CRLReason(x509.ReasonFlags.certificate_hold),
    x509.CRLReason(x509.ReasonFlags.remove_from_crl),
)


class Revoked(Untrusted):
    pass


class StatusUnknown(Untrusted):
    pass


@dataclass(frozen=True)
class Revocation:
    supplied: Sequence[Crl]
    fetch: Fetch
    grace: timedelta = timedelta(0)
    """How long a CRL still counts after its nextUpdate."""

    def check(self, path: Chain) -> None:
        for certificate, issuer in pairwise(path):
            revoked = self._by_crl(certificate, issuer)
            if revoked is None:
                revoked = self.by_ocsp(certificate, issuer)
            if revoked is None:
                raise StatusUnknown(f"no current CRL or OCSP answer covers {describe(certificate)}")
            if revoked:
                raise Revoked(f"{describe(certificate)} is revoked")

    def crls(self, certificate: x509.Certificate, issuer: x509.Certificate) -> Iterator[Crl]:
        """The CRLs that the issuer signed, the published ones first."""
        published = (self.fetch(url, None) or b"" for url in crl_urls(certificate))
        for data in chain(published, self._supplied_der):
            if (crl := _issued_by(data, issuer)) is not None:
                yield crl

    def was_revoked(self, certificate: x509.Certificate, issuer: x509.Certificate) -> bool:
        """Even a CRL that has run out proves this, since only a hold can be taken back."""
        for crl in self.crls(certificate, issuer):
            entry = crl.get_revoked_certificate_by_serial_number(certificate.serial_number)
            with suppress(*UNREADABLE):
                if entry is not None and not any(e.value in _NOT_FINAL for e in entry.extensions):
                    return True
        return False

    def by_ocsp(self, certificate: x509.Certificate, issuer: x509.Certificate) -> bool | None:
        """True if revoked, False if good, None if no responder says which."""
        request = ocsp.OCSPRequestBuilder().add_certificate(certificate, issuer, hashes.SHA1())
        for url in ocsp_urls(certificate):
            with suppress(*UNREADABLE, InvalidSignature, Untrusted):
                body = self.fetch(url, request.build().public_bytes(Encoding.DER))
                response = ocsp.load_der_ocsp_response(body or b"")
                _verify_response(response, issuer)
                current = self._is_current(response.next_update_utc)
                if current and response.serial_number == certificate.serial_number:
                    states = {ocsp.OCSPCertStatus.GOOD: False, ocsp.OCSPCertStatus.REVOKED: True}
                    return states.get(response.certificate_status)
        return None

    @cached_property
    def _supplied_der(self) -> list[bytes]:
        return [crl.public_bytes(Encoding.DER) for crl in self.supplied]

    def _by_crl(self, certificate: x509.Certificate, issuer: x509.Certificate) -> bool | None:
        """One current list that names the certificate outweighs any that do not."""
        revoked = None
        for crl in self.crls(certificate, issuer):
            if not self._is_current(crl.next_update_utc):
                continue
            if crl.get_revoked_certificate_by_serial_number(certificate.serial_number) is not None:
                return True
            # A delta lists only the latest revocations, so its silence says nothing.
            if not any(isinstance(e.value, x509.DeltaCRLIndicator) for e in crl.extensions):
                revoked = False
        return revoked

    def _is_current(self, next_update: datetime | None) -> bool:
        return next_update is None or next_update + self.grace > datetime.now(UTC)


@lru_cache(maxsize=32)  # every message asks again, and brainpool is slow to verify
def _issued_by(data: bytes, issuer: x509.Certificate) -> Crl | None:
    load = x509.load_pem_x509_crl if data.startswith(b"-----") else x509.load_der_x509_crl
    key: Any = issuer.public_key()
    with suppress(*UNREADABLE):
        crl = load(data)
        _ = crl.extensions  # parsed on first use; a fault in them must show here
        if crl.issuer == issuer.subject and crl.is_signature_valid(key):
            return crl
    return None


def crl_urls(certificate: x509.Certificate) -> list[str]:
    points = extension(certificate, x509.CRLDistributionPoints) or ()
    names = [name for point in points for name in point.full_name or ()]
    return [name.value for name in names if isinstance(name, x509.UniformResourceIdentifier)]


def ocsp_urls(certificate: x509.Certificate) -> list[str]:
    return [
        str(access.access_location.value)
        for access in extension(certificate, x509.AuthorityInformationAccess) or ()
        if access.access_method == AuthorityInformationAccessOID.OCSP
    ]


def _verify_response(response: ocsp.OCSPResponse, issuer: x509.Certificate) -> None:
    signer = issuer
    for delegate in response.certificates[:1]:
        usages = extension(delegate, x509.ExtendedKeyUsage) or ()
        if ExtendedKeyUsageOID.OCSP_SIGNING in usages:
            delegate.verify_directly_issued_by(issuer)
            check_dates((delegate,))
            signer = delegate
    key: Any = signer.public_key()
    digest: Any = response.signature_hash_algorithm
    is_ec = isinstance(key, ec.EllipticCurvePublicKey)
    scheme = (ec.ECDSA(digest),) if is_ec else (padding.PKCS1v15(), digest)
    key.verify(response.signature, response.tbs_response_bytes, *(scheme if digest else ()))
