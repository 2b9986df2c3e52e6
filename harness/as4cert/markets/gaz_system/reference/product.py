"""Client and server as one running product, behind one address and one driver."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import replace
from typing import Self

from as4cert.ebms.codes import Code, MessageError
from as4cert.ebms.header import ErrorSignal, PullRequest, Unit
from as4cert.ebms.message import Message
from as4cert.ebms.packaging import unpack
from as4cert.errors import As4certError, UsageError
from as4cert.markets.gaz_system.profile import names
from as4cert.markets.gaz_system.reference.client import Requester
from as4cert.markets.gaz_system.reference.conforming import pattern_of
from as4cert.markets.gaz_system.reference.server import Responder
from as4cert.markets.gaz_system.reference.station import Station
from as4cert.reference.msh.checks import require
from as4cert.reference.msh.policy import Inbound
from as4cert.reference.msh.store import Json
from as4cert.target.model import host_and_port
from as4cert.transport.http import Limits, Request, Response
from as4cert.transport.server import Peer, Server
from as4cert.transport.soap import NOTHING, response_with, wire_of

# Requests and test messages are small.
_LIMITS = Limits(max_body=16 << 20)
_RECORDS = {"delivered": ("deliveries", "delivery"), "reported": ("reports", "report")}


class Gateway:
    def __init__(self, station: Station) -> None:
        self._station = station
        self._stopping = threading.Event()
        self._workers = ThreadPoolExecutor(8, "as4cert-gaz-system")
        self._server = Responder(station, self._later)
        self._client = Requester(station, self._later, self._stopping)
        self._resources = ExitStack()

    def __enter__(self) -> Self:
        with ExitStack() as stack:
            stack.callback(self._station.store.close)
            stack.callback(self._workers.shutdown, cancel_futures=True)
            stack.callback(self._stopping.set)
            if listener := self._listener():
                stack.enter_context(listener)
            self._resources = stack.pop_all()
        return self

    def __exit__(self, *_: object) -> None:
        self._resources.close()

    def drive(self, request: Json) -> Json:
        operation = request["operation"]
        if operation == "ping":
            return {"status": "ok"}
        if operation in _RECORDS:
            key, kind = _RECORDS[operation]
            return {"status": "ok", key: self._station.store.events(request["message_id"], kind)}
        if operation != "submit":
            return {"status": "unsupported", "reason": "the reference has no such operation"}
        try:
            return {"status": "ok", "message_id": self._client.submit(request)}
        except As4certError as error:
            return {"status": "rejected", "reason": str(error)}

    def _later(self, task: Callable[[], None]) -> None:
        def ended(future: Future[None]) -> None:
            if not future.cancelled() and (error := future.exception()):
                self._station.log(f"as4cert itself failed: {error!r}")

        self._workers.submit(task).add_done_callback(ended)

    def _listener(self) -> Server | None:
        station, target = self._station, self._station.target
        if target.product.url is None:
            if "server" in target.roles:
                raise UsageError(f"{target.path} needs url under [product], to say where to serve")
            return None  # a client needs an address only for pongs that are pushed back
        (settings,) = station.policy.server_tls.values()
        secure = target.product.url.lower().startswith("https")
        return Server(
            target.reference.bind,
            host_and_port(target.product.url)[1],
            self._handle,
            tls=replace(settings, credential=station.tls) if secure else None,
            limits=_LIMITS,
        )

    def _handle(self, request: Request, _: Peer) -> Response:
        if request.method != "POST":
            return response_with(NOTHING, 405)
        message = None
        try:
            wire = wire_of(request)
            message = unpack(wire)
            return self._dispatch(Inbound(self._station, wire, message, ()))
        except MessageError as error:
            return self._error(message, error)

    def _dispatch(self, inbound: Inbound) -> Response:
        message = inbound.message
        if message.user_message and pattern_of(inbound) == names.PUSH_BACK:
            self._client.take(inbound)
        elif message.user_message:
            return self._server.request(inbound)
        elif message.units(PullRequest):
            return self._server.pull(inbound)
        else:  # the agreements ask for no receipts, yet a client may send them
            require(message.units(Unit), Code.INVALID_HEADER, "there is no ebMS message unit")
        return response_with(NOTHING, 202)

    def _error(self, message: Message | None, error: MessageError) -> Response:
        units = message.units(Unit) if message else []
        message_id = units[0].message_id if units else None
        code = error.code
        self._station.log(f"refused {message_id or 'a request'} with {code.error_code}: {error}")
        draft = self._station.author.draft(ErrorSignal.about(message_id, code, str(error)[:1000]))
        draft.soap = message.soap if message else draft.soap
        return response_with(draft.compose().wire, 400)
