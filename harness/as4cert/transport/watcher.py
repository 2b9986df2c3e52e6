"""Follows a handshake from inside OpenSSL."""

import threading
from collections import Counter

from cryptography import x509

from as4cert.errors import As4certError
from as4cert.transport.codec import Content, Message, certificates
from as4cert.transport.errors import PeerRejected
from as4cert.transport.names import covers
from as4cert.transport.registry import ALERTS
from as4cert.transport.tls import TlsSettings
from as4cert.wss.credential import Chain

_MAX_TICKETS = 16
_MAX_CHAINS = 256

# The chains of recent clients, because a session ticket holds only the leaf.
_chains: dict[x509.Certificate, Chain] = {}
_chains_lock = threading.Lock()


class Watcher:
    """Notes what the peer sends, and judges its certificates as they were sent."""

    def __init__(self, settings: TlsSettings, host: str | None) -> None:
        self._settings = settings
        self._host = host
        self._unjudged: bytes | None = None
        self.counts: Counter[int] = Counter()
        self.chain: Chain = ()
        self.key_exchange = b""
        self.client_key_exchange = b""
        self.refusal: Exception | None = None
        self.alert: str | None = None
        self.tickets: list[bytes] = []

    def saw(self, content: Content, data: bytes, *, sent: bool) -> None:
        if content == Content.HANDSHAKE and data[0] == Message.SERVER_KEY_EXCHANGE:
            self.key_exchange = data[4:]
        if sent:
            return
        if content == Content.ALERT:
            name = ALERTS.name(data[1])
            if data[0] == 2 or name == "no_renegotiation":  # other warnings end nothing
                self.alert = name
            return
        self.counts[data[0]] += 1
        if data[0] == Message.CERTIFICATE:
            self._unjudged = data[4:]
        elif data[0] == Message.CLIENT_KEY_EXCHANGE:
            self.client_key_exchange = data[4:]
        elif data[0] == Message.NEW_SESSION_TICKET and len(self.tickets) < _MAX_TICKETS:
            self.tickets.append(data[4:])

    def trusts_peer(self) -> bool:
        # OpenSSL asks once for each certificate and each of its own complaints.
        if (message := self._unjudged) is not None:
            self._unjudged = None
            # Before TLS 1.3 the message is one vector. In TLS 1.3 an empty context comes first.
            tls13 = int.from_bytes(message[:3]) != len(message) - 3
            try:
                self._judge(certificates(message, tls13=tls13))
            except Exception as error:  # raised again once OpenSSL has sent its alert
                self.refusal = error
        return bool(self.chain) and self.refusal is None

    def established(self, leaf: x509.Certificate | None) -> None:
        """A resumed session shows no certificate, so judge again the one that began it."""
        if leaf is None or self._host:
            return
        with _chains_lock:
            chain = _chains[leaf] = self.chain or _chains.get(leaf, (leaf,))
            if len(_chains) > _MAX_CHAINS:
                del _chains[next(iter(_chains))]
        if not self.chain:
            try:
                self._judge(chain)
            except As4certError as error:
                self.refusal = error

    def _judge(self, chain: Chain) -> None:
        self.chain = chain
        if self._settings.verify:
            self._settings.verify(self.chain)
        if self._host and self._settings.check_name and not covers(self.chain[0], self._host):
            raise PeerRejected(f"it does not name {self._host} as a subject alternative name")
