"""A product whose TLS is wrong. Most of these are made to its server and its client alike."""

from typing import Any

from as4cert.profiles.markets import bdew
from as4cert.reference.defect import Defect, defect
from as4cert.reference.markets.bdew.policy import certificate_schemes
from as4cert.reference.msh.changes import adding, client_tls, server_tls, setting, without
from as4cert.transport.registry import TLS12, TLS13

_OLD_SUITE = "TLS_ECDHE_ECDSA_WITH_AES_128_CBC_SHA"


def _both(name: str, description: str, version: str, rules: str, **changes: Any) -> Defect:
    ends = (server_tls(version, **changes), client_tls(**changes))
    return defect(name, description, *ends, receiver=rules, sender=rules)


DEFECTS = [
    _both(
        "allows-tls-1.0",
        "Also speaks TLS 1.0 and 1.1, with a suite for them",
        TLS12,
        "BDEW-2.2.6.1-a BDEW-2.3.4.2-a BSI-4.1-b BDEW-2.2.6.1-c BSI-4.2-f",
        versions=adding("TLS 1.0", "TLS 1.1"),
        suites=adding(_OLD_SUITE),
    ),
    defect(
        "no-tls-1.3",
        "Speaks only TLS 1.2",
        lambda policy: policy.server_tls.pop(TLS13),
        client_tls(versions=(TLS12,)),
        receiver="BSI-4.1-c",
        sender="BSI-4.1-c",
    ),
    defect(
        "asks-for-no-client-certificate",
        "Does not ask for a TLS client certificate",
        server_tls(client_auth="none"),
        receiver="BDEW-2.2.6.1-d BDEW-2.3.4.2-a BDEW-2.3.4.4-c BDEW-2.3.4.4-d BDEW-2.3.7-a",
    ),
    defect(
        "client-certificate-optional",
        "Lets in a client that has no certificate",
        server_tls(client_auth="optional"),
        receiver="BDEW-2.2.6.1-d",
    ),
    defect(
        "presents-no-client-certificate",
        "Has no certificate as a TLS client",
        setting(presents_certificate=False),
        sender="BDEW-2.2.6.1-d BDEW-2.3.4.2-a",
    ),
    _both("renegotiates", "Goes through a renegotiation", TLS12, "BSI-4.1-e", renegotiation=True),
    _both(
        "no-cbc-suite",
        "Lacks the AES-128 CBC suite",
        TLS12,
        "BDEW-2.2.6.1-b BSI-4.2-a",
        suites=without("AES_128_CBC_SHA256"),
    ),
    _both(
        "no-aes256-suites",
        "Lacks the AES-256 suites of TLS 1.2",
        TLS12,
        "BSI-4.2-b",
        suites=without("WITH_AES_256_CBC_SHA384", "WITH_AES_256_GCM_SHA384"),
    ),
    _both(
        "allows-chacha20",
        "Also has ChaCha20 in TLS 1.2",
        TLS12,
        "BDEW-2.2.6.1-c BSI-4.2-f",
        suites=adding("TLS_ECDHE_ECDSA_WITH_CHACHA20_POLY1305_SHA256"),
    ),
    _both(
        "no-brainpool384",
        "Lacks brainpoolP384r1 in TLS 1.2",
        TLS12,
        "BDEW-2.2.6.1-c BSI-4.2-c",
        groups=without("brainpoolP384r1"),
    ),
    _both(
        "no-brainpool512",
        "Lacks brainpoolP512r1 in TLS 1.2",
        TLS12,
        "BSI-4.2-d",
        groups=without("brainpoolP512r1"),
    ),
    defect(
        "allows-x25519",
        "Also agrees keys on X25519",
        server_tls(groups=adding("x25519")),
        client_tls(groups=adding("x25519")),
        receiver="BSI-4.2-f BSI-4.3-c",
        sender="BSI-4.2-f BSI-4.3-c",
    ),
    _both(
        "no-sha512-handshakes",
        "Lacks ECDSA with SHA-512 in TLS 1.2",
        TLS12,
        "BSI-4.2-e",
        schemes=without("ecdsa_secp521r1_sha512"),
    ),
    _both(
        "allows-sha1-handshakes",
        "Also has ECDSA with SHA-1",
        TLS12,
        "BSI-4.2-f",
        schemes=adding("ecdsa_sha1"),
    ),
    _both(
        "truncates-hmac",
        "Offers and accepts truncated_hmac",
        TLS12,
        "BSI-4.2-g",
        extra_extensions=adding(("truncated_hmac", b"")),
    ),
    _both(
        "no-encrypt-then-mac", "Lacks Encrypt-then-MAC", TLS12, "BSI-4.2-h", encrypt_then_mac=False
    ),
    _both(
        "no-extended-master-secret",
        "Lacks the extended master secret",
        TLS12,
        "BSI-4.2-i",
        extended_master_secret=False,
    ),
    _both(
        "no-brainpool384-in-tls-1.3",
        "Lacks brainpoolP384r1tls13",
        TLS13,
        "BSI-4.3-a",
        groups=without("brainpoolP384r1tls13"),
    ),
    _both("no-ccm", "Lacks the CCM suite", TLS13, "BSI-4.3-b", suites=without("CCM_SHA256")),
    _both(
        "allows-chacha20-in-tls-1.3",
        "Also has ChaCha20 in TLS 1.3",
        TLS13,
        "BSI-4.3-c",
        suites=adding("TLS_CHACHA20_POLY1305_SHA256"),
    ),
    defect(
        "allows-0-rtt",
        "Issues tickets that allow early data",
        server_tls(TLS13, early_data=True),
        receiver="BSI-4.3-d",
    ),
    defect(
        "resumes-without-ecdhe",
        "Offers to resume without a key exchange",
        client_tls(psk_without_dhe=True),
        sender="BSI-4.3-d",
    ),
    defect(
        "verifies-nist-certificates",
        "Announces a NIST scheme for certificates",
        server_tls(TLS13, schemes=adding("ecdsa_secp256r1_sha256")),
        client_tls(
            extra_extensions=(
                certificate_schemes(*bdew.BRAINPOOL_SCHEMES, "ecdsa_secp256r1_sha256"),
            )
        ),
        receiver="BSI-4.3-e",
        sender="BSI-4.3-e",
    ),
]
