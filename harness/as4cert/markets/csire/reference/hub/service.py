"""The hub as a running server."""

import sqlite3
from contextlib import ExitStack, closing
from dataclasses import replace
from functools import partial

from as4cert.ebms.codes import Code, MessageError
from as4cert.errors import UsageError
from as4cert.markets.csire.profile import operations
from as4cert.markets.csire.profile.schemas import Schemas
from as4cert.markets.csire.reference.context import CsireContext
from as4cert.markets.csire.reference.hub.call import HubCall, HubPolicy, HubRefusal
from as4cert.markets.csire.reference.hub.store import HubStore
from as4cert.markets.csire.reference.hub.users import load_users
from as4cert.reference.msh.checks import error_signal
from as4cert.reference.product import RunningProduct
from as4cert.transport.http import Limits, Request, Response
from as4cert.transport.server import Peer
from as4cert.transport.soap import response_with

_LONGEST_REQUEST = 900
FAILURES = {
    **{str(status): (status, Code.OTHER) for status in (400, 401, 404, 408, 413, 500)},
    **{code.error_code: (400, code) for code in Code if code.error_code < "EBMS:0200"},
    Code.CONNECTION_FAILURE.error_code: (500, Code.CONNECTION_FAILURE),
}
"""Tables 8 and 9: what `as4cert enqueue --failure` can order."""


class Hub(RunningProduct):
    def __init__(self, context: CsireContext, policy: HubPolicy) -> None:
        self._context = context
        self._policy = policy
        self._users = load_users(context.target)
        self._schemas = Schemas(context.settings.schemas) if context.settings.schemas else None

    def start(self, stack: ExitStack) -> None:
        context, target, policy = self._context, self._context.target, self._policy
        if not (target.product.url or "").lower().startswith("https:"):
            raise UsageError(f"{target.path} needs an https url under [product], to serve a hub")
        limits = Limits(
            # A payload that is encrypted in the body takes a third more, as base64.
            max_body=policy.size_limit * 3 // 2,
            deadline=_LONGEST_REQUEST,
            stall=self._context.clock.real(policy.request_timeout),
        )
        self._store = stack.enter_context(closing(HubStore(target.reference.state)))
        (tls,) = context.policy.server_tls.values()
        tls = replace(tls, credential=context.tls, verify=partial(context.trust, "client"))
        server = context.server(self._handle, tls=tls, limits=limits, restate=policy.restate)
        stack.enter_context(server)

    def _handle(self, request: Request, peer: Peer) -> Response:
        chain = peer.tls.peer_chain if peer.tls else ()
        call = HubCall(
            self._context, self._policy, self._store, self._users, self._schemas, request, chain
        )
        try:
            return self._serve(call)
        except MessageError as error:
            return self._refusal(call, error)
        except sqlite3.Error as error:
            failure = HubRefusal(500, Code.CONNECTION_FAILURE, f"no store: {error}")
            return self._refusal(call, failure)
        except UsageError as error:
            return self._refusal(call, HubRefusal(500, Code.OTHER, str(error)))

    def _serve(self, call: HubCall) -> Response:
        self._context.policy.checks["inbound"].run(call)
        with self._store.transaction():
            ordered = self._store.next_failure()
        if ordered:
            raise HubRefusal(*FAILURES[ordered], "this failure was ordered with as4cert enqueue")
        # The answer follows the commit, so what was answered with 202 is never lost.
        with self._store.transaction():
            self._context.policy.checks[call.operation].run(call)
        again = "" if call.is_new else " again"
        self._context.log(f"{call.operation} of {call.party}: {call.unit.message_id}{again}")
        if call.reply is None:
            return self._policy.accept(call)
        wire = self._context.shaped("reply", call.reply).compose().wire
        return response_with(wire, self._policy.reply_status)

    def _refusal(self, call: HubCall, error: MessageError) -> Response:
        policy = self._policy
        status = policy.restate(error.status if isinstance(error, HubRefusal) else 400)
        if error.code is Code.EMPTY_MPC:
            status = policy.empty_queue_status
        error = self._context.policy.recode(error)
        self._context.log(f"answered {status} {error.code.error_code}: {error}")
        signal = self._context.shaped("error", operations.letter(error_signal(call.parsed, error)))
        return policy.refuse(signal.compose().wire, status)
