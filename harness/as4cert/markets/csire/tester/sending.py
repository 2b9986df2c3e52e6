"""Making a participant send, and seeing what it does about the answer."""

import base64
import time
from dataclasses import dataclass, replace
from typing import Literal

from as4cert.markets.csire.profile.documents import BusinessDocument
from as4cert.markets.csire.profile.operations import SEND, SERVICE
from as4cert.markets.csire.tester import payloads, timing
from as4cert.markets.csire.tester.hub_simulator import DROPPED, hub_of
from as4cert.markets.csire.tester.inbound import InboundRequest, Order
from as4cert.markets.csire.tester.payloads import settings
from as4cert.tester.drivers.protocol import Rejected, Unsupported
from as4cert.tester.outcomes import NotTested
from as4cert.tester.party import new_marker
from as4cert.tester.tester import Tester

Ending = Literal["gave up", "reached the count", "unknown"]
_USUAL_RETRY = 30
_LEAST_SILENCE = 10
"""Real seconds. A product that reports when it gives up is never judged by a shorter one."""


def new_order(tester: Tester, process: str | None = None, entries: int = 1) -> Order:
    marker, sender = new_marker(), tester.target.product.party_id
    return Order(payloads.document(tester, sender, marker, process, entries), marker)


def submit(tester: Tester, order: Order, customer: str | None = None) -> Order:
    tester.consent.require("business_documents")
    hub, driver = hub_of(tester), tester.driver
    partner = replace(tester.planner.partner(tester.parties.own), id=settings(tester).hub_id)
    content = base64.b64encode(order.document.content).decode()
    if len(content) > 1 << 20:  # the run keeps its orders
        order.document = BusinessDocument(order.document.id, b"")
    with hub.changed:
        hub.orders.append(order)
    usual = driver.deadline
    driver.deadline += len(content) >> 20  # a second more for each megabyte
    payload = {"content": content, "mime_type": "application/xml", "properties": {}}
    terms = {"customer": customer} if customer else {}
    try:
        order.given_id = driver.submit(partner, SERVICE, SEND, [payload], **terms).message_id
    except Rejected as rejection:
        order.rejection = str(rejection)
    finally:
        driver.deadline = usual
    order.driver_evidence += filter(None, [driver.last_call])
    return order


def await_arrival(tester: Tester, order: Order) -> Order:
    if order.rejection:
        raise NotTested(
            f"The participant declined the document: {order.rejection}",
            "If it validates business documents, name valid ones as documents under [csire].",
        )
    seconds = tester.target.timeouts.send
    if not hub_of(tester).wait("Waiting for SendMessage", seconds, lambda: order.arrivals):
        raise NotTested(
            f"The participant's SendMessage did not reach the tester within {seconds:g} s",
            f"Check that it can reach {tester.listener.url} and trusts the tester's certificate,"
            " or raise send under [timeouts].",
        )
    return order


def send(tester: Tester) -> Order:
    return await_arrival(tester, submit(tester, new_order(tester)))


def baseline(tester: Tester) -> Order:
    """The ordinary message. If that never arrives, no other is waited for."""
    return tester.once("first SendMessage", lambda: send(tester))


def resume(tester: Tester) -> bool:
    try:
        tester.driver.resume()
    except Unsupported:
        return False
    return True


def await_attempts(
    tester: Tester, order: Order, count: int, interval: float = 0, *, doubting: bool = True
) -> Ending:
    """Until so many attempts have come, or no more will. `interval` is the least one expected.

    A report of failure ends the wait. When `doubting`, it does so only after a further silence,
    since a product may report its first failure and go on trying.
    """
    hub, timeouts = hub_of(tester), tester.target.timeouts
    end = time.monotonic() + max(settings(tester).longest_outage / tester.speed, 60)
    while (seen := len(order.arrivals)) < count:
        last = order.arrivals[-1].at
        gap = last - order.arrivals[-2].at if seen > 1 else _USUAL_RETRY / tester.speed
        limit = max(timeouts.retry_wait, 3 * gap, 1.5 * interval / tester.speed)
        if tester.driver.reports_failure(order.message_id) is not None:
            limit = max(limit, _LEAST_SILENCE)
        reason = f"Waiting for attempt {seen + 1}"
        reported = _await_next(tester, order, seen, min(last + limit, end))
        if reported and doubting:
            left = last + 1.5 * gap - time.monotonic()
            hub.wait(reason, max(left, timeouts.quiet), lambda: len(order.arrivals) > seen)
        if len(order.arrivals) == seen:
            stated = timeouts.retry_window and time.monotonic() < end
            return "gave up" if reported or stated else "unknown"
        if time.monotonic() > end:
            return "unknown"
    return "reached the count"


def _await_next(tester: Tester, order: Order, seen: int, end: float) -> bool:
    """Until a further attempt or a report of failure comes. Returns whether it was the report."""
    hub, reason, began = hub_of(tester), f"Waiting for attempt {seen + 1}", time.monotonic()
    between_questions = max(0.05, 2 / tester.speed)
    while (left := end - time.monotonic()) > 0:
        if hub.wait(reason, min(left, between_questions), lambda: len(order.arrivals) > seen):
            return False
        if tester.driver.reports_failure(order.message_id):
            return True
        if time.monotonic() - began > 2 and left > 5:
            tester.announce_wait(reason, int(left))
    return False


def still_trying() -> NotTested:
    return NotTested(
        "The participant fell silent without reporting a failure, and may still be retrying",
        "Let the driver answer reported, or set retry_window under [timeouts] to the time that"
        " its retries take.",
    )


@dataclass(frozen=True)
class RetryObservation:
    order: Order
    arrivals: list[InboundRequest]
    """Those that came before the tester helped the participant on."""
    ending: Ending


def retry_after(tester: Tester, answer: str) -> RetryObservation:
    """The first attempt gets this answer, and a second is waited for."""

    def observe() -> RetryObservation:
        order = _first_attempt(tester, new_order(tester), answer)
        trial = _concluded(tester, order, await_attempts(tester, order, 2))
        # Left in the outbox, it would meet the failure that is meant for the next message.
        hub_of(tester).wait("", timing.patience(tester, 10), lambda: order.accepted)
        return trial

    return tester.once(("retry", answer), observe)


def retry_horizon(tester: Tester) -> float:
    """The real time within which a retry would show: twice the participant's own interval."""
    arrivals = retry_after(tester, DROPPED).arrivals
    usual = _USUAL_RETRY / tester.speed
    return max(2 * (arrivals[1].at - arrivals[0].at), usual / 2) if len(arrivals) > 1 else usual


def watch_after(tester: Tester, answer: str | None) -> RetryObservation:
    """The first attempt gets this answer, after which no second is due."""

    def observe() -> RetryObservation:
        horizon = retry_horizon(tester)
        if retry_after(tester, DROPPED).ending == "unknown":  # its interval was never seen
            raise still_trying()
        order = _first_attempt(tester, new_order(tester), answer)
        again = hub_of(tester).wait("Watching for a resend", horizon, lambda: order.arrivals[1:])
        return _concluded(tester, order, "reached the count" if again else "gave up")

    return tester.once(("watch", answer), observe)


def split_after(tester: Tester, answer: str, process: str, entries: int) -> RetryObservation:
    horizon, hub = retry_horizon(tester), hub_of(tester)
    order = new_order(tester, process, entries)
    order.takes_strays = True
    ending = await_attempts(tester, _first_attempt(tester, order, answer), 3)
    seen = 0
    while seen < len(order.arrivals) and ending == "reached the count":
        seen = len(order.arrivals)
        hub.wait("Waiting for further pieces", horizon, lambda: len(order.arrivals) > seen)  # noqa: B023
    order.takes_strays = False
    return _concluded(tester, order, ending)


def _first_attempt(tester: Tester, order: Order, answer: str | None) -> Order:
    timing.require_time(tester)
    baseline(tester)
    order.first_answer = answer
    return await_arrival(tester, submit(tester, order))


def _concluded(tester: Tester, order: Order, ending: Ending) -> RetryObservation:
    trial = RetryObservation(order, list(order.arrivals), ending)
    if not order.accepted:  # an ordered outbox may send nothing else until it is told to go on
        resume(tester)
    return trial
