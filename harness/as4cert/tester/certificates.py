"""The product's own certificates: which it has shown, and whether they are revoked."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Literal

from cryptography import x509

from as4cert.ebms.codes import MessageError
from as4cert.pki.revocation import Revoked, StatusUnknown
from as4cert.pki.validation import Untrusted, build_path, describe
from as4cert.tester.outcomes import NotExercised, NotTested
from as4cert.tester.tester import Tester
from as4cert.wss.credential import Chain

Status = Literal["good", "revoked"]
_REMEDY = "Name its CA's CRL in crls under [trust], or set fetch_revocation = true there."


def known_path(tester: Tester, chain: Chain) -> Chain:
    """The certificate and the CAs above it, as far as they are at hand."""
    try:
        return build_path(chain, tester.keys.anchors)
    except Untrusted:
        return chain


def revocation_status(tester: Tester, certificate: x509.Certificate, path: Chain) -> Status:
    """Of one certificate of that path. It is asked for once in a run."""
    if certificate.issuer == certificate.subject:
        raise NotExercised(f"No CA can revoke {describe(certificate)}, which is self-signed", "")
    issuer = next((ca for ca in path if ca.subject == certificate.issuer), None)
    if issuer is None:
        remedy = "Name it in anchors under [trust]."
        raise NotTested(f"The issuer of {describe(certificate)} is not at hand", remedy)

    def observe() -> Status:
        try:
            tester.revocation.check((certificate, issuer))
        except Revoked:
            return "revoked"
        except StatusUnknown as error:
            if tester.revocation.was_revoked(certificate, issuer):
                return "revoked"
            raise NotTested(f"The revocation status is not known: {error}", _REMEDY) from error
        return "good"

    return tester.once(("revocation status", certificate, issuer), observe)


def shown_so_far(tester: Tester) -> dict[Chain, str]:
    """Each certificate with its use."""
    return {chain: use for use, chain in _shown(tester) if chain}


def _shown(tester: Tester) -> Iterator[tuple[str, Chain]]:
    for seen in tester.journal.entries[:]:
        if seen.tls:
            yield "TLS", seen.tls.peer_chain
        with suppress(NotTested, MessageError):
            if verification := seen.received.verification:
                yield "signing", verification.token.chain
    yield "encryption", tester.keys.product_encryption
