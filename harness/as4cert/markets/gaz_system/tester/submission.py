"""One message that a client is told to send, and the answer that it gets."""

from contextlib import suppress
from dataclasses import dataclass, field, replace

from as4cert.ebms.payload import Payload
from as4cert.markets.gaz_system.profile import documents, measurements, messages
from as4cert.markets.gaz_system.target.settings import GazSystemSettings
from as4cert.markets.gaz_system.tester.reading import measurement_message
from as4cert.markets.gaz_system.tester.request_spec import RequestSpec
from as4cert.profiles.draft import Draft
from as4cert.profiles.variations import variation, vary
from as4cert.tester.answers import ACCEPTED, Answer, scripted_answer
from as4cert.tester.drivers.protocol import Driver, Json, Rejected, Unsupported
from as4cert.tester.evidence import Evidence
from as4cert.tester.listener import Arrival
from as4cert.tester.outcomes import NotExercised, NotTested
from as4cert.tester.received import Received
from as4cert.tester.server_tls import has_met
from as4cert.tester.submission import Submission
from as4cert.transport.soap import NOTHING

_OWN = (
    "spec",
    "query",
    "result_code",
    "empty_pulls",
    "pulls",
    "stray_pulls",
    "answer_id",
    "data",
    "reply",
)


@dataclass(eq=False)
class ClientRequest(Submission, adds=_OWN):
    """Its marker is the pingText, or the beginning of each key in the data file."""

    spec: RequestSpec = field(init=False)
    query: documents.Query | None = None
    """That of the spec, moved to a day of its own so that its request can be recognised."""
    result_code: str = "OK"
    empty_pulls: int = 0
    """How many pulls are to find nothing."""
    pulls: list[Arrival] = field(default_factory=list)
    """On the right channel, once the request had come."""
    stray_pulls: list[Arrival] = field(default_factory=list)
    answer_id: str | None = None
    """Set when the result or the pong is handed over."""
    data: bytes = b""
    """The data file of that result."""

    needs_fresh_control = True

    @property
    def has_come(self) -> bool:
        """Any request shows that the product took a scripted TLS."""
        if self.tls == self.listener.usual_tls:
            return super().has_come
        return any(has_met(request.peer, self.tls) for request in self.requests)

    @property
    def missed(self) -> NotTested:
        reason = f"The product declined to send {self.spec}: {self.rejection}"
        remedy = "Make [gaz_system] in the target say what it can do."
        return NotExercised(reason, remedy) if self.rejection else super().missed

    @property
    def evidence(self) -> list[Evidence]:
        pulls = enumerate([*self.pulls[:3], *self.stray_pulls[:2]], 1)
        return super().evidence + [e.under(f"pull {n}: ") for n, p in pulls for e in p.evidence]

    def place(self, driver: Driver) -> None:
        """The values for a product that writes its documents, and a document for one that can't."""
        self.terms["binding"] = self.spec.pattern
        if query := self.query:
            start, end = map(documents.write_time, (query.start, query.end))
            values = {"data_type": query.data_type, "ids": query.ids, "fields": query.fields}
            self.terms["query"] = values | {"date_from": start, "date_to": end}
        else:
            self.terms["ping_text"] = self.marker
        self.draft.payloads = [documents.request(query) if query else documents.ping(self.marker)]
        super().place(driver)

    def described(self, payload: Payload) -> Json:
        named = {"content_id": payload.content_id, "file_name": f"{payload.content_id}.xml"}
        return super().described(payload) | named

    def has_given_up(self, driver: Driver) -> bool:
        failed = bool(driver.reports_failure(self.message_id))
        if failed and not self.arrivals:  # it may report a handshake before we have seen its end
            seconds = self.parties.target.timeouts.delivery
            self.listener.waits.until(lambda: self.connections, seconds)
        return failed

    def follow_up(self, driver: Driver) -> None:
        """A product that pulls only when it is told to, is told."""
        until, timeouts = self.listener.waits.until, self.parties.target.timeouts
        if self.spec.pattern != "pushPull":
            return
        with suppress(Unsupported, Rejected):
            for _ in range(self.empty_pulls + 1):
                if not until(lambda: self.answer_id, timeouts.quiet):
                    driver.pull(self.partner)
        until(lambda: self.answer_id, timeouts.retry_wait, unless=lambda: self.has_given_up(driver))

    def recognises(self, arrival: Arrival) -> bool:
        message = measurement_message(arrival.received)
        if message.user_message is None or message.user_message.message_id == self.message_id:
            return message.user_message is not None
        if self.query is None:
            return message.value("pingText") == self.marker
        with suppress(ValueError):
            return documents.read_time(message.value("dateFrom") or "") == self.query.start
        return False

    def resembles(self, arrival: Arrival) -> bool:
        message = measurement_message(arrival.received)
        # A pong is of a product in both roles.
        is_first = not self.arrivals and message.user_message is not None
        return is_first and message.value("pongText") is None

    def respond(self, arrival: Arrival) -> Answer:
        if self.answer and (self.every_attempt or not self.arrivals):
            return scripted_answer(self.answer, self.parties, self.identity, arrival.received)
        if self.spec.pattern != "sync":
            return Answer(ACCEPTED, 202, NOTHING)
        request = (self.arrivals or [arrival])[0].received
        return Answer("the result", 200, self.reply(request, "sync").compose().wire)

    def reply(self, request: Received, pattern: str) -> Draft:
        """To what was ordered: the faults of what came are for the scenarios to find."""
        parties, ordered = self.parties, self.draft.user_message
        settings = parties.target.settings(GazSystemSettings)
        sound = replace(request.header, service=ordered.service, action=ordered.action)
        name = settings.client_name
        header = messages.reply_to(sound, parties.own.party, parties.product, name, pattern)
        if self.query is None:
            ping = measurement_message(request).value("pingText") or ""
            payloads = [documents.ping(ping, f"pong {self.marker}")]
        elif self.result_code != "OK":
            payloads = [documents.refusal(self.result_code, f"As the scenario says: {self.marker}")]
        else:
            csv = settings.format_of(self.query.data_type)
            form = csv.encoding, csv.separator, csv.header
            file = measurements.data_file(self.query, *form, self.marker)
            payloads, self.data = documents.result(file), file.content
        author = settings.algorithms.author((self.answering_as or parties.own).keys["sign"])
        draft = author.draft(header, parties.keys.product_encryption, payloads)
        draft.soap = request.message.soap
        vary(draft, *self.answer_variations)
        self.answer_id = header.message_id
        return draft


def client_request(submission: Submission) -> ClientRequest:
    assert isinstance(submission, ClientRequest)
    return submission


@variation('the tester answers with the result code "<code>"', ClientRequest)
def _result_code(it: ClientRequest, code: str) -> None:
    it.result_code = code


@variation("the tester answers the first pull with EBMS:0006", ClientRequest)
def _empty_pull(it: ClientRequest) -> None:
    it.empty_pulls = 1
