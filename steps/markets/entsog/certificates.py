"""The product's certificates, beside the profiles that ENTSOG gives for them."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import UTC, datetime, timedelta

from cryptography import x509
from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives.asymmetric import ec, ed448, ed25519, rsa
from cryptography.x509.oid import ExtendedKeyUsageOID, SignatureAlgorithmOID

from as4cert.pki.revocation import ocsp_urls
from as4cert.pki.validation import Untrusted, attributes, build_path, describe, key_kind
from as4cert.tester.evidence import chain_evidence
from as4cert.tester.outcomes import NotApplicable, NotTested, expect
from as4cert.tester.scene import Scene
from as4cert.transport.names import covers
from as4cert.transport.registry import TLS12
from as4cert.wss.credential import UNREADABLE, Chain

from ...certificates import collect
from ...words import VALUES, Table, listed, quoted, then, when
from . import customs

_EXTENSIONS: dict[str, type[x509.ExtensionType]] = {
    "authorityKeyIdentifier": x509.AuthorityKeyIdentifier,
    "subjectKeyIdentifier": x509.SubjectKeyIdentifier,
    "keyUsage": x509.KeyUsage,
    "basicConstraints": x509.BasicConstraints,
    "authorityInfoAccess": x509.AuthorityInformationAccess,
    "extendedKeyUsage": x509.ExtendedKeyUsage,
    "subjectAltName": x509.SubjectAlternativeName,
}
_PURPOSES = {
    ExtendedKeyUsageOID.SERVER_AUTH: "serverAuth",
    ExtendedKeyUsageOID.CLIENT_AUTH: "clientAuth",
}
_EDDSA = {SignatureAlgorithmOID.ED25519: "Ed25519", SignatureAlgorithmOID.ED448: "Ed448"}


@when(
    r"the tester takes the (?P<use>signing|encryption) certificate that the product has agreed on"
)
def agreed_certificate(scene: Scene, use: str) -> None:
    if use == "signing" and (chain := customs(scene).agreement("first").product_sign):
        scene.certificates[use] = chain
        scene.record(chain_evidence("signing certificate", chain))
    else:
        collect(scene, use, "receiving" if "receiver" in scene.tester.target.roles else "sending")


@when(r"the tester adds the TLS server certificate, unless a separate component holds it")
def server_certificate(scene: Scene) -> None:
    if customs(scene).settings.tls_offloaded:
        raise NotApplicable("The target says that a separate component holds the TLS certificate.")
    collect(scene, "TLS", "receiving")


def _leaves(scene: Scene) -> Iterator[tuple[str, x509.Certificate]]:
    return ((f"the {use} certificate", chain[0]) for use, chain in scene.certificates.items())


def _paths(scene: Scene) -> Iterator[x509.Certificate]:
    """Every certificate, with its CAs as far as they are at hand."""
    for chain in scene.certificates.values():
        try:
            yield from build_path(chain, scene.tester.keys.anchors)
        except Untrusted:
            yield from chain


def _lifetime(certificate: x509.Certificate) -> int:
    return (certificate.not_valid_after_utc - certificate.not_valid_before_utc).days


@then(rf"each subject has the attributes? {VALUES}")
def subject_has(scene: Scene, values: str) -> None:
    for name, leaf in _leaves(scene):
        missing = [key for key in quoted(values) if not any(attributes(leaf, key))]
        expect(not missing, f"{listed(missing)} in the subject of {name}", describe(leaf))


@then(r"in production, none is self-signed")
def issued_by_ca(scene: Scene) -> None:
    for name, leaf in _leaves(scene) if scene.tester.target.environment == "production" else ():
        expect(leaf.issuer != leaf.subject, f"a CA as issuer of {name}", "it is self-signed")


@then(r"each is valid for at most (?P<days>\d+) days")
def short_lived(scene: Scene, days: str) -> None:
    for name, leaf in _leaves(scene):
        expect(
            _lifetime(leaf) <= int(days), f"at most {days} days", f"{name} has {_lifetime(leaf)}"
        )


@then(r"it has been valid for at most (?P<days>\d+) days")
def young(scene: Scene, days: str) -> None:
    for name, leaf in _leaves(scene):
        start = leaf.not_valid_before_utc
        fits = datetime.now(UTC) - start <= timedelta(int(days))
        expect(fits, f"an age of at most {days} days", f"{name} dates from {start:%Y-%m-%d}")


@then(
    r"each has the product's EIC code in its common name, serial number or organization identifier"
)
def has_eic(scene: Scene) -> None:
    market = customs(scene).market
    for name, leaf in _leaves(scene):
        found = market.product_id in market.party_ids_in((leaf,))
        expect(found, f"{market.product_id} in {name}", describe(leaf))


@then(r"no RSA key in its chain has fewer than (?P<bits>\d+) bits")
def rsa_size(scene: Scene, bits: str) -> None:
    for certificate in _paths(scene):
        key = certificate.public_key()
        small = isinstance(key, rsa.RSAPublicKey) and key.key_size < int(bits)
        expect(
            not small, f"{bits} bits or more", f"{describe(certificate)}: {key_kind(certificate)}"
        )


@then(r"no signature in its chain has a hash of fewer than (?P<bits>\d+) bits")
def hash_size(scene: Scene, bits: str) -> None:
    leaves = [leaf for _, leaf in _leaves(scene)]
    for c in (c for c in _paths(scene) if c in leaves or c.issuer != c.subject):
        try:
            digest = c.signature_hash_algorithm
        except UNREADABLE as error:
            raise NotTested(f"The signature of {describe(c)} is of an unknown kind", "") from error
        if digest:  # EdDSA has its own, of 512 bits or more
            fits = 8 * digest.digest_size >= int(bits)
            expect(fits, f"a hash of {bits} bits or more", f"{describe(c)} has {digest.name}")


@then(r"the RSA key of each CA in its chain is at least as long as its lifetime calls for:")
def ca_keys(scene: Scene, datatable: Table) -> None:
    leaves = [leaf for _, leaf in _leaves(scene)]
    for ca in (certificate for certificate in _paths(scene) if certificate not in leaves):
        if isinstance(key := ca.public_key(), rsa.RSAPublicKey):
            rows = (int(bits) for days, bits in datatable[1:] if _lifetime(ca) > int(days))
            needed = max(rows, default=0)
            wanted = f"{needed} bits for a CA that lasts {_lifetime(ca)} days"
            expect(key.key_size >= needed, wanted, f"{describe(ca)} has {key.key_size}")


def _traits(leaf: x509.Certificate, extension: x509.Extension[x509.ExtensionType]) -> set[str]:
    value, found = extension.value, {"critical": extension.critical}
    if isinstance(value, x509.KeyUsage):
        found |= {
            "digitalSignature": value.digital_signature,
            "keyEncipherment": value.key_encipherment,
        }
    elif isinstance(value, x509.BasicConstraints):
        found["not a CA"] = not value.ca
    elif isinstance(value, x509.ExtendedKeyUsage):
        found |= {name: oid in value for oid, name in _PURPOSES.items()}
    elif isinstance(value, x509.AuthorityInformationAccess):
        found["OCSP"] = bool(ocsp_urls(leaf))
    return {trait for trait, holds in found.items() if holds}


@then(r"each has the extensions:")
def has_extensions(scene: Scene, datatable: Table) -> None:
    for name, leaf in _leaves(scene):
        for kind, traits in datatable:
            found = next(
                (e for e in leaf.extensions if isinstance(e.value, _EXTENSIONS[kind])), None
            )
            expect(found, f"{kind} in {name}", "there is none")
            assert found
            missing = set(filter(None, traits.split(", "))) - _traits(leaf, found)
            expect(not missing, f"{kind} with {traits}", f"{name} lacks {listed(sorted(missing))}")


@then(r"each is no CA certificate, and names the product's host")
def for_this_host(scene: Scene) -> None:
    host = scene.tester.endpoint.address[0]
    for name, leaf in _leaves(scene):
        is_ca = any(getattr(extension.value, "ca", False) for extension in leaf.extensions)
        expect(not is_ca, "an end entity", f"{name} is a CA's")
        expect(covers(leaf, host), f"{host} among its alternative names", describe(leaf))


@then(
    r"each key is EdDSA, RSA of more than (?P<rsa_bits>\d+) bits,"
    r" or ECDSA of more than (?P<ec_bits>\d+) bits"
)
def strong_key(scene: Scene, rsa_bits: str, ec_bits: str) -> None:
    for name, leaf in _leaves(scene):
        key = leaf.public_key()
        fits = (
            isinstance(key, ed25519.Ed25519PublicKey | ed448.Ed448PublicKey)
            or (isinstance(key, rsa.RSAPublicKey) and key.key_size > int(rsa_bits))
            or (isinstance(key, ec.EllipticCurvePublicKey) and key.key_size > int(ec_bits))
        )
        expect(fits, f"such a key in {name}", key_kind(leaf))
        scene.note(f"It is {key_kind(leaf)}.")


@then(rf"its issuer signed it with {VALUES}")
def signed_with(scene: Scene, values: str) -> None:
    for name, leaf in _leaves(scene):
        oid = leaf.signature_algorithm_oid
        found = _EDDSA.get(oid, f"the algorithm {oid.dotted_string}")
        expect(found in quoted(values), f"{values} on {name}", found)


@then(
    r"its signature verifies with a key of its chain, of a trust anchor"
    r" or of the product's signing certificate"
)
def validly_signed(scene: Scene) -> None:
    own = customs(scene).agreement("first").product_sign
    for use, chain in scene.certificates.items():
        pool: Chain = (*chain[1:], *scene.tester.keys.anchors, *own)
        issuers = [issuer for issuer in pool if issuer.subject == chain[0].issuer]
        if not issuers:
            remedy = "Add it to the certificate's file, or to anchors under [trust]."
            raise NotTested(f"The issuer of the {use} certificate is not at hand", remedy)
        verified = [issuer for issuer in issuers if _has_issued(issuer, chain[0])]
        expect(verified, "a valid signature", f"{describe(issuers[0])} did not make it")


def _has_issued(issuer: x509.Certificate, certificate: x509.Certificate) -> bool:
    with suppress(InvalidSignature, *UNREADABLE):
        certificate.verify_directly_issued_by(issuer)
        return True
    return False


@when(r"the tester adds the server's certificates for its other kinds of key")
def other_server_keys(scene: Scene) -> None:
    """A server with an RSA and an ECDSA certificate shows each client only one."""
    probe = scene.tester.endpoint.probe()
    for kind in ("RSA", "ECDSA") if TLS12 in probe.versions() else ():
        suites = [suite for suite in probe.suites(TLS12) if f"_{kind}_" in suite]
        flight = probe.offer(TLS12, suites=suites) if suites else None
        if flight and flight.chain and flight.chain not in scene.certificates.values():
            scene.certificates[f"TLS {kind}"] = flight.chain
            scene.record(chain_evidence(f"TLS {kind} certificate", flight.chain))
