"""Receiving: user messages, pull requests, and receipts for pulled messages."""

from as4cert.ebms.codes import Code, MessageError
from as4cert.ebms.header import DEFAULT_MPC, ErrorSignal, PullRequest, Unit
from as4cert.ebms.message import Message
from as4cert.ebms.packaging import Wire, unpack
from as4cert.reference.msh import checks
from as4cert.reference.msh.node import Node
from as4cert.reference.msh.outbox import Outbox
from as4cert.reference.msh.policy import Inbound
from as4cert.reference.msh.store import Json
from as4cert.transport.http import Request, Response
from as4cert.transport.server import Peer
from as4cert.transport.soap import NOTHING, response_with, wire_of
from as4cert.wss.credential import Chain
from as4cert.wss.receipts import receipt_for


class Inbox:
    def __init__(self, node: Node, outbox: Outbox) -> None:
        self._node = node
        self._outbox = outbox

    def handle(self, request: Request, peer: Peer) -> Response:
        if request.method != "POST":
            return response_with(NOTHING, 405)
        respond, chain = self._node.policy.respond, peer.tls.peer_chain if peer.tls else ()
        message = None
        try:
            wire = wire_of(request)
            message = unpack(wire)
            inbound = Inbound(self._node, wire, message, chain)
            if inbound.user_message is None and message.units(Unit):
                return self._signal(inbound)
            return respond["receipt"](self._accept(inbound))
        except MessageError as error:
            return respond["error"](self._refusal(message, error))

    def pull(self, partner: Json) -> None:
        """Pull once, and answer what comes with a receipt or an error."""
        node = self._node
        request = node.shaped("pull request", node.draft(PullRequest(mpc=DEFAULT_MPC))).compose()
        wire, chain = self._outbox.post(partner, request.wire)
        message = unpack(wire)
        if message.user_message:
            try:
                answer = self._accept(Inbound(node, wire, message, chain))
            except MessageError as error:
                answer = self._refusal(message, error)
            self._outbox.post(partner, answer)

    def _accept(self, inbound: Inbound) -> Wire:
        node = self._node
        node.policy.inbound.run(inbound)
        again = "" if inbound.is_new else " again"
        node.log(f"received {checks.header(inbound).message_id}{again}")
        receipt = node.answer_to(inbound.message, receipt_for(inbound.message))
        return node.shaped("receipt", receipt).compose().wire

    def _refusal(self, message: Message | None, error: MessageError) -> Wire:
        node, error = self._node, self._node.policy.recode(error)
        units = message.units(Unit) if message else []
        message_id = units[0].message_id if units else None
        report = {"kind": "error", "error_code": error.code.error_code, "detail": str(error)}
        if message_id and (told := node.policy.notify("consumer", report)):
            node.store.record(message_id, "report", told)
        node.log(f"refused {message_id or 'a request'} with {error.code.error_code}: {error}")
        signal = ErrorSignal.about(message_id, error.code, str(error)[:1000])
        return node.shaped("error", node.answer_to(message, signal)).compose().wire

    def _signal(self, inbound: Inbound) -> Response:
        node, message = self._node, inbound.message
        for step in (checks.schema, checks.signed, checks.verification, checks.signature_valid):
            step(inbound)
        checks.header_signed(inbound)
        chain: Chain = inbound.verification.token.chain if inbound.verification else ()
        party_id = next(iter(node.market.party_ids_in(chain)), "")
        checks.trusted(inbound, "signer", chain, party_id)
        held = node.store.held_for(party_id)
        for pull in message.units(PullRequest):
            if held and pull.mpc in (None, DEFAULT_MPC):
                return response_with(held[0].wire)  # it stays held until its receipt comes
            signal = ErrorSignal.about(pull.message_id, Code.EMPTY_MPC, "nothing is waiting")
            return response_with(node.draft(signal).compose().wire)
        answered = {unit.ref_to_message_id for unit in message.units(Unit)}
        for entry in (entry for entry in held if entry.message_id in answered):
            self._outbox.settle(entry, self._outbox.judge(entry, inbound.wire, inbound.peer_chain))
        return response_with(NOTHING, 202)
