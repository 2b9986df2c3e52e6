"""The TLS that the tester's server presents, which a scenario may change for a while."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from as4cert.profiles.profile import negotiable
from as4cert.tester.party import Parties
from as4cert.tester.waiting import Waits
from as4cert.transport.hello import ClientHello
from as4cert.transport.registry import is_signalling
from as4cert.transport.server import Peer
from as4cert.transport.tls import BROAD, TlsSettings

KEPT = 200
"""Connections or requests in any one list: a product may retry without end."""


class ServerTls:
    def __init__(self, parties: Parties, waits: Waits) -> None:
        self.waits = waits
        # An outdated or anonymous client gets in too, so that it can be judged.
        self.usual_tls = self._tls = replace(
            BROAD,
            versions=("TLS 1.0", "TLS 1.1", *BROAD.versions),
            credential=parties.own.keys["tls"],
            client_auth=parties.market.tester_client_auth,
        )
        self.product_hello: ClientHello | None = None
        """From a connection known to be the product's, to tell its failed ones from strays."""
        self._connections: list[Peer] = []

    @contextmanager
    def presenting(self, tls: TlsSettings) -> Iterator[list[Peer]]:
        """Serve with other TLS settings. Yields the connections that meet them, as they come."""
        with self.waits.changed:
            self._tls, self._connections = tls, []
        try:
            yield self._connections
        finally:
            with self.waits.changed:
                self._tls, self._connections = self.usual_tls, []

    def _choose_tls(self, hello: ClientHello) -> TlsSettings:
        return negotiable(self._tls, hello)

    def _observe(self, peer: Peer) -> None:
        with self.waits.changed:
            is_known = self.product_hello is None or _offer(peer.hello) == _offer(
                self.product_hello
            )
            if has_met(peer, self._tls) and is_known and len(self._connections) < KEPT:
                self._connections.append(peer)
            self.waits.changed.notify_all()


def has_met(peer: Peer, tls: TlsSettings) -> bool:
    return peer.hello is not None and peer.settings == negotiable(tls, peer.hello)


def _offer(hello: ClientHello | None) -> list[str]:
    names = (*hello.suites, *hello.groups, *hello.schemes) if hello else ()
    return [name for name in names if not is_signalling(name)]
