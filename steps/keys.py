"""The keys of the product's certificates, and the signatures on them."""

from collections.abc import Iterator
from itertools import combinations, pairwise
from types import UnionType

from asn1crypto import x509 as asn1
from cryptography import x509
from cryptography.hazmat.primitives.asymmetric import ec, ed448, ed25519, rsa
from cryptography.hazmat.primitives.asymmetric.types import CertificatePublicKeyTypes
from cryptography.hazmat.primitives.serialization import Encoding

from as4cert.pki.validation import (
    Untrusted,
    build_path,
    describe,
    key_kind,
)
from as4cert.tester.context import ScenarioContext
from as4cert.tester.outcomes import NotTested, expect
from as4cert.wss.credential import UNREADABLE

from .certificates import leaves
from .words import VALUES, Table, listed, quoted, then

_CHAIN = r"(?P<whole> in its chain)?"
_KINDS: dict[str, type | UnionType] = {
    "RSA": rsa.RSAPublicKey,
    "elliptic curve": ec.EllipticCurvePublicKey,
    "EdDSA": ed25519.Ed25519PublicKey | ed448.Ed448PublicKey,
    "any other": object,
}


def issuers(context: ScenarioContext) -> Iterator[x509.Certificate]:
    """The CAs above every certificate, as far as they are at hand."""
    for chain in context.certificates.values():
        try:
            yield from build_path(chain, context.tester.keys.anchors)[1:]
        except Untrusted:
            yield from chain[1:]


@then(r"each key is of one of these kinds:")
def key_kinds(context: ScenarioContext, datatable: Table) -> None:
    """The first row for a key's kind counts."""
    wanted = listed(f"{k} of {bits} bits".removesuffix(" of any bits") for k, bits in datatable[1:])
    for use, leaf in leaves(context):
        key = leaf.public_key()
        sizes = [bits for kind, bits in datatable[1:] if isinstance(key, _KINDS[kind])]
        fits = sizes and _size(key) >= _least(sizes[0])
        expect(fits, f"a {use} key of one of the kinds {wanted}", key_kind(leaf))
        context.note(f"The {use} key is {key_kind(leaf)}.")


def _size(key: CertificatePublicKeyTypes) -> int:
    """A kind with a fixed size, such as ML-DSA, states none, and counts by its length."""
    return key.key_size if hasattr(key, "key_size") else 8 * len(key.public_bytes_raw())


def _least(bits: str) -> int:
    relation, _, number = bits.rpartition(" ")
    return 0 if bits == "any" else int(number) + {"at least": 0, "more than": 1}[relation]


@then(rf"no RSA key{_CHAIN} has fewer than (?P<bits>\d+) bits")
def rsa_size(context: ScenarioContext, whole: str | None, bits: str) -> None:
    for c in (*(leaf for _, leaf in leaves(context)), *(issuers(context) if whole else ())):
        key = c.public_key()
        small = isinstance(key, rsa.RSAPublicKey) and key.key_size < int(bits)
        expect(not small, f"{bits} bits or more", f"{describe(c)}: {key_kind(c)}")


@then(rf"no signature{_CHAIN} has a hash of fewer than (?P<bits>\d+) bits")
def hash_size(context: ScenarioContext, whole: str | None, bits: str) -> None:
    above = [ca for ca in issuers(context) if ca.issuer != ca.subject] if whole else []
    for c in (*(leaf for _, leaf in leaves(context)), *above):
        try:
            digest = c.signature_hash_algorithm
        except UNREADABLE as error:
            raise NotTested(f"The signature of {describe(c)} is of an unknown kind", "") from error
        if digest:  # EdDSA has its own, of 512 bits or more
            fits = 8 * digest.digest_size >= int(bits)
            expect(fits, f"a hash of {bits} bits or more", f"{describe(c)} has {digest.name}")


@then(rf"(?:its|each) key is on the curve {VALUES}")
def on_curve(context: ScenarioContext, values: str) -> None:
    for use, leaf in leaves(context):
        expect(key_kind(leaf) in quoted(values), f"a {use} key on {values}", key_kind(leaf))


@then(r"no key is a compressed point")
def uncompressed(context: ScenarioContext) -> None:
    for certificate in (c for chain in context.certificates.values() for c in chain):
        info = _key_info(certificate)
        compressed = info.algorithm == "ec" and info["public_key"].native[:1] != b"\x04"
        expect(
            not compressed, "uncompressed points", f"{describe(certificate)} has a compressed one"
        )


def _key_info(certificate: x509.Certificate) -> asn1.PublicKeyInfo:
    return asn1.Certificate.load(certificate.public_bytes(Encoding.DER)).public_key


@then(r"no two share a key")
def distinct_keys(context: ScenarioContext) -> None:
    for (use, leaf), (other_use, other) in combinations(leaves(context), 2):
        shared = leaf.public_key() == other.public_key()
        expect(not shared, "a key pair for each use", f"{use} and {other_use} share one")


@then(r"every certificate and CRL above them is signed in one of these ways:")
def ca_parameters(context: ScenarioContext, datatable: Table) -> None:
    unread = []
    for use, chain in context.certificates.items():
        try:
            path = build_path(chain, context.tester.keys.anchors)
        except Untrusted as error:
            raise NotTested(f"The {use} certificate {error}", "Mend its chain first.") from error
        root = path[-1:] if path[-1].issuer == path[-1].subject else ()
        for certificate, issuer in pairwise((*path, *root)):
            made = certificate.not_valid_before_utc.year
            _signed_as_listed(describe(certificate), certificate, made, issuer, datatable[1:])
            crl = next(context.tester.revocation.crls(certificate, issuer), None)
            if crl is not None:
                name, made = f"the CRL of {describe(issuer)}", crl.last_update_utc.year
                _signed_as_listed(name, crl, made, issuer, datatable[1:])
            elif certificate != issuer:
                unread.append(describe(issuer))
    if unread:
        remedy = "Name its file in crls under [trust], or set fetch_revocation = true there."
        raise NotTested(f"The CRL of {unread[0]} could not be read", remedy)


def _signed_as_listed(
    name: str,
    signed: x509.Certificate | x509.CertificateRevocationList,
    year: int,
    issuer: x509.Certificate,
    rows: Table,
) -> None:
    level = "root" if issuer.issuer == issuer.subject else "sub-CA"
    digest = signed.signature_hash_algorithm
    found = [key_kind(issuer), digest.name if digest else "no hash"]
    allowed = [row[1:3] for row in rows if row[0] == level and year >= int(row[3])]
    wanted = listed(" with ".join(pair) for pair in allowed)
    expect(found in allowed, f"a {level} to sign on {wanted}", f"{name}: {' with '.join(found)}")
