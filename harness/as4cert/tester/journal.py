"""The one point that every message of the product passes, in every market and scenario."""

import threading
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime

from as4cert.ebms.blob import Blob
from as4cert.ebms.header import PullRequest
from as4cert.profiles.draft import Draft
from as4cert.tester.drivers.protocol import Partner
from as4cert.tester.evidence import Evidence
from as4cert.tester.exchange import Exchange
from as4cert.tester.party import Parties
from as4cert.tester.received import Received
from as4cert.tester.stimulus import Stimulus
from as4cert.transport.http import Request, Response
from as4cert.transport.tls import TlsSession
from as4cert.wss.credential import Credential

_KEPT = 1000
"""Messages of one kind: a product may send without end."""
_KEPT_BYTES = 1 << 30
"""Of one kind too. Large bodies lie on disk."""


@dataclass(eq=False)
class Seen:
    """One HTTP request or response of the product, with its context."""

    received: Received
    kind: str
    is_response: bool
    tls: TlsSession | None = None
    rule_id: str = ""
    """Of the scenario that was running."""
    evidence: Sequence[Evidence] = ()
    stimulus: Stimulus | None = None
    """What the tester had sent, or had asked the product to send."""
    cause: Draft | None = None
    """For a response, the tester's message. For a request, the producer's order, if it had one."""
    exchange: Exchange | None = None
    """Of a response."""
    partner: Partner | None = None
    """To whom the product was told to send a request."""
    answer: str = ""
    """What the tester answered to a request, in a scenario's words."""
    is_call: bool = False
    """A request that is known to be the product's, though no order caused it."""
    misses: list[str] = field(default_factory=list)
    """The rules about every message that this one was found to miss."""
    when: datetime = field(default_factory=lambda: datetime.now(UTC))


class Journal:
    def __init__(self, parties: Parties) -> None:
        self._parties = parties
        self._lock = threading.Lock()
        self._sizes: Counter[str] = Counter()
        self.rule_id = ""
        self.entries: list[Seen] = []
        self.is_closed = False
        """Its entries come from elsewhere, such as a file, and the product is asked for no more."""
        self.counts: Counter[str] = Counter()
        """By kind, with those that were too many to keep."""

    def keep(
        self,
        http: Request | Response,
        body: Blob,
        tls: TlsSession | None,
        keys: Sequence[Credential] = (),
    ) -> Seen:
        """Open a message with every key and certificate that helps to read it, and keep it."""
        parties = self._parties
        received = parties.received_type.from_http(http, body, keys or parties.decryption_keys)
        received.signers = parties.signers
        seen = Seen(received, self.kind_of(received), isinstance(http, Response), tls, self.rule_id)
        with self._lock:
            self.counts[seen.kind] += 1
            self._sizes[seen.kind] += body.size
            if self.counts[seen.kind] <= _KEPT and self._sizes[seen.kind] <= _KEPT_BYTES:
                self.entries.append(seen)
        return seen

    def close_with(self, received: Received) -> Seen:
        """For a saved message, only its content tells whether it was a response."""
        kind, market = self.kind_of(received), self._parties.market
        is_reply = kind in market.kinds and market.kinds[kind].is_reply
        is_response = is_reply or not (received.user_message or kind == "pull request")
        self.entries, self.is_closed = [Seen(received, kind, is_response)], True
        return self.entries[0]

    def kind_of(self, received: Received) -> str:
        if received.user_message:
            return self._parties.kind_of(received)
        signals = {
            "receipt": received.receipt,
            "error": received.errors,
            "pull request": received.parsed and received.parsed.units(PullRequest),
            "SOAP Fault": received.has_fault,
            "other content": received.wire.body.size,
        }
        return next((kind for kind, found in signals.items() if found), "empty body")
