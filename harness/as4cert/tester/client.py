"""The tester as an HTTP client: one request to the product, and its response."""

from dataclasses import replace
from typing import Any

from as4cert.ebms.blob import Blob
from as4cert.profiles.draft import Composed
from as4cert.tester.endpoint import Endpoint
from as4cert.tester.evidence import http_evidence, text_evidence, tls_evidence
from as4cert.tester.exchange import Exchange, Outgoing
from as4cert.tester.journal import Journal
from as4cert.tester.received import Received
from as4cert.transport.client import send
from as4cert.transport.errors import TransportError
from as4cert.transport.http import Limits, Request
from as4cert.transport.soap import NOTHING, headers_of


def post(
    endpoint: Endpoint, journal: Journal, outgoing: Outgoing, sent: Composed, kind: type[Exchange]
) -> Exchange:
    endpoint.require_open()
    tls = replace(endpoint.control()[0], credential=outgoing.tls) if endpoint.is_https else None
    url, body, headers = outgoing.url or endpoint.url, sent.wire.body, headers_of(sent.wire)
    limits = Limits(deadline=outgoing.parties.target.timeouts.response)
    endpoint.consent.pause()
    try:
        options: dict[str, Any] = {"limits": limits} | outgoing.route
        reply = send(url, headers=headers, body=body.open(), tls=tls, **options)
    except TransportError as error:
        request = http_evidence("request", Request("POST", url, headers, body.open()), body)
        evidence = request, text_evidence("no response", str(error))
        return kind(outgoing, sent, None, error, Received(NOTHING, ()), evidence)
    answer = Blob.adopt(reply.response.body)
    seen = journal.keep(reply.response, answer, reply.tls, outgoing.decryption_keys)
    seen.stimulus, seen.cause = outgoing.stimulus, outgoing.draft
    seen.evidence = (
        http_evidence("request", reply.request, body),
        http_evidence("response", reply.response, answer),
        tls_evidence(reply.tls),
    )
    seen.exchange = kind(outgoing, sent, reply.response.status, None, seen.received, seen.evidence)
    return seen.exchange
