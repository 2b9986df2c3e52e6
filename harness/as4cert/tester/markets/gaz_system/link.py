"""The connection to the product, under this market's TLS rules."""

from dataclasses import replace
from functools import cached_property

from as4cert.profiles.draft import Draft
from as4cert.tester.client import Client, Exchange, Outgoing
from as4cert.tester.endpoint import Endpoint
from as4cert.tester.outcomes import NotTested
from as4cert.tester.tester import Tester
from as4cert.transport.errors import HandshakeFailed, NoAnswer, TransportError
from as4cert.transport.registry import TLS10, TLS11
from as4cert.transport.tls import BROAD, TlsSession, TlsSettings


class _Endpoint(Endpoint):
    """TLS 1.1 is legal here, and a client certificate is a last resort."""

    @cached_property
    def _control(self) -> tuple[TlsSettings, TlsSession] | TransportError:
        offer = replace(BROAD, check_name=False)
        if not self._target.in_lab:
            offer = replace(offer, check_name=True, verify=self._verify)
        failures = []
        for credential in (None, self._keys.tester["tls"]):
            for versions in (BROAD.versions, (TLS10, TLS11)):
                attempt = replace(offer, versions=versions, credential=credential)
                try:
                    return attempt, self.handshake(attempt)
                except HandshakeFailed as error:
                    failures.append(error)
                except TransportError as error:
                    return error
        return failures[0]


class Link:
    def __init__(self, tester: Tester) -> None:
        self.endpoint = _Endpoint(tester.target, tester.keys, tester.conduct)
        self.anonymous = True
        self._persona = tester.personas.own
        self._client = Client(tester.target, tester.keys, tester.personas, self.endpoint)
        self._silences = 0

    def send(self, draft: Draft) -> Exchange:
        exchange = self._client.transmit(Outgoing(draft, self._persona, "", self.anonymous))
        self._silences = self._silences + 1 if isinstance(exchange.failure, NoAnswer) else 0
        if self._silences > 1:
            remedy = "See its log, or raise response under [timeouts]."
            raise self.endpoint.give_up(
                NotTested(f"The product has gone silent. {exchange}", remedy)
            )
        return exchange


def link_of(tester: Tester) -> Link:
    return tester.once("gaz-system link", lambda: Link(tester))


def accepted(exchange: Exchange) -> bool:
    received = exchange.received
    failed = any(error.severity != "warning" for error in received.errors) or received.has_fault
    # A wrong address may well give HTTP 200 and a web page.
    is_page = exchange.status != 202 and received.wire.body.size and received.parsed is None
    return 200 <= (exchange.status or 0) < 300 and not failed and not is_page


def declined(exchange: Exchange) -> bool:
    """In the product's own words. A gateway's page or a broken connection is no refusal."""
    received, status = exchange.received, exchange.status or 0
    said_so = bool(received.errors) or received.has_fault
    return not accepted(exchange) and (
        said_so or (400 <= status < 500 and status not in (408, 429))
    )
