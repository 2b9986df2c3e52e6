"""A product with a wrong certificate, or one that judges its partners' wrongly."""

from collections.abc import Callable
from contextlib import suppress
from typing import get_args

from as4cert.pki.faults import GOOD
from as4cert.pki.revocation import StatusUnknown
from as4cert.pki.validation import Untrusted, build_path, key_kind
from as4cert.reference.defect import LabChange, defect, issued
from as4cert.reference.msh.changes import (
    also_demands,
    certificate,
    makes,
    trusts_blindly,
    trusts_by,
)
from as4cert.reference.msh.defects import in_both_roles
from as4cert.reference.msh.policy import Outgoing, Presented
from as4cert.target.keys import chain_from
from as4cert.wss.algorithms import RSA_SHA256


def _pinned(purpose: str) -> Callable[[Presented], None]:
    def step(presented: Presented) -> None:
        known = chain_from(getattr(presented.node.target.tester, purpose))
        if presented.chain[0] != known[0]:
            raise Untrusted("this certificate was not exchanged beforehand")

    return step


def _unknown_status_is_good(presented: Presented) -> None:
    with suppress(StatusUnknown):
        presented.node.revocation.check(presented.path)


def _current_generation_only(presented: Presented) -> None:
    if any(key_kind(issuer) == "brainpoolP256r1" for issuer in presented.path[1:]):
        raise Untrusted("this CA's curve is not supported")


def _any_issuer(presented: Presented) -> None:
    """Checks what it can, and lets pass a chain that leads to no anchor."""
    with suppress(Untrusted):
        presented.path = build_path(presented.chain, presented.node.anchors)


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
    defect(
        "rsa-signing-key",
        "Has an RSA signing key",
        certificate("sign", 'has the key "RSA-2048"'),
        *(makes(kind, f'its signature algorithm is "{RSA_SHA256}"') for kind in get_args(Outgoing)),
        receiver="BDEW-2.3.4.4-b BDEW-2.2.6.2.1-a BDEW-2.2.6.2.1-e",
        sender="BDEW-2.3.4.4-b BDEW-2.2.6.2.1-a BDEW-2.2.6.2.1-e",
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
    ),
    defect(
        "pins-signing-certificate",
        "Knows a partner only by the signing certificate that it was given",
        also_demands("signer", _pinned("sign")),
        receiver="RZU-2-d RZU-5.3-b BDEW-2.3.2-c BSI-3-a",
    ),
    defect(
        "pins-client-certificate",
        "Knows a partner only by the TLS certificate that it was given",
        also_demands("client", _pinned("tls")),
        receiver="RZU-2-d RZU-5.3-c BDEW-2.3.2-c BSI-3-a",
    ),
    defect(
        "pins-server-certificate",
        "Knows a server only by the certificate that it was given",
        also_demands("server", _pinned("tls")),
        sender="RZU-5.3-c BDEW-2.3.2-d BSI-3-a",
    ),
    defect(
        "knows-one-ca-generation",
        "Cannot verify a chain whose sub-CA is on brainpoolP256r1",
        also_demands("signer", _current_generation_only),
        also_demands("server", _current_generation_only),
        receiver="BSI-3-a",
        sender="BSI-3-a",
    ),
    defect(
        "trusts-ca-without-crl",
        "Trusts a CA whose CRL has long run out",
        trusts_by("signer", "revocation", _unknown_status_is_good),
        trusts_by("server", "revocation", _unknown_status_is_good),
        receiver="RZU-5.4-b",
        sender="RZU-5.4-b",
    ),
    defect(
        "accepts-revoked-signer",
        "Does not check whether a signing certificate is revoked",
        trusts_blindly("signer", "revocation"),
        receiver="RZU-5.4-b RZU-8-a RZU-9-d BDEW-2.3.7-a",
    ),
    defect(
        "accepts-expired-signer",
        "Does not check the dates of a signing certificate",
        trusts_blindly("signer", "dates"),
        receiver="RZU-8-a RZU-9-d",
    ),
    defect(
        "accepts-foreign-signer",
        "Accepts a signing certificate of any CA",
        trusts_by("signer", "path", _any_issuer),
        receiver="RZU-9-d BDEW-2.3.4.4-c BDEW-2.3.7-a",
    ),
    defect(
        "accepts-signer-of-another-party",
        "Does not tie the signing certificate to the From party",
        trusts_blindly("signer", "party"),
        receiver="BDEW-2.3.4.4-d",
    ),
    defect(
        "accepts-any-kind-of-certificate",
        "Accepts SM-PKI certificates that are not for market communication",
        trusts_blindly("signer", "kind"),
        receiver="BDEW-2.3.4.4-c",
    ),
    defect(
        "accepts-revoked-client",
        "Does not check whether a TLS client certificate is revoked",
        trusts_blindly("client", "revocation"),
        receiver="BDEW-2.3.7-a",
    ),
    defect(
        "trusts-every-server",
        "Accepts a server certificate of any CA",
        trusts_by("server", "path", _any_issuer),
        sender="BDEW-2.2.6.1-e BDEW-2.3.4.4-c BDEW-2.3.7-a",
    ),
    defect(
        "accepts-server-of-another-party",
        "Does not compare the server's certificate with the addressee",
        trusts_blindly("server", "party"),
        sender="BDEW-2.2.6.1-e",
    ),
    defect(
        "accepts-revoked-server",
        "Does not check whether a server certificate is revoked",
        trusts_blindly("server", "revocation"),
        sender="BDEW-2.3.7-a RZU-5.4-b",
    ),
]
