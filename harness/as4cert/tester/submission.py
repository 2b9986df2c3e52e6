"""One message that the product is asked to send, and everything that follows from it."""

import re
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from urllib.parse import urlsplit

from as4cert.ebms.payload import Payload
from as4cert.profiles.draft import Draft
from as4cert.profiles.variations import vary
from as4cert.target.model import Target, host_and_port
from as4cert.tester.answers import Answer, scripted_answer
from as4cert.tester.client import payload_for
from as4cert.tester.drivers.protocol import Partner, Report
from as4cert.tester.evidence import Evidence, json_evidence
from as4cert.tester.listener import Arrival, Listener, Watch
from as4cert.tester.party import Identity, Parties, new_marker
from as4cert.tester.received import Received
from as4cert.tester.stimulus import CERTIFICATE, Stimulus
from as4cert.transport.errors import TransportError
from as4cert.transport.server import Peer
from as4cert.transport.sockets import endpoint, resolve
from as4cert.transport.tls import TlsSettings
from as4cert.wss.credential import chain_pem

_STRANGER = re.compile(
    r'it goes to the unknown party "(.+?)"(?: of type "(.+)")? at another address'
)
_ANSWER = re.compile(r"the tester answers (the first|every) attempt with (.+)")


@dataclass
class Submission:
    """The variations of a stimulus describe the order to the product, or how the tester answers."""

    draft: Draft
    """What the producer hands over: only its header values and payloads are used."""
    marker: str
    identity: Identity
    partner: Partner
    tls: TlsSettings
    answer: str | None = None
    every_attempt: bool = False
    answer_variations: list[str] = field(default_factory=list)
    answering_as: Identity | None = None
    renegotiate: bool = False
    network: str | None = None
    terms: dict[str, str] = field(default_factory=dict)
    """Further keys of the order, which only some markets have."""
    confirmed: set[str] = field(default_factory=set)
    """Those of them that the driver says it has passed on."""

    arrivals: list[Arrival] = field(default_factory=list)
    connections: list[Peer] = field(default_factory=list)
    driver_evidence: list[Evidence] = field(default_factory=list)
    started: float = field(default_factory=time.monotonic)
    submitted: threading.Event = field(default_factory=threading.Event)
    given_id: str | None = None
    rejection: str | None = None
    reports: list[Report] | None = None
    """What the product had reported when the tester stopped answering every attempt badly."""
    arrived: bool = False
    """While the scripted TLS and network were in force; a later retry meets the usual ones."""

    @property
    def payloads(self) -> list[Payload]:
        return self.draft.payloads

    @property
    def refusals(self) -> list[Peer]:
        """Connections that ended without a request. The others may carry an earlier message."""
        return [peer for peer in self.connections if not peer.is_open and not peer.sent_request]

    @property
    def message_id(self) -> str | None:
        seen = self.arrivals[0].received.user_message if self.arrivals else None
        return self.given_id or (seen.message_id if seen else None)

    @property
    def evidence(self) -> list[Evidence]:
        seen = [
            item.under(f"attempt {number} at {arrival.at - self.started:.2f} s: ")
            for number, arrival in enumerate(self.arrivals[:6], 1)
            for item in arrival.evidence
        ]
        events = [
            {"at": round(arrival.at - self.started, 2), "label": f"attempt {number}"}
            for number, arrival in enumerate(self.arrivals, 1)
        ]
        timeline = json_evidence("timeline", [{"at": 0, "label": "submitted"}, *events])
        is_about_retries = self.answer or self.every_attempt or len(events) > 1
        return [*seen, *[timeline] * bool(is_about_retries), *self.driver_evidence]

    def recognises(self, arrival: Arrival) -> bool:
        """By the marker, which survives even a retry under a new MessageId."""
        in_header = self.marker.encode() in arrival.received.wire.body.read(1 << 16)
        return in_header or self.is_in(arrival.received)

    def is_in(self, received: Received) -> bool:
        """Whether the payload can be read out of this message."""
        return any(self.marker.encode() in p.content.read(1 << 16) for p in received.payloads)

    def resembles(self, arrival: Arrival) -> bool:
        """For a message whose payload shows no marker: by its id, or else by what it is."""
        user = arrival.received.user_message
        if user is None or any(
            b"A4C" in p.content.read(1 << 16) for p in arrival.received.payloads
        ):
            return False
        if not self.submitted.is_set() and not self.arrivals:
            self.submitted.wait(1)  # a driver that answers only after sending waits for us
        if self.message_id:
            return user.message_id == self.message_id
        ordered = self.draft.user_message
        alike = (user.sender.id, user.action) == (ordered.sender.id, ordered.action)
        return alike and self.rejection is None


class Planner:
    """Turns a scenario's words into a submission."""

    def __init__(self, target: Target, parties: Parties, listener: Listener) -> None:
        self._target = target
        self._parties = parties
        self._listener = listener

    def partner(self, identity: Identity, url: str | None = None) -> Partner:
        certificate = chain_pem(identity.keys["encrypt"].chain).decode()
        return Partner(
            id=identity.party.value,
            type=identity.party.type,
            url=url or self._listener.url,
            encryption_certificate=certificate,
        )

    def plan(self, stimulus: Stimulus) -> Submission:
        market, product = self._parties.market, self._target.product
        kind, identity, url = market.kinds[stimulus.kind], self._parties.own, self._listener.url
        form, rest = "", []
        for variation in stimulus.variations:
            if match := _STRANGER.fullmatch(variation):
                identity = self._parties.stranger(market.party(match[1], match[2]))
                url = f"{url.rstrip('/')}/{identity.party.value}"
            elif match := re.fullmatch('its document type is "(.+)"', variation):
                form = match[1]
            else:
                rest.append(variation)
        sender = market.party(product.party_id, product.party_type)
        header = market.user_message(kind.service, kind.action, sender, identity.party)
        tls = replace(self._listener.usual_tls, credential=identity.keys["tls"])
        draft, marker = market.draft(header, None), new_marker()
        if kind.has_payload:
            own = self._parties.hooks.payload(header, marker)
            draft.payloads = [own or payload_for(self._target, kind.effect, header, marker, form)]
        submission = Submission(draft, marker, identity, self.partner(identity, url), tls)
        for variation in rest:
            self._apply(submission, variation)
        return submission

    def watches(self, submission: Submission) -> list[Watch]:
        def answer(arrival: Arrival, attempt: int) -> Answer | None:
            if submission.renegotiate and attempt == 1:
                arrival.renegotiated = False
                with suppress(TransportError):
                    arrival.renegotiated = arrival.peer.renegotiate(self._target.timeouts.quiet)
            if submission.answer is None or (attempt > 1 and not submission.every_attempt):
                return None
            identity = self._parties.hooks.answering(submission.identity, arrival.received)
            scripted = scripted_answer(
                submission.answer,
                submission.answer_variations,
                self._parties.market,
                submission.answering_as or identity,
                arrival.received,
            )
            return replace(scripted, wait=self._silence(submission))

        return [
            Watch(claims, submission.identity, answer, is_fallback, submission.arrivals)
            for claims, is_fallback in (
                (submission.recognises, False),
                (submission.resembles, True),
            )
        ]

    def _silence(self, submission: Submission) -> Callable[[], object] | None:
        """Hold the connection until the product has given up on it and called again."""
        if submission.answer != "silence":
            return None
        seen = len(submission.arrivals) + 1
        return lambda: self._listener.wait(
            lambda: len(submission.arrivals) > seen or self._listener.closing.is_set(),
            self._target.timeouts.retry_wait,
        )

    def _apply(self, submission: Submission, variation: str) -> None:
        identity = submission.identity
        if match := _ANSWER.fullmatch(variation):
            submission.every_attempt, submission.answer = match[1] == "every", match[2]
        elif variation.startswith("in that answer, "):
            self._vary_answer(submission, variation.removeprefix("in that answer, "))
        elif tls := self._parties.vary_server(identity, submission.tls, variation):
            submission.tls = tls
        elif variation == "the tester's server starts a renegotiation":
            submission.renegotiate = True
        elif variation.startswith("the tester's server is reachable "):
            submission.network = variation.removeprefix("the tester's server is reachable ")
        elif variation == "it is addressed to the tester's IPv6 address":
            parts = urlsplit(submission.partner.url)
            host, port = host_and_port(submission.partner.url)
            url = parts._replace(netloc=endpoint(resolve(host, port, 6)[0], port)).geturl()
            submission.partner = replace(submission.partner, url=url)
        elif variation == "it comes without an encryption certificate for the partner":
            submission.partner = replace(submission.partner, encryption_certificate=None)
        elif (match := CERTIFICATE.fullmatch(variation)) and match[1] == "encrypted to":
            other = self._parties.with_certificate(identity, "encrypt", match[2])
            submission.partner = self.partner(other, submission.partner.url)
        elif not self._parties.hooks.vary_submission(submission, variation):
            vary(submission.draft, variation)

    def _vary_answer(self, submission: Submission, variation: str) -> None:
        if match := CERTIFICATE.fullmatch(variation):
            other = self._parties.with_certificate(submission.identity, "sign", match[2])
            submission.answering_as = other
        else:
            submission.answer_variations.append(variation)
