"""A business document that a participant is asked to send."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from as4cert.ebms.blob import Blob
from as4cert.ebms.payload import Payload
from as4cert.markets.csire.profile.documents import BusinessDocument
from as4cert.markets.csire.profile.operations import SEND
from as4cert.markets.csire.target.settings import CsireSettings
from as4cert.markets.csire.tester.inbound import InboundRequest, inbound
from as4cert.markets.csire.tester.outgoing import SLOWEST_TRANSFER
from as4cert.markets.csire.tester.parties import CsireParties, padded
from as4cert.profiles.variations import variation
from as4cert.tester.answers import ACCEPTED, Answer, scripted_answer
from as4cert.tester.drivers.protocol import Driver, Json, Unsupported
from as4cert.tester.listener import Arrival
from as4cert.tester.outcomes import NotApplicable, NotTested
from as4cert.tester.submission import Submission

FOR_CUSTOMER = "it is sent for the customer that the target names"
_OWN = ("process", "entries", "size", "takes_strays", "document", "failing", "calls", "accepted")


@dataclass(eq=False)
class DocumentSubmission(Submission, adds=(*_OWN, "write_document")):
    parties: CsireParties
    process: str | None = None
    entries: int = 1
    size: int = 0
    """Of a document that is padded."""
    takes_strays: bool = False
    """It may come back in pieces that do not show where they are from."""
    document: BusinessDocument = field(init=False)
    failing: Mapping[str, str] = field(default_factory=dict)
    """The hub's answer to each operation, while an outage lasts."""

    @property
    def calls(self) -> list[InboundRequest]:
        return inbound(self.arrivals)

    @property
    def accepted(self) -> list[Arrival]:
        return [arrival for arrival in self.arrivals if arrival.answer == ACCEPTED]

    @property
    def patience(self) -> float:
        return super().patience + self.size / SLOWEST_TRANSFER

    @property
    def missed(self) -> NotTested:
        remedy = "If it validates business documents, name valid ones as documents under [csire]."
        return NotTested(super().missed.reason, remedy) if self.rejection else super().missed

    def write_document(self) -> None:
        sender = self.terms.get("customer", self.parties.product.value)
        document = self.parties.document(sender, self.marker, self.process, self.entries)
        self.document = padded(document, self.size, incompressible=True)
        self.draft.payloads = [Payload(Blob(self.document.content), "application/xml")]
        self.partner = replace(self.partner, id=self.parties.target.settings(CsireSettings).hub_id)

    def described(self, payload: Payload) -> Json:
        return {key: value for key, value in super().described(payload).items() if key != "charset"}

    def place(self, driver: Driver) -> None:
        usual = driver.deadline
        driver.deadline += 2 * self.size / SLOWEST_TRANSFER
        try:
            super().place(driver)
        except Unsupported as error:
            remedy = "If the product sends only for itself, remove customer_id under [csire]."
            raise NotTested(error.reason, remedy) if "customer" in self.terms else error from None
        finally:
            driver.deadline = usual
            if self.size:  # the run keeps its submissions
                self.document, self.draft.payloads = BusinessDocument(self.document.id, b""), []

    def has_given_up(self, driver: Driver) -> bool:
        return bool(self.size and driver.reports_failure(self.given_id))

    def recognises(self, arrival: Arrival) -> bool:
        signs = self.document.id.encode(), self.marker.encode()
        calls = (call for call in inbound([arrival]) if call.operation == SEND)
        return any(sign in call.content for call in calls for sign in signs)

    def resembles(self, arrival: Arrival) -> bool:
        calls = (call for call in inbound([arrival]) if call.operation == SEND)
        return self.parties.target.in_lab and any(self.takes_strays or not c.content for c in calls)

    def respond(self, arrival: Arrival) -> Answer:
        scripted = self.answer if self.every_attempt or not self.arrivals else None
        words = self.failing.get(SEND) or scripted or ACCEPTED
        return scripted_answer(words, self.parties, self.identity, arrival.received)


def of_document(submission: Submission) -> DocumentSubmission:
    assert isinstance(submission, DocumentSubmission)
    return submission


@variation('it is for the process "<process>"', DocumentSubmission)
def _process(it: DocumentSubmission, process: str) -> None:
    it.process = process


@variation("it holds <number> entries", DocumentSubmission)
def _entries(it: DocumentSubmission, count: str) -> None:
    it.entries, it.takes_strays = int(count), True


@variation("it has a payload of <number> bytes, even when compressed", DocumentSubmission)
def _size(it: DocumentSubmission, size: str) -> None:
    it.size = int(size)


@variation(FOR_CUSTOMER, DocumentSubmission)
def _customer(it: DocumentSubmission) -> None:
    if (customer := it.parties.target.settings(CsireSettings).customer_id) is None:
        raise NotApplicable("The target names no customer_id: the product sends for itself.")
    it.terms["customer"] = customer
