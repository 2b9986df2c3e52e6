"""A product whose TLS is wrong, in its server and its client alike."""

from typing import Any

from as4cert.reference.defect import defect
from as4cert.reference.msh.changes import Change, adding, client_tls, server_tls
from as4cert.reference.msh.policy import Policy
from as4cert.transport.registry import TLS10, TLS11, TLS12

_OLD_SUITES = ("TLS_ECDHE_RSA_WITH_AES_128_CBC_SHA", "TLS_ECDHE_ECDSA_WITH_AES_128_CBC_SHA")


def both_ends(version: str | None = None, /, **changes: Any) -> Change:
    """Change the client, and the server where it speaks this version."""
    ends = server_tls(version, **changes), client_tls(**changes)
    return lambda policy: [end(policy) for end in ends]


def speaks_only(version: str) -> Change:
    def change(policy: Policy) -> None:
        policy.server_tls = {version: policy.server_tls[version]}
        client_tls(versions=(version,))(policy)

    return change


DEFECTS = [
    defect(
        "allows-tls-1.0",
        "Also speaks TLS 1.0 and 1.1, with suites for them",
        both_ends(TLS12, versions=adding(TLS10, TLS11), suites=adding(*_OLD_SUITES)),
    ),
    defect("no-tls-1.3", "Speaks only TLS 1.2", speaks_only(TLS12)),
]
