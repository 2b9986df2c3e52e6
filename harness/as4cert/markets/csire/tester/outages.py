"""The tester's hub fails for a while, and the participant's outbox is put to the test."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from as4cert.markets.csire.profile.operations import ACTIONS, PEEK, SEND
from as4cert.markets.csire.tester import polling, retries, timing
from as4cert.markets.csire.tester.hub_simulator import hub_of
from as4cert.markets.csire.tester.parties import settings
from as4cert.markets.csire.tester.retries import Ending
from as4cert.markets.csire.tester.submission import DocumentSubmission, of_document
from as4cert.tester import sender
from as4cert.tester.answers import DROPPED
from as4cert.tester.evidence import Evidence
from as4cert.tester.listener import Arrival
from as4cert.tester.stimulus import Stimulus
from as4cert.tester.tester import Tester

MOST_ATTEMPTS = 25


@dataclass
class Outage:
    orders: list[DocumentSubmission] = field(default_factory=list)
    attempts: list[Arrival] = field(default_factory=list)
    """At the first message, while the hub was failing."""
    ending: Ending = "unknown"
    resumed: str | None = None
    """How sending came to go on: "by itself" or "by hand"."""
    was_told_to_resume: bool = False
    delay: float = 0
    """The seconds from the moment when it could resume until it did."""
    arrived: list[int] = field(default_factory=list)
    """The numbers of the orders, from 1, as they were accepted afterwards."""
    events: list[tuple[float, str]] = field(default_factory=list)

    def mark(self, label: str) -> None:
        self.events.append((time.monotonic(), label))

    def evidence(self, tester: Tester) -> list[Evidence]:
        numbered = enumerate(self.orders, 1)
        calls = [v.event(f" of message {n}") for n, order in numbered for v in order.calls]
        return [*timing.timeline(tester, self.events + calls), *self.orders[0].evidence]


@contextmanager
def _failing(tester: Tester, answer: str, messages: int) -> Iterator[Outage]:
    """Polls fail too: one that succeeded would tell the participant that the hub is back."""
    tester.waits.require_time()
    sender.baseline(tester)
    hub, outage = hub_of(tester), Outage()
    with tester.waits.changed:
        hub.failing.update(dict.fromkeys(ACTIONS, answer))
    outage.mark("The outage begins")
    try:
        for _ in range(messages):
            outage.orders.append(of_document(sender.place(tester, tester.plan(Stimulus(SEND)))))
        first = outage.orders[0]
        reason = "Waiting for SendMessage"
        tester.waits.until(lambda: first.arrivals or first.rejection, first.patience, reason)
        _ = first.message
        yield outage
    finally:
        hub.failing.clear()


def _exhaust(tester: Tester, outage: Outage, interval: float = 0, *, doubting: bool) -> None:
    first = outage.orders[0]
    outage.ending = retries.await_attempts(
        tester, first, MOST_ATTEMPTS, interval, doubting=doubting
    )
    outage.attempts = list(first.arrivals)


def _await_any(tester: Tester, outage: Outage, how: str) -> None:
    if how == "by hand":
        outage.mark("The operator resumes sending")
        outage.was_told_to_resume = retries.resume(tester)
    window, orders = polling.window(tester), outage.orders
    if how == "by itself" and (stated := settings(tester).resume_window):
        window = tester.waits.patience(stated)
    reason, began = "Waiting for the queued messages", time.monotonic()
    if tester.waits.until(lambda: any(order.accepted for order in orders), window, reason):
        first = min(order.accepted[0].at for order in orders if order.accepted)
        outage.resumed, outage.delay = how, (first - began) * tester.waits.speed


def _await_rest(tester: Tester, outage: Outage) -> Outage:
    orders = outage.orders
    for order in orders if outage.resumed else ():
        reason = "Waiting for the other messages"
        if not tester.waits.until(lambda: order.accepted, polling.window(tester), reason):  # noqa: B023
            break
    times = {n: order.accepted[0].at for n, order in enumerate(orders, 1) if order.accepted}
    outage.arrived = sorted(times, key=lambda number: times[number])
    return outage


def long_outage(tester: Tester, messages: int, take: int = 0) -> Outage:
    """It lasts until the retries are over. Each `take` is an observation of its own."""

    def observe() -> Outage:
        with _failing(tester, DROPPED, messages) as outage:
            _exhaust(tester, outage, doubting=True)
        outage.mark("The hub is back")
        _await_any(tester, outage, "by itself")
        if not outage.resumed:
            _await_any(tester, outage, "by hand")
        elif not outage.orders[0].accepted:  # the others still had retries left
            outage.mark("The operator resumes sending")
            outage.was_told_to_resume = retries.resume(tester)
        return _await_rest(tester, outage)

    return tester.once(("outage", messages, take), observe)


def outage_with(tester: Tester, answer: str, interval: float) -> Outage:
    with _failing(tester, answer, 1) as outage:
        _exhaust(tester, outage, interval, doubting=False)
    outage.mark("The hub is back")
    with tester.listener.recording() as arrivals:
        _await_any(tester, outage, "by hand")
        # Its polling may rest as long as its sending did. The next scenario must not meet that.
        real = interval / tester.waits.speed + polling.window(tester)
        polling.await_poll(tester, arrivals, 0, real if PEEK in hub_of(tester).first else 0)
    return _await_rest(tester, outage)


def outage_with_restart(tester: Tester, messages: int) -> Outage:
    def observe() -> Outage:
        with _failing(tester, DROPPED, messages) as outage:
            outage.mark("The participant is killed and started again")
            tester.driver.restart()
        outage.mark("The hub is back")
        _await_any(tester, outage, "by hand")
        return _await_rest(tester, outage)

    return tester.once(("restart", messages), observe)


def outage_of_polls(tester: Tester, how: str) -> Outage:
    """Only SendMessage works again, so no poll can tell the participant that the hub is back."""

    def observe() -> Outage:
        tester.waits.require_time()
        tester.consent.require("business_documents")
        tester.driver.resume()  # so that a driver without it is told before the long wait
        with _failing(tester, DROPPED, 1) as outage:
            _exhaust(tester, outage, doubting=False)
            del hub_of(tester).failing[SEND]
            outage.mark("SendMessage works again")
            _await_any(tester, outage, how)
        if not outage.resumed:
            _await_any(tester, outage, "by itself" if how == "by hand" else "by hand")
        return _await_rest(tester, outage)

    return tester.once(("outage of polls", how), observe)
