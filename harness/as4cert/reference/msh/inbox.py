"""Receiving: user messages, pull requests, and receipts for pulled messages."""

from collections.abc import Callable

from as4cert.ebms.codes import Code, MessageError
from as4cert.ebms.header import DEFAULT_MPC, ErrorSignal, PullRequest, Unit
from as4cert.ebms.message import Message
from as4cert.ebms.packaging import Wire, unpack
from as4cert.reference.msh import checks
from as4cert.reference.msh.checks import error_signal
from as4cert.reference.msh.context import MshContext
from as4cert.reference.msh.outbox import Outbox, report_of
from as4cert.reference.msh.subjects import Inbound
from as4cert.reference.product import Json
from as4cert.transport.http import Request, Response
from as4cert.transport.server import Peer
from as4cert.transport.soap import NOTHING, response_with, wire_of
from as4cert.wss.receipts import receipt_for


def handle(
    context: MshContext,
    dispatch: Callable[[Inbound], Response],
    refuse: Callable[[Message | None, MessageError], Response],
    request: Request,
    peer: Peer,
) -> Response:
    if request.method != "POST":
        return response_with(NOTHING, 405)
    message = None
    try:
        wire = wire_of(request)
        message = unpack(wire)
        return dispatch(Inbound(context, wire, message, peer.tls.peer_chain if peer.tls else ()))
    except MessageError as error:
        return refuse(message, error)


class Inbox:
    def __init__(self, context: MshContext, outbox: Outbox) -> None:
        self._context = context
        self._outbox = outbox

    def dispatch(self, inbound: Inbound) -> Response:
        if inbound.user_message is None and inbound.message.units(Unit):
            return self._signal(inbound)
        return self._context.policy.respond["receipt"](self._accept(inbound))

    def refuse(self, message: Message | None, error: MessageError) -> Response:
        return self._context.policy.respond["error"](self._refusal(message, error))

    def pull(self, partner: Json) -> None:
        """Pull once, and answer what comes with a receipt or an error."""
        context = self._context
        request = context.shaped("pull request", context.draft(PullRequest(mpc=DEFAULT_MPC)))
        wire, chain = self._outbox.post(partner, request.compose().wire)
        message = unpack(wire)
        if message.user_message:
            try:
                answer = self._accept(Inbound(context, wire, message, chain))
            except MessageError as error:
                answer = self._refusal(message, error)
            self._outbox.post(partner, answer)

    def _accept(self, inbound: Inbound) -> Wire:
        context = self._context
        context.policy.checks["inbound"].run(inbound)
        again = "" if inbound.is_new else " again"
        context.log(f"received {checks.header(inbound).message_id}{again}")
        receipt = context.answer_to(inbound.message, receipt_for(inbound.message))
        return context.shaped("receipt", receipt).compose().wire

    def _refusal(self, message: Message | None, error: MessageError) -> Wire:
        context, error = self._context, self._context.policy.recode(error)
        signal = error_signal(message, error)
        message_id, report = signal.ref_to_message_id, report_of(error)
        if message_id and (told := context.policy.notify("consumer", report)):
            context.store.record(message_id, "report", told)
        context.log(f"refused {message_id or 'a request'} with {error.code.error_code}: {error}")
        return context.shaped("error", context.answer_to(message, signal)).compose().wire

    def _signal(self, inbound: Inbound) -> Response:
        context, message = self._context, inbound.message
        context.policy.checks["signal"].run(inbound)
        held = context.store.held_for(checks.signer_id(inbound))
        for pull in message.units(PullRequest):
            if held and pull.mpc in (None, DEFAULT_MPC):
                return response_with(held[0].wire)  # it stays held until its receipt comes
            signal = ErrorSignal.about(pull.message_id, Code.EMPTY_MPC, "nothing is waiting")
            draft = context.shaped("empty channel", context.draft(signal))
            return response_with(draft.compose().wire)
        answered = {unit.ref_to_message_id for unit in message.units(Unit)}
        for entry in (entry for entry in held if entry.message_id in answered):
            self._outbox.settle(entry, self._outbox.judge(entry, inbound.wire, inbound.peer_chain))
        return response_with(NOTHING, 202)
