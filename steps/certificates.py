"""The product's own certificates."""

from collections.abc import Iterator
from datetime import UTC, datetime
from itertools import combinations, pairwise

from asn1crypto import x509 as asn1
from cryptography import x509
from cryptography.hazmat.primitives.serialization import Encoding

from as4cert.pki.recipe import Purpose
from as4cert.pki.validation import (
    Untrusted,
    attributes,
    build_path,
    check_dates,
    describe,
    key_kind,
)
from as4cert.profiles.markets.bdew.calendar import working_days_between
from as4cert.tester import receiver, sender
from as4cert.tester.evidence import chain_evidence
from as4cert.tester.outcomes import NoOccasion, NotTested, Violation, expect
from as4cert.tester.scene import Scene
from as4cert.wss.credential import Chain

from .security import signature_of
from .words import VALUES, Table, listed, quoted, then, when

_PURPOSES: dict[str, Purpose] = {"TLS": "tls", "signing": "sign", "encryption": "encrypt"}
_USES = r"(?P<uses>(?:TLS|signing|encryption)(?:(?:, | and )(?:TLS|signing|encryption))*)"


@when(rf"the tester takes the {_USES} certificates? of the (?P<role>receiving|sending) product")
def collect(scene: Scene, uses: str, role: str) -> None:
    for use in (use for use in _PURPOSES if use in uses):
        chain = _chain(scene, use, role)
        if not chain:
            remedy = "See the rules on TLS client authentication and on the signing token."
            raise NoOccasion(f"The product showed no {use} certificate", remedy)
        scene.certificates[use] = chain
        scene.record(chain_evidence(f"{use} certificate", chain))


def _chain(scene: Scene, use: str, role: str) -> Chain:
    tester = scene.tester
    if use == "encryption":
        return tester.personas.product_encryption()
    if scene.capture:
        scene.examine(scene.capture)
    elif role == "sending":
        arrival = sender.baseline(tester).arrivals[0]
        scene.examine(arrival.received)
        if use == "TLS":
            return arrival.peer.tls.peer_chain if arrival.peer.tls else ()
    elif use == "TLS":
        return tester.endpoint.server_chain()
    else:
        receiver.require_baseline(tester)
        scene.examine(receiver.baseline(tester).received)
    return signature_of(scene.subject)[1].token.chain


def _leaves(scene: Scene) -> Iterator[tuple[str, x509.Certificate]]:
    return ((use, chain[0]) for use, chain in scene.certificates.items())


@then(r"each is valid, and was issued by a sub-CA of a trust anchor")
def issued_by_sub_ca(scene: Scene) -> None:
    for use, chain in scene.certificates.items():
        try:
            check_dates(path := build_path(chain, scene.tester.keys.anchors))
        except Untrusted as error:
            raise Violation(f"a {use} certificate of the trusted PKI", str(error)) from error
        issuer = path[min(1, len(path) - 1)]
        expect(
            issuer.issuer != issuer.subject, "a sub-CA as issuer", f"the root {describe(issuer)}"
        )


@then(r"each has the product's party id in its (?P<attribute>[A-Z]+)")
def names_party(scene: Scene, attribute: str) -> None:
    user = scene.capture.user_message if scene.capture else None
    if scene.capture and user is None:
        raise NoOccasion("A signal does not say whose it is", "")
    party_id = user.sender.id if user else scene.tester.target.product.party_id
    for use, leaf in _leaves(scene):
        wanted = f"{attribute}={party_id} in the {use} certificate"
        expect(party_id in attributes(leaf, attribute), wanted, describe(leaf))


@then(r"the From PartyId of its message is in the (?P<attribute>[A-Z]+) of each")
def names_sender(scene: Scene, attribute: str) -> None:
    user = scene.subject.user_message
    party_id = user.sender.id if user else ""
    for use, leaf in _leaves(scene):
        wanted = f"{attribute}={party_id} in the {use} certificate"
        expect(party_id in attributes(leaf, attribute), wanted, describe(leaf))


@then(rf"(?:its|each) key is on the curve {VALUES}")
def on_curve(scene: Scene, values: str) -> None:
    for use, leaf in _leaves(scene):
        expect(key_kind(leaf) in quoted(values), f"a {use} key on {values}", key_kind(leaf))


@then(r"each key is an elliptic-curve key")
def elliptic(scene: Scene) -> None:
    for use, leaf in _leaves(scene):
        found = _key_info(leaf).algorithm
        expect(found == "ec", f"an elliptic-curve {use} key", key_kind(leaf))


@then(r"no key is a compressed point")
def uncompressed(scene: Scene) -> None:
    for certificate in (c for chain in scene.certificates.values() for c in chain):
        info = _key_info(certificate)
        compressed = info.algorithm == "ec" and info["public_key"].native[:1] != b"\x04"
        expect(
            not compressed, "uncompressed points", f"{describe(certificate)} has a compressed one"
        )


def _key_info(certificate: x509.Certificate) -> asn1.PublicKeyInfo:
    return asn1.Certificate.load(certificate.public_bytes(Encoding.DER)).public_key


@then(r"no two share a key")
def distinct_keys(scene: Scene) -> None:
    for (use, leaf), (other_use, other) in combinations(_leaves(scene), 2):
        shared = leaf.public_key() == other.public_key()
        expect(not shared, "a key pair for each use", f"{use} and {other_use} share one")


@then(
    r"each has more than (?P<days>\d+) working days left, or a successor that overlaps by so many"
)
def successor_in_time(scene: Scene, days: str) -> None:
    now = datetime.now(UTC)
    for use, leaf in _leaves(scene):
        end, successor = leaf.not_valid_after_utc, scene.tester.keys.successors.get(_PURPOSES[use])
        if working_days_between(now, end, int(days) + 1) > int(days):
            continue
        wanted = f"a successor for the {use} certificate, which ends on {end:%Y-%m-%d}"
        expect(
            successor and successor[0].not_valid_after_utc > end, wanted, "the target names none"
        )
        assert successor
        overlap = working_days_between(successor[0].not_valid_before_utc, end, int(days))
        expect(overlap >= int(days), wanted, f"it overlaps by {overlap} working days")


@then(r"every certificate and CRL above them is signed in one of these ways:")
def ca_parameters(scene: Scene, datatable: Table) -> None:
    unread = []
    for use, chain in scene.certificates.items():
        try:
            path = build_path(chain, scene.tester.keys.anchors)
        except Untrusted as error:
            raise NotTested(f"The {use} certificate {error}", "Mend its chain first.") from error
        root = path[-1:] if path[-1].issuer == path[-1].subject else ()
        for certificate, issuer in pairwise((*path, *root)):
            made = certificate.not_valid_before_utc.year
            _signed_as_listed(describe(certificate), certificate, made, issuer, datatable[1:])
            crl = next(scene.tester.revocation.crls(certificate, issuer), None)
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
