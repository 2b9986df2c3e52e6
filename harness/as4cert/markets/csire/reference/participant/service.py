"""The participant as a running product, and its side of the driver protocol."""

import base64
import threading
from typing import Self

from as4cert.ebms import xml
from as4cert.ebms.codes import MessageError
from as4cert.ebms.header import new_id
from as4cert.markets.csire.profile.operations import SEND, send_request, serialised
from as4cert.markets.csire.reference.participant.link import Link
from as4cert.markets.csire.reference.participant.policy import ParticipantPolicy
from as4cert.markets.csire.reference.participant.store import Store
from as4cert.markets.csire.reference.participant.workers import Workers
from as4cert.markets.csire.reference.station import Json, Station


class Participant:
    def __init__(self, station: Station, policy: ParticipantPolicy) -> None:
        self._station = station
        self._policy = policy
        self._link = Link(station, policy)
        self._lock = threading.Lock()

    def __enter__(self) -> Self:
        self._store = Store(self._station.target.reference.state)
        if not self._policy.is_persistent:
            self._store.clear_outbox()
        self._workers = Workers(self._link, self._store, self._policy, self._station.clock)
        return self

    def __exit__(self, *_: object) -> None:
        self._workers.stop()
        self._store.close()

    def drive(self, request: Json) -> Json:
        with self._lock:
            return {"status": "ok"} | self._obey(request["operation"], request)

    def _obey(self, operation: str, request: Json) -> Json:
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
            return {"status": "unsupported", "reason": "the reference has no such operation"}
        return {}

    def _submit(self, request: Json) -> Json:
        if request["action"] != SEND or len(request["payloads"]) != 1:
            return {"status": "rejected", "reason": "an order is one document for SendMessage"}
        text = request["payloads"][0]["content"]
        size = len(text) * 3 // 4 - text[-2:].count("=")
        if size + len(send_request(b"")) > self._policy.size_limit:
            return {"status": "rejected", "reason": "the document is larger than 100 MB"}
        try:
            document = serialised(xml.parse(base64.b64decode(text)))
        except MessageError as error:
            return {"status": "rejected", "reason": str(error)}
        own, message_id = self._station.target.product.party_id, new_id()
        self._store.add(
            message_id, self._policy.sends_as(own, request.get("customer", own)), document
        )
        self._workers.wake()
        return {"message_id": message_id}
