"""From a scenario's words to a submission: the order to the product, and how the tester answers."""

from dataclasses import dataclass, replace
from typing import Any, TypeVar
from urllib.parse import urlsplit

from as4cert.pki.faults import GOOD
from as4cert.profiles.variations import take, variation, vary
from as4cert.target.model import host_and_port
from as4cert.tester.answers import ANSWERS
from as4cert.tester.listener import Listener
from as4cert.tester.outgoing import SIGNED_WITH
from as4cert.tester.party import CERTIFICATE_FAULTS, Identity, Parties, new_marker
from as4cert.tester.stimulus import Stimulus
from as4cert.tester.submission import Submission, partner_of
from as4cert.transport.sockets import endpoint, resolve

S = TypeVar("S", bound=Submission)
PRESENTS = "the tester's server presents a certificate that "
_ANSWER_SIGNED = "in that answer, " + SIGNED_WITH
_NETWORKS = (
    *("over IPv4 only", "over IPv4, while IPv6 stalls"),
    *("over IPv6 only", "over IPv6, while IPv4 stalls"),
)


@dataclass
class Addressee:
    """Who the tester is for one submission, and what it is to get."""

    parties: Parties
    identity: Identity
    url: str
    form: str = ""


def plan(kind: type[S], parties: Parties, listener: Listener, stimulus: Stimulus) -> S:
    to, market = Addressee(parties, parties.own, listener.url), parties.market
    rest, wanted, marker = take(to, stimulus.variations), market.kinds[stimulus.kind], new_marker()
    header = market.user_message(wanted.service, wanted.action, parties.product, to.identity.party)
    draft = market.draft(header, None)
    draft.payloads = (
        [parties.payload(wanted, header, marker, to.form)] if wanted.has_payload else []
    )
    tls = replace(listener.usual_tls, credential=to.identity.keys["tls"])
    partner = partner_of(to.identity, to.url)
    submission = kind(parties, listener, stimulus, draft, marker, to.identity, partner, tls)
    vary(submission, *rest)
    return submission


@variation('it goes to the unknown party "<id>" of type "<type>" at another address', Addressee)
@variation('it goes to the unknown party "<id>" at another address', Addressee)
def _stranger(it: Addressee, *party: str) -> None:
    it.identity, it.url = it.parties.stranger(*party), f"{it.url.rstrip('/')}/{party[0]}"


@variation('its document type is "<type>"', Addressee)
def _document_type(it: Addressee, form: str) -> None:
    it.form = form


@variation("it is addressed to the tester's IPv6 address", Submission)
def _ipv6_address(it: Submission) -> None:
    host, port = host_and_port(it.partner.url)
    parts = urlsplit(it.partner.url)._replace(netloc=endpoint(resolve(host, port, 6)[0], port))
    it.partner = replace(it.partner, url=parts.geturl())


@variation("it comes without an encryption certificate for the partner", Submission)
def _no_recipient(it: Submission) -> None:
    it.partner = replace(it.partner, encryption_certificate=None)


@variation("it is encrypted to a certificate that <fault>", Submission, fault=CERTIFICATE_FAULTS)
def _recipient(it: Submission, fault: str) -> None:
    other = it.parties.with_certificate(it.identity, "encrypt", fault)
    it.partner = partner_of(other, it.partner.url)


@variation(
    "the tester answers <which> attempt with <answer>",
    Submission,
    which=("the first", "every"),
    answer=ANSWERS,
)
def _answer(it: Submission, which: str, answer: str) -> None:
    it.every_attempt, it.answer = which == "every", answer


@variation(
    _ANSWER_SIGNED + "<fault>", Submission, fault=CERTIFICATE_FAULTS, control=_ANSWER_SIGNED + GOOD
)
def _answer_signer(it: Submission, fault: str) -> None:
    it.answering_as = it.parties.with_certificate(it.identity, "sign", fault)


@variation("in that answer, <variation>", Submission)
def _answer_variation(it: Submission, words: str) -> None:
    it.answer_variations.append(words)


@variation(PRESENTS + "<fault>", Submission, fault=CERTIFICATE_FAULTS, control=PRESENTS + GOOD)
def _server_certificate(it: Submission, fault: str) -> None:
    it.tls = replace(it.tls, credential=it.parties.issue("tls", it.partner.id, fault))


@variation(
    'the tester\'s server accepts only <what> "<names>"',
    Submission,
    what=("versions", "suites", "groups", "schemes"),
)
def _server_accepts(it: Submission, what: str, names: str) -> None:
    only: dict[str, Any] = {what: tuple(names.split(", "))}
    # In TLS 1.2, OpenSSL refuses a client key on a curve that it may not use itself.
    only |= {"client_auth": "none"} if what == "groups" else {}
    it.tls = replace(it.tls, **only)


@variation("the tester's server starts a renegotiation", Submission)
def _renegotiation(it: Submission) -> None:
    it.renegotiate = True


@variation("the tester's server is reachable <how>", Submission, how=_NETWORKS)
def _network(it: Submission, how: str) -> None:
    it.network = how
