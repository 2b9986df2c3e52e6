"""A product with a wrong certificate, or one that judges its partners' wrongly."""

from collections.abc import Callable

from as4cert.pki.faults import GOOD
from as4cert.pki.recipe import Purpose
from as4cert.pki.validation import Untrusted, key_kind
from as4cert.reference.changes import also, certificate, instead, makes, skips
from as4cert.reference.defect import LabChange, defect, issued
from as4cert.reference.msh.defects import in_both_roles
from as4cert.reference.msh.policy import KINDS
from as4cert.reference.trust import PeerCertificate, not_revoked, path_if_any
from as4cert.target.keys import chain_from
from as4cert.wss.algorithms import RSA_SHA256

_WRONG_USAGE = "has the wrong key usage"
_OWN_FAULTS: list[tuple[str, Purpose, str, str, str]] = [
    ("TLS", "tls", "revoked", "is revoked", ""),
    ("TLS", "tls", "expired", "has expired", " BDEW-2.3.4.4-c RZU-5.3-a BSI-4.1-a"),
    ("signing", "sign", "revoked", "is revoked", ""),
    ("signing", "sign", "expired", "has expired", " BDEW-2.3.4.4-c RZU-5.3-a"),
]


def _pinned(purpose: str) -> Callable[[PeerCertificate], None]:
    def check(peer: PeerCertificate) -> None:
        known = chain_from(getattr(peer.target.tester, purpose))
        if peer.chain[0] != known[0]:
            raise Untrusted("this certificate was not exchanged beforehand")

    return check


def _current_generation_only(peer: PeerCertificate) -> None:
    if any(key_kind(issuer) == "brainpoolP256r1" for issuer in peer.path[1:]):
        raise Untrusted("this CA's curve is not supported")


def _address(old: str, new: str) -> LabChange:
    return lambda plan: setattr(plan, "url", plan.url.replace(old, new))


DEFECTS = [
    in_both_roles(
        "tls-certificate-from-root",
        "Has a TLS certificate that no sub-CA issued",
        "RZU-5.1-a BDEW-2.3.4.4-c BSI-4.1-a",
        certificate("tls", "comes straight from the root"),
    ),
    in_both_roles(
        "foreign-signing-certificate",
        "Signs with a certificate of another PKI",
        "RZU-5.1-a BDEW-2.3.4.4-c",
        certificate("sign", "comes from a foreign CA"),
    ),
    *(
        in_both_roles(
            f"own-{use.lower()}-certificate-{state}",
            f"Has a {use} certificate that {fault}",
            "RZU-5.1-a" + more,
            certificate(purpose, fault),
        )
        for use, purpose, state, fault, more in _OWN_FAULTS
    ),
    defect(
        "own-encryption-certificate-revoked",
        "Has an encryption certificate that is revoked",
        lab=issued(encrypt="is revoked"),
        receiver="RZU-5.1-a",
    ),
    defect(
        "own-encryption-certificate-expired",
        "Has an encryption certificate that has expired",
        lab=issued(encrypt="has expired"),
        receiver="RZU-5.1-a BDEW-2.3.4.4-c RZU-5.3-a",
    ),
    defect(
        "swapped-certificates",
        "Has its signing and encryption certificates the wrong way round",
        lab=issued(sign=_WRONG_USAGE, encrypt=_WRONG_USAGE),
        receiver="BSI-9.1-a BSI-9.2-c",
        sender="BSI-9.1-a",
    ),
    in_both_roles(
        "signs-with-a-tls-certificate",
        "Signs with a certificate that was issued for TLS",
        "BSI-9.1-a",
        certificate("sign", GOOD, usages="tls"),
    ),
    in_both_roles(
        "tls-certificate-for-encryption",
        "Has a TLS certificate whose key is not for signatures",
        "BSI-4.1-a",
        certificate("tls", _WRONG_USAGE),
    ),
    defect(
        "accepts-nist-certificates",
        "Accepts TLS certificates that are signed on a NIST curve, though it announces none",
        skips("curves", of="client"),
        skips("curves", of="server"),
        receiver="BSI-4.3-e",
        sender="BSI-4.3-e",
    ),
    defect(
        "receipts-of-one-ca-generation",
        "Cannot verify a receipt whose signer's sub-CA is on brainpoolP256r1",
        also(_current_generation_only, of="answer signer"),
        sender="BSI-3-a",
    ),
    defect(
        "certificate-of-another-party",
        "Has another MP-ID in its TLS certificate",
        certificate("tls", 'names the party "9900000000059"'),
        receiver="RZU-5.2-a",
        sender="RZU-5.2-a BDEW-2.3.4.4-d",
    ),
    in_both_roles(
        "certificate-about-to-end",
        "Signs with a certificate that ends in three days and has no successor",
        "RZU-5.3-a",
        certificate("sign", "expires in three days"),
    ),
    in_both_roles(
        "signs-on-secp256r1",
        "Has a signing key on secp256r1",
        "BDEW-2.2.6.2.1-a",
        certificate("sign", 'has the key "secp256r1"'),
    ),
    in_both_roles(
        "one-key-for-two-uses",
        "Signs with its encryption key",
        "BDEW-2.3.4.4-a",
        certificate("sign", GOOD, key_of="encrypt"),
    ),
    in_both_roles(
        "rsa-signing-key",
        "Has an RSA signing key",
        "BDEW-2.3.4.4-b BDEW-2.2.6.2.1-a BDEW-2.2.6.2.1-e",
        certificate("sign", 'has the key "RSA-2048"'),
        makes(KINDS, f'its signature algorithm is "{RSA_SHA256}"'),
    ),
    in_both_roles(
        "compressed-point-in-certificate",
        "Has a compressed point in its signing certificate",
        "BSI-2.2-a",
        certificate("sign", "has a compressed point"),
    ),
    in_both_roles(
        "certificate-with-wrong-hash",
        "Has a certificate that its sub-CA signed with SHA-512",
        "BSI-3-b",
        certificate("sign", 'is signed with "sha512"'),
    ),
    in_both_roles(
        "tls-key-on-brainpool384",
        "Has a TLS key on brainpoolP384r1",
        "BSI-4.1-a",
        certificate("tls", 'has the key "brainpoolP384r1"'),
    ),
    defect(
        "encryption-key-on-secp256r1",
        "Has an encryption key on secp256r1",
        lab=issued(encrypt='has the key "secp256r1"'),
        receiver="BDEW-2.2.6.2.2-g",
    ),
    defect(
        "address-is-ip",
        "Is addressed by its IP address",
        lab=_address("localhost", "127.0.0.1"),
        receiver="BDEW-2.3.4.1-a BDEW-2.2.7-b",
    ),
    defect(
        "address-is-http",
        "Is served without TLS",
        lab=_address("https:", "http:"),
        receiver="BDEW-3-b BDEW-2.2.6.1-d BDEW-2.3.4.4-c BDEW-2.3.4.4-d BDEW-2.3.7-a",
    ).breaking(receiver="RZU-5.2-b RZU-5.4-b"),
    defect(
        "pins-signing-certificate",
        "Knows a partner only by the signing certificate that it was given",
        also(_pinned("sign"), of="signer"),
        receiver="RZU-2-d RZU-5.3-b BDEW-2.3.2-c BSI-3-a",
    ),
    defect(
        "pins-client-certificate",
        "Knows a partner only by the TLS certificate that it was given",
        also(_pinned("tls"), of="client"),
        receiver="RZU-2-d RZU-5.3-c BDEW-2.3.2-c BSI-3-a",
    ),
    defect(
        "pins-server-certificate",
        "Knows a server only by the certificate that it was given",
        also(_pinned("tls"), of="server"),
        sender="RZU-2-d RZU-5.3-c BDEW-2.3.2-d BSI-3-a",
    ),
    defect(
        "pins-receipt-signer",
        "Takes a receipt only from the signing certificate that it was given",
        also(_pinned("sign"), of="answer signer"),
        sender="RZU-2-d RZU-5.3-b BDEW-2.3.2-d BSI-3-a",
    ),
    in_both_roles(
        "knows-one-ca-generation",
        "Cannot verify a chain whose sub-CA is on brainpoolP256r1",
        "BSI-3-a",
        also(_current_generation_only, of="signer"),
        also(_current_generation_only, of="server"),
    ),
    in_both_roles(
        "trusts-ca-without-crl",
        "Trusts a CA whose CRL has long run out",
        "RZU-5.4-b",
        instead("revocation", not_revoked, of="signer"),
        instead("revocation", not_revoked, of="server"),
    ),
    defect(
        "accepts-revoked-signer",
        "Does not check whether a signing certificate is revoked",
        skips("revocation", of="signer"),
        receiver="RZU-5.4-b RZU-8-a RZU-9-d BDEW-2.3.7-a",
    ),
    defect(
        "accepts-expired-signer",
        "Does not check the dates of a signing certificate",
        skips("dates", of="signer"),
        receiver="RZU-8-a RZU-9-d BDEW-2.3.7-a",
    ),
    defect(
        "accepts-foreign-signer",
        "Accepts a signing certificate of any CA",
        instead("path", path_if_any, of="signer"),
        receiver="RZU-9-d BDEW-2.3.4.4-c BDEW-2.3.7-a",
    ),
    defect(
        "accepts-signer-of-another-party",
        "Does not tie the signing certificate to the From party",
        skips("party", of="signer"),
        receiver="BDEW-2.3.4.4-d",
    ),
    defect(
        "accepts-any-kind-of-certificate",
        "Accepts SM-PKI certificates that are not for market communication",
        skips("kind", of="signer"),
        receiver="BDEW-2.3.4.4-c",
    ),
    defect(
        "accepts-revoked-client",
        "Does not check whether a TLS client certificate is revoked",
        skips("revocation", of="client"),
        receiver="BDEW-2.3.7-a RZU-5.4-b",
    ),
    defect(
        "trusts-every-server",
        "Accepts a server certificate of any CA",
        instead("path", path_if_any, of="server"),
        sender="BDEW-2.2.6.1-e BDEW-2.3.4.4-c BDEW-2.3.7-a",
    ),
    defect(
        "accepts-server-of-another-party",
        "Does not compare the server's certificate with the addressee",
        skips("party", of="server"),
        sender="BDEW-2.2.6.1-e",
    ),
    defect(
        "accepts-revoked-server",
        "Does not check whether a server certificate is revoked",
        skips("revocation", of="server"),
        sender="BDEW-2.3.7-a RZU-5.4-b",
    ),
]
