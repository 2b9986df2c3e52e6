"""The hub as a running server."""

import sqlite3
from contextlib import ExitStack
from typing import Self

from as4cert.ebms.codes import Code, MessageError
from as4cert.ebms.header import ErrorSignal, Unit
from as4cert.errors import UsageError
from as4cert.markets.csire.profile import operations
from as4cert.markets.csire.profile.schemas import Schemas
from as4cert.markets.csire.reference.hub.call import Call, HubPolicy, Refusal
from as4cert.markets.csire.reference.hub.store import Store
from as4cert.markets.csire.reference.hub.users import load_users
from as4cert.markets.csire.reference.station import Station
from as4cert.target.model import host_and_port
from as4cert.transport.http import Limits, Request, Response
from as4cert.transport.server import Peer, Server
from as4cert.transport.soap import response_with

_LONGEST_REQUEST = 900
FAILURES = {
    **{str(status): (status, Code.OTHER) for status in (400, 401, 404, 408, 413, 500)},
    **{code.error_code: (400, code) for code in Code if code.error_code < "EBMS:0200"},
    Code.CONNECTION_FAILURE.error_code: (500, Code.CONNECTION_FAILURE),
}
"""Tables 8 and 9: what `as4cert enqueue --failure` can order."""


class Hub:
    def __init__(self, station: Station, policy: HubPolicy) -> None:
        self._station = station
        self._policy = policy
        self._users = load_users(station.target)
        self._schemas = Schemas(station.settings.schemas) if station.settings.schemas else None
        self._resources = ExitStack()

    def __enter__(self) -> Self:
        target, policy = self._station.target, self._policy
        if not (target.product.url or "").lower().startswith("https:"):
            raise UsageError(f"{target.path} needs an https url under [product], to serve a hub")
        limits = Limits(
            # A payload that is encrypted in the body takes a third more, as base64.
            max_body=policy.size_limit * 3 // 2,
            deadline=_LONGEST_REQUEST,
            stall=self._station.clock.real(policy.request_timeout),
        )
        with ExitStack() as stack:
            self._store = Store(target.reference.state)
            stack.callback(self._store.close)
            server = Server(
                target.reference.bind,
                host_and_port(target.product.url or "")[1],
                self._handle,
                tls=self._station.tls,
                limits=limits,
                restate=policy.restate,
            )
            stack.enter_context(server)
            self._resources = stack.pop_all()
        return self

    def __exit__(self, *_: object) -> None:
        self._resources.close()

    def _handle(self, request: Request, peer: Peer) -> Response:
        chain = peer.tls.peer_chain if peer.tls else ()
        call = Call(
            self._station, self._policy, self._store, self._users, self._schemas, request, chain
        )
        try:
            return self._serve(call)
        except MessageError as error:
            return self._refusal(call, error)
        except sqlite3.Error as error:
            return self._refusal(call, Refusal(500, Code.CONNECTION_FAILURE, f"no store: {error}"))
        except UsageError as error:
            return self._refusal(call, Refusal(500, Code.OTHER, str(error)))

    def _serve(self, call: Call) -> Response:
        self._policy.admission.run(call)
        with self._store.transaction():
            ordered = self._store.next_failure()
        if ordered:
            raise Refusal(*FAILURES[ordered], "this failure was ordered with as4cert enqueue")
        # The answer follows the commit, so what was answered with 202 is never lost.
        with self._store.transaction():
            self._policy.operations[call.operation].run(call)
        again = "" if call.is_new else " again"
        self._station.log(f"{call.operation} of {call.party}: {call.unit.message_id}{again}")
        if call.reply is None:
            return self._policy.accept(call)
        for shape in self._policy.shape_reply:
            shape(call.reply)
        return response_with(call.reply.compose().wire)

    def _refusal(self, call: Call, error: MessageError) -> Response:
        policy = self._policy
        status = policy.restate(error.status if isinstance(error, Refusal) else 400)
        if error.code is Code.EMPTY_MPC:
            status = policy.empty_queue_status
        error = policy.recode(error)
        units = call.parsed.units(Unit) if call.parsed else []
        message_id = units[0].message_id if units else None
        self._station.log(f"answered {status} {error.code.error_code}: {error}")
        signal = operations.letter(ErrorSignal.about(message_id, error.code, str(error)[:1000]))
        for shape in policy.shape_error:
            shape(signal)
        return policy.refuse(signal.compose().wire, status)
