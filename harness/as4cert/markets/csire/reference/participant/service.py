"""The participant as a running product, and its side of the driver protocol."""

import base64
import threading
from contextlib import ExitStack

from as4cert.ebms import xml
from as4cert.ebms.header import new_id
from as4cert.errors import As4certError
from as4cert.markets.csire.profile.operations import SEND, send_request, serialised
from as4cert.markets.csire.reference.context import CsireContext
from as4cert.markets.csire.reference.participant.connection import HubConnection
from as4cert.markets.csire.reference.participant.policy import ParticipantPolicy
from as4cert.markets.csire.reference.participant.store import ParticipantStore
from as4cert.markets.csire.reference.participant.workers import Workers
from as4cert.reference.product import Json, RunningProduct


class ParticipantProduct(RunningProduct):
    def __init__(self, context: CsireContext, policy: ParticipantPolicy) -> None:
        self._context = context
        self._policy = policy
        self._connection = HubConnection(context, policy)
        self._lock = threading.Lock()

    def start(self, stack: ExitStack) -> None:
        self._store = ParticipantStore(self._context.target.reference.state)
        stack.callback(self._store.close)
        if not self._policy.is_persistent:
            self._store.clear_outbox()
        self._workers = Workers(self._connection, self._store, self._policy, self._context.clock)
        stack.callback(self._workers.stop)

    def obey(self, operation: str, request: Json) -> Json | None:
        with self._lock:
            return self._obey(operation, request)

    def _obey(self, operation: str, request: Json) -> Json | None:
        if operation in ("submit", "submit_for"):
            return self._submit(request)
        if operation == "reported":
            return {"reports": self._store.reports(request["message_id"])}
        if operation == "delivered":
            found = map(base64.b64encode, self._store.delivered(request["message_id"]))
            return {"deliveries": [{"payloads": [{"content": text.decode()}]} for text in found]}
        if operation == "restart":
            self.__exit__()
            self.__enter__()
        elif operation == "resume":
            self._workers.wake(resume=self._policy.resumes_by_hand)
        else:
            return None
        return {}

    def _submit(self, request: Json) -> Json:
        if request["action"] != SEND or len(request["payloads"]) != 1:
            raise As4certError("an order is one document for SendMessage")
        text = request["payloads"][0]["content"]
        size = len(text) * 3 // 4 - text[-2:].count("=")
        if size + len(send_request(b"")) > self._policy.size_limit:
            raise As4certError("the document is larger than 100 MB")
        document = serialised(xml.parse(base64.b64decode(text)))
        own, message_id = self._context.target.product.party_id, new_id()
        sender = self._policy.sends_as(own, request.get("customer", own))
        self._store.add(message_id, sender, document)
        self._workers.wake()
        return {"message_id": message_id}
