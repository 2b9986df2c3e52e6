"""The server: it answers requests and test messages in the pattern of their agreement."""

from functools import partial

from as4cert.ebms.codes import Code, MessageError
from as4cert.ebms.header import ErrorSignal, PullRequest
from as4cert.ebms.packaging import Wire
from as4cert.ebms.payload import Payload
from as4cert.errors import As4certError
from as4cert.markets.gaz_system.profile import documents, messages, names
from as4cert.markets.gaz_system.reference.conforming import pattern_of
from as4cert.markets.gaz_system.reference.context import GazSystemContext, Later
from as4cert.markets.gaz_system.reference.policy import ImportedPartner, ServiceRefusal
from as4cert.markets.gaz_system.reference.service import MeasurementRequest
from as4cert.reference.msh.checks import header, require
from as4cert.reference.msh.subjects import Inbound
from as4cert.transport.http import Response
from as4cert.transport.soap import NOTHING, response_with

_LONGEST_QUEUE = 100


class Responder:
    def __init__(self, context: GazSystemContext, later: Later) -> None:
        self._context = context
        self._later = later

    def request(self, inbound: Inbound) -> Response:
        context, policy = self._context, self._context.policy
        policy.checks["inbound"].run(inbound)
        user, agreed = header(inbound), pattern_of(inbound)
        client = context.partner_named(user.sender.id)
        pattern = policy.serves_as.get(agreed, agreed)
        if pattern == "pushPull":
            room = len(context.store.held_for(policy.queue_of(client.party.value))) < _LONGEST_QUEUE
            require(room, Code.OTHER, f"{_LONGEST_QUEUE} results are waiting to be pulled")
        try:
            kind, payloads = self._content(inbound, client)
            outcome = "served"
        except ServiceRefusal as refusal:
            if response := policy.refuse(refusal):
                return response
            kind, outcome = "refusal", f"{refusal.code} {refusal}"
            payloads = [documents.refusal(refusal.code, str(refusal), refusal.details)]
        name = client.account.client_name
        context.log(f"{name}, {agreed}, {user.message_id}: {outcome}")
        label = names.PUSH_BACK if agreed == "push" else agreed
        reply = messages.reply_to(user, context.party, client.party, name, label)
        draft = context.write(kind, reply, client.encryption, payloads)
        draft.soap = inbound.message.soap
        return self._hand_over(pattern, client, reply.message_id, draft.compose().wire)

    def pull(self, inbound: Inbound) -> Response:
        context, store = self._context, self._context.store
        context.policy.checks["signal"].run(inbound)
        pull = inbound.message.units(PullRequest)[0]
        owner = context.owner_of(pull.mpc)
        with store.lock:  # of two pulls at once, only one gets the result
            for entry in store.held_for(context.policy.queue_of(owner.party.value)):
                if entry.partner["ready"] <= context.clock.now():
                    if context.policy.removes_pulled:
                        store.settle(entry, None)
                    context.log(f"{owner.account.client_name} pulled {entry.message_id}")
                    return response_with(entry.wire)
        signal = ErrorSignal.about(pull.message_id, Code.EMPTY_MPC, "no result is waiting")
        draft = context.write("empty channel", signal)
        draft.soap = inbound.message.soap
        return response_with(draft.compose().wire)

    def _content(self, inbound: Inbound, client: ImportedPartner) -> tuple[str, list[Payload]]:
        if names.api_of(header(inbound).service.value) == names.TESTS:
            return "pong", [documents.ping(_ping_text(inbound.payloads), "pong from as4cert")]
        request = MeasurementRequest(self._context, client, inbound.payloads)
        self._context.policy.checks["service"].run(request)
        return "result", documents.result(request.file)

    def _hand_over(
        self, pattern: str, client: ImportedPartner, message_id: str, wire: Wire
    ) -> Response:
        context = self._context
        if pattern == "sync":
            return response_with(wire)
        if pattern == "pushPull":
            ready = context.clock.after(context.policy.result_delay)
            holder = {"id": context.policy.queue_of(client.party.value), "ready": ready}
            context.store.enqueue(message_id, holder, wire, "held")
        elif names.PUSH_BACK in client.account.test_patterns and client.url:
            self._later(partial(self._push_back, client.url, wire))
        return response_with(NOTHING, context.policy.accepted_status)

    def _push_back(self, url: str, wire: Wire) -> None:
        try:
            outcome = f"HTTP {self._context.call(url, wire)[0]}"
        except As4certError as error:
            outcome = str(error)
        self._context.log(f"pushed a pong back to {url}: {outcome}")


def _ping_text(payloads: list[Payload]) -> str:
    if [payload.content_id for payload in payloads] != [documents.TEST]:
        raise MessageError(Code.OTHER, f"a test message has the one part {documents.TEST}")
    try:
        root = documents.parse(payloads[0])
    except MessageError as error:  # its code would blame the header
        raise MessageError(Code.OTHER, f"{documents.TEST}: {error}") from error
    faults = documents.schema_faults(root, documents.TEST)
    require(not faults, Code.OTHER, " ".join(faults))
    return str(documents.select(root, "pingText")[0].xpath("string()"))
