"""TLS that is wrong. Most of these are made to the hub's server and the participant's client."""

from as4cert.markets.csire.reference.defects.changes import (
    Change,
    participant,
    reissued,
    skips,
    tls,
    trusts_blindly,
)
from as4cert.pki.faults import GOOD
from as4cert.reference.defect import Defect, defect
from as4cert.reference.msh.changes import adding, without
from as4cert.transport.registry import TLS12

_OLD_SUITE = "TLS_ECDHE_RSA_WITH_AES_128_CBC_SHA"
_IDENTITY = "TSSI-8.2-c IRIESP-6.1-b"


def _both(name: str, description: str, change: Change, rules: str) -> Defect:
    return defect(name, description, change, participant=rules, hub=rules)


DEFECTS = [
    _both(
        "tls-1.1-only",
        "Speaks nothing newer than TLS 1.1",
        tls(versions=("TLS 1.0", "TLS 1.1"), suites=(_OLD_SUITE,)),
        "TSSI-6.2-a TSSI-6.2-b TSSI-6.2-c TSSI-6.2-f IRIESP-7-b",
    ),
    _both(
        "allows-tls-1.0",
        "Also speaks TLS 1.0 and 1.1, with a suite for them",
        tls(versions=adding("TLS 1.0", "TLS 1.1"), suites=adding(_OLD_SUITE)),
        "TSSI-6.2-c TSSI-6.2-f IRIESP-7-b",
    ),
    _both("no-tls-1.3", "Speaks only TLS 1.2", tls(versions=(TLS12,)), "TSSI-6.2-b"),
    _both(
        "no-chacha20",
        "Lacks ChaCha20",
        tls(suites=without("CHACHA20_POLY1305_SHA256")),
        "TSSI-6.2-d TSSI-6.2-e",
    ),
    _both(
        "allows-cbc-suite",
        "Also has a CBC suite",
        tls(suites=adding("TLS_ECDHE_RSA_WITH_AES_128_CBC_SHA256")),
        "TSSI-6.2-f",
    ),
    defect(
        "no-client-certificates",
        "Neither asks for a TLS client certificate nor shows one",
        tls(client_auth="none"),
        skips("client certificate"),
        participant(presents_certificate=False),
        participant=f"TSSI-6.2-g {_IDENTITY}",
        hub=f"TSSI-6.2-g TSSI-6.4-b TSSI-6.4-d {_IDENTITY}",
    ),
    defect(
        "trusts-any-ca",
        "Takes a TLS certificate from any CA",
        trusts_blindly("tls", "path"),
        skips("client certificate"),
        participant="TSSI-6.2-g TSSI-6.4-d",
        hub=f"TSSI-6.2-g TSSI-6.4-b TSSI-6.4-d {_IDENTITY}",
    ),
    _both(
        "takes-revoked-peers",
        "Does not check the status of a TLS certificate",
        trusts_blindly("tls", "revocation"),
        "TSSI-6.4-d",
    ),
    defect(
        "tls-certificate-without-status",
        "Has a TLS certificate that names no revocation service",
        reissued("tls", "names no revocation service"),
        participant=f"TSSI-6.2-h {_IDENTITY}",
        hub="TSSI-6.2-h",
    ),
    defect(
        "ignores-registration",
        "Takes any client certificate of a trusted CA, and shows one that is not registered",
        skips("client certificate"),
        reissued("tls", GOOD),
        participant=_IDENTITY,
        hub=f"TSSI-6.4-b {_IDENTITY}",
    ),
    defect(
        "ignores-host-name",
        "Takes the server certificate of another environment",
        participant(checks_host=False),
        participant="TSSI-8.4-b IRIESP-8-b",
    ),
]
