"""One message of the tester to a server, and all that followed from it."""

from dataclasses import dataclass, field

from as4cert.ebms.header import Error, UserMessage
from as4cert.markets.gaz_system.tester.link import accepted, declined
from as4cert.markets.gaz_system.tester.plans import RequestSpec
from as4cert.markets.gaz_system.tester.reading import MeasurementMessage
from as4cert.tester.client import Exchange
from as4cert.tester.evidence import Evidence
from as4cert.tester.listener import Arrival


@dataclass(eq=False)
class TwoWayExchange:
    plan: RequestSpec
    marker: str
    """The pingText of a test message."""
    request: Exchange
    answer: MeasurementMessage | None = None
    """The result or the pong, however it came."""
    pulls: list[Exchange] = field(default_factory=list)
    """Up to and including the one that brought the answer."""
    further_pulls: list[Exchange] = field(default_factory=list)
    """After that, until the channel had nothing more."""
    intrusions: list[Exchange] = field(default_factory=list)
    """Pulls by someone else."""
    pushed_back: Arrival | None = None
    pulled_errors: list[Error] = field(default_factory=list)

    @property
    def header(self) -> UserMessage:
        return self.request.outgoing.draft.user_message

    @property
    def taken(self) -> bool:
        return accepted(self.request)

    @property
    def result_code(self) -> str | None:
        return self.answer.value("resultCode") if self.answer else None

    @property
    def served(self) -> bool:
        """Data came, or a pong, or a result that calls itself OK."""
        if self.answer is None or self.plan.query is None:
            return self.answer is not None
        return self.result_code == "OK" or len(self.answer.message.attachments) > 1

    @property
    def explained(self) -> bool:
        """It was refused in a message."""
        received = self.request.received
        signalled = not self.taken and (received.errors or received.has_fault)
        return not self.served and bool(self.result_code or signalled or self.pulled_errors)

    @property
    def refused(self) -> bool:
        return self.explained or (not self.served and declined(self.request))

    def is_answered_by(self, message: MeasurementMessage) -> bool:
        """By any one sign, since a missing sign is the finding of another rule."""
        user = message.user_message
        return user is not None and (
            user.ref_to_message_id == self.request.sent.message_id
            or user.conversation_id == self.header.conversation_id
            or message.value("pingText") == self.marker
        )

    @property
    def evidence(self) -> list[Evidence]:
        groups = {
            "": [self.request],
            "pull by another: ": self.intrusions[-1:],
            "pull: ": self.pulls[:1] + self.pulls[1:][-2:],
            "further pull: ": self.further_pulls[-2:],
        }
        found = [
            item.under(prefix)
            for prefix, exchanges in groups.items()
            for exchange in exchanges
            for item in exchange.evidence
        ]
        pushed = self.pushed_back.evidence if self.pushed_back else []
        return found + [item.under("pushed back: ") for item in pushed]

    def __str__(self) -> str:
        if self.answer and self.result_code:
            description = (self.answer.value("errorDescription") or "")[:200]
            more = f" ({description})" if description else ""
            data = " and a data file" if len(self.answer.message.attachments) > 1 else ""
            return f"the result code {self.result_code[:40]}{more}{data}"
        if self.pulled_errors:
            return f"{self.request}, and on a pull the error {self.pulled_errors[0]}"
        if self.pulls and not self.answer:
            last = f"the last got {self.pulls[-1]}"
            return f"{self.request}; {len(self.pulls)} pulls brought no answer to it, and {last}"
        return str(self.request)
