"""The MSH as a running product: its server, its outbox and its side of the driver protocol."""

import base64
from contextlib import ExitStack
from dataclasses import replace
from functools import partial

from as4cert.errors import As4certError
from as4cert.profiles.profile import negotiable
from as4cert.reference.msh.context import MshContext
from as4cert.reference.msh.inbox import Inbox, handle
from as4cert.reference.msh.outbox import Outbox
from as4cert.reference.product import Json, RunningProduct
from as4cert.transport.hello import ClientHello
from as4cert.transport.registry import TLS12, TLS13
from as4cert.transport.tls import TlsSettings

_USED = ["partner.id", "partner.url", "partner.encryption_certificate", "properties"]


class Msh(RunningProduct):
    def __init__(self, context: MshContext) -> None:
        self._context = context
        self._outbox = Outbox(context)
        self._inbox = Inbox(context, self._outbox)
        verify = partial(context.trust, "client")
        self._tls = {
            version: replace(settings, credential=context.tls, verify=verify)
            for version, settings in context.policy.server_tls.items()
        }

    def start(self, stack: ExitStack) -> None:
        stack.callback(self._context.store.close)
        serve = partial(handle, self._context, self._inbox.dispatch, self._inbox.refuse)
        stack.enter_context(self._context.server(serve, tls=self._choose_tls))
        self._outbox.start()
        stack.callback(self._outbox.stop)

    def _choose_tls(self, hello: ClientHello) -> TlsSettings:
        """OpenSSL has one list of signature schemes, while the rules differ by version."""
        newest = self._tls.get(TLS13)
        older = self._tls.get(TLS12)
        if newest and TLS13 in hello.versions:
            both = replace(newest, versions=(*older.versions, TLS13)) if older else newest
            if TLS13 in negotiable(both, hello).versions:
                return newest
        return older or self._tls[TLS13]

    def obey(self, operation: str, request: Json) -> Json | None:
        context = self._context
        if operation == "routes":
            return {"routes": context.policy.routes(context.target)}
        if operation not in ("submit", "pull", "introduce"):
            return context.store.recorded(operation, request)
        if "pull" in (operation, request.get("binding")) and not context.policy.pulls:
            raise As4certError("Pull is switched off")
        if operation == "submit":
            return {"message_id": self._outbox.submit(request), "used": _USED}
        if operation == "pull":
            self._inbox.pull(request["partner"])
            return {}
        for name in context.policy.introduction:
            kind = context.market.kinds[name]
            ping = {"content": base64.b64encode(b"A test of the connection.").decode()}
            order = {"service": kind.service.value, "action": kind.action}
            complete = order | {
                "partner": request["partner"],
                "payloads": [ping] * kind.has_payload,
            }
            message_id = self._outbox.submit(complete)
            self._outbox.wait_for(message_id)
        return {}
