"""Sending: what the producer submits is stored, pushed, retried and reported on."""

import base64
import sqlite3
import threading
from contextlib import suppress
from dataclasses import replace

from cryptography import x509

from as4cert.ebms.blob import Blob
from as4cert.ebms.codes import Code, MessageError
from as4cert.ebms.header import DEFAULT_MPC, Typed
from as4cert.ebms.message import Message
from as4cert.ebms.packaging import Wire, unpack
from as4cert.ebms.payload import Payload
from as4cert.ebms.writer import write_envelope
from as4cert.errors import As4certError
from as4cert.reference.msh.context import MshContext
from as4cert.reference.msh.store import OutboxEntry
from as4cert.reference.msh.subjects import Inbound, SubmittedMessage
from as4cert.reference.product import Json
from as4cert.transport.http import Limits
from as4cert.transport.soap import wire_of
from as4cert.wss.credential import Chain

_AT_ONCE = 8
# However fast the clock, a partner on the same busy machine needs real time to answer.
_LEAST_PATIENCE = 3


class Outbox:
    def __init__(self, context: MshContext) -> None:
        self._context = context
        self._changed = threading.Condition()
        self._busy: set[int] = set()
        self._running = True
        self._worker = threading.Thread(target=self._work, name="as4cert-outbox", daemon=True)
        context.submit = self.submit

    def start(self) -> None:
        self._worker.start()

    def stop(self) -> None:
        """An attempt that is under way stays waiting in the store, for the next start."""
        with self._changed:
            self._running = False
            self._changed.notify_all()
        self._worker.join()

    def submit(self, request: Json, kind: str = "message") -> str:
        """Raises As4certError if the message cannot be taken."""
        context, partner = self._context, request["partner"]
        to = context.policy.party(partner["id"], partner.get("type"))
        service = Typed(request["service"])
        header = context.market.user_message(service, request["action"], context.party, to)
        binding = request.get("binding", "push")
        mpc = DEFAULT_MPC if binding == "pull" else None
        draft = context.draft(replace(header, properties=request.get("properties", {}), mpc=mpc))
        draft.payloads = [_payload(payload) for payload in request.get("payloads", ())]
        if certificate := partner.get("encryption_certificate"):
            draft.recipient = tuple(x509.load_pem_x509_certificates(certificate.encode()))
        order = SubmittedMessage(context, dict(partner), draft, binding, request)
        context.policy.checks["submission"].run(order)
        composed = context.shaped(kind, draft).compose()
        state = "held" if binding == "pull" else "waiting"
        with self._changed:
            context.store.enqueue(composed.message_id, order.partner, composed.wire, state)
            self._changed.notify_all()
        return composed.message_id

    def wait_for(self, message_id: str, seconds: float = 10) -> None:
        """Until the message is no longer waiting to be sent."""
        with self._changed:
            self._changed.wait_for(lambda: not self._context.store.is_waiting(message_id), seconds)

    def post(self, partner: Json, wire: Wire) -> tuple[Wire, Chain]:
        """One request to a partner. Returns the answer and the server's certificates."""
        context = self._context
        timeout = context.target.reference.response_timeout
        patience = max(context.clock.real(timeout), _LEAST_PATIENCE)
        reply = context.post(
            partner["url"],
            wire,
            partner["id"],
            method=context.policy.method,
            limits=Limits(deadline=patience + wire.body.size / (1 << 20)),
            family=context.policy.family,
            prefer_ipv6=context.policy.prefers_ipv6,
            head_start=context.policy.head_start,
        )
        return wire_of(reply.response), reply.tls.peer_chain if reply.tls else ()

    def judge(self, entry: OutboxEntry, answer: Wire, chain: Chain) -> MessageError | None:
        """Why this is no valid receipt; None if it is one."""
        try:
            message = unpack(answer)
        except MessageError:
            message = Message(write_envelope([]))
        inbound = Inbound(self._context, answer, message, chain, entry=entry)
        try:
            self._context.policy.checks["answer"].run(inbound)
        except MessageError as error:
            return error
        return None

    def settle(self, entry: OutboxEntry, failure: MessageError | None) -> None:
        report = report_of(failure)
        self._context.store.settle(entry, self._context.policy.notify("producer", report))
        self._context.log(f"sent {entry.message_id}: {failure or 'acknowledged'}")

    def _work(self) -> None:
        context = self._context
        with self._changed:
            while self._running:
                idle = [(n, due) for n, due in context.store.schedule() if n not in self._busy]
                now = context.clock.now()
                for number in [n for n, due in idle if due <= now][: _AT_ONCE - len(self._busy)]:
                    self._busy.add(number)
                    threading.Thread(target=self._attempt, args=(number,), daemon=True).start()
                self._changed.wait(min((due - now for _, due in idle if due > now), default=None))

    def _attempt(self, number: int) -> None:
        with suppress(sqlite3.ProgrammingError):  # the store was closed meanwhile
            self._push(self._context.store.entry(number))
        with self._changed:
            self._busy.discard(number)
            self._changed.notify_all()

    def _push(self, entry: OutboxEntry) -> None:
        context = self._context
        try:
            wire = context.policy.resend(entry) if entry.attempts else entry.wire
            failure = self.judge(entry, *self.post(entry.partner, wire))
        except As4certError as error:
            failure = MessageError(Code.MISSING_RECEIPT, str(error))
        if context.policy.is_final(failure) or entry.attempts >= context.policy.retries:
            self.settle(entry, failure)
        else:
            due = context.clock.after(context.target.reference.retry_interval)
            context.store.attempted(entry, due)


def report_of(failure: MessageError | None) -> Json:
    if failure is None:
        return {"kind": "receipt"}
    return {"kind": "error", "error_code": failure.code.error_code, "detail": str(failure)}


def _payload(submitted: Json) -> Payload:
    return Payload(
        Blob(base64.b64decode(submitted["content"])),
        submitted.get("mime_type") or "application/octet-stream",
        submitted.get("properties") or {},
        submitted.get("file_name"),
    )
