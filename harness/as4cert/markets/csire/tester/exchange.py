"""A call to a hub: what counts as its acceptance, and as its refusal."""

from functools import cached_property

from as4cert.ebms import xml
from as4cert.markets.csire.profile.operations import PEEK, texts
from as4cert.markets.csire.tester import payloads
from as4cert.markets.csire.tester.outgoing import OperationCall
from as4cert.tester.exchange import Exchange


class HubExchange(Exchange, adds=("codes", "element", "reference")):
    outgoing: OperationCall
    must_always_explain = False

    @property
    def codes(self) -> list[str]:
        return [error.error_code for error in self.received.errors]

    @property
    def accepted(self) -> bool:
        """The hub carried out the operation, whether or not it said so in the right way."""
        succeeded = self.has_status(200) and not self.codes
        if self.outgoing.pmode.operation != PEEK:
            return succeeded and not self.received.has_fault
        return self.codes == ["EBMS:0006"] or (succeeded and bool(self.received.user_message))

    @property
    def is_settled(self) -> bool:
        """TSSI 5.4.6 has the hub refuse with a bare HTTP status."""
        return self.explained or self.has_status(400)

    @property
    def is_conclusive(self) -> bool:
        """EBMS:0005 stands for a passing failure."""
        return super().is_conclusive and not self.failure and "EBMS:0005" not in self.codes

    @cached_property
    def element(self) -> xml.Element | None:
        return payloads.element_of(self.received) if self.received.user_message else None

    @property
    def reference(self) -> str | None:
        return next(iter(texts(self.element, "MessageContainer/DocumentReferenceNumber")), None)


def of_hub(exchange: Exchange) -> HubExchange:
    assert isinstance(exchange, HubExchange)
    return exchange
