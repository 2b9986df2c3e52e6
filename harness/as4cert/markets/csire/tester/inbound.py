"""A participant's call to the tester's hub."""

from collections.abc import Iterable
from contextlib import suppress

from as4cert.ebms import xml
from as4cert.ebms.codes import MessageError
from as4cert.ebms.header import PullRequest
from as4cert.markets.csire.profile import operations
from as4cert.markets.csire.profile.operations import ACTIONS, PEEK, texts
from as4cert.markets.csire.target.settings import CsireSettings, PMode
from as4cert.markets.csire.tester import payloads
from as4cert.tester.journal import Journal
from as4cert.tester.listener import Arrival
from as4cert.tester.outcomes import NotTested
from as4cert.tester.received import Received
from as4cert.transport.http import Request
from as4cert.transport.server import Peer


class InboundRequest(Arrival):
    def __init__(
        self, settings: CsireSettings, request: Request, peer: Peer, journal: Journal
    ) -> None:
        super().__init__(request, peer, journal)
        self.unit = self.received.unit
        self.seen.is_call = bool(self.received.wire.body.size and peer.tls and peer.tls.peer_chain)
        self.content = b""
        self.element: xml.Element | None = None
        with suppress(MessageError, NotTested):
            for blob in payloads.contents(self.received)[:1]:
                self.content = blob.read(payloads.PARSED)
                self.element = xml.parse(self.content) if blob.size <= payloads.PARSED else None
        self.operation = operation_of(self.received, self.element)
        self.pmode = pmode_named(settings, self.received, self.operation)

    @property
    def message_id(self) -> str | None:
        return self.unit.message_id if self.unit else None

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


def operation_of(received: Received, element: xml.Element | None) -> str:
    """By its Action, or else by the root of its payload."""
    user = received.user_message
    if user is None:
        return PEEK if isinstance(received.unit, PullRequest) else ""
    root = xml.local_name(element) if element is not None else ""
    names = (user.action.lower(), root.lower())
    return next((name for said in names for name in ACTIONS if name.lower() in said), "")


def pmode_named(settings: CsireSettings, received: Received, operation: str) -> PMode | None:
    user = received.user_message
    return settings.pmode(operation, user.agreement.value if user and user.agreement else None)


def inbound(arrivals: Iterable[Arrival]) -> list[InboundRequest]:
    return [arrival for arrival in arrivals if isinstance(arrival, InboundRequest)]
