"""Sending to the product, and telling its acceptance from its refusal."""

from as4cert.profiles.draft import Draft
from as4cert.tester.client import Exchange, Outgoing
from as4cert.tester.outcomes import NotTested
from as4cert.tester.tester import Tester
from as4cert.transport.errors import NoAnswer


class Link:
    def __init__(self, tester: Tester) -> None:
        self.anonymous = True
        self._tester = tester
        self._silences: list[Exchange] = []

    def send(self, draft: Draft) -> Exchange:
        self._require_voice()
        outgoing = Outgoing(draft, self._tester.parties.own, "", self.anonymous)
        exchange = self._tester.client.transmit(outgoing)
        silent = isinstance(exchange.failure, NoAnswer)
        self._silences = [*self._silences, exchange] if silent else []
        self._require_voice()
        return exchange

    def _require_voice(self) -> None:
        """The endpoint is not given up, since its TLS can still be judged."""
        if len(self._silences) > 1:
            remedy = "See its log, or raise response under [timeouts]."
            raise NotTested(f"The product has gone silent. {self._silences[-1]}", remedy)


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
