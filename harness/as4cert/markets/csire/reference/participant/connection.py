"""One call to the hub: composing it, sending it, reading the answer and logging it."""

from as4cert.ebms.codes import Code, MessageError
from as4cert.ebms.header import DEFAULT_MPC, PullRequest, Unit
from as4cert.ebms.message import Message
from as4cert.ebms.packaging import unpack
from as4cert.errors import As4certError, UsageError
from as4cert.markets.csire.profile import operations
from as4cert.markets.csire.profile.operations import ACTIONS, PEEK, named, texts
from as4cert.markets.csire.reference.context import CsireContext
from as4cert.markets.csire.reference.participant.event_log import EventLogWriter
from as4cert.markets.csire.reference.participant.policy import ParticipantPolicy, Result
from as4cert.markets.csire.reference.participant.replies import HubReply
from as4cert.markets.csire.target.settings import PMode, with_user
from as4cert.target.keys import chain_from
from as4cert.transport.errors import TransportError
from as4cert.transport.http import Limits, Response
from as4cert.transport.soap import wire_of

_LIMITS = Limits(max_body=operations.SIZE_LIMIT * 3 // 2, deadline=60)


class HubConnection:
    def __init__(self, context: CsireContext, policy: ParticipantPolicy) -> None:
        tester = context.target.tester
        if tester.url is None:
            raise UsageError(f"{context.target.path} needs url under [tester]: that is the hub")
        self._context = context
        self._policy = policy
        self._url = policy.address(with_user(tester.url, context.settings.user))
        self._hub_certificate = chain_from(tester.encrypt)
        self._log = EventLogWriter(context, policy)

    def call(
        self, operation: str, content: bytes, sender: str | None = None, message_id: str = ""
    ) -> Result:
        pmode = self._policy.choose(self._context.settings.pmodes_for(operation))
        draft = self._draft(pmode, content, sender or self._context.target.product.party_id)
        if message_id:
            draft.change(message_id=message_id)
        kind = "pull request" if isinstance(draft.units[0], PullRequest) else operation
        wire, address = self._context.shaped(kind, draft).compose().wire, None
        try:
            reply = self._context.post(self._url, wire, limits=_LIMITS)
            result, address = self._read(reply.response, pmode), reply.address
        except TransportError as error:
            result = Result(None, detail=str(error))
        self._log.write(operation, str(result), address, result.document or content)
        self._context.log(f"{operation}: {result} {result.detail}")
        return result

    def _draft(self, pmode: PMode, content: bytes, sender: str) -> operations.OperationDraft:
        settings, is_peek = self._context.settings, pmode.operation == PEEK
        signer = self._context.signer if pmode.sign else None
        if is_peek and self._policy.pulls:
            pull = PullRequest(mpc=";".join(self._policy.queues) or DEFAULT_MPC)
            return operations.letter(pull, None, signer)
        header: Unit = operations.header(
            pmode.agreement,
            ACTIONS[pmode.operation],
            operations.party(sender, settings.role),
            operations.party(settings.hub_id, settings.hub_role),
        )
        recipient = self._hub_certificate if pmode.encrypt else ()
        compressed = pmode.compress and not is_peek
        return operations.letter(header, content, signer, recipient, compressed=compressed)

    def _read(self, response: Response, pmode: PMode) -> Result:
        try:
            message = unpack(wire_of(response))
        except MessageError:  # a 202 has no body, and a proxy's error page no envelope
            return Result(response.status)
        if errors := message.errors:
            return Result(response.status, errors[0].error_code, str(errors[0]))
        if message.user_message is None:
            return Result(response.status)
        try:
            return self._opened(response.status, message, pmode)
        except As4certError as error:
            code = error.code if isinstance(error, MessageError) else Code.FAILED_AUTHENTICATION
            return Result(response.status, code.error_code, f"the reply is refused: {error}")

    def _opened(self, status: int, message: Message, pmode: PMode) -> Result:
        reply = HubReply(self._context, pmode, message, message)
        self._context.policy.checks["answer"].run(reply)
        found = operations.contents(reply.clear)
        root = operations.parse_payload(found[0].read()) if found else None
        references = texts(root, "MessageContainer/DocumentReferenceNumber")
        held = named(root, "MessageContainer/Payload/*")
        if not (references and held):
            return Result(status)
        return Result(status, reference=references[0], document=operations.serialised(held[0]))
