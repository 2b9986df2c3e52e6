"""The gateway as a running product."""

import base64
from contextlib import ExitStack
from urllib.parse import urlsplit

from as4cert.markets.entsog.reference.context import EntsogContext
from as4cert.markets.entsog.reference.front import front
from as4cert.reference.msh.product import Msh
from as4cert.reference.product import Json
from as4cert.target.lab import free_port
from as4cert.target.model import host_and_port

OPTIONS = ("agreement", "ref_to_message_id", "token_reference", "from_role")
"""The keys of a submission that only this market has."""


class EntsogProduct(Msh):
    _context: EntsogContext

    def start(self, stack: ExitStack) -> None:
        if self._context.policy.answers_ssl:
            stack.enter_context(front(*self._step_back()))
        super().start(stack)

    def obey(self, operation: str, request: Json) -> Json | None:
        if operation != "documents":
            return super().obey(operation, request)
        documents = [
            {"kind": kind, "name": path.name, "content": base64.b64encode(content).decode()}
            for kind, path, content in self._context.documents
        ]
        return {"documents": documents}

    def drive(self, request: Json) -> Json:
        if request["operation"] == "routes":
            return {"status": "unsupported", "reason": "this market has no routing table"}
        answer = super().drive(request)
        passed_on = {key: request[key] for key in OPTIONS if key in request}
        return answer | passed_on if answer["status"] == "ok" else answer

    def _step_back(self) -> tuple[tuple[str, ...], int, int]:
        """Give the MSH a port of its own. Returns where the front is to listen, and that port."""
        target, inner = self._context.target, free_port()
        url = target.product.url or ""
        moved = urlsplit(url)._replace(netloc=f"localhost:{inner}").geturl()
        self._context.target = target.model_copy(
            update={
                "product": target.product.model_copy(update={"url": moved}),
                "reference": target.reference.model_copy(update={"bind": ("127.0.0.1",)}),
            }
        )
        return target.reference.bind, host_and_port(url)[1], inner
