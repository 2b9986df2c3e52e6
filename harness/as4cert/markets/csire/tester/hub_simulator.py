"""The tester as the hub. It takes whatever comes, and answers as the scenario says."""

import re
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import datetime
from typing import NamedTuple

from as4cert.ebms.blob import Blob
from as4cert.ebms.codes import Code
from as4cert.ebms.header import ErrorSignal, PullRequest
from as4cert.ebms.packaging import Wire
from as4cert.markets.csire.profile import operations
from as4cert.markets.csire.profile.operations import DEQUEUE, PEEK, SEND
from as4cert.markets.csire.tester import timing
from as4cert.markets.csire.tester.inbound import ACCEPTED, InboundRequest, Order, QueuedMessage
from as4cert.markets.csire.tester.payloads import settings
from as4cert.tester.evidence import http_evidence, text_evidence
from as4cert.tester.front import Front
from as4cert.tester.tester import Tester
from as4cert.transport.http import Limits, Request, Response
from as4cert.transport.server import Drop, Peer, Server
from as4cert.transport.soap import NOTHING, response_with

DROPPED = "a dropped connection"
_NO_CONTAINER = "a PeekMessageResponse without a MessageContainer"
_KEPT = 100
"""Visits in any one list: a participant may call without end."""


class Entry(NamedTuple):
    """What the participant's own log must be able to show."""

    when: datetime
    operation: str
    answer: str


def hub_of(tester: Tester) -> "HubSimulator":
    return tester.once("stand-in hub", lambda: HubSimulator(tester))


class HubSimulator(Front):
    def __init__(self, tester: Tester) -> None:
        super().__init__(tester.parties)
        self._tester = tester
        self._settings = settings(tester)
        self.first: dict[str, InboundRequest] = {}
        """The earliest arrival for each operation, and under "any" the earliest of all."""
        self.journal: deque[Entry] = deque(maxlen=5000)
        self.orders: list[Order] = []
        self.offers: list[QueuedMessage] = []
        self.waiting: list[QueuedMessage] = []
        self.failing: dict[str, str] = {}
        """The answer to every call of an operation, while an outage lasts."""
        self.empty = f"EBMS:0006 with HTTP {self._settings.empty_queue_status}"
        self.domains: set[str] = set()
        """Every MessageDomain that a poll has named."""
        self._watched: list[list[InboundRequest]] = []
        server = Server(
            tester.target.tester.bind,
            tester.listener.port,
            self._handle,
            tls=(lambda hello: self._tls) if tester.listener.is_https else None,
            limits=Limits(max_body=250 << 20, deadline=tester.target.timeouts.response + 250),
            keep_alive=False,  # so that every call meets the TLS of its own scenario
            observe=self._observe,
        )
        tester.resources.enter_context(server)

    def wait(self, reason: str, real: float, condition: Callable[[], object]) -> bool:
        return timing.wait(self._tester, self.changed, reason, real, condition)

    @contextmanager
    def watching(self) -> Iterator[list[InboundRequest]]:
        """Yields the arrivals from now on, as they come."""
        seen: list[InboundRequest] = []
        with self.changed:
            self._watched.append(seen)
        try:
            yield seen
        finally:
            with self.changed:
                self._watched = [other for other in self._watched if other is not seen]

    def _handle(self, request: Request, peer: Peer) -> Response | Drop:
        arrival = InboundRequest(
            request, peer, self._tester.parties.decryption_keys, self._settings
        )
        with self.changed:
            offer = self._decide(arrival)
            response = self._reply(arrival, offer) if offer else self._scripted(arrival)
            if response is None:
                arrival.evidence.append(text_evidence("response", "The tester gave no answer."))
            else:
                shown = response_with(*response)
                arrival.evidence.append(http_evidence("response", shown, response[0].body))
            for key in ("any", arrival.operation):
                self.first.setdefault(key, arrival)
            if arrival.element is not None and len(self.domains) < 100:
                self.domains.update(
                    operations.texts(arrival.element, "MessageDomains/MessageDomain")
                )
            self.journal.append(Entry(arrival.when, arrival.operation, arrival.answer))
            for seen in self._watched:
                _keep(seen, arrival)
            self.changed.notify_all()
        return response_with(*response) if response else Drop()

    def _decide(self, arrival: InboundRequest) -> QueuedMessage | None:
        """Sets the arrival's answer, and returns the message that it gets, if any."""
        failure = self.failing.get(arrival.operation)
        if arrival.operation == SEND:
            order = self._order_of(arrival)
            # Outside the lab a stray may be real business, which a 202 would swallow.
            usual = ACCEPTED if order or self._tester.target.in_lab else "HTTP 503"
            scripted = order.first_answer if order and not order.arrivals else None
            arrival.answer = failure or scripted or usual
            if order:
                _keep(order.arrivals, arrival)
        elif failure or not arrival.operation:
            arrival.answer = failure or "HTTP 400"
        elif arrival.operation == DEQUEUE:
            arrival.answer = ACCEPTED
            self._dequeue(arrival)
        elif offer := next(
            (o for o in self.waiting if o.queue in (arrival.queues or [o.queue])), None
        ):
            arrival.answer = "a message"
            _keep(offer.peeks, arrival)
            return offer
        else:
            arrival.answer = self.empty
        return None

    def _order_of(self, arrival: InboundRequest) -> Order | None:
        for order in reversed(self.orders):
            if any(sign.encode() in arrival.content for sign in (order.document.id, order.marker)):
                return order
        last = self.orders[-1] if self.orders and self._tester.target.in_lab else None
        return last if last and (last.takes_strays or not arrival.content) else None

    def _dequeue(self, arrival: InboundRequest) -> None:
        """A wrong number is one rule's finding, and confirms the message for all others."""
        named = [offer for offer in self.offers if offer.reference == arrival.reference]
        for offer in named or [offer for offer in self.waiting if offer.peeks][:1]:
            _keep(offer.dequeues, arrival)
            self.waiting = [other for other in self.waiting if other is not offer]

    def _scripted(self, arrival: InboundRequest) -> tuple[Wire, int] | None:
        if arrival.answer == DROPPED:
            return None
        if arrival.answer == _NO_CONTAINER:
            return self._reply(arrival, None)
        match = re.fullmatch(r"(?:(EBMS:\d+) with )?HTTP (\d+)", arrival.answer)
        assert match, arrival.answer
        status = int(match[2])
        if match[1] is None:
            text = ": ".join(filter(None, (arrival.answer, arrival.received.problem)))
            page = Wire("text/plain", Blob(f"{text}\n".encode("ascii", "replace")))
            return NOTHING if arrival.answer == ACCEPTED else page, status
        code = next(code for code in Code if code.error_code == match[1])
        signal = ErrorSignal.about(arrival.message_id, code, code.short_description)
        return operations.letter(signal).compose().wire, status

    def _reply(self, arrival: InboundRequest, offer: QueuedMessage | None) -> tuple[Wire, int]:
        own, tester, unit = self._settings, self._tester, arrival.unit
        assert unit is not None
        pmode = arrival.pmode or own.pmodes_for(PEEK)[0]
        header = operations.reply_header(
            pmode.agreement,
            unit,
            operations.party(own.hub_id, own.hub_role),
            operations.party(tester.target.product.party_id, own.role),
            unit.mpc if isinstance(unit, PullRequest) else None,
        )
        held = (offer.reference, offer.document.content) if offer else ()
        signer = offer.signer if offer else tester.keys.tester["sign"]
        in_clear = offer is not None and offer.in_clear
        letter = operations.letter(
            header,
            operations.peek_response(*held),
            signer if pmode.sign else None,
            tester.keys.product_encryption if pmode.encrypt and not in_clear else (),
            compressed=pmode.compress and offer is not None,
        )
        return letter.compose().wire, 200


def _keep(arrivals: list[InboundRequest], arrival: InboundRequest) -> None:
    if len(arrivals) < _KEPT:
        arrivals.append(arrival)
