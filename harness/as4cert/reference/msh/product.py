"""The MSH as a running product: its server, its outbox and its side of the driver protocol."""

import base64
from contextlib import ExitStack
from dataclasses import replace
from functools import partial
from typing import Self

from as4cert.errors import As4certError, UsageError
from as4cert.profiles.profile import negotiable
from as4cert.reference.msh.inbox import Inbox
from as4cert.reference.msh.node import Node
from as4cert.reference.msh.outbox import Outbox
from as4cert.reference.msh.store import Json
from as4cert.target.model import host_and_port
from as4cert.transport.hello import ClientHello
from as4cert.transport.registry import TLS12, TLS13
from as4cert.transport.server import Server
from as4cert.transport.tls import TlsSettings


class Msh:
    def __init__(self, node: Node) -> None:
        self._node = node
        self._outbox = Outbox(node)
        self._inbox = Inbox(node, self._outbox)
        self._resources = ExitStack()
        verify = partial(node.trust, "client")
        self._tls = {
            version: replace(settings, credential=node.tls, verify=verify)
            for version, settings in node.policy.server_tls.items()
        }

    def __enter__(self) -> Self:
        with ExitStack() as stack:
            stack.callback(self._node.store.close)
            stack.enter_context(self._server())
            self._outbox.start()
            stack.callback(self._outbox.stop)
            self._resources = stack.pop_all()
        return self

    def __exit__(self, *_: object) -> None:
        self._resources.close()

    def _server(self) -> Server:
        target, policy = self._node.target, self._node.policy
        if target.product.url is None:
            raise UsageError(f"{target.path} needs url under [product], to say where to serve")
        return Server(
            list(filter(policy.listens_on, target.reference.bind)),
            host_and_port(target.product.url)[1],
            self._inbox.handle,
            tls=self._choose_tls if target.product.url.startswith("https") else None,
            admit=policy.admits,
        )

    def _choose_tls(self, hello: ClientHello) -> TlsSettings:
        """OpenSSL has one list of signature schemes, while the rules differ by version."""
        newest = self._tls.get(TLS13)
        older = self._tls.get(TLS12)
        if newest and TLS13 in hello.versions:
            both = replace(newest, versions=(*older.versions, TLS13)) if older else newest
            if TLS13 in negotiable(both, hello).versions:
                return newest
        return older or self._tls[TLS13]

    def drive(self, request: Json) -> Json:
        node, operation = self._node, request["operation"]
        if operation == "ping":
            return {"status": "ok"}
        if operation == "delivered":
            return {
                "status": "ok",
                "deliveries": node.store.events(request["message_id"], "delivery"),
            }
        if operation == "reported":
            return {"status": "ok", "reports": node.store.events(request["message_id"], "report")}
        if operation == "routes":
            return {"status": "ok", "routes": node.policy.routes(node)}
        if operation not in ("submit", "pull", "introduce"):
            return {"status": "unsupported", "reason": "the reference has no such operation"}
        if "pull" in (operation, request.get("binding")) and not node.policy.pulls:
            return {"status": "rejected", "reason": "Pull is switched off"}
        try:
            return {"status": "ok"} | self._obey(operation, request)
        except As4certError as error:
            return {"status": "rejected", "reason": str(error)}

    def _obey(self, operation: str, request: Json) -> Json:
        if operation == "submit":
            return {"message_id": self._outbox.submit(request)}
        if operation == "pull":
            self._inbox.pull(request["partner"])
            return {}
        for name in self._node.policy.introduction:
            kind = self._node.market.kinds[name]
            ping = {"content": base64.b64encode(b"A test of the connection.").decode()}
            order = {"service": kind.service.value, "action": kind.action}
            message_id = self._outbox.submit(
                order | {"partner": request["partner"], "payloads": [ping] * kind.has_payload}
            )
            self._outbox.wait_for(message_id)
        return {}
