"""The client: it asks as its driver says, fetches the answer and hands it to its application."""

import base64
import threading
from functools import partial

from as4cert.ebms import xml
from as4cert.ebms.blob import Blob
from as4cert.ebms.codes import Code, MessageError
from as4cert.ebms.header import ErrorSignal, PullRequest
from as4cert.ebms.packaging import Wire, unpack
from as4cert.ebms.payload import Payload
from as4cert.errors import As4certError
from as4cert.markets.gaz_system.profile import documents, messages, names
from as4cert.markets.gaz_system.reference.context import GazSystemContext, Later
from as4cert.reference.msh import checks
from as4cert.reference.msh.subjects import Inbound
from as4cert.reference.product import Json


class Requester:
    def __init__(self, context: GazSystemContext, later: Later, stopping: threading.Event) -> None:
        self._context = context
        self._later = later
        self._stopping = stopping
        self._pings: dict[str, str | None] = {}
        """The pingText of each test message whose answer is awaited."""

    def submit(self, order: Json) -> str:
        context, settings, pattern = self._context, self._context.settings, order["binding"]
        is_test = names.api_of(order["service"]) == names.TESTS
        if pattern not in (settings.test_patterns if is_test else settings.patterns):
            raise As4certError(f"the pattern {pattern} is not agreed for this service")
        server = context.partner_named(order["partner"]["id"])
        parties = context.party, server.party
        user = messages.opening(
            order["service"], order["action"], *parties, settings.client_name, pattern
        )
        kind = "ping" if is_test else "request"
        document = _document(order, is_test)
        sent = context.write(kind, user, server.encryption, [document]).compose()
        if is_test:
            self._pings[sent.message_id] = documents.value(documents.parse(document), "pingText")
        url = order["partner"]["url"]
        self._later(partial(self._converse, url, pattern, sent.message_id, sent.wire))
        return sent.message_id

    def take(self, inbound: Inbound) -> None:
        """A result or a pong, however it came."""
        context = self._context
        context.policy.checks["answer"].run(inbound)
        user = checks.header(inbound)
        checks.require(inbound.payloads, Code.OTHER, "the answer has no payload")
        root = documents.parse(inbound.payloads[0])
        code = documents.value(root, "resultCode") or "OK"
        is_pong = xml.local_name(root) == documents.TEST
        if is_pong and (sent := self._pings.get(user.ref_to_message_id or "")):
            echoed = documents.value(root, "pingText") == sent
            checks.require(echoed, Code.OTHER, "the pong has another pingText")
        is_delivered = context.policy.delivers_pongs or not is_pong
        delivery = checks.delivery_of(inbound) if is_delivered else None
        context.store.accept(user.message_id, user.message_id, delivery)
        context.log(f"received {user.message_id}: {code}")
        if user.ref_to_message_id:
            report: Json = {"kind": "receipt"}
            if code != "OK":
                detail = documents.value(root, "errorDescription")
                report = {"kind": "error", "error_code": code, "detail": detail}
            context.store.record(user.ref_to_message_id, "report", report)

    def _converse(self, url: str, pattern: str, message_id: str, wire: Wire) -> None:
        context = self._context
        try:
            status, answer = context.call(url, wire)
            api = names.TESTS if message_id in self._pings else names.MEASUREMENTS
            if not context.policy.reads(api):
                if pattern == "pushPull":
                    context.call(url, self._pull_request())
                context.store.record(message_id, "report", {"kind": "receipt"})
                return
            if pattern == "sync":
                self.take(self._opened(status, answer))
                if not self._settled(message_id):
                    raise As4certError("the response does not refer to the request")
                return
            if answer.body.size:
                self._opened(status, answer)
            if not context.policy.taken_status(status):
                raise As4certError(f"the server answered with HTTP {status}")
            if pattern == "pushPull":
                self._pull(url, message_id)
            else:
                context.store.record(message_id, "report", {"kind": "receipt"})
        except As4certError as error:
            code = error.code.error_code if isinstance(error, MessageError) else None
            report = {"kind": "error", "error_code": code, "detail": str(error)}
            context.log(f"gave up on {message_id}: {error}")
            context.store.record(message_id, "report", report)
        finally:
            self._pings.pop(message_id, None)

    def _pull(self, url: str, message_id: str) -> None:
        """Until this request is answered. The channel may hold the results of others first."""
        context = self._context
        interval = context.clock.real(context.target.reference.retry_interval)
        for _ in range(context.policy.pulls_at_most):
            inbound = self._opened(*context.call(url, self._pull_request()))
            if inbound.message.user_message:
                self.take(inbound)
            elif self._stopping.wait(interval):
                return
            if self._settled(message_id):
                return
        raise As4certError(f"no result came in {context.policy.pulls_at_most} pulls")

    def _pull_request(self) -> Wire:
        pull = PullRequest(mpc=names.channel(self._context.settings.client_name))
        return self._context.write("pull request", pull).compose().wire

    def _settled(self, message_id: str) -> bool:
        return bool(self._context.store.events(message_id, "report"))

    def _opened(self, status: int, answer: Wire) -> Inbound:
        if not answer.body.size:
            raise As4certError(f"the server answered with HTTP {status} and no message")
        message = unpack(answer)
        for signal in message.units(ErrorSignal):
            if signal.errors and not self._context.policy.keeps_pulling(signal):
                error = signal.errors[0]
                code = next((c for c in Code if c.error_code == error.error_code), Code.OTHER)
                raise MessageError(code, f"the server answered {error}")
        return Inbound(self._context, answer, message, ())


def _document(order: Json, is_test: bool) -> Payload:
    """Written here from the order's values, or else the ready one that came with it."""
    if is_test and "ping_text" in order:
        return documents.ping(order["ping_text"])
    if not is_test and (query := order.get("query")):
        dates = documents.read_time(query["date_from"]), documents.read_time(query["date_to"])
        fields = tuple(query.get("fields", ()))
        asked = documents.Query(query["data_type"], tuple(query["ids"]), *dates, fields)
        return documents.request(asked)
    ready = Payload(Blob(base64.b64decode(order["payloads"][0]["content"])))
    return documents.payload_of(documents.parse(ready))
