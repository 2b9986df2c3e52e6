"""What a test authority publishes: CRLs and OCSP responses."""

import base64
from datetime import UTC, datetime, timedelta
from urllib.parse import unquote

from cryptography import x509
from cryptography.hazmat.primitives.serialization import Encoding
from cryptography.x509 import ocsp

from as4cert.pki.authority import REVOKED_SERIALS, STALE, Authority
from as4cert.wss.credential import UNREADABLE, Credential


def crl(authority: Authority, ca: str, days: int = 7) -> x509.CertificateRevocationList:
    issuer, now = authority.cas[ca], datetime.now(UTC)
    first, last = (-12, -5) if ca == STALE else (-1, days)
    key = issuer.signing_key.public_key()
    builder = (
        x509.CertificateRevocationListBuilder()
        .issuer_name(issuer.certificate.subject)
        .last_update(now + timedelta(first))
        .next_update(now + timedelta(last))
        .add_extension(x509.CRLNumber(int(now.timestamp())), critical=False)
        .add_extension(x509.AuthorityKeyIdentifier.from_issuer_public_key(key), critical=False)
    )
    for serial in REVOKED_SERIALS:
        entry = x509.RevokedCertificateBuilder(serial, issuer.certificate.not_valid_before_utc)
        builder = builder.add_revoked_certificate(entry.build())
    return builder.sign(issuer.signing_key, authority.digest(ca))


def answer(authority: Authority, path: str, body: bytes) -> tuple[str, bytes] | None:
    """The media type and body for an HTTP request to `authority.url`; None for an unknown path."""
    name = path.rpartition("/")[2].removesuffix(".crl")
    if path.endswith(".crl") and name in authority.cas:
        return "application/pkix-crl", crl(authority, name).public_bytes(Encoding.DER)
    _, found, in_path = path.partition("/ocsp")
    if not found:
        return None
    try:
        request = ocsp.load_der_ocsp_request(body or base64.b64decode(unquote(in_path[1:])))
        response = _ocsp(authority, request)
    except (*UNREADABLE, NotImplementedError):
        response = _unsuccessful(ocsp.OCSPResponseStatus.MALFORMED_REQUEST)
    return "application/ocsp-response", response.public_bytes(Encoding.DER)


def _ocsp(authority: Authority, request: ocsp.OCSPRequest) -> ocsp.OCSPResponse:
    ca = next((n for n, c in authority.cas.items() if _is_asked(c, request)), None)
    if ca is None or ca == STALE:
        return _unsuccessful(ocsp.OCSPResponseStatus.UNAUTHORIZED)
    issuer, now = authority.cas[ca], datetime.now(UTC)
    revoked = request.serial_number in REVOKED_SERIALS
    builder = (
        ocsp.OCSPResponseBuilder()
        .add_response_by_hash(
            request.issuer_name_hash,
            request.issuer_key_hash,
            request.serial_number,
            request.hash_algorithm,
            ocsp.OCSPCertStatus.REVOKED if revoked else ocsp.OCSPCertStatus.GOOD,
            this_update=now - timedelta(minutes=1),
            next_update=now + timedelta(days=1),
            revocation_time=issuer.certificate.not_valid_before_utc if revoked else None,
            revocation_reason=None,
        )
        .responder_id(ocsp.OCSPResponderEncoding.HASH, issuer.certificate)
    )
    for extension in request.extensions:
        if isinstance(extension.value, x509.OCSPNonce):
            builder = builder.add_extension(extension.value, critical=False)
    return builder.sign(issuer.signing_key, authority.digest(ca))


def _is_asked(ca: Credential, request: ocsp.OCSPRequest) -> bool:
    own = ocsp.OCSPRequestBuilder().add_certificate(
        ca.certificate, ca.certificate, request.hash_algorithm
    )
    return own.build().issuer_key_hash == request.issuer_key_hash


def _unsuccessful(status: ocsp.OCSPResponseStatus) -> ocsp.OCSPResponse:
    return ocsp.OCSPResponseBuilder.build_unsuccessful(status)
