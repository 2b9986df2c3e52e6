"""The tester for CSIRE: a participant towards a hub, and a hub towards a participant."""

from collections.abc import Callable

from as4cert.markets.csire.profile.operations import PEEK, SEND, OperationDraft
from as4cert.markets.csire.tester import polling, provocations, retries
from as4cert.markets.csire.tester.exchange import HubExchange
from as4cert.markets.csire.tester.hub_simulator import hub_of
from as4cert.markets.csire.tester.outgoing import prepare
from as4cert.markets.csire.tester.parties import CsireParties
from as4cert.markets.csire.tester.queues import queues_of
from as4cert.markets.csire.tester.submission import DocumentSubmission
from as4cert.profiles.draft import Composed
from as4cert.tester import receiver, sender
from as4cert.tester.answers import DROPPED
from as4cert.tester.exchange import Exchange, Outgoing
from as4cert.tester.journal import Seen
from as4cert.tester.planning import plan
from as4cert.tester.stimulus import Stimulus
from as4cert.tester.submission import Submission
from as4cert.tester.tester import Tester
from as4cert.transport.server import Peer


class CsireTester(Tester):
    parties_type = CsireParties
    exchange_type = HubExchange
    set_up_hint = (
        "Check the users, certificates, roles and P-Modes under [csire]. If the hub validates"
        " business documents, name valid ones as documents there."
    )

    def ordinary(self) -> Stimulus:
        return Stimulus(PEEK)

    def ordinary_order(self, like: Stimulus | None = None) -> Stimulus:
        return Stimulus(like.kind if like else SEND)

    def prepare(self, stimulus: Stimulus) -> Outgoing:
        return prepare(self, stimulus, queues_of(self).waiting_reference)

    def transmit(self, outgoing: Outgoing, sent: Composed | None = None) -> Exchange:
        exchange, draft = super().transmit(outgoing, sent), outgoing.draft
        if isinstance(draft, OperationDraft) and len(draft.content or b"") > 1 << 20:
            draft.content = None  # what was sent lies on disk, and the run keeps its observations
        return exchange

    def nearest(self, stimulus: Stimulus) -> Stimulus:
        """That one operation works shows nothing of another, which has its own P-Mode."""
        return stimulus.without_last()

    def plan(self, stimulus: Stimulus) -> Submission:
        if stimulus.kind == PEEK:
            return polling.next_call(self, stimulus)
        self.consent.require("business_documents")
        hub = hub_of(self)
        submission = plan(DocumentSubmission, self.parties, self.listener, stimulus)
        if submission.size:
            self.consent.require("large_messages")
        if submission.answer:
            self.waits.require_time()
        if submission.answer not in (None, DROPPED):
            retries.retry_horizon(self)  # now, since this message may block the outbox
        submission.write_document()
        submission.failing = hub.failing
        hub.submissions.append(submission)
        return submission

    def first_connection(self) -> Peer:
        return polling.first_connection(self)

    def is_from_server(self, seen: Seen) -> bool:
        return seen.is_response

    def provocations(self, role: str) -> list[Callable[[], object]]:
        return provocations.of_hub(self) if role == "hub" else provocations.of_participant(self)

    def check_role(self, role: str) -> str:
        if role == "hub":
            receiver.require_baseline(self)
            return f"a PeekMessage got {receiver.baseline(self)}"
        polling.first_poll(self)
        if not self.consent.permits("business_documents"):
            return "it polls; sending was not tried, for lack of consent"
        _ = sender.baseline(self).message.clear
        return "it polls, and a SendMessage arrived and could be read"


HOOKS = CsireTester
