"""One message that a client is told to send, and all that followed from it."""

from dataclasses import dataclass, field

from as4cert.markets.gaz_system.profile.documents import Query
from as4cert.markets.gaz_system.tester.plans import RequestSpec
from as4cert.markets.gaz_system.tester.reading import MeasurementMessage
from as4cert.tester.evidence import Evidence, connection_evidence
from as4cert.tester.listener import Arrival
from as4cert.tester.outcomes import NotExercised, NotTested
from as4cert.transport.server import Peer
from as4cert.transport.tls import TlsSettings


@dataclass(eq=False)
class Call:
    plan: RequestSpec
    query: Query | None
    """The plan's, moved to a day of its own so that its request can be recognised."""
    marker: str
    """The pingText, or the beginning of each key in the data file."""
    tls: TlsSettings
    result_code: str = "OK"
    empty_pulls: int = 0
    """How many pulls are to find nothing."""
    answer_variations: list[str] = field(default_factory=list)

    given_id: str | None = None
    rejection: str | None = None
    connections: list[Peer] = field(default_factory=list)
    arrived: bool = False
    """A request of the product's came over this call's TLS. A later retry meets the usual one."""
    delay: float = 0
    """From the order until then."""
    arrival: Arrival | None = None
    request: MeasurementMessage | None = None
    pulls: list[Arrival] = field(default_factory=list)
    """On the right channel, once the request had come."""
    stray_pulls: list[Arrival] = field(default_factory=list)
    answer_id: str | None = None
    """Set when the result or the pong is handed over."""
    driver_evidence: list[Evidence] = field(default_factory=list)

    @property
    def message(self) -> MeasurementMessage:
        if self.rejection:
            reason = f"The product declined to send {self.plan}: {self.rejection}"
            raise NotExercised(reason, "Make [gaz_system] in the target say what it can do.")
        if self.request is None:
            raise NotTested(
                f"The product's message did not reach the tester: {self.absence}",
                "Check that it can reach url under [tester] and trusts that server's certificate,"
                " or raise send under [timeouts].",
            )
        return self.request

    @property
    def message_id(self) -> str | None:
        seen = self.request.user_message if self.request else None
        return self.given_id or (seen.message_id if seen else None)

    @property
    def is_connected(self) -> bool:
        return any(peer.is_open for peer in self.connections)

    @property
    def absence(self) -> str:
        if self.rejection:
            return f"the product declined it ({self.rejection})"
        if self.connections:
            return self.connections[-1].failure or "it connected and sent no such message"
        return "it did not call"

    @property
    def evidence(self) -> list[Evidence]:
        found = [*self.driver_evidence, *(self.arrival.evidence if self.arrival else ())]
        for number, pull in enumerate([*self.pulls[:3], *self.stray_pulls[:2]], 1):
            found += [item.under(f"pull {number}: ") for item in pull.evidence]
        if not (self.arrival and self.arrived):
            found += connection_evidence(self.connections)
        return found
