"""One call to the hub: composing it, sending it, reading the answer and logging it."""

from dataclasses import replace

from as4cert.ebms import xml
from as4cert.ebms.codes import Code, MessageError
from as4cert.ebms.header import DEFAULT_MPC, PullRequest, Unit
from as4cert.ebms.message import Message
from as4cert.ebms.packaging import unpack
from as4cert.errors import As4certError, UsageError
from as4cert.markets.csire.profile import operations
from as4cert.markets.csire.profile.operations import ACTIONS, PEEK, named, texts
from as4cert.markets.csire.reference.participant.event_log import EventLog
from as4cert.markets.csire.reference.participant.policy import ParticipantPolicy, Result
from as4cert.markets.csire.reference.station import Station
from as4cert.markets.csire.target.settings import PMode, with_user
from as4cert.reference.msh.checks import require
from as4cert.target.keys import chain_from
from as4cert.transport.client import send
from as4cert.transport.errors import TransportError
from as4cert.transport.http import Limits, Response
from as4cert.transport.soap import headers_of, wire_of
from as4cert.wss.decrypt import decrypt
from as4cert.wss.verify import verify

_LIMITS = Limits(max_body=operations.SIZE_LIMIT * 3 // 2, deadline=60)


class Link:
    def __init__(self, station: Station, policy: ParticipantPolicy) -> None:
        tester = station.target.tester
        if tester.url is None:
            raise UsageError(f"{station.target.path} needs url under [tester]: that is the hub")
        self._station = station
        self._policy = policy
        self._url = with_user(tester.url, station.settings.user)
        self._hub_certificate = chain_from(tester.encrypt)
        self._hub_signer = chain_from(tester.sign)
        self._log = EventLog(station, policy)
        credential = station.tls.credential if policy.presents_certificate else None
        self._tls = replace(station.tls, credential=credential, check_name=policy.checks_host)

    def call(
        self, operation: str, content: bytes, sender: str | None = None, message_id: str = ""
    ) -> Result:
        pmode = self._policy.choose(self._station.settings.pmodes_for(operation))
        letter = self._letter(pmode, content, sender or self._station.target.product.party_id)
        if message_id:
            letter.change(message_id=message_id)
        for shape in self._policy.shape:
            shape(letter)
        wire, address = letter.compose().wire, None
        try:
            reply = send(
                self._url,
                headers=headers_of(wire),
                body=wire.body.open(),
                tls=self._tls,
                limits=_LIMITS,
            )
            result, address = self._read(reply.response, pmode), reply.address
        except TransportError as error:
            result = Result(None, detail=str(error))
        self._log.write(operation, str(result), address, result.document or content)
        self._station.log(f"{operation}: {result} {result.detail}")
        return result

    def _letter(self, pmode: PMode, content: bytes, sender: str) -> operations.OperationDraft:
        settings, is_peek = self._station.settings, pmode.operation == PEEK
        signer = self._station.signer if pmode.sign else None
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
        clear = decrypt(message, [self._station.decrypter] * self._policy.decrypts).message
        signature = verify(clear, [self._hub_signer])
        require(signature or not pmode.sign, Code.POLICY_NONCOMPLIANCE, "it is not signed")
        if signature:
            parts = [*xml.children(clear.body), clear.messaging]
            whole = all(map(signature.covers, parts)) and all(
                map(signature.covers, clear.attachments)
            )
            require(whole and not signature.faults, Code.FAILED_AUTHENTICATION, "a bad signature")
            self._station.trust("sign", signature.token.chain)
        found = operations.contents(clear)
        root = operations.parse_payload(found[0].read()) if found else None
        references = texts(root, "MessageContainer/DocumentReferenceNumber")
        held = named(root, "MessageContainer/Payload/*")
        if not (references and held):
            return Result(status)
        return Result(status, reference=references[0], document=operations.serialised(held[0]))
