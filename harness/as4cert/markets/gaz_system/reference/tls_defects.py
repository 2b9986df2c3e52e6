"""A product whose TLS is wrong. Most of these are made to its server and its client alike."""

from typing import Any

from as4cert.pki.validation import Untrusted
from as4cert.reference.defect import Defect, defect
from as4cert.reference.msh.changes import (
    adding,
    certificate,
    client_tls,
    server_tls,
    trusts_blindly,
    trusts_by,
)
from as4cert.reference.msh.defects.tls import both_ends
from as4cert.reference.msh.policy import Presented
from as4cert.transport.registry import TLS10, TLS11, TLS12


def _both(name: str, description: str, rule: str, **changes: Any) -> Defect:
    return defect(name, description, both_ends(**changes), client=rule, server=rule)


def _no_anchor(presented: Presented) -> None:
    raise Untrusted("the trust store is empty")


DEFECTS = [
    _both(
        "allows-tls-1.0",
        "Also speaks TLS 1.0, with a suite for it",
        "GAZ-3.3.1-a",
        versions=adding(TLS10, TLS11),
        suites=adding("TLS_ECDHE_RSA_WITH_AES_128_CBC_SHA"),
    ),
    defect(
        "trusts-any-server",
        "Does not check who issued the server's certificate",
        trusts_blindly("server", "path"),
        client="GAZ-3.3.1-a",
    ),
    defect(
        "short-server-key",
        "Has a TLS certificate with a key of 1024 bits",
        certificate("tls", 'has the key "RSA-1024"'),
        server="GAZ-3.3.1-b",
    ),
    _both(
        "no-forward-secrecy",
        "Has only suites with RSA key transport",
        "GAZ-3.3.1-c",
        versions=(TLS12,),
        suites=("TLS_RSA_WITH_AES_128_GCM_SHA256",),
    ),
    _both(
        "allows-dhe",
        "Also has a suite with finite-field Diffie-Hellman",
        "GAZ-3.3.1-d",
        suites=adding("TLS_DHE_RSA_WITH_AES_128_GCM_SHA256"),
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
        trusts_by("server", "path", _no_anchor),
        client="GAZ-5.2-b",
    ),
]
