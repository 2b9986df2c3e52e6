"""Taking the product's own certificates from where it shows them."""

from collections.abc import Callable, Iterator
from functools import partial

from cryptography import x509

from as4cert.pki.recipe import Purpose
from as4cert.tester import receiver, sender
from as4cert.tester.certificates import known_path
from as4cert.tester.context import ScenarioContext
from as4cert.tester.evidence import chain_evidence
from as4cert.tester.outcomes import NotApplicable, NotExercised
from as4cert.tester.received import Received
from as4cert.tester.tls import ServerSide
from as4cert.wss.credential import Chain

from .security import signature_of
from .words import when

PURPOSES: dict[str, Purpose] = {"TLS": "tls", "signing": "sign", "encryption": "encrypt"}
_USES = r"(?P<uses>(?:TLS|signing|encryption)(?:(?:, | and )(?:TLS|signing|encryption))*)"


def _of_role(role: str, context: ScenarioContext, use: str) -> list[Chain]:
    tester = context.tester
    if use == "encryption":
        return [tester.parties.product_encryption()]
    if use == "signing":
        return [signature_of(message_from(context, role))[1].token.chain]
    if role == "receiving":
        return [tester.endpoint.server_chain()]
    if session := sender.first_connection(tester).tls:
        return [session.peer_chain]
    raise NotExercised("The product called without TLS", "Give the tester an https address.")


def _of_messages(context: ScenarioContext, use: str) -> list[Chain]:
    if use == "encryption":
        return [context.tester.keys.product_encryption]
    if use == "TLS":
        journal = [context.current] if context.current else context.tester.journal.entries
        sessions = [seen.tls for seen in journal if seen.received in context.messages]
        return [session.peer_chain for session in sessions if session]
    chains = [r.verification.token.chain for r in context.messages if r.verification]
    if not all(chains):
        raise NotExercised("The signature carries no certificate", "See the rule on tokens.")
    return chains


_SOURCES: dict[str, Callable[[ScenarioContext, str], list[Chain]]] = {
    "the receiving product": partial(_of_role, "receiving"),
    "the sending product": partial(_of_role, "sending"),
    "those messages": _of_messages,
    "the product's server, for each kind of key": lambda context, _: ServerSide(
        context.tester.endpoint.probe()
    ).chains(),
}


@when(
    rf"the tester takes the {_USES} certificates? of (?P<source>{'|'.join(_SOURCES)})"
    r"(?P<optional>, if any)?"
)
def collect(context: ScenarioContext, uses: str, source: str, optional: str | None = None) -> None:
    for use in (use for use in PURPOSES if use in uses):
        chains = list(dict.fromkeys(filter(None, _SOURCES[source](context, use))))
        if not chains and not optional:
            remedy = "See the rules on TLS authentication and on the signing token."
            raise NotExercised(f"The product showed no {use} certificate", remedy)
        for number, chain in enumerate(chains, 1):
            keep(context, use if number == 1 else f"{use} ({number})", chain)
    if not context.certificates:
        raise NotApplicable(f"The product uses no {uses.replace(' and ', ' or ')} certificate.")


def message_from(context: ScenarioContext, role: str) -> Received:
    if context.capture:
        return context.capture
    if role == "sending":
        return sender.baseline(context.tester).arrivals[0].received
    receiver.require_baseline(context.tester)
    return receiver.baseline(context.tester).received


def keep(context: ScenarioContext, use: str, chain: Chain) -> None:
    context.certificates[use] = chain
    context.record(chain_evidence(f"{use} certificate", chain))


def leaves(context: ScenarioContext) -> Iterator[tuple[str, x509.Certificate]]:
    return ((use, chain[0]) for use, chain in context.certificates.items())


def path_of(context: ScenarioContext, chain: Chain) -> Chain:
    return known_path(context.tester, chain)
