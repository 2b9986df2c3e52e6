"""The tester as the hub. It takes whatever comes, and answers as the scenario says."""

from collections import deque
from dataclasses import dataclass, field
from datetime import datetime
from functools import partial
from typing import NamedTuple

from as4cert.ebms.header import PullRequest
from as4cert.markets.csire.profile import operations
from as4cert.markets.csire.profile.documents import BusinessDocument
from as4cert.markets.csire.profile.operations import DEQUEUE, PEEK, SEND
from as4cert.markets.csire.tester.inbound import InboundRequest
from as4cert.markets.csire.tester.parties import settings
from as4cert.markets.csire.tester.submission import DocumentSubmission
from as4cert.profiles.variations import vary
from as4cert.tester.answers import ACCEPTED, Answer, scripted_answer
from as4cert.tester.evidence import Evidence
from as4cert.tester.listener import Arrival, Watch, keep
from as4cert.tester.tester import Tester
from as4cert.transport.http import Limits
from as4cert.wss.credential import Credential

NO_CONTAINER = "a PeekMessageResponse without a MessageContainer"


class AnsweredCall(NamedTuple):
    """What the participant's own log must be able to show."""

    when: datetime
    operation: str
    answer: str


@dataclass
class QueuedMessage:
    """A message that waits for the participant."""

    reference: str
    queue: str
    document: BusinessDocument
    marker: str
    signer: Credential
    variations: tuple[str, ...] = ()
    """Of each reply that carries it."""
    failure: str | None = None
    """The answer to its first DequeueMessage, if that is not to succeed."""
    failed: list[InboundRequest] = field(default_factory=list)
    peeks: list[InboundRequest] = field(default_factory=list)
    dequeues: list[InboundRequest] = field(default_factory=list)

    @property
    def evidence(self) -> list[Evidence]:
        calls = self.peeks[:1] + self.failed + self.dequeues[:1]
        return [item for call in calls for item in call.evidence]


def hub_of(tester: Tester) -> "HubSimulator":
    return tester.once("hub simulator", lambda: HubSimulator(tester))


class HubSimulator:
    def __init__(self, tester: Tester) -> None:
        self._tester = tester
        self._settings = settings(tester)
        self.first: dict[str, InboundRequest] = {}
        """The earliest call of each operation, and under "any" the earliest of all."""
        self.answered: deque[AnsweredCall] = deque(maxlen=5000)
        self.submissions: list[DocumentSubmission] = []
        self.offers: list[QueuedMessage] = []
        self.waiting: list[QueuedMessage] = []
        self.failing: dict[str, str] = {}
        """The answer to every call of an operation, while an outage lasts."""
        self.empty = f"EBMS:0006 with HTTP {self._settings.empty_queue_status}"
        listener = tester.listener
        listener.read = partial(InboundRequest, self._settings)
        listener.limits = Limits(250 << 20, deadline=tester.target.timeouts.response + 250)
        listener.observers.append(self._note)
        listener.watch(Watch(lambda arrival: True, self._answer, is_fallback=True))

    def _note(self, call: Arrival) -> None:
        assert isinstance(call, InboundRequest)
        for key in ("any", call.operation):
            self.first.setdefault(key, call)
        self.answered.append(AnsweredCall(call.seen.when, call.operation, call.answer))

    def _answer(self, call: Arrival) -> Answer:
        assert isinstance(call, InboundRequest)
        parties, failure = self._tester.parties, self.failing.get(call.operation)
        if failure or not call.operation:
            words = failure or "HTTP 400"
        elif call.operation == SEND:
            # Outside the lab a stray may be real business, which a 202 would swallow.
            words = ACCEPTED if parties.target.in_lab else "HTTP 503"
        elif call.operation == DEQUEUE:
            words = self._dequeue(call)
        elif offer := next(
            (o for o in self.waiting if o.queue in (call.queues or [o.queue])), None
        ):
            keep(offer.peeks, call)
            return self._reply(call, offer)
        elif (words := self.empty) == NO_CONTAINER:
            return self._reply(call, None)
        return scripted_answer(words, parties, parties.own, call.received)

    def _dequeue(self, call: InboundRequest) -> str:
        """A wrong number is one rule's finding, and confirms the message for all others."""
        named = [offer for offer in self.offers if offer.reference == call.reference]
        for offer in named or [offer for offer in self.waiting if offer.peeks][:1]:
            if offer.failure and not offer.failed:
                offer.failed.append(call)
                return offer.failure
            keep(offer.dequeues, call)
            self.waiting = [other for other in self.waiting if other is not offer]
        return ACCEPTED

    def _reply(self, call: InboundRequest, offer: QueuedMessage | None) -> Answer:
        own, tester, unit = self._settings, self._tester, call.unit
        assert unit is not None
        pmode = call.pmode or own.pmodes_for(PEEK)[0]
        header = operations.reply_header(
            pmode.agreement,
            unit,
            operations.party(own.hub_id, own.hub_role),
            operations.party(tester.target.product.party_id, own.role),
            unit.mpc if isinstance(unit, PullRequest) else None,
        )
        held = (offer.reference, offer.document.content) if offer else ()
        signer = offer.signer if offer else tester.keys.tester["sign"]
        draft = operations.letter(
            header,
            operations.peek_response(*held),
            signer if pmode.sign else None,
            tester.keys.product_encryption if pmode.encrypt else (),
            compressed=pmode.compress and offer is not None,
        )
        vary(draft, *offer.variations if offer else ())
        return Answer("a message" if offer else NO_CONTAINER, 200, draft.compose().wire)
