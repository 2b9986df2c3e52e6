"""What the probe offers, likeliest first, and what a server's chain may oblige it to offer."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import cache

from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives.asymmetric import ec

from as4cert.transport.registry import GROUPS, SCHEMES, TLS12, TLS13, is_tls13_group, suites_of
from as4cert.transport.tls import BROAD
from as4cert.wss.credential import Chain

# Some servers read only the first 64 suites, and an SSL 3 hello adds a signalling one.
_BATCH = 63


def _likely_first(known: Iterable[str], likely: Sequence[str]) -> tuple[str, ...]:
    return tuple(sorted(known, key=lambda n: likely.index(n) if n in likely else len(likely)))


@cache
def known_suites(version: str) -> tuple[str, ...]:
    return _likely_first(suites_of(version), BROAD.suites)


def signed_suites(*methods: str) -> tuple[str, ...]:
    prefixes = tuple(f"TLS_{m}_{key}_" for m in methods for key in ("ECDSA", "RSA", "DSS"))
    return tuple(suite for suite in known_suites(TLS12) if suite.startswith(prefixes))


def known_groups(version: str) -> tuple[str, ...]:
    if version == TLS13:  # some servers reject a hello for naming a retired group
        return _likely_first(filter(is_tls13_group, GROUPS), BROAD.groups)
    return known_curves() + tuple(group for group in GROUPS if group.startswith("ffdhe"))


def known_curves() -> tuple[str, ...]:
    """The elliptic curves of the versions before TLS 1.3."""
    last = GROUPS.code("x448")
    older = (g for g in GROUPS if GROUPS.code(g) <= last or g.startswith("GC"))
    return _likely_first(older, BROAD.groups)


def known_schemes() -> tuple[str, ...]:
    return _likely_first(SCHEMES, BROAD.schemes)


def batches(suites: Sequence[str]) -> list[tuple[str, ...]]:
    return [tuple(suites[at : at + _BATCH]) for at in range(0, len(suites), _BATCH)]


def chain_curves(chain: Chain) -> list[str]:
    """The leaf's curve and those of its issuers, or none if the leaf has none."""
    curves = []
    with suppress(ValueError, UnsupportedAlgorithm):
        for certificate in chain:
            if isinstance(key := certificate.public_key(), ec.EllipticCurvePublicKey):
                curves.append(key.curve.name)
            elif not curves:
                break
    return curves


def chain_schemes(chain: Chain) -> list[str]:
    """The schemes with a hash that the chain is signed with."""
    hashes = set()
    for certificate in chain:
        with suppress(ValueError, UnsupportedAlgorithm):
            if algorithm := certificate.signature_hash_algorithm:
                hashes.add(algorithm.name)
    return [scheme for scheme in SCHEMES if scheme.rpartition("_")[2] in hashes]
