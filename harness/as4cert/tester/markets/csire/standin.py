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
from as4cert.profiles.markets.csire import operations
from as4cert.profiles.markets.csire.operations import DEQUEUE, PEEK, SEND
from as4cert.tester.evidence import http_evidence, text_evidence
from as4cert.tester.front import Front
from as4cert.tester.markets.csire import pace
from as4cert.tester.markets.csire.papers import settings
from as4cert.tester.markets.csire.visits import ACCEPTED, Offer, Order, Visit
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


def hub_of(tester: Tester) -> "StandIn":
    return tester.once("stand-in hub", lambda: StandIn(tester))


class StandIn(Front):
    def __init__(self, tester: Tester) -> None:
        super().__init__(tester.personas)
        self._tester = tester
        self._settings = settings(tester)
        self.first: dict[str, Visit] = {}
        """The earliest visit for each operation, and under "any" the earliest of all."""
        self.journal: deque[Entry] = deque(maxlen=5000)
        self.orders: list[Order] = []
        self.offers: list[Offer] = []
        self.waiting: list[Offer] = []
        self.failing: dict[str, str] = {}
        """The answer to every call of an operation, while an outage lasts."""
        self.empty = f"EBMS:0006 with HTTP {self._settings.empty_queue_status}"
        self.domains: set[str] = set()
        """Every MessageDomain that a poll has named."""
        self._watched: list[list[Visit]] = []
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
        return pace.wait(self._tester, self.changed, reason, real, condition)

    @contextmanager
    def watching(self) -> Iterator[list[Visit]]:
        """Yields the visits from now on, as they come."""
        seen: list[Visit] = []
        with self.changed:
            self._watched.append(seen)
        try:
            yield seen
        finally:
            with self.changed:
                self._watched = [other for other in self._watched if other is not seen]

    def _handle(self, request: Request, peer: Peer) -> Response | Drop:
        visit = Visit(request, peer, self._tester.personas.decryption_keys, self._settings)
        with self.changed:
            offer = self._decide(visit)
            response = self._reply(visit, offer) if offer else self._scripted(visit)
            if response is None:
                visit.evidence.append(text_evidence("response", "The tester gave no answer."))
            else:
                shown = response_with(*response)
                visit.evidence.append(http_evidence("response", shown, response[0].body))
            for key in ("any", visit.operation):
                self.first.setdefault(key, visit)
            if visit.element is not None and len(self.domains) < 100:
                self.domains.update(operations.texts(visit.element, "MessageDomains/MessageDomain"))
            self.journal.append(Entry(visit.when, visit.operation, visit.answer))
            for seen in self._watched:
                _keep(seen, visit)
            self.changed.notify_all()
        return response_with(*response) if response else Drop()

    def _decide(self, visit: Visit) -> Offer | None:
        """Sets the visit's answer, and returns the message that it gets, if any."""
        failure = self.failing.get(visit.operation)
        if visit.operation == SEND:
            order = self._order_of(visit)
            # Outside the lab a stray may be real business, which a 202 would swallow.
            usual = ACCEPTED if order or self._tester.target.in_lab else "HTTP 503"
            scripted = order.first_answer if order and not order.visits else None
            visit.answer = failure or scripted or usual
            if order:
                _keep(order.visits, visit)
        elif failure or not visit.operation:
            visit.answer = failure or "HTTP 400"
        elif visit.operation == DEQUEUE:
            visit.answer = ACCEPTED
            self._dequeue(visit)
        elif offer := next(
            (o for o in self.waiting if o.queue in (visit.queues or [o.queue])), None
        ):
            visit.answer = "a message"
            _keep(offer.peeks, visit)
            return offer
        else:
            visit.answer = self.empty
        return None

    def _order_of(self, visit: Visit) -> Order | None:
        for order in reversed(self.orders):
            if any(sign.encode() in visit.content for sign in (order.document.id, order.marker)):
                return order
        last = self.orders[-1] if self.orders and self._tester.target.in_lab else None
        return last if last and (last.takes_strays or not visit.content) else None

    def _dequeue(self, visit: Visit) -> None:
        """A wrong number is one rule's finding, and confirms the message for all others."""
        named = [offer for offer in self.offers if offer.reference == visit.reference]
        for offer in named or [offer for offer in self.waiting if offer.peeks][:1]:
            _keep(offer.dequeues, visit)
            self.waiting = [other for other in self.waiting if other is not offer]

    def _scripted(self, visit: Visit) -> tuple[Wire, int] | None:
        if visit.answer == DROPPED:
            return None
        if visit.answer == _NO_CONTAINER:
            return self._reply(visit, None)
        match = re.fullmatch(r"(?:(EBMS:\d+) with )?HTTP (\d+)", visit.answer)
        assert match, visit.answer
        status = int(match[2])
        if match[1] is None:
            text = ": ".join(filter(None, (visit.answer, visit.received.problem)))
            page = Wire("text/plain", Blob(f"{text}\n".encode("ascii", "replace")))
            return NOTHING if visit.answer == ACCEPTED else page, status
        code = next(code for code in Code if code.error_code == match[1])
        signal = ErrorSignal.about(visit.message_id, code, code.short_description)
        return operations.letter(signal).compose().wire, status

    def _reply(self, visit: Visit, offer: Offer | None) -> tuple[Wire, int]:
        own, tester, unit = self._settings, self._tester, visit.unit
        assert unit is not None
        pmode = visit.pmode or own.pmodes_for(PEEK)[0]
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


def _keep(visits: list[Visit], visit: Visit) -> None:
    if len(visits) < _KEPT:
        visits.append(visit)
