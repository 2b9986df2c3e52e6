"""What passes between a participant and the tester's hub."""

import time
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime

from as4cert.ebms import xml
from as4cert.ebms.blob import Blob
from as4cert.ebms.codes import MessageError
from as4cert.ebms.header import PullRequest, Unit
from as4cert.markets.csire.profile import operations
from as4cert.markets.csire.profile.documents import BusinessDocument
from as4cert.markets.csire.profile.operations import ACTIONS, PEEK, texts
from as4cert.markets.csire.target.settings import CsireSettings, PMode
from as4cert.markets.csire.tester import payloads
from as4cert.tester.evidence import Evidence, http_evidence, tls_evidence
from as4cert.tester.outcomes import NotTested
from as4cert.tester.received import Received
from as4cert.transport.http import Request
from as4cert.transport.server import Peer
from as4cert.wss.credential import Credential

_PARSED = 16 << 20
"""A larger payload is only measured, and known by its beginning."""


class InboundRequest:
    """One request, read leniently: its faults are for the scenarios to find."""

    def __init__(
        self, request: Request, peer: Peer, keys: list[Credential], settings: CsireSettings
    ) -> None:
        self.at, self.when = time.monotonic(), datetime.now(UTC)
        self.request, self.peer = request, peer
        body = Blob.adopt(request.body)
        self.received = Received.from_http(request, body, keys)
        self.evidence = [
            http_evidence("request", request, body),
            tls_evidence(peer.tls, peer.hello),
        ]
        self.answer = ""
        self.content = b""
        self.element: xml.Element | None = None
        with suppress(MessageError, NotTested):
            for blob in payloads.contents(self.received)[:1]:
                self.content = blob.read(_PARSED)
                self.element = xml.parse(self.content) if blob.size <= _PARSED else None
        self.operation = self._operation()
        user = self.received.user_message
        agreement = user.agreement.value if user and user.agreement else None
        self.pmode: PMode | None = settings.pmode(self.operation, agreement)

    @property
    def unit(self) -> Unit | None:
        return next(iter(self.received.parsed.units(Unit)), None) if self.received.parsed else None

    @property
    def message_id(self) -> str | None:
        unit = self.unit
        return unit.message_id if unit else None

    @property
    def mpc_queues(self) -> list[str]:
        return operations.queues_in(getattr(self.unit, "mpc", None))

    @property
    def queues(self) -> list[str]:
        return texts(self.element, "MessageDomains/MessageDomain") or self.mpc_queues

    @property
    def reference(self) -> str:
        return next(iter(texts(self.element, "DocumentReferenceNumber")), "")

    def event(self, subject: str = "") -> tuple[float, str]:
        return self.at, f"{self.operation}{subject}, answered with {self.answer}"

    def _operation(self) -> str:
        user = self.received.user_message
        if user is None:
            return PEEK if isinstance(self.unit, PullRequest) else ""
        root = xml.local_name(self.element) if self.element is not None else ""
        names = (user.action.lower(), root.lower())
        return next((name for said in names for name in ACTIONS if name.lower() in said), "")


@dataclass
class Order:
    """A document that the participant was asked to send."""

    document: BusinessDocument
    marker: str
    first_answer: str | None = None
    """What its first attempt gets, if not HTTP 202."""
    takes_strays: bool = False
    """It may come back in pieces that do not show where they are from."""
    given_id: str | None = None
    rejection: str | None = None
    arrivals: list[InboundRequest] = field(default_factory=list)
    driver_evidence: list[Evidence] = field(default_factory=list)

    @property
    def message_id(self) -> str | None:
        return self.given_id or (self.arrivals[0].message_id if self.arrivals else None)

    @property
    def accepted(self) -> list[InboundRequest]:
        return [arrival for arrival in self.arrivals if arrival.answer == ACCEPTED]

    @property
    def evidence(self) -> list[Evidence]:
        return self.driver_evidence + [
            item for arrival in self.arrivals[:6] for item in arrival.evidence
        ]


@dataclass
class QueuedMessage:
    """A message that waits for the participant."""

    reference: str
    queue: str
    document: BusinessDocument
    marker: str
    signer: Credential
    in_clear: bool = False
    """Not encrypted, whatever the P-Mode says."""
    peeks: list[InboundRequest] = field(default_factory=list)
    dequeues: list[InboundRequest] = field(default_factory=list)

    @property
    def evidence(self) -> list[Evidence]:
        return [item for arrival in self.peeks[:1] + self.dequeues[:1] for item in arrival.evidence]


ACCEPTED = "HTTP 202"
