"""The state of one scenario."""

from dataclasses import dataclass, field

from as4cert.tester.evidence import Evidence
from as4cert.tester.exchange import Exchange
from as4cert.tester.journal import Seen
from as4cert.tester.listener import Arrival
from as4cert.tester.outcomes import NotExercised
from as4cert.tester.received import Received
from as4cert.tester.stimulus import Stimulus
from as4cert.tester.submission import Submission
from as4cert.tester.tester import Tester
from as4cert.tester.tls import TlsSide
from as4cert.wss.credential import Chain
from as4cert.wss.references import Digest


@dataclass
class MessageSequence:
    """An exchange of several messages."""

    messages: list[Received] = field(default_factory=list)
    """What the product sent in it."""
    evidence: list[Evidence] = field(default_factory=list)
    declined: str | None = None
    """Why the product did not take part."""
    sent: list[Digest] = field(default_factory=list)

    def add(self, *arrivals: Arrival) -> None:
        self.messages += [arrival.received for arrival in arrivals]
        self.evidence += [item for arrival in arrivals for item in arrival.evidence]


@dataclass
class ScenarioContext:
    tester: Tester
    rule_id: str
    role: str = ""
    """That of a scenario about every message, which runs once for each role."""
    roles: tuple[str, ...] = ()
    """All that are under test."""
    capture: Received | None = None
    """Stands in for whatever the product would be asked to send, when a file is judged."""
    evidence: list[Evidence] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    """What was observed, for the report of a scenario that passes."""

    stimulus: Stimulus = field(default_factory=lambda: Stimulus("message"))
    any_kind: bool = False
    """The scenario holds for a message of any kind, so any captured one will do."""
    control: Stimulus | None = None
    """A control for when the stimulus is itself the ordinary message."""
    exchanges: list[Exchange] = field(default_factory=list)
    submissions: list[Submission] = field(default_factory=list)
    messages: list[Received] = field(default_factory=list)
    """The product's messages that the scenario is about."""
    sequence: MessageSequence = field(default_factory=MessageSequence)
    certificates: dict[str, Chain] = field(default_factory=dict)
    """The product's, by their use."""
    certificates_of: dict[Seen, dict[str, Chain]] = field(default_factory=dict)
    """In a scenario about every message: those that were taken from each."""
    tls: TlsSide | None = None
    everything: list[Seen] | None = None
    """In a scenario about every message: those that no step has set aside so far."""
    current: Seen | None = None
    """The one of them that a step is judging."""

    @property
    def exchange(self) -> Exchange:
        if not self.exchanges:
            raise NotExercised("It is not known which message this one answers", "")
        return self.exchanges[-1]

    @property
    def submission(self) -> Submission:
        if not self.submissions:
            raise NotExercised("It is not known which order this message follows", "")
        return self.submissions[-1]

    @property
    def subject(self) -> Received:
        return self.messages[-1]

    def exchanged(self, exchange: Exchange) -> Exchange:
        """From now on the scenario is about this exchange, and the product's answer in it."""
        self.exchanges.append(exchange)
        self.examine(exchange.reply)
        return exchange

    def examine(self, *messages: Received) -> None:
        self.messages = list(messages)

    def record(self, *evidence: Evidence | None, prefix: str = "") -> None:
        known = {item.content for item in self.evidence}
        for item in evidence:
            if item and item.content not in known:
                if item.name == "timeline":  # a later one holds all that the earlier one did
                    self.evidence = [e for e in self.evidence if e.name != prefix + item.name]
                self.evidence.append(item.under(prefix))

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)
