"""Sending: what the producer submits is stored, pushed, retried and reported on."""

import base64
import sqlite3
import threading
from contextlib import suppress
from dataclasses import replace
from functools import partial

from cryptography import x509

from as4cert.ebms.blob import Blob
from as4cert.ebms.codes import Code, MessageError
from as4cert.ebms.header import DEFAULT_MPC, Typed
from as4cert.ebms.message import Message
from as4cert.ebms.packaging import Wire, unpack
from as4cert.ebms.payload import Payload
from as4cert.ebms.writer import write_envelope
from as4cert.errors import As4certError
from as4cert.reference.msh.node import Node
from as4cert.reference.msh.policy import Inbound, Order, Outgoing
from as4cert.reference.msh.store import Entry, Json
from as4cert.transport.client import send
from as4cert.transport.http import Limits
from as4cert.transport.soap import headers_of, wire_of
from as4cert.wss.credential import Chain

_AT_ONCE = 8
# However fast the clock, a partner on the same busy machine needs real time to answer.
_LEAST_PATIENCE = 3


class Outbox:
    def __init__(self, node: Node) -> None:
        self._node = node
        self._changed = threading.Condition()
        self._busy: set[int] = set()
        self._running = True
        self._worker = threading.Thread(target=self._work, name="as4cert-outbox", daemon=True)
        node.submit = self.submit

    def start(self) -> None:
        self._worker.start()

    def stop(self) -> None:
        """An attempt that is under way stays waiting in the store, for the next start."""
        with self._changed:
            self._running = False
            self._changed.notify_all()
        self._worker.join()

    def submit(self, request: Json, kind: Outgoing = "message") -> str:
        """Raises As4certError if the message cannot be taken."""
        node, partner = self._node, request["partner"]
        to = node.policy.party(partner["id"], partner.get("type"))
        header = node.market.user_message(
            Typed(request["service"]), request["action"], node.party, to
        )
        binding = request.get("binding", "push")
        mpc = DEFAULT_MPC if binding == "pull" else None
        draft = node.draft(replace(header, properties=request.get("properties", {}), mpc=mpc))
        draft.payloads = [_payload(payload) for payload in request.get("payloads", ())]
        if certificate := partner.get("encryption_certificate"):
            draft.recipient = tuple(x509.load_pem_x509_certificates(certificate.encode()))
        order = Order(node, dict(partner), draft, binding, request)
        node.policy.submission.run(order)
        composed = node.shaped(kind, draft).compose()
        state = "held" if binding == "pull" else "waiting"
        with self._changed:
            node.store.enqueue(composed.message_id, order.partner, composed.wire, state)
            self._changed.notify_all()
        return composed.message_id

    def wait_for(self, message_id: str, seconds: float = 10) -> None:
        """Until the message is no longer waiting to be sent."""
        with self._changed:
            self._changed.wait_for(lambda: not self._node.store.is_waiting(message_id), seconds)

    def post(self, partner: Json, wire: Wire) -> tuple[Wire, Chain]:
        """One request to a partner. Returns the answer and the server's certificates."""
        node = self._node
        verify = partial(node.trust, "server", party_id=partner["id"])
        patience = max(node.clock.real(node.target.reference.response_timeout), _LEAST_PATIENCE)
        reply = send(
            partner["url"],
            method=node.policy.method,
            headers=headers_of(wire),
            body=wire.body.open(),
            tls=replace(node.policy.client_tls, verify=verify, credential=node.client_credential),
            limits=Limits(deadline=patience + wire.body.size / (1 << 20)),
            family=node.policy.family,
            prefer_ipv6=True,
        )
        return wire_of(reply.response), reply.tls.peer_chain if reply.tls else ()

    def judge(self, entry: Entry, answer: Wire, chain: Chain) -> MessageError | None:
        """Why this is no valid receipt; None if it is one."""
        try:
            message = unpack(answer)
        except MessageError:
            message = Message(write_envelope([]))
        try:
            self._node.policy.answer.run(Inbound(self._node, answer, message, chain, entry=entry))
        except MessageError as error:
            return error
        return None

    def settle(self, entry: Entry, failure: MessageError | None) -> None:
        report: Json = {"kind": "receipt"}
        if failure:
            report = {
                "kind": "error",
                "error_code": failure.code.error_code,
                "detail": str(failure),
            }
        self._node.store.settle(entry, self._node.policy.notify("producer", report))
        self._node.log(f"sent {entry.message_id}: {failure or 'acknowledged'}")

    def _work(self) -> None:
        node = self._node
        with self._changed:
            while self._running:
                idle = [(n, due) for n, due in node.store.schedule() if n not in self._busy]
                now = node.clock.now()
                for number in [n for n, due in idle if due <= now][: _AT_ONCE - len(self._busy)]:
                    self._busy.add(number)
                    threading.Thread(target=self._attempt, args=(number,), daemon=True).start()
                self._changed.wait(min((due - now for _, due in idle if due > now), default=None))

    def _attempt(self, number: int) -> None:
        with suppress(sqlite3.ProgrammingError):  # the store was closed meanwhile
            self._push(self._node.store.entry(number))
        with self._changed:
            self._busy.discard(number)
            self._changed.notify_all()

    def _push(self, entry: Entry) -> None:
        node = self._node
        try:
            wire = node.policy.resend(entry) if entry.attempts else entry.wire
            failure = self.judge(entry, *self.post(entry.partner, wire))
        except As4certError as error:
            failure = MessageError(Code.MISSING_RECEIPT, str(error))
        if node.policy.is_final(failure) or entry.attempts >= node.policy.retries:
            self.settle(entry, failure)
        else:
            node.store.attempted(entry, node.clock.after(node.target.reference.retry_interval))


def _payload(submitted: Json) -> Payload:
    return Payload(
        Blob(base64.b64decode(submitted["content"])),
        submitted.get("mime_type") or "application/octet-stream",
        submitted.get("properties") or {},
        submitted.get("file_name"),
    )
