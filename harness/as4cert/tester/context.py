"""The state of one scenario."""

from dataclasses import dataclass, field

from as4cert.tester.client import Exchange
from as4cert.tester.evidence import Evidence
from as4cert.tester.received import Received
from as4cert.tester.stimulus import Stimulus
from as4cert.tester.submission import Submission
from as4cert.tester.tester import Tester
from as4cert.tester.tls import TlsSide
from as4cert.wss.credential import Chain


@dataclass
class ScenarioContext:
    tester: Tester
    rule_id: str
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
    certificates: dict[str, Chain] = field(default_factory=dict)
    """The product's, by their use."""
    tls: TlsSide | None = None

    @property
    def exchange(self) -> Exchange:
        return self.exchanges[-1]

    @property
    def submission(self) -> Submission:
        return self.submissions[-1]

    @property
    def subject(self) -> Received:
        return self.messages[-1]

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
