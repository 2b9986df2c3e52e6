"""The product's own certificates."""

from collections.abc import Iterator
from datetime import UTC, datetime

from cryptography import x509
from cryptography.x509.oid import NameOID

from as4cert.markets.bdew.profile.calendar import working_days_between
from as4cert.pki.recipe import Purpose
from as4cert.pki.validation import (
    Untrusted,
    attributes,
    build_path,
    check_dates,
    describe,
)
from as4cert.tester import receiver, sender
from as4cert.tester.context import ScenarioContext
from as4cert.tester.evidence import chain_evidence
from as4cert.tester.outcomes import NotExercised, Violation, expect
from as4cert.tester.received import Received
from as4cert.tester.tls import ServerSide
from as4cert.transport.names import covers
from as4cert.wss.credential import Chain

from .security import signature_of
from .words import VALUES, quoted, then, when

_PURPOSES: dict[str, Purpose] = {"TLS": "tls", "signing": "sign", "encryption": "encrypt"}
_ATTRIBUTES = {"organizationIdentifier": NameOID.ORGANIZATION_IDENTIFIER.dotted_string}
_USES = r"(?P<uses>(?:TLS|signing|encryption)(?:(?:, | and )(?:TLS|signing|encryption))*)"


@when(rf"the tester takes the {_USES} certificates? of the (?P<role>receiving|sending) product")
def collect(context: ScenarioContext, uses: str, role: str) -> None:
    for use in (use for use in _PURPOSES if use in uses):
        chain = _chain(context, use, role)
        if not chain:
            remedy = "See the rules on TLS client authentication and on the signing token."
            raise NotExercised(f"The product showed no {use} certificate", remedy)
        keep(context, use, chain)


def _chain(context: ScenarioContext, use: str, role: str) -> Chain:
    tester = context.tester
    if use == "encryption":
        return tester.parties.product_encryption()
    if use == "TLS" and role == "receiving":
        return tester.endpoint.server_chain()
    if use == "TLS":
        session = sender.first_connection(tester).tls
        return session.peer_chain if session else ()
    return signature_of(_message(context, role))[1].token.chain


def _message(context: ScenarioContext, role: str) -> Received:
    if context.capture:
        return context.capture
    if role == "sending":
        return sender.baseline(context.tester).arrivals[0].received
    receiver.require_baseline(context.tester)
    return receiver.baseline(context.tester).received


@when(r"the tester takes each certificate that the product's TLS server shows")
def collect_from_server(context: ScenarioContext) -> None:
    chains = ServerSide(context.tester.endpoint.probe()).chains()
    if not chains:
        raise NotExercised(
            "The server showed no certificate", "See the rule on its authentication."
        )
    for number, chain in enumerate(chains, 1):
        keep(context, "TLS" if number == 1 else f"TLS ({number})", chain)


def keep(context: ScenarioContext, use: str, chain: Chain) -> None:
    context.certificates[use] = chain
    context.record(chain_evidence(f"{use} certificate", chain))


def leaves(context: ScenarioContext) -> Iterator[tuple[str, x509.Certificate]]:
    return ((use, chain[0]) for use, chain in context.certificates.items())


@then(r"each is valid, and was issued by a sub-CA of a trust anchor")
def issued_by_sub_ca(context: ScenarioContext) -> None:
    for use, chain in context.certificates.items():
        try:
            check_dates(path := build_path(chain, context.tester.keys.anchors))
        except Untrusted as error:
            raise Violation(f"a {use} certificate of the trusted PKI", str(error)) from error
        issuer = path[min(1, len(path) - 1)]
        expect(
            issuer.issuer != issuer.subject, "a sub-CA as issuer", f"the root {describe(issuer)}"
        )


@then(r"each has (?P<whose>the product's party id|the From PartyId) in its (?P<attribute>[A-Z]+)")
def names_party(context: ScenarioContext, whose: str, attribute: str) -> None:
    party_id = context.tester.target.product.party_id
    if "From" in whose:
        party_id = _message(context, "sending").header.sender.id
    for use, leaf in leaves(context):
        wanted = f"{attribute}={party_id} in the {use} certificate"
        expect(party_id in attributes(leaf, attribute), wanted, describe(leaf))


@then(rf"each subject has the attributes? {VALUES}")
def subject_has(context: ScenarioContext, values: str) -> None:
    enough = any if " or " in values else all
    for use, leaf in leaves(context):
        found = (any(attributes(leaf, _ATTRIBUTES.get(name, name))) for name in quoted(values))
        expect(enough(found), f"{values} in the subject of the {use} certificate", describe(leaf))


@then(r"each names the product's host")
def names_host(context: ScenarioContext) -> None:
    host = context.tester.endpoint.address[0]
    for _, leaf in leaves(context):
        expect(covers(leaf, host), f"{host} among its alternative names", describe(leaf))


@then(
    r"each has more than (?P<days>\d+) working days left, or a successor that overlaps by so many"
)
def successor_in_time(context: ScenarioContext, days: str) -> None:
    now = datetime.now(UTC)
    for use, leaf in leaves(context):
        end, successor = (
            leaf.not_valid_after_utc,
            context.tester.keys.successors.get(_PURPOSES[use]),
        )
        if working_days_between(now, end, int(days) + 1) > int(days):
            continue
        wanted = f"a successor for the {use} certificate, which ends on {end:%Y-%m-%d}"
        expect(
            successor and successor[0].not_valid_after_utc > end, wanted, "the target names none"
        )
        assert successor
        overlap = working_days_between(successor[0].not_valid_before_utc, end, int(days))
        expect(overlap >= int(days), wanted, f"it overlaps by {overlap} working days")
