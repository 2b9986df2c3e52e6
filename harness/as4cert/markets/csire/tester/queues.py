"""A hub's queues, filled the way a participant can: each SendMessage is answered in one."""

from collections.abc import Callable
from dataclasses import dataclass

from as4cert.markets.csire.profile.operations import DEQUEUE, PEEK, SEND, serialised
from as4cert.markets.csire.tester.exchange import HubExchange, of_hub
from as4cert.tester import control, receiver
from as4cert.tester.context import ScenarioContext
from as4cert.tester.outcomes import NotTested
from as4cert.tester.stimulus import Stimulus
from as4cert.tester.tester import Tester

_MOST = 1000
_NO_ANSWER = (
    "Raise delivery under [timeouts]. An answer is known by the MessageId of the request's"
    " business header, which it must repeat."
)


@dataclass
class PendingRequest:
    """A request whose answer is to wait in a queue."""

    request: HubExchange
    queue: str = ""
    reference: str | None = None
    """Of its answer, if that was seen at the head of its queue."""

    def is_answered_by(self, reply: HubExchange) -> bool:
        document_id = self.request.outgoing.document_id
        if reply.element is None or document_id is None:
            return False
        return document_id.encode() in serialised(reply.element).lower()


class Queues:
    def __init__(self, context: ScenarioContext) -> None:
        self._context = context
        self._tester = context.tester
        self.placed: dict[str, PendingRequest] = {}
        self.taken: list[HubExchange] = []

    def call(self, kind: str, *variations: str) -> HubExchange:
        stimulus = Stimulus(kind, variations)
        return of_hub(control.send_recorded(self._context, stimulus, fresh=True, prefix=f"{kind} "))

    def require_accepted(self, answered: HubExchange) -> HubExchange:
        return of_hub(receiver.require_accepted(self._tester, answered))

    def _unrecorded(self, kind: str, *variations: str) -> HubExchange:
        return of_hub(receiver.send(self._tester, Stimulus(kind, variations), fresh=True))

    def peek(self, names: str = "", *more: str, quietly: bool = False) -> HubExchange:
        """`names` are separated by semicolons; none stands for all queues."""
        answered = self._unrecorded(PEEK, f'it names the queues "{names}"', *more)
        if not (quietly and answered.accepted):
            self._context.record(*answered.evidence, prefix="PeekMessage ")
        self.require_accepted(answered)
        if answered.received.user_message and answered.element is None:
            _ = answered.received.clear
            raise NotTested("The hub's reply has no readable payload", "Mend that first.")
        return answered

    def dequeue(self, reference: str | None, *more: str) -> HubExchange:
        return self.call(DEQUEUE, f'it names the document "{reference}"', *more)

    def drain(self) -> list[HubExchange]:
        self._tester.consent.require("queue_changes")
        taken: dict[str, HubExchange] = {}
        while (head := self.peek(quietly=True)).reference:
            if head.reference in taken or len(taken) == _MOST:
                remedy = "Empty them, and see the rules on DequeueMessage."
                raise NotTested("The tester's queues at the hub do not become empty", remedy)
            taken[head.reference] = head
            self._unrecorded(DEQUEUE, f'it names the document "{head.reference}"')
        return list(taken.values())

    def empty(self) -> None:
        """Answers to earlier calls may still be under way, so it looks twice."""
        self._tester.consent.require("business_documents")  # or nothing could be put back
        while self.drain():
            self._rest()

    def poll(
        self, ask: Callable[[], HubExchange], done: Callable[[HubExchange], object]
    ) -> HubExchange:
        return self._tester.waits.poll(ask, done, self._tester.target.timeouts.delivery)

    def _rest(self) -> None:
        self._tester.waits.rest(self._tester.target.timeouts.quiet)

    def send(self, process: str | None = None) -> PendingRequest:
        wish = [f'it is for the process "{process}"'] if process else []
        return PendingRequest(self.require_accepted(self.call(SEND, *wish)))

    def await_head(self, names: str = "") -> HubExchange:
        head = self.poll(lambda: self.peek(names, quietly=True), lambda found: found.reference)
        if not head.reference:
            raise NotTested(f"No answer came to wait in {names or 'any queue'}", _NO_ANSWER)
        return head

    def place(self, label: str, process: str, queue: str) -> None:
        placed = self.placed[label] = self.send(process)
        placed.queue, head = queue, self.await_head(queue)
        if placed.is_answered_by(head):
            placed.reference = head.reference
        else:  # behind another message it cannot be seen, so it is given time
            self._rest()

    def ensure_waiting(self) -> None:
        """A reply that cannot be read still shows that a message waits."""

        def ask() -> HubExchange:
            return self.require_accepted(self._unrecorded(PEEK))

        def holds_one(reply: HubExchange) -> object:
            return not reply.codes and (reply.reference or reply.element is None)

        if not holds_one(ask()):
            self.send()
            if not holds_one(self.poll(ask, holds_one)):
                raise NotTested("No answer came to wait in any queue", _NO_ANSWER)

    def waiting_reference(self) -> str:
        """Of a message that was just peeked, so that a sound DequeueMessage succeeds."""
        self.ensure_waiting()
        return self.await_head().reference or ""

    def require_lasting(self, reference: str | None, names: str = "") -> None:
        """That a message was not returned means something only if it is still there."""
        if self.peek(names, quietly=True).reference != reference:
            remedy = "See the rule that a peek leaves a message in its queue."
            raise NotTested("A message is gone that was only peeked", remedy)

    def label_of(self, reply: HubExchange) -> str | None:
        """Only a request's first answer counts: later ones may go to other queues."""
        for label, placed in self.placed.items():
            if placed.is_answered_by(reply) and placed.reference in (None, reply.reference):
                return label
        return None

    def take_all(self) -> int:
        """Until a later request has been answered. Returns how many answers that one got."""
        self.taken += self.drain()
        later = self.send()
        self._tester.waits.poll(
            lambda: self.taken.extend(self.drain()),
            lambda _: all(map(self.count, (later, *self.placed.values()))),
            self._tester.target.timeouts.delivery,
        )
        self._rest()
        self.taken += self.drain()
        for reply in self.taken[:10]:
            self._context.record(*reply.evidence, prefix="taken ")
        if not self.count(later):
            raise NotTested("A later request was not answered either", _NO_ANSWER)
        return self.count(later)

    def count(self, placed: PendingRequest) -> int:
        return sum(map(placed.is_answered_by, self.taken))


def queues_of(tester: Tester) -> Queues:
    """For calls that prepare a scenario, and are no part of its evidence."""
    return Queues(ScenarioContext(tester, ""))
