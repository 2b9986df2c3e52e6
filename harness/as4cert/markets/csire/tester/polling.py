"""Watching a participant poll, and fetch what the tester's hub holds for it."""

import time
import uuid
from collections import Counter
from dataclasses import dataclass, replace

from as4cert.markets.csire.profile import documents
from as4cert.markets.csire.profile.operations import PEEK
from as4cert.markets.csire.target.settings import CsireSettings
from as4cert.markets.csire.tester import timing
from as4cert.markets.csire.tester.environments import other_environment
from as4cert.markets.csire.tester.hub_simulator import QueuedMessage, hub_of
from as4cert.markets.csire.tester.inbound import InboundRequest, inbound
from as4cert.markets.csire.tester.parties import POLISH, settings
from as4cert.profiles.variations import variation
from as4cert.target.model import host_and_port
from as4cert.tester.drivers.protocol import Driver
from as4cert.tester.listener import Arrival
from as4cert.tester.outcomes import NotExercised, NotTested
from as4cert.tester.party import new_marker
from as4cert.tester.planning import PRESENTS, plan
from as4cert.tester.server_tls import has_met
from as4cert.tester.stimulus import Stimulus
from as4cert.tester.submission import Submission
from as4cert.tester.tester import Tester
from as4cert.transport.names import covers
from as4cert.transport.server import Peer

SAMPLES = 3
_USUAL_WINDOW = 90
_IN_TURN = 14
"""Seconds. Polls that are all this far apart are one poller's, whichever queues they name."""


def window(tester: Tester) -> float:
    """The real time within which the next poll is due."""
    return tester.waits.patience(settings(tester).poll_window or _USUAL_WINDOW)


def silence(tester: Tester, what: str) -> NotTested:
    return NotTested(
        f"{what} within {settings(tester).poll_window or _USUAL_WINDOW:g} s",
        f"Check that it can reach {tester.listener.url} and trusts the tester's certificate."
        " Set poll_window under [csire] to the time within which it is sure to poll.",
    )


def await_first(tester: Tester, operation: str) -> InboundRequest | None:
    hub = hub_of(tester)
    if operation not in hub.first:
        # The full window is waited out once in a run.
        reason = "Waiting for the participant to call"
        tester.once(
            ("first call", operation),
            lambda: tester.waits.until(lambda: operation in hub.first, window(tester), reason),
        )
    return hub.first.get(operation)


def first_connection(tester: Tester) -> Peer:
    """Any HTTP request will do, so TLS is judged even if the participant speaks no AS4."""
    tester.consent.require("harmless", unusual=True)
    # A poll is the participant's for certain. Another request may be a health probe's.
    arrival = await_first(tester, PEEK) or await_first(tester, "any")
    if arrival is None:
        raise silence(tester, "The participant did not call")
    tester.listener.require_tls()
    return arrival.peer


def first_poll(tester: Tester) -> InboundRequest:
    tester.consent.require("harmless", unusual=True)
    if arrival := await_first(tester, PEEK):
        return arrival
    raise silence(tester, "The participant did not poll")


@dataclass(frozen=True)
class Fetch:
    offers: list[QueuedMessage]
    arrivals: list[InboundRequest]

    def pauses(self, tester: Tester) -> list[float]:
        """From each DequeueMessage to the next poll that could have found that queue."""
        gaps = []
        for offer in (offer for offer in self.offers if offer.dequeues):
            done = offer.dequeues[0].at
            polls = (v for v in self.arrivals if v.operation == PEEK and v.at > done)
            fitting = (v.at - done for v in polls if offer.queue in (v.queues or [offer.queue]))
            gaps += [gap * tester.waits.speed for gap in list(fitting)[:1]]
        return gaps


def fetch(tester: Tester, count: int = SAMPLES) -> Fetch:
    """So many ordinary messages are held, and the poll that follows the last is waited for."""

    def observe() -> Fetch:
        with tester.listener.recording() as arrivals:
            offers = hold(tester, [new_offer(tester) for _ in range(count)])
            if done := offers[-1].dequeues:
                await_poll(tester, arrivals, done[0].at, window(tester))
        return Fetch(offers, inbound(arrivals))

    return tester.once(("fetch", count), observe)


def await_poll(tester: Tester, arrivals: list[Arrival], after: float, seconds: float) -> None:
    def polled() -> bool:
        return any(call.operation == PEEK and call.at > after for call in inbound(arrivals))

    tester.waits.until(polled, seconds, "Waiting for the next poll")


def hold(
    tester: Tester, offers: list[QueuedMessage], *, like: QueuedMessage | None = None
) -> list[QueuedMessage]:
    """Until all are dequeued, or one is passed over. `like` shows how long taking one lasts."""
    hub = hub_of(tester)
    with tester.waits.changed:
        hub.offers += offers
        hub.waiting += offers
    try:
        all(_await_dequeue(tester, offer, like) for offer in offers)
    finally:
        with tester.waits.changed:
            hub.waiting = []
    if not offers[0].peeks:
        raise silence(tester, "The participant did not poll for the waiting message")
    return offers


def new_offer(tester: Tester, signer_fault: str | None = None) -> QueuedMessage:
    """For a queue that the participant is known to read."""
    tester.consent.require("business_documents")
    own, poll = settings(tester), first_poll(tester)
    marker, signer = new_marker(), tester.keys.tester["sign"]
    if signer_fault:
        signer = tester.parties.issue("sign", own.hub_id, signer_fault)
    if (poll.pmode or own.pmodes_for(PEEK)[0]).encrypt:
        tester.parties.product_encryption()  # without it, no reply could be written
    queue = next(iter(poll.queues), None) or documents.queue_of(documents.ORDINARY) or ""
    step, text = f"{documents.process_for(queue)}.1.2", f"{POLISH} {marker}"
    result = documents.result(own.hub_id, tester.target.product.party_id, step, None, text)
    return QueuedMessage(str(uuid.uuid4()), queue, result, marker, signer)


def _await_dequeue(tester: Tester, offer: QueuedMessage, like: QueuedMessage | None) -> bool:
    """A participant that keeps peeking at the same message has made up its mind."""
    # It may process a message before it removes it, so it gets as long as for a poll.
    least, peeks = (settings(tester).poll_window or _USUAL_WINDOW) / tester.waits.speed, SAMPLES
    if like and like.peeks and like.dequeues:
        usual = like.dequeues[0].at - like.peeks[0].at
        least, peeks = 2 * usual + tester.target.timeouts.quiet, 2

    def settled() -> object:
        passed_over = len(offer.peeks) >= peeks and time.monotonic() - offer.peeks[0].at > least
        return offer.dequeues or passed_over

    if tester.waits.until(lambda: offer.peeks, window(tester), "Waiting for a poll"):
        tester.waits.until(settled, window(tester), "Waiting for DequeueMessage")
    return bool(offer.dequeues)


def empty_polls(tester: Tester, answer: str | None, count: int) -> list[InboundRequest]:
    """Up to so many polls in a row of the same queues, all answered as empty in this way."""

    def observe() -> list[InboundRequest]:
        tester.waits.require_time()
        hub, first = hub_of(tester), first_poll(tester)
        usual = hub.empty
        with tester.listener.recording() as arrivals:
            with tester.waits.changed:
                hub.empty = form = answer or usual
            try:
                all(
                    tester.waits.until(
                        lambda: len(_same_queues(tester, arrivals, form)) >= number,  # noqa: B023
                        window(tester),
                        f"Waiting for poll {number} of {count}",
                    )
                    for number in range(1, count + 1)
                )
            finally:
                hub.empty = usual
        polls = _same_queues(tester, arrivals, form)
        with tester.waits.changed:
            only_poll = sum(entry.operation == PEEK for entry in hub.answered) == 1
        return [first] if only_poll and first.answer == form else polls

    return tester.once(("empty polls", answer, count), observe)


def _same_queues(tester: Tester, arrivals: list[Arrival], answer: str) -> list[InboundRequest]:
    """Queues may be polled in turn, or in parallel and each at its own pace."""
    polls = [v for v in inbound(arrivals) if v.operation == PEEK and v.answer == answer]
    if min(timing.gaps(tester, polls), default=0) >= _IN_TURN:
        return polls

    def poller(poll: InboundRequest) -> object:
        user = poll.received.user_message
        return user and user.sender.id, frozenset(poll.queues)

    counts = Counter(map(poller, polls))
    return [poll for poll in polls if poller(poll) == counts.most_common(1)[0][0]]


@dataclass(eq=False)
class NextCall(Submission):
    """A participant polls by itself, so nothing is ordered. Any request over this TLS counts."""

    @property
    def has_come(self) -> bool:
        is_plain = not self.stimulus.variations  # such a call has been seen before
        return is_plain or any(has_met(request.peer, self.tls) for request in self.requests)

    @property
    def patience(self) -> float:
        stated = self.parties.target.settings(CsireSettings).poll_window
        return self.listener.waits.patience(stated or _USUAL_WINDOW)

    def place(self, driver: Driver) -> None:
        self.guessing = False

    def has_given_up(self, driver: Driver) -> bool:
        return False


def next_call(tester: Tester, stimulus: Stimulus) -> NextCall:
    # A scanner's connection proves nothing, so the hello must be the participant's.
    tester.listener.product_hello = first_connection(tester).hello
    return plan(NextCall, tester.parties, tester.listener, stimulus)


@variation(PRESENTS + "belongs to another environment", NextCall)
def _other_environment(it: NextCall) -> None:
    other = other_environment(it.parties.target)
    if covers(other.certificate, host_and_port(it.listener.url)[0]):
        raise NotExercised("That certificate also names the tester's host, as 6.4 allows", "")
    it.tls = replace(it.tls, credential=other)
