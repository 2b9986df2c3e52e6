"""Client and server as one running product, behind one address and one driver."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import replace
from functools import partial

from as4cert.ebms.codes import Code, MessageError
from as4cert.ebms.header import PullRequest, Unit
from as4cert.ebms.message import Message
from as4cert.markets.gaz_system.profile import names
from as4cert.markets.gaz_system.reference.client import Requester
from as4cert.markets.gaz_system.reference.conforming import pattern_of
from as4cert.markets.gaz_system.reference.context import GazSystemContext
from as4cert.markets.gaz_system.reference.server import Responder
from as4cert.reference.msh.checks import error_signal, require
from as4cert.reference.msh.inbox import handle
from as4cert.reference.msh.subjects import Inbound
from as4cert.reference.product import Json, RunningProduct
from as4cert.transport.http import Limits, Response
from as4cert.transport.soap import NOTHING, response_with

# Requests and test messages are small.
_LIMITS = Limits(max_body=16 << 20)


class GazSystemProduct(RunningProduct):
    def __init__(self, context: GazSystemContext) -> None:
        self._context = context
        self._stopping = threading.Event()
        self._workers = ThreadPoolExecutor(8, "as4cert-gaz-system")
        self._server = Responder(context, self._later)
        self._client = Requester(context, self._later, self._stopping)

    def start(self, stack: ExitStack) -> None:
        context = self._context
        stack.callback(context.store.close)
        stack.callback(self._workers.shutdown, cancel_futures=True)
        stack.callback(self._stopping.set)
        # A client needs an address only for pongs that are pushed back.
        if context.target.product.url or "server" in context.target.roles:
            (settings,) = context.policy.server_tls.values()
            tls = replace(settings, credential=context.tls)
            serve = partial(handle, context, self._dispatch, self._error)
            stack.enter_context(context.server(serve, tls=tls, limits=_LIMITS))

    def obey(self, operation: str, request: Json) -> Json | None:
        if operation == "submit":
            return {"message_id": self._client.submit(request)}
        return self._context.store.recorded(operation, request)

    def _later(self, task: Callable[[], None]) -> None:
        def ended(future: Future[None]) -> None:
            if not future.cancelled() and (error := future.exception()):
                self._context.log(f"as4cert itself failed: {error!r}")

        self._workers.submit(task).add_done_callback(ended)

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
        context, error = self._context, self._context.policy.recode(error)
        signal = error_signal(message, error)
        refused = signal.ref_to_message_id or "a request"
        context.log(f"refused {refused} with {error.code.error_code}: {error}")
        draft = context.write("error", signal)
        draft.soap = message.soap if message else draft.soap
        return response_with(draft.compose().wire, 400)
