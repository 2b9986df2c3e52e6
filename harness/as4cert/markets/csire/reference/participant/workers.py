"""The two things that a participant does without end: polling, and emptying its outbox."""

import threading
import time
from copy import deepcopy

from as4cert.ebms import xml
from as4cert.ebms.header import new_id
from as4cert.markets.csire.profile import documents, operations
from as4cert.markets.csire.profile.operations import DEQUEUE, PEEK, SEND
from as4cert.markets.csire.reference.participant.connection import HubConnection
from as4cert.markets.csire.reference.participant.policy import ParticipantPolicy, Result
from as4cert.markets.csire.reference.participant.store import ParticipantStore, WaitingMessage
from as4cert.reference.clock import Clock

_WIND_UP = 5


class Workers:
    """One life of the participant. What is not in the store ends with it."""

    def __init__(
        self,
        connection: HubConnection,
        store: ParticipantStore,
        policy: ParticipantPolicy,
        clock: Clock,
    ) -> None:
        self._connection = connection
        self._store = store
        self._policy = policy
        self._clock = clock
        self._changed = threading.Condition()
        self._stopped = False
        self._resumptions = 0
        self._hub_down_at = self._hub_up_at = 0.0
        jobs = [self._send_all, *([self._poll] if policy.polls else [])]
        self._threads = [threading.Thread(target=job, daemon=True) for job in jobs]
        for thread in self._threads:
            thread.start()

    def stop(self) -> None:
        with self._changed:
            self._stopped = True
            self._changed.notify_all()
        for thread in self._threads:
            thread.join(_WIND_UP)

    def wake(self, *, resume: bool = False) -> None:
        with self._changed:
            self._resumptions += resume
            self._changed.notify_all()

    def _pause(self, seconds: float, resumptions: int | None = None) -> None:
        """An operator who resumes cuts a wait short."""
        with self._changed:
            seen = self._resumptions if resumptions is None else resumptions
            real = self._clock.real(seconds)
            self._changed.wait_for(lambda: self._stopped or self._resumptions != seen, real)

    def _poll(self) -> None:
        policy = self._policy
        while not self._stopped:
            began, seen = time.monotonic(), self._resumptions
            result = self._connection.call(PEEK, operations.peek_request(policy.queues))
            with self._changed:
                if result.succeeded or result.code == "EBMS:0006":
                    self._hub_up_at = began
                else:
                    self._hub_down_at = time.monotonic()
                self._changed.notify_all()
            if self._stopped or not policy.keeps_polling(result):
                return
            wait = policy.after_dequeue if self._take(result) else policy.after_empty
            if result.code == "EBMS:0005":
                self._pause(max(policy.waits_after_0005, default=wait), seen)
            else:
                self._pause(wait)

    def _take(self, result: Result) -> bool:
        """The message is safe in the inbox before the hub is told to forget it."""
        if result.reference is None:
            return False
        if not self._policy.dequeues_again and self._store.delivered(result.reference):
            return False
        self._store.deliver(result.reference, self._policy.handed_over(result.document))
        request = operations.dequeue_request(result.reference)
        return self._policy.dequeues and self._connection.call(DEQUEUE, request).succeeded

    def _send_all(self) -> None:
        while True:
            with self._changed:
                self._changed.wait_for(lambda: self._stopped or self._store.places())
                if self._stopped:
                    return
            self._send(self._store.entry_at(self._policy.pick(self._store.places())))

    def _send(self, entry: WaitingMessage) -> None:
        policy, began, retries, accepted = self._policy, time.monotonic(), 0, 0
        while not self._stopped:
            seen = self._resumptions
            content = operations.send_request(entry.document)
            result = self._connection.call(SEND, content, entry.sender, entry.message_id)
            if self._stopped:
                return
            accepted += result.succeeded
            if accepted == policy.copies or not (result.succeeded or policy.is_passing(result)):
                self._settle(entry, result)
                return
            waits = policy.waits_after_0005 if result.code == "EBMS:0005" else policy.waits
            if retries >= len(waits):
                self._suspend(entry, result, began, seen)
                return
            self._pause(waits[retries], seen)
            retries += 1

    def _settle(self, entry: WaitingMessage, result: Result) -> None:
        pieces = _halves(entry.document) if result.status == 413 and self._policy.splits else []
        self._store.replace(entry, {new_id(): piece for piece in pieces})
        if not pieces:
            self._report(entry, result)

    def _report(self, entry: WaitingMessage, result: Result) -> None:
        detail = f"{result} {result.detail}"
        failure = {"kind": "error", "error_code": result.code, "detail": detail}
        is_sent = self._policy.is_reported_as_sent(result)
        self._store.report(entry.message_id, {"kind": "receipt"} if is_sent else failure)

    def _suspend(self, entry: WaitingMessage, result: Result, began: float, seen: int) -> None:
        """The outbox rests until an operator resumes it, or the hub is seen to be back."""
        self._report(entry, result)
        if not self._policy.keeps_undelivered:
            self._store.replace(entry, {})
            return

        def is_back() -> bool:
            return self._policy.resumes_by_itself and began < self._hub_down_at < self._hub_up_at

        timer = self._policy.resumes_after and self._clock.real(self._policy.resumes_after)
        with self._changed:
            self._changed.wait_for(
                lambda: self._stopped or self._resumptions != seen or is_back(), timer
            )


def _halves(document: bytes) -> list[bytes]:
    """Two documents that share out the longest run of like elements; none if there is no run."""
    root = xml.parse(document)
    if len(_batch(root)) < 2:
        return []
    halves = []
    for first in (True, False):
        batch = _batch(half := deepcopy(root))
        middle = len(batch) // 2
        for element in batch[middle:] if first else batch[:middle]:
            xml.remove(element)
        halves.append(documents.renewed(half, "one part of a split message").content)
    return halves


def _batch(root: xml.Element) -> list[xml.Element]:
    items = operations.named(root, "Payload/*")
    runs = ([item for item in items if item.tag == tag] for tag in {item.tag for item in items})
    return max(runs, key=lambda run: (len(run), str(run[0].tag)), default=[])
