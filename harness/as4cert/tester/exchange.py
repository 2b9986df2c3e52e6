"""One message of the tester, and what the product made of it."""

import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar

from as4cert.extension import Extensible
from as4cert.profiles.draft import Composed, Draft
from as4cert.tester.evidence import Evidence
from as4cert.tester.party import Parties
from as4cert.tester.received import Received
from as4cert.tester.stimulus import Stimulus
from as4cert.transport.errors import NoAnswer, TransportError
from as4cert.wss.credential import Credential
from as4cert.wss.receipts import receipt_faults

_GATEWAY_TROUBLE = (408, 429, 502, 503, 504)


@dataclass
class Outgoing:
    """A message, and how it is to travel."""

    parties: Parties
    draft: Draft
    tls: Credential | None
    stimulus: Stimulus = field(default_factory=lambda: Stimulus("signal"))
    marker: str = ""
    url: str = ""
    """Empty for the product's address."""
    route: dict[str, Any] = field(default_factory=dict)
    """Options for the connection, such as its address family."""
    decryption_keys: Sequence[Credential] = ()
    """For the response. Empty for all that the tester has."""


@dataclass(eq=False)
class Exchange(Extensible):
    """As in One-Way/Push with receipts. A market overrides what counts otherwise there."""

    outgoing: Outgoing
    sent: Composed
    status: int | None
    failure: TransportError | None
    received: Received
    http_evidence: Sequence[Evidence]
    at: float = field(default_factory=time.monotonic)

    needs_fresh_control: ClassVar[bool] = False
    """A control from earlier in the run does not count."""
    must_always_explain: ClassVar[bool] = True
    """Where an ebMS error is due, an answer that is no refusal at all misses that too."""

    @property
    def accepted(self) -> bool:
        """A receipt came that belongs to this message, by its id or by its digests."""
        receipt = self.received.receipt
        return receipt is not None and (
            receipt.ref_to_message_id == self.sent.message_id
            or (bool(self.sent.digests) and not receipt_faults(receipt, self.sent.digests))
        )

    @property
    def explained(self) -> bool:
        """The product said what was wrong."""
        return bool(self.received.errors)

    @property
    def refused(self) -> bool:
        """A crash or a server's error page is no refusal."""
        said_no = self.explained or self.received.has_fault or self.has_status(400)
        return said_no and not self.accepted

    @property
    def is_settled(self) -> bool:
        """This refusal was no accident, so the message need not be sent again."""
        return self.explained

    @property
    def is_conclusive(self) -> bool:
        """It is the product that answered, and nothing before it."""
        from_gateway = self.status in _GATEWAY_TROUBLE and not self.received.errors
        return not from_gateway and not isinstance(self.failure, NoAnswer)

    @property
    def shows_rejection(self) -> bool:
        """That it was not accepted counts against the product, beside a control."""
        return self.is_conclusive

    @property
    def reply(self) -> Received:
        """The message with which the product answered."""
        return self.received

    @property
    def evidence(self) -> Sequence[Evidence]:
        return self.http_evidence

    def has_status(self, hundred: int) -> bool:
        return hundred <= (self.status or 0) < hundred + 100

    def __str__(self) -> str:
        if self.failure:
            return str(self.failure).rstrip(".")
        foreign = " for another message" if self.received.receipt and not self.accepted else ""
        return f"HTTP {self.status} with {self.received.summary()}{foreign}"
