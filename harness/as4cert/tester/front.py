"""The TLS that a server of the tester presents, which a scenario may change for a while."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from as4cert.tester.party import Parties
from as4cert.transport.server import Peer
from as4cert.transport.tls import BROAD, TlsSettings

_KEPT = 200
"""Connections for one scenario: a product may retry without end."""


class Front:
    def __init__(self, parties: Parties) -> None:
        self.changed = threading.Condition()
        # An outdated or anonymous client gets in too, so that it can be judged.
        self.usual_tls = self._tls = replace(
            BROAD,
            versions=("TLS 1.0", "TLS 1.1", *BROAD.versions),
            credential=parties.own.keys["tls"],
            client_auth=parties.market.tester_client_auth,
        )
        self._connections: list[Peer] = []

    @contextmanager
    def presenting(self, tls: TlsSettings) -> Iterator[list[Peer]]:
        """Serve with other TLS settings. Yields the connections that meet them, as they come."""
        with self.changed:
            self._tls, self._connections = tls, []
        try:
            yield self._connections
        finally:
            with self.changed:
                self._tls, self._connections = self.usual_tls, []

    def _counts(self, peer: Peer) -> bool:
        return peer.settings is self._tls

    def _observe(self, peer: Peer) -> None:
        with self.changed:
            if self._counts(peer) and len(self._connections) < _KEPT:
                self._connections.append(peer)
            self.changed.notify_all()
