"""A product whose TLS is wrong. Most of these are made to its server and its client alike."""

from as4cert.markets.gaz_system.reference.policy import in_both_roles
from as4cert.pki.validation import Untrusted
from as4cert.reference import changes
from as4cert.reference.changes import client_tls, server_tls
from as4cert.reference.defect import defect
from as4cert.reference.trust import PeerCertificate
from as4cert.transport.registry import TLS12


def _no_anchor(peer: PeerCertificate) -> None:
    raise Untrusted("the trust store is empty")


DEFECTS = [
    in_both_roles(
        "allows-tls-1.0",
        "Also speaks TLS 1.0, with a suite for it",
        "GAZ-3.3.1-a",
        changes.early_tls(),
    ),
    defect(
        "trusts-any-server",
        "Does not check who issued the server's certificate",
        changes.skips("path", of="server"),
        client="GAZ-3.3.1-a",
    ),
    defect(
        "accepts-expired-server",
        "Does not check the dates of the server's certificate",
        changes.skips("dates", of="server"),
        client="GAZ-3.3.1-a",
    ),
    defect(
        "own-tls-certificate-revoked",
        "Has a TLS certificate that is revoked",
        changes.certificate("tls", "is revoked", key_of="tls"),
        server="GAZ-3.3.1-a",
    ),
    defect(
        "short-server-key",
        "Has a TLS certificate with a key of 1024 bits",
        changes.certificate("tls", 'has the key "RSA-1024"'),
        server="GAZ-3.3.1-b",
    ),
    in_both_roles(
        "no-forward-secrecy",
        "Has only suites with RSA key transport",
        "GAZ-3.3.1-c",
        changes.both_ends(versions=(TLS12,), suites=("TLS_RSA_WITH_AES_128_GCM_SHA256",)),
    ),
    in_both_roles(
        "allows-dhe",
        "Also has a suite with finite-field Diffie-Hellman",
        "GAZ-3.3.1-d",
        changes.both_ends(suites=changes.adding("TLS_DHE_RSA_WITH_AES_128_GCM_SHA256")),
    ),
    defect(
        "forward-secrecy-only-by-dhe",
        "Offers one suite without forward secrecy and one with finite-field Diffie-Hellman",
        client_tls(
            versions=(TLS12,),
            suites=("TLS_RSA_WITH_AES_128_GCM_SHA256", "TLS_DHE_RSA_WITH_AES_128_GCM_SHA256"),
        ),
        client="GAZ-3.3.1-c GAZ-3.3.1-d",
    ),
    defect(
        "renegotiates",
        "Goes through a renegotiation that a client starts",
        server_tls(renegotiation=True),
        server="GAZ-3.3.1-e",
    ),
    defect(
        "demands-a-client-certificate",
        "Lets in no client without a TLS certificate",
        server_tls(client_auth="required"),
        server="GAZ-3.3.1-f",
    ),
    defect(
        "lacks-the-server-ca",
        "Has not been given the server's certificate or its CA",
        changes.instead("path", _no_anchor, of="server"),
        client="GAZ-5.2-b",
    ),
]
