"""From a scenario's words to a message that the tester pushes."""

from dataclasses import dataclass

from as4cert.pki.faults import GOOD
from as4cert.profiles.variations import take, variation, vary
from as4cert.tester.consent import ConsentGuard
from as4cert.tester.exchange import Outgoing
from as4cert.tester.outcomes import NotTested
from as4cert.tester.party import CERTIFICATE_FAULTS, Identity, Parties, new_marker
from as4cert.tester.stimulus import Stimulus

SIGNED_WITH = "it is signed with a certificate that "
SENT_WITH = "it is sent with a TLS certificate that "


@dataclass
class Originator:
    """Who the tester is in one message."""

    parties: Parties
    identity: Identity


def push_message(parties: Parties, consent: ConsentGuard, stimulus: Stimulus) -> Outgoing:
    market, originator = parties.market, Originator(parties, parties.own)
    kind = market.kinds[stimulus.kind]
    consent.require(kind.effect, unusual=bool(stimulus.variations))
    rest, identity = take(originator, stimulus.variations), originator.identity
    header = market.user_message(kind.service, kind.action, identity.party, parties.product)
    draft = market.draft(header, identity.keys["sign"], parties.product_encryption())
    outgoing = Outgoing(parties, draft, identity.keys["tls"], stimulus, new_marker())
    draft.payloads = (
        [parties.payload(kind, header, outgoing.marker, "")] if kind.has_payload else []
    )
    vary(outgoing, *rest)
    if draft.user_message.service != kind.service and kind.effect == "harmless":
        consent.require("business_documents")
    return outgoing


@variation('it comes from the unknown party "<id>" of type "<type>"', Originator)
@variation('it comes from the unknown party "<id>"', Originator)
def _stranger(it: Originator, *party: str) -> None:
    it.identity = it.parties.stranger(*party)


# A bad certificate is also an unknown one, so its control is a new, good certificate.
@variation(
    SIGNED_WITH + "<fault>", Originator, control=SIGNED_WITH + GOOD, fault=CERTIFICATE_FAULTS
)
def _signing_certificate(it: Originator, fault: str) -> None:
    it.identity = it.parties.with_certificate(it.identity, "sign", fault)


@variation(
    SENT_WITH + "<fault>",
    Originator,
    control=SENT_WITH + GOOD,
    in_tls=True,
    fault=CERTIFICATE_FAULTS,
)
def _tls_certificate(it: Originator, fault: str) -> None:
    it.identity = it.parties.with_certificate(it.identity, "tls", fault)


@variation("it is sent without a TLS certificate", Outgoing, in_tls=True)
def _anonymous(it: Outgoing) -> None:
    it.tls = None


@variation("it is encrypted to a certificate that belongs to someone else", Outgoing)
def _other_recipient(it: Outgoing) -> None:
    it.draft.recipient = it.parties.own.keys["encrypt"].chain


@variation("it is encrypted to a certificate that succeeds the product's present one", Outgoing)
def _successor(it: Outgoing) -> None:
    if "encrypt" not in it.parties.keys.successors:
        raise NotTested(
            "The target names no successor of the product's encryption certificate",
            "Install a second key in the product, and name it under [product.successors].",
        )
    it.draft.recipient = it.parties.keys.successors["encrypt"]


@variation("it is sent over IPv<version>", Outgoing, version=("4", "6"))
def _family(it: Outgoing, version: str) -> None:
    it.route["family"] = int(version)


@variation("it is sent from an address that the product was not told of", Outgoing)
def _unannounced(it: Outgoing) -> None:
    it.route["source_address"] = _unannounced_address(it)


@variation("it is sent from the usual address of that IP version", Outgoing)
def _announced(it: Outgoing) -> None:
    it.route["family"] = 6 if ":" in _unannounced_address(it) else 4


def _unannounced_address(it: Outgoing) -> str:
    if (address := it.parties.target.tester.unannounced_address) is None:
        raise NotTested(
            "The tester has no address that the product's firewall is known not to list",
            "Name one of this machine's as unannounced_address under [tester].",
        )
    return address
