"""The product's own certificates."""

from collections.abc import Iterator
from datetime import UTC, datetime

from cryptography import x509
from cryptography.x509.oid import NameOID

from as4cert.pki.recipe import Purpose
from as4cert.pki.validation import (
    Untrusted,
    attributes,
    build_path,
    check_dates,
    describe,
)
from as4cert.profiles.markets.bdew.calendar import working_days_between
from as4cert.tester import receiver, sender
from as4cert.tester.evidence import chain_evidence
from as4cert.tester.outcomes import NoOccasion, Violation, expect
from as4cert.tester.received import Received
from as4cert.tester.scene import Scene
from as4cert.tester.tls import ServerSide
from as4cert.transport.names import covers
from as4cert.wss.credential import Chain

from .security import signature_of
from .words import VALUES, quoted, then, when

_PURPOSES: dict[str, Purpose] = {"TLS": "tls", "signing": "sign", "encryption": "encrypt"}
_ATTRIBUTES = {"organizationIdentifier": NameOID.ORGANIZATION_IDENTIFIER.dotted_string}
_USES = r"(?P<uses>(?:TLS|signing|encryption)(?:(?:, | and )(?:TLS|signing|encryption))*)"


@when(rf"the tester takes the {_USES} certificates? of the (?P<role>receiving|sending) product")
def collect(scene: Scene, uses: str, role: str) -> None:
    for use in (use for use in _PURPOSES if use in uses):
        chain = _chain(scene, use, role)
        if not chain:
            remedy = "See the rules on TLS client authentication and on the signing token."
            raise NoOccasion(f"The product showed no {use} certificate", remedy)
        keep(scene, use, chain)


def _chain(scene: Scene, use: str, role: str) -> Chain:
    tester = scene.tester
    if use == "encryption":
        return tester.personas.product_encryption()
    if use == "TLS" and role == "receiving":
        return tester.endpoint.server_chain()
    if use == "TLS":
        session = sender.first_connection(tester).tls
        return session.peer_chain if session else ()
    return signature_of(_message(scene, role))[1].token.chain


def _message(scene: Scene, role: str) -> Received:
    if scene.capture:
        return scene.capture
    if role == "sending":
        return sender.baseline(scene.tester).arrivals[0].received
    receiver.require_baseline(scene.tester)
    return receiver.baseline(scene.tester).received


@when(r"the tester takes each certificate that the product's TLS server shows")
def collect_from_server(scene: Scene) -> None:
    chains = ServerSide(scene.tester.endpoint.probe()).chains()
    if not chains:
        raise NoOccasion("The server showed no certificate", "See the rule on its authentication.")
    for number, chain in enumerate(chains, 1):
        keep(scene, "TLS" if number == 1 else f"TLS ({number})", chain)


def keep(scene: Scene, use: str, chain: Chain) -> None:
    scene.certificates[use] = chain
    scene.record(chain_evidence(f"{use} certificate", chain))


def leaves(scene: Scene) -> Iterator[tuple[str, x509.Certificate]]:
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


@then(r"each has (?P<whose>the product's party id|the From PartyId) in its (?P<attribute>[A-Z]+)")
def names_party(scene: Scene, whose: str, attribute: str) -> None:
    party_id = scene.tester.target.product.party_id
    if "From" in whose:
        party_id = _message(scene, "sending").header.sender.id
    for use, leaf in leaves(scene):
        wanted = f"{attribute}={party_id} in the {use} certificate"
        expect(party_id in attributes(leaf, attribute), wanted, describe(leaf))


@then(rf"each subject has the attributes? {VALUES}")
def subject_has(scene: Scene, values: str) -> None:
    enough = any if " or " in values else all
    for use, leaf in leaves(scene):
        found = (any(attributes(leaf, _ATTRIBUTES.get(name, name))) for name in quoted(values))
        expect(enough(found), f"{values} in the subject of the {use} certificate", describe(leaf))


@then(r"each names the product's host")
def names_host(scene: Scene) -> None:
    host = scene.tester.endpoint.address[0]
    for _, leaf in leaves(scene):
        expect(covers(leaf, host), f"{host} among its alternative names", describe(leaf))


@then(
    r"each has more than (?P<days>\d+) working days left, or a successor that overlaps by so many"
)
def successor_in_time(scene: Scene, days: str) -> None:
    now = datetime.now(UTC)
    for use, leaf in leaves(scene):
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
