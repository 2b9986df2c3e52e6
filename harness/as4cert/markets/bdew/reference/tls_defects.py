"""A product whose TLS is wrong. Most of these are made to its server and its client alike."""

from as4cert.markets.bdew import profile as bdew
from as4cert.markets.bdew.reference.policy import certificate_schemes
from as4cert.reference.changes import adding, client_tls, server_tls, setting, without
from as4cert.reference.defect import defect
from as4cert.reference.msh.defects import adopt, in_both_roles, wrong_tls
from as4cert.transport.registry import TLS12, TLS13

_EARLY = "BDEW-2.2.6.1-a BDEW-2.3.4.2-a BSI-4.1-b BDEW-2.2.6.1-c BSI-4.2-f"


DEFECTS = [
    adopt("allows-tls-1.0", receiver=_EARLY, sender=_EARLY),
    adopt("no-tls-1.3", receiver="BSI-4.1-c", sender="BSI-4.1-c"),
    defect(
        "asks-for-no-client-certificate",
        "Does not ask for a TLS client certificate",
        server_tls(client_auth="none"),
        receiver="BDEW-2.2.6.1-d BDEW-2.3.4.2-a BDEW-2.3.4.4-c BDEW-2.3.4.4-d BDEW-2.3.7-a",
    ).breaking(receiver="RZU-5.2-b RZU-5.4-b BSI-4.3-e"),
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
    wrong_tls(
        "renegotiates", "Goes through a renegotiation", TLS12, "BSI-4.1-e", renegotiation=True
    ),
    wrong_tls(
        "no-cbc-suite",
        "Lacks the AES-128 CBC suite",
        TLS12,
        "BDEW-2.2.6.1-b BSI-4.2-a",
        suites=without("AES_128_CBC_SHA256"),
    ),
    wrong_tls(
        "no-aes256-suites",
        "Lacks the AES-256 suites of TLS 1.2",
        TLS12,
        "BSI-4.2-b",
        suites=without("WITH_AES_256_CBC_SHA384", "WITH_AES_256_GCM_SHA384"),
    ),
    wrong_tls(
        "allows-chacha20",
        "Also has ChaCha20 in TLS 1.2",
        TLS12,
        "BDEW-2.2.6.1-c BSI-4.2-f",
        suites=adding("TLS_ECDHE_ECDSA_WITH_CHACHA20_POLY1305_SHA256"),
    ),
    wrong_tls(
        "no-brainpool384",
        "Lacks brainpoolP384r1 in TLS 1.2",
        TLS12,
        "BDEW-2.2.6.1-c BSI-4.2-c",
        groups=without("brainpoolP384r1"),
    ),
    wrong_tls(
        "no-brainpool512",
        "Lacks brainpoolP512r1 in TLS 1.2",
        TLS12,
        "BSI-4.2-d",
        groups=without("brainpoolP512r1"),
    ),
    wrong_tls(
        "allows-x25519",
        "Also agrees keys on X25519",
        None,
        "BSI-4.2-f BSI-4.3-c",
        groups=adding("x25519"),
    ),
    wrong_tls(
        "no-sha512-handshakes",
        "Lacks ECDSA with SHA-512 in TLS 1.2",
        TLS12,
        "BSI-4.2-e",
        schemes=without("ecdsa_secp521r1_sha512"),
    ),
    wrong_tls(
        "allows-sha1-handshakes",
        "Also has ECDSA with SHA-1",
        TLS12,
        "BSI-4.2-f",
        schemes=adding("ecdsa_sha1"),
    ),
    wrong_tls(
        "truncates-hmac",
        "Offers and accepts truncated_hmac",
        TLS12,
        "BSI-4.2-g",
        extra_extensions=adding(("truncated_hmac", b"")),
    ),
    wrong_tls(
        "no-encrypt-then-mac", "Lacks Encrypt-then-MAC", TLS12, "BSI-4.2-h", encrypt_then_mac=False
    ),
    wrong_tls(
        "no-extended-master-secret",
        "Lacks the extended master secret",
        TLS12,
        "BSI-4.2-i",
        extended_master_secret=False,
    ),
    wrong_tls(
        "no-brainpool384-in-tls-1.3",
        "Lacks brainpoolP384r1tls13",
        TLS13,
        "BSI-4.3-a",
        groups=without("brainpoolP384r1tls13"),
    ),
    wrong_tls("no-ccm", "Lacks the CCM suite", TLS13, "BSI-4.3-b", suites=without("CCM_SHA256")),
    wrong_tls(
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
    in_both_roles(
        "verifies-nist-certificates",
        "Announces a NIST scheme for certificates",
        "BSI-4.3-e",
        server_tls(TLS13, schemes=adding("ecdsa_secp256r1_sha256")),
        client_tls(
            extra_extensions=(
                certificate_schemes(*bdew.BRAINPOOL_SCHEMES, "ecdsa_secp256r1_sha256"),
            )
        ),
    ),
]
