"""TLS code points under the names that scenarios use, which are IANA's where it has one."""

import re
from collections.abc import Iterable, Iterator, Mapping
from importlib.resources import files

from as4cert.transport.errors import LocalError

_NUMERIC = re.compile(r"0x[0-9A-Fa-f]{4,6}")
_GREASE = frozenset(f"0x{digit:X}A{digit:X}A" for digit in range(16))  # RFC 8701


class Registry:
    """Names and code points of one kind. Iterating gives the known names."""

    def __init__(self, kind: str, names: Mapping[int, str]) -> None:
        self._kind = kind
        self._names = dict(names)
        self._codes = {name: code for code, name in names.items()}

    def __iter__(self) -> Iterator[str]:
        return iter(self._codes)

    def __contains__(self, name: object) -> bool:
        return name in self._codes

    def name(self, code: int) -> str:
        return self._names.get(code) or f"0x{code:04X}"

    def names(self, codes: Iterable[int]) -> tuple[str, ...]:
        return tuple(map(self.name, codes))

    def code(self, name: str) -> int:
        if name in self._codes:
            return self._codes[name]
        if _NUMERIC.fullmatch(name):
            return int(name, 16)
        raise LocalError(f'"{name}" is not the name of a TLS {self._kind}.')


def _run(first: int, names: str) -> dict[int, str]:
    """Consecutive code points."""
    return dict(enumerate(names.split(), first))


def _suites() -> dict[int, str]:
    lines = files(__package__).joinpath("suites.txt").read_text("ascii").splitlines()
    rows = (line.split() for line in lines if not line.startswith("#"))
    return {int(code, 16): name for code, name in rows}


SSL2, SSL3 = "SSL 2", "SSL 3"
TLS10, TLS11, TLS12, TLS13 = "TLS 1.0", "TLS 1.1", "TLS 1.2", "TLS 1.3"

VERSIONS = Registry(
    "version", {2: SSL2, 0x300: SSL3, 0x301: TLS10, 0x302: TLS11, 0x303: TLS12, 0x304: TLS13}
)

_SSL2_KINDS = {
    0x010080: "SSL_CK_RC4_128_WITH_MD5",
    0x020080: "SSL_CK_RC4_128_EXPORT40_WITH_MD5",
    0x030080: "SSL_CK_RC2_128_CBC_WITH_MD5",
    0x040080: "SSL_CK_RC2_128_CBC_EXPORT40_WITH_MD5",
    0x050080: "SSL_CK_IDEA_128_CBC_WITH_MD5",
    0x060040: "SSL_CK_DES_64_CBC_WITH_MD5",
    0x0700C0: "SSL_CK_DES_192_EDE3_CBC_WITH_MD5",
    0x080080: "SSL_CK_RC4_64_WITH_MD5",
}
SUITES = Registry("cipher suite", _suites() | _SSL2_KINDS)

GROUPS = Registry(
    "group",
    _run(1, "sect163k1 sect163r1 sect163r2 sect193r1 sect193r2 sect233k1 sect233r1 sect239k1")
    | _run(9, "sect283k1 sect283r1 sect409k1 sect409r1 sect571k1 sect571r1 secp160k1 secp160r1")
    | _run(17, "secp160r2 secp192k1 secp192r1 secp224k1 secp224r1 secp256k1")
    | _run(23, "secp256r1 secp384r1 secp521r1 brainpoolP256r1 brainpoolP384r1 brainpoolP512r1")
    | _run(29, "x25519 x448 brainpoolP256r1tls13 brainpoolP384r1tls13 brainpoolP512r1tls13")
    | _run(34, "GC256A GC256B GC256C GC256D GC512A GC512B GC512C curveSM2")
    | _run(256, "ffdhe2048 ffdhe3072 ffdhe4096 ffdhe6144 ffdhe8192")
    | _run(512, "MLKEM512 MLKEM768 MLKEM1024")
    | _run(4587, "SecP256r1MLKEM768 X25519MLKEM768 SecP384r1MLKEM1024 curveSM2MLKEM768")
    | _run(25497, "X25519Kyber768Draft00 SecP256r1Kyber768Draft00"),
)

# TLS 1.2 reads the first six rows as a hash and a signature algorithm, on any curve.
SCHEMES = Registry(
    "signature scheme",
    _run(0x0401, "rsa_pkcs1_sha256 dsa_sha256 ecdsa_secp256r1_sha256")
    | _run(0x0501, "rsa_pkcs1_sha384 dsa_sha384 ecdsa_secp384r1_sha384")
    | _run(0x0601, "rsa_pkcs1_sha512 dsa_sha512 ecdsa_secp521r1_sha512")
    | _run(0x0301, "rsa_pkcs1_sha224 dsa_sha224 ecdsa_sha224")
    | _run(0x0201, "rsa_pkcs1_sha1 dsa_sha1 ecdsa_sha1")
    | _run(0x0101, "rsa_pkcs1_md5 dsa_md5 ecdsa_md5")
    | _run(0x0708, "sm2sig_sm3")
    | _run(0x0804, "rsa_pss_rsae_sha256 rsa_pss_rsae_sha384 rsa_pss_rsae_sha512 ed25519 ed448")
    | _run(0x0809, "rsa_pss_pss_sha256 rsa_pss_pss_sha384 rsa_pss_pss_sha512")
    | _run(0x081A, "ecdsa_brainpoolP256r1tls13_sha256 ecdsa_brainpoolP384r1tls13_sha384")
    | _run(0x081C, "ecdsa_brainpoolP512r1tls13_sha512")
    | _run(0x0904, "mldsa44 mldsa65 mldsa87"),
)

EXTENSIONS = Registry(
    "extension",
    _run(0, "server_name max_fragment_length client_certificate_url trusted_ca_keys")
    | _run(4, "truncated_hmac status_request user_mapping client_authz server_authz cert_type")
    | _run(10, "supported_groups ec_point_formats srp signature_algorithms use_srtp heartbeat")
    | _run(16, "application_layer_protocol_negotiation status_request_v2")
    | _run(18, "signed_certificate_timestamp client_certificate_type server_certificate_type")
    | _run(21, "padding encrypt_then_mac extended_master_secret token_binding cached_info")
    | _run(27, "compress_certificate record_size_limit")
    | _run(34, "delegated_credential session_ticket")
    | _run(41, "pre_shared_key early_data supported_versions cookie psk_key_exchange_modes")
    | _run(47, "certificate_authorities oid_filters post_handshake_auth")
    | _run(50, "signature_algorithms_cert key_share")
    | {0xFE0D: "encrypted_client_hello", 0xFF01: "renegotiation_info"},
)

ALERTS = Registry(
    "alert",
    {0: "close_notify", 10: "unexpected_message", 30: "decompression_failure"}
    | _run(20, "bad_record_mac decryption_failed record_overflow")
    | _run(40, "handshake_failure no_certificate bad_certificate unsupported_certificate")
    | _run(44, "certificate_revoked certificate_expired certificate_unknown illegal_parameter")
    | _run(48, "unknown_ca access_denied decode_error decrypt_error")
    | _run(70, "protocol_version insufficient_security")
    | {80: "internal_error", 86: "inappropriate_fallback", 90: "user_canceled"}
    | {100: "no_renegotiation", 120: "no_application_protocol"}
    | _run(109, "missing_extension unsupported_extension certificate_unobtainable")
    | _run(112, "unrecognized_name bad_certificate_status_response bad_certificate_hash_value")
    | _run(115, "unknown_psk_identity certificate_required"),
)

PSK_MODES = Registry("PSK mode", _run(0, "psk_ke psk_dhe_ke"))


def is_signalling(name: str) -> bool:
    """Whether a listed value is a signal (SCSV) or filler (GREASE), and so no real offer."""
    return name.endswith("_SCSV") or name in _GREASE


def is_tls13_suite(name: str) -> bool:
    # The older suites name a key exchange before "WITH". Of TLS 1.3's, only GOST's have the word.
    return name in SUITES and not is_signalling(name) and ("_WITH_" not in name or "_MGM_" in name)


def is_tls13_group(name: str) -> bool:
    """Whether TLS 1.3 allows the group: it retired 1 to 22 and 26 to 28."""
    code = GROUPS.code(name)
    return code > 28 or 23 <= code <= 25


def suites_of(version: str) -> tuple[str, ...]:
    """Every known suite that a hello of this version can offer."""
    if version == SSL2:
        return tuple(_SSL2_KINDS.values())
    return tuple(
        name
        for name in SUITES
        if name.startswith("TLS_")
        and not is_signalling(name)
        and is_tls13_suite(name) == (version == TLS13)
    )
