"""One message of the tester to a server, and all that followed from it."""

from dataclasses import dataclass, field

from as4cert.ebms.header import Error
from as4cert.markets.gaz_system.target.settings import GazSystemSettings
from as4cert.markets.gaz_system.tester.reading import MeasurementMessage, measurement_message
from as4cert.markets.gaz_system.tester.request_spec import RequestSpec
from as4cert.tester.evidence import Evidence
from as4cert.tester.exchange import Exchange, Outgoing
from as4cert.tester.listener import Arrival
from as4cert.tester.outcomes import NotExercised
from as4cert.tester.received import Received
from as4cert.wss.credential import Credential


@dataclass(frozen=True)
class Intruder:
    """A pull that is to come before the client's own."""

    signer: Credential | None
    variations: tuple[str, ...] = ()
    channel: str | None = None
    """None for the client's."""


@dataclass(kw_only=True)
class OutgoingRequest(Outgoing):
    spec: RequestSpec
    intruders: list[Intruder] = field(default_factory=list)

    @property
    def ping_text(self) -> str:
        """Any text is allowed, so it has Polish letters and signs that XML escapes."""
        return f"{self.marker} Zażółć <gęślą> & jaźń"


class OneWayExchange(Exchange):
    """One HTTP request. This market has no receipts."""

    @property
    def accepted(self) -> bool:
        received = self.received
        failed = any(error.severity != "warning" for error in received.errors) or received.has_fault
        # A wrong address may well give HTTP 200 and a web page.
        is_page = self.status != 202 and received.wire.body.size and received.parsed is None
        return self.has_status(200) and not failed and not is_page

    @property
    def refused(self) -> bool:
        return super().refused and (self.is_conclusive or self.received.has_fault)


_PARTS = ("request", "answer", "pulls", "further_pulls", "intrusions", "pushed_back")


@dataclass(eq=False, kw_only=True)
class TwoWayExchange(
    Exchange, adds=(*_PARTS, "pulled_errors", "result_code", "declined", "is_answered_by")
):
    outgoing: OutgoingRequest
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

    # By now the server may be turning everything down, as when a quota is spent.
    needs_fresh_control = True

    @property
    def result_code(self) -> str | None:
        return self.answer.value("resultCode") if self.answer else None

    @property
    def accepted(self) -> bool:
        """Data came, or a pong, or a result that calls itself OK."""
        if self.answer is None or self.outgoing.spec.query is None:
            return self.answer is not None
        return self.result_code == "OK" or len(self.answer.message.attachments) > 1

    @property
    def explained(self) -> bool:
        signalled = not self.request.accepted and (self.received.errors or self.received.has_fault)
        return not self.accepted and bool(self.result_code or signalled or self.pulled_errors)

    @property
    def declined(self) -> bool:
        """In the product's own words."""
        return self.explained or (not self.accepted and self.request.refused)

    @property
    def refused(self) -> bool:
        """An agreement may send ebMS errors to an address of the client's (5.1), so a faulty
        message may just vanish. A sound one that asks for too much may only be slow."""
        vanished = not self.answer and self.pulls and self.pulls[-1].accepted
        return self.declined or bool(vanished and self.outgoing.spec.rest)

    @property
    def is_settled(self) -> bool:
        """A further request would only use up the client's quota."""
        return True

    @property
    def is_conclusive(self) -> bool:
        return self.explained or super().is_conclusive

    @property
    def shows_rejection(self) -> bool:
        """Outside the lab, an ERR for a further data type may only mean that there are no data."""
        target = self.outgoing.parties.target
        usual = target.settings(GazSystemSettings).rights.data_types[0]
        is_usual = self.outgoing.spec.data_type == usual
        return self.declined and (is_usual or target.in_lab or not self.result_code)

    @property
    def reply(self) -> Received:
        return self.answer or self.received

    def is_answered_by(self, message: Received) -> bool:
        """By any one sign, since a missing sign is the finding of another rule."""
        user = message.user_message
        return user is not None and (
            user.ref_to_message_id == self.sent.message_id
            or user.conversation_id == self.outgoing.draft.user_message.conversation_id
            or self.outgoing.marker in (measurement_message(message).value("pingText") or "")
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


def two_way(exchange: Exchange) -> TwoWayExchange:
    if not isinstance(exchange, TwoWayExchange):
        raise NotExercised("The message answers no request of the tester's", "")
    return exchange
