"""One HTTP request to the product, and what came of it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from as4cert.ebms.blob import Blob
from as4cert.ebms.packaging import Wire
from as4cert.tester.endpoint import Endpoint
from as4cert.tester.evidence import Evidence, http_evidence, text_evidence, tls_evidence
from as4cert.tester.received import Received
from as4cert.transport.client import send
from as4cert.transport.errors import TransportError
from as4cert.transport.http import Request, Response
from as4cert.transport.soap import NOTHING, headers_of
from as4cert.wss.credential import Credential

_GATEWAY_TROUBLE = (408, 429, 502, 503, 504)


@dataclass(frozen=True)
class Posted:
    status: int | None
    failure: TransportError | None
    received: Received
    evidence: tuple[Evidence, ...]

    @property
    def is_from_gateway(self) -> bool:
        """Something before the product may have answered in its place."""
        return self.status in _GATEWAY_TROUBLE and not self.received.errors

    def __str__(self) -> str:
        if self.failure:
            return str(self.failure).rstrip(".")
        return f"HTTP {self.status} with {self.received.summary()}"


def post(
    endpoint: Endpoint,
    url: str,
    wire: Wire,
    credential: Credential | None,
    read: Callable[[Response, Blob], Received],
    **options: Any,
) -> Posted:
    """`options` are those of `send`."""
    endpoint.require_open()
    tls = replace(endpoint.control()[0], credential=credential) if endpoint.is_https else None
    endpoint.consent.pause()
    body, headers = wire.body, headers_of(wire)
    try:
        reply = send(url, headers=headers, body=body.open(), tls=tls, **options)
    except TransportError as error:
        request = http_evidence("request", Request("POST", url, headers, body.open()), body)
        seen = (request, text_evidence("no response", str(error)))
        return Posted(None, error, Received(NOTHING, ()), seen)
    answer = Blob.adopt(reply.response.body)
    evidence = (
        http_evidence("request", reply.request, body),
        http_evidence("response", reply.response, answer),
        tls_evidence(reply.tls),
    )
    return Posted(reply.response.status, None, read(reply.response, answer), evidence)
