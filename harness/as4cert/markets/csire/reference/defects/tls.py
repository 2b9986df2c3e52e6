"""TLS that is wrong. Most of these are made to the hub's server and the participant's client."""

from as4cert.markets.csire.reference.defects.changes import in_both_roles
from as4cert.pki.faults import GOOD
from as4cert.reference import changes
from as4cert.reference.changes import client_tls, setting
from as4cert.reference.defect import defect
from as4cert.reference.msh.defects import adopt

_IDENTITY = "TSSI-8.2-c IRIESP-6.1-b"


DEFECTS = [
    in_both_roles(
        "tls-1.1-only",
        "Speaks nothing newer than TLS 1.1",
        "TSSI-6.2-a TSSI-6.2-b TSSI-6.2-c TSSI-6.2-f IRIESP-7-b",
        changes.both_ends(versions=("TLS 1.0", "TLS 1.1"), suites=(changes.EARLY_SUITE,)),
    ),
    in_both_roles(
        "allows-tls-1.0",
        "Also speaks TLS 1.0 and 1.1, with a suite for them",
        "TSSI-6.2-c TSSI-6.2-f IRIESP-7-b",
        changes.early_tls(),
    ),
    adopt("no-tls-1.3", participant="TSSI-6.2-b", hub="TSSI-6.2-b"),
    in_both_roles(
        "no-chacha20",
        "Lacks ChaCha20",
        "TSSI-6.2-d TSSI-6.2-e",
        changes.both_ends(suites=changes.without("CHACHA20_POLY1305_SHA256")),
    ),
    in_both_roles(
        "allows-cbc-suite",
        "Also has a CBC suite",
        "TSSI-6.2-f",
        changes.both_ends(suites=changes.adding("TLS_ECDHE_RSA_WITH_AES_128_CBC_SHA256")),
    ),
    defect(
        "no-client-certificates",
        "Neither asks for a TLS client certificate nor shows one",
        changes.both_ends(client_auth="none"),
        changes.skips("client certificate"),
        setting(presents_certificate=False),
        participant=f"TSSI-6.2-g {_IDENTITY}",
        hub=f"TSSI-6.2-g TSSI-6.4-b TSSI-6.4-d {_IDENTITY}",
    ),
    defect(
        "trusts-any-ca",
        "Takes a TLS certificate from any CA",
        changes.skips("path", of="client"),
        changes.skips("path", of="server"),
        changes.skips("client certificate"),
        participant="TSSI-6.2-g TSSI-6.4-d",
        hub=f"TSSI-6.2-g TSSI-6.4-b TSSI-6.4-d {_IDENTITY}",
    ),
    in_both_roles(
        "takes-revoked-peers",
        "Does not check the status of a TLS certificate",
        "TSSI-6.4-d",
        changes.skips("revocation", of="client"),
        changes.skips("revocation", of="server"),
    ),
    defect(
        "tls-certificate-without-status",
        "Has a TLS certificate that names no revocation service",
        changes.certificate("tls", "names no revocation service", key_of="tls"),
        participant=f"TSSI-6.2-h {_IDENTITY}",
        hub="TSSI-6.2-h",
    ),
    defect(
        "ignores-registration",
        "Takes any client certificate of a trusted CA, and shows one that is not registered",
        changes.skips("client certificate"),
        changes.certificate("tls", GOOD, key_of="tls"),
        participant=_IDENTITY,
        hub=f"TSSI-6.4-b {_IDENTITY}",
    ),
    defect(
        "ignores-host-name",
        "Takes the server certificate of another environment",
        client_tls(check_name=False),
        participant="TSSI-8.4-b IRIESP-8-b TSSI-6.2-g",
    ),
]
