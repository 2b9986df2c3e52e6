"""Watching a participant poll, and fetch what the tester's hub holds for it."""

import time
import uuid
from collections import Counter
from dataclasses import dataclass, replace
from itertools import pairwise

from as4cert.markets.csire.profile import documents
from as4cert.markets.csire.profile.operations import PEEK
from as4cert.markets.csire.tester import timing
from as4cert.markets.csire.tester.hub_simulator import hub_of
from as4cert.markets.csire.tester.inbound import InboundRequest, QueuedMessage
from as4cert.markets.csire.tester.payloads import settings
from as4cert.pki.faults import GOOD
from as4cert.tester.outcomes import NotTested
from as4cert.tester.party import new_marker
from as4cert.tester.tester import Tester
from as4cert.transport.server import Peer
from as4cert.transport.tls import TlsSettings

SAMPLES = 3
_USUAL_WINDOW = 90
_IN_TURN = 14
"""Seconds. Polls that are all this far apart are one poller's, whichever queues they name."""


def window(tester: Tester) -> float:
    """The real time within which the next poll is due."""
    return timing.patience(tester, settings(tester).poll_window or _USUAL_WINDOW)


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
            lambda: hub.wait(reason, window(tester), lambda: operation in hub.first),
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
            gaps += [gap * tester.speed for gap in list(fitting)[:1]]
        return gaps


def fetch(tester: Tester) -> Fetch:
    """Several ordinary messages are held, and the poll that follows the last is waited for."""

    def observe() -> Fetch:
        with hub_of(tester).watching() as arrivals:
            offers = hold(tester, [new_offer(tester) for _ in range(SAMPLES)])
            if done := offers[-1].dequeues:
                hub_of(tester).wait(
                    "Waiting for the next poll",
                    window(tester),
                    lambda: any(v.operation == PEEK and v.at > done[0].at for v in arrivals),
                )
        return Fetch(offers, arrivals)

    return tester.once("fetch", observe)


def hold(tester: Tester, offers: list[QueuedMessage]) -> list[QueuedMessage]:
    """Until all are dequeued, or one is passed over."""
    hub = hub_of(tester)
    with hub.changed:
        hub.offers += offers
        hub.waiting += offers
    try:
        all(_await_dequeue(tester, offer) for offer in offers)
    finally:
        with hub.changed:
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
    step = f"{documents.process_for(queue)}.1.2"
    result = documents.result(own.hub_id, tester.target.product.party_id, step, None, marker)
    return QueuedMessage(str(uuid.uuid4()), queue, result, marker, signer)


def _await_dequeue(tester: Tester, offer: QueuedMessage) -> bool:
    """A participant that keeps peeking at the same message has made up its mind."""
    # It may process a message before it removes it, so it gets as long as for a poll.
    hub, least = hub_of(tester), (settings(tester).poll_window or _USUAL_WINDOW) / tester.speed

    def settled() -> object:
        passed_over = len(offer.peeks) >= SAMPLES and time.monotonic() - offer.peeks[0].at > least
        return offer.dequeues or passed_over

    if hub.wait("Waiting for a poll", window(tester), lambda: offer.peeks):
        hub.wait("Waiting for DequeueMessage", window(tester), settled)
    return bool(offer.dequeues)


def empty_polls(tester: Tester, answer: str | None, count: int) -> list[InboundRequest]:
    """Up to so many polls in a row of the same queues, all answered as empty in this way."""

    def observe() -> list[InboundRequest]:
        timing.require_time(tester)
        hub, first = hub_of(tester), first_poll(tester)
        usual = hub.empty
        with hub.watching() as arrivals:
            with hub.changed:
                hub.empty = form = answer or usual
            try:
                for number in range(1, count + 1):
                    if not hub.wait(
                        f"Waiting for poll {number} of {count}",
                        window(tester),
                        lambda: len(_same_queues(tester, arrivals, form)) >= number,  # noqa: B023
                    ):
                        break
            finally:
                hub.empty = usual
        polls = _same_queues(tester, arrivals, form)
        with hub.changed:
            only_poll = sum(entry.operation == PEEK for entry in hub.journal) == 1
        return [first] if only_poll and first.answer == form else polls

    return tester.once(("empty polls", answer, count), observe)


def _same_queues(
    tester: Tester, arrivals: list[InboundRequest], answer: str
) -> list[InboundRequest]:
    """Queues may be polled in turn, or in parallel and each at its own timing."""
    polls = [v for v in arrivals if v.operation == PEEK and v.answer == answer]
    if min(gaps(tester, polls), default=0) >= _IN_TURN:
        return polls

    def poller(poll: InboundRequest) -> object:
        user = poll.received.user_message
        return user and user.sender.id, frozenset(poll.queues)

    counts = Counter(map(poller, polls))
    return [poll for poll in polls if poller(poll) == counts.most_common(1)[0][0]]


def gaps(tester: Tester, arrivals: list[InboundRequest]) -> list[float]:
    return [(later.at - earlier.at) * tester.speed for earlier, later in pairwise(arrivals)]


@dataclass(frozen=True)
class Meeting:
    """What came of the participant's next connections to a server with other TLS settings."""

    connections: list[Peer]
    arrivals: list[InboundRequest]


def meet(tester: Tester, name: str, tls: TlsSettings) -> Meeting:
    def observe() -> Meeting:
        hub = hub_of(tester)
        known = _likeness(hub.first.get(PEEK, hub.first["any"]).peer)

        def own() -> list[Peer]:
            """A scanner's connection proves nothing, so the hello must be the participant's."""
            return [p for p in peers if p.hello and _likeness(p) == known]

        def called() -> list[InboundRequest]:
            return [arrival for arrival in arrivals if arrival.peer.settings is tls]

        with hub.watching() as arrivals, hub.presenting(tls) as peers:
            if not hub.wait("Waiting for the participant to connect", window(tester), own):
                raise silence(tester, "The participant did not connect again")
            # It may judge the server after the handshake, or try again with other parameters.
            hub.wait("", tester.target.timeouts.quiet, called)
            end = time.monotonic() + tester.target.timeouts.send
            while not called() and any(p.is_open for p in own()) and time.monotonic() < end:
                hub.wait("", 0.05, called)
            return Meeting(own(), called())

    return tester.once(("meeting", name), observe)


def _likeness(peer: Peer) -> list[str]:
    return [suite for suite in peer.hello.suites if suite.startswith("TLS_")] if peer.hello else []


def with_certificate(tester: Tester, fault: str = GOOD) -> TlsSettings:
    issued = tester.parties.issue("tls", settings(tester).hub_id, fault)
    return replace(hub_of(tester).usual_tls, credential=issued)
