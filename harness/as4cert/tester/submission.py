"""One message that the product is asked to send, and everything that follows from it."""

import threading
import time
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar

from as4cert.ebms.payload import Payload
from as4cert.extension import Extensible
from as4cert.profiles.draft import Draft
from as4cert.tester.answers import SILENCE, Answer, good_answer, scripted_answer
from as4cert.tester.drivers.protocol import Driver, Json, Partner, Rejected, Report, payload_json
from as4cert.tester.evidence import Evidence, connection_evidence, json_evidence
from as4cert.tester.listener import Arrival, Listener, Watch
from as4cert.tester.outcomes import NotTested
from as4cert.tester.party import Identity, Parties
from as4cert.tester.received import Received
from as4cert.tester.stimulus import Stimulus
from as4cert.transport.errors import TransportError
from as4cert.transport.server import Peer
from as4cert.transport.tls import TlsSettings
from as4cert.wss.credential import chain_pem


def partner_of(identity: Identity, url: str) -> Partner:
    certificate = chain_pem(identity.keys["encrypt"].chain).decode()
    return Partner(identity.party.value, identity.party.type, url, certificate)


@dataclass(eq=False)
class Submission(Extensible):
    """As in One-Way/Push with receipts. A market overrides what differs there."""

    parties: Parties
    listener: Listener
    stimulus: Stimulus
    draft: Draft
    """What the producer hands over: only its header values and payloads are used."""
    marker: str
    identity: Identity
    partner: Partner
    tls: TlsSettings
    terms: dict[str, Any] = field(default_factory=dict)
    """Further keys of the order, such as its binding."""
    answer: str | None = None
    every_attempt: bool = False
    answer_variations: list[str] = field(default_factory=list)
    answering_as: Identity | None = None
    renegotiate: bool = False
    network: str | None = None

    needs_fresh_control: ClassVar[bool] = False
    """A control from earlier in the run does not count."""

    confirmed: set[str] = field(default_factory=set)
    """The keys of the order that the driver says it has passed on."""
    arrivals: list[Arrival] = field(default_factory=list)
    connections: list[Peer] = field(default_factory=list)
    requests: list[Arrival] = field(default_factory=list)
    """All that came while the tester waited for this one."""
    driver_evidence: list[Evidence] = field(default_factory=list)
    started: float = field(default_factory=time.monotonic)
    submitted: threading.Event = field(default_factory=threading.Event)
    guessing: bool = True
    """A message that only resembles it may still be taken for it."""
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
    def has_come(self) -> bool:
        return bool(self.arrivals)

    @property
    def patience(self) -> float:
        """The seconds within which it is due."""
        return self.parties.target.timeouts.send

    @property
    def delay(self) -> float:
        return self.arrivals[0].at - self.started if self.arrivals else 0

    @property
    def absence(self) -> str:
        """Why there is no arrival."""
        if self.rejection:
            return f"the product declined it ({self.rejection})"
        if self.connections:
            last = (self.refusals or self.connections)[-1]
            return last.failure or "it connected and sent no such message"
        return f"it did not call within {self.patience:g} s"

    @property
    def missed(self) -> NotTested:
        return NotTested(
            f"The product's message did not reach the tester: {self.absence}",
            f"Check that the product can reach {self.listener.url} and trusts its certificate,"
            " or raise send under [timeouts].",
        )

    @property
    def message(self) -> Received:
        if not self.arrivals:
            raise self.missed
        return self.arrivals[0].received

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
        if self.answer or self.every_attempt or len(events) > 1:
            seen.append(json_evidence("timeline", [{"at": 0, "label": "submitted"}, *events]))
        failed = () if self.arrived else connection_evidence(self.connections)
        return [*seen, *self.driver_evidence, *failed]

    def place(self, driver: Driver) -> None:
        """Give the product its order."""
        header, payloads = self.draft.user_message, list(map(self.described, self.payloads))
        terms = {"properties": header.properties} | self.terms
        try:
            answer = driver.submit(
                self.partner, header.service.value, header.action, payloads, **terms
            )
            self.given_id, repeated = answer.message_id, answer.model_extra or {}
            self.confirmed = {key for key in self.terms if repeated.get(key) == self.terms[key]}
            self.confirmed |= set(answer.used or ())
        except Rejected as rejection:
            self.rejection = str(rejection)
        finally:
            self.submitted.set()
        self.driver_evidence += filter(None, [driver.last_call])

    def require_passed_on(self, key: str) -> None:
        """For an order whose `key` was seen to have no effect. A driver may have passed over it."""
        if key not in self.confirmed:
            raise NotTested(
                f"The driver did not confirm that it passed on {key}, and no effect of it was seen",
                f'Make the driver pass it on, and list "{key}" under used in its answer to submit.',
            )

    def described(self, payload: Payload) -> Json:
        """As the driver gets it."""
        return payload_json(payload)

    def has_given_up(self, driver: Driver) -> bool:
        """Only for an order that the product has reason to drop without calling."""
        is_usual = self.partner == partner_of(self.identity, self.partner.url)
        return not is_usual and bool(driver.reports_failure(self.given_id))

    def follow_up(self, driver: Driver) -> None:
        """Wait for whatever else belongs to it, once it has arrived."""

    def watches(self) -> tuple[Watch, Watch]:
        """The sure one, and the one that guesses."""

        def answer(arrival: Arrival) -> Answer:
            arrival.seen.stimulus, arrival.seen.cause = self.stimulus, self.draft
            arrival.seen.partner = self.partner
            return self.respond(arrival)

        return (
            Watch(self.recognises, answer, False, self.arrivals),
            Watch(
                lambda arrival: self.guessing and self.resembles(arrival),
                answer,
                True,
                self.arrivals,
            ),
        )

    def recognises(self, arrival: Arrival) -> bool:
        """By the marker, which survives even a retry under a new MessageId."""
        in_header = self.marker.encode() in arrival.received.wire.body.read(1 << 16)
        return in_header or self.is_in(arrival.received)

    def is_in(self, received: Received) -> bool:
        """Whether the payload can be read out of this message."""
        return any(self.marker.encode() in p.content.read(1 << 16) for p in received.payloads)

    def resembles(self, arrival: Arrival) -> bool:
        """For a message whose payload shows no marker: by its id, or else by what it is."""
        user, payloads = arrival.received.user_message, arrival.received.payloads
        if user is None or any(b"A4C" in p.content.read(1 << 16) for p in payloads):
            return False
        if not self.submitted.is_set() and not self.arrivals:
            self.submitted.wait(1)  # a driver that answers only after sending waits for us
        if self.message_id:
            return user.message_id == self.message_id
        ordered = self.draft.user_message
        alike = (user.sender.id, user.action) == (ordered.sender.id, ordered.action)
        return alike and self.rejection is None

    def respond(self, arrival: Arrival) -> Answer:
        received, seen, timeouts = (
            arrival.received,
            len(self.arrivals),
            self.parties.target.timeouts,
        )
        if self.renegotiate and not seen:
            arrival.renegotiated = False
            with suppress(TransportError):
                arrival.renegotiated = arrival.peer.renegotiate(timeouts.quiet)
        identity = self.parties.answering(self.identity, received)
        if self.answer is None or (seen and not self.every_attempt) or not received.user_message:
            return good_answer(self.parties, identity, received)
        identity = self.answering_as or identity
        answer = scripted_answer(
            self.answer, self.parties, identity, received, self.answer_variations
        )

        def hold() -> None:
            """Until the product has given up on this connection and called again."""
            self.listener.waits.until(
                lambda: len(self.arrivals) > seen + 1 or self.listener.closing.is_set(),
                timeouts.retry_wait,
            )

        return replace(answer, wait=hold) if self.answer == SILENCE else answer
