"""A participant calls the tester's hub: what it sends, and how it polls and fetches."""

import statistics
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise

from as4cert.ebms import xml
from as4cert.ebms.codes import MessageError
from as4cert.markets.csire.profile import documents
from as4cert.markets.csire.profile.operations import ACTIONS, PEEK
from as4cert.markets.csire.tester import polling, retries, timing
from as4cert.markets.csire.tester.hub_simulator import NO_CONTAINER, QueuedMessage, hub_of
from as4cert.markets.csire.tester.inbound import InboundRequest
from as4cert.markets.csire.tester.parties import POLISH, settings
from as4cert.markets.csire.tester.submission import of_document
from as4cert.tester import sender
from as4cert.tester.answers import DROPPED
from as4cert.tester.context import ScenarioContext
from as4cert.tester.drivers.protocol import Delivery, Unsupported
from as4cert.tester.everything import provoke
from as4cert.tester.outcomes import NotApplicable, NotExercised, NotTested, Violation, expect

from ...words import NUMBER, VALUES, Table, cells, listed, number_of, quoted, then, when
from .estimate import takes
from .state import CsireScenario


@when(r"the participant calls each operation")
@takes(15, shared="first poll")
def participant_calls(context: ScenarioContext) -> None:
    reasons = provoke(context.tester, "participant")
    calls = [call for name, call in hub_of(context.tester).first.items() if name in ACTIONS]
    for reason in reasons[:1]:
        if not calls:
            raise reason
        context.note(f"Not every operation was seen: {reason.reason}")
    context.record(*(item for call in calls for item in call.evidence))


@when(r"the tester's hub waits to be polled")
@takes(15, shared="first poll")
def awaits_poll(context: ScenarioContext) -> None:
    context.tester.consent.require("harmless", unusual=True)
    polling.await_first(context.tester, PEEK)


@then(r'the participant polls by itself, with an HTTP "(?P<method>\w+)"')
def polls(context: ScenarioContext, state: CsireScenario, method: str) -> None:
    tester = context.tester
    try:
        poll = polling.first_poll(tester)
    except NotTested:
        if not (settings(tester).poll_window and tester.consent.permits("business_documents")):
            raise
        context.record(*sender.baseline(tester).evidence, prefix="control ")
        if PEEK not in hub_of(tester).first:
            observed = f"none within {settings(tester).poll_window:g} s, though it can send"
            raise Violation("a PeekMessage", observed) from None
        poll = hub_of(tester).first[PEEK]
    context.record(*poll.evidence)
    expect(poll.request.method == method, method, poll.request.method)
    state.arrivals = [poll]
    context.examine(poll.received)


@then(r"that poll is a user message, unless One-Way/Pull has been introduced")
def two_way(context: ScenarioContext, state: CsireScenario) -> None:
    fits = state.arrivals[0].received.user_message or settings(context.tester).pull
    expect(fits, "PeekMessage as Two-Way/Sync", "a pull request")


@then(r'its mpc is "(?P<default>[^"]+)", or some of these, joined by "(?P<separator>.)":')
def mpc_names(state: CsireScenario, default: str, separator: str, datatable: Table) -> None:
    mpc = getattr(state.arrivals[0].unit, "mpc", None) or default
    fits = mpc == default or set(mpc.split(separator)) <= set(cells(datatable))
    expect(fits, "queues of table 7", mpc)


@when(rf"the tester's hub holds {NUMBER} messages for the participant")
@takes(15)
def holds(context: ScenarioContext, state: CsireScenario, number: str) -> None:
    fetch = state.fetch = polling.fetch(context.tester, number_of(number))
    state.offers = [offer for offer in fetch.offers if offer.peeks]
    context.record(*state.offers[0].evidence)
    record_times(context, fetch.arrivals)
    _require_going_on(context, fetch.offers)


def _require_going_on(context: ScenarioContext, offers: list[QueuedMessage]) -> None:
    """A participant that takes one message and then falls silent has shown too little."""
    if any(done.dequeues and not following.peeks for done, following in pairwise(offers)):
        raise polling.silence(context.tester, "The participant did not fetch the next message")


def deliveries(context: ScenarioContext, offer: QueuedMessage) -> list[Delivery]:
    driver = context.tester.driver
    patience = context.tester.target.timeouts.delivery
    found = driver.poll(lambda: driver.delivered(offer.reference, offer.marker), bool, patience)
    context.record(driver.last_call)
    return found


@then(r"the participant confirms each with DequeueMessage")
def confirms(context: ScenarioContext, state: CsireScenario) -> None:
    for offer in (offer for offer in state.offers if not offer.dequeues):
        pmode = offer.peeks[0].pmode
        could_read: object = pmode and not (pmode.sign or pmode.encrypt)
        could_read = could_read or offer is not state.offers[0]
        with suppress(Unsupported):
            could_read = could_read or offer.failed or deliveries(context, offer)
        if not could_read:
            raise NotTested(
                "The participant did not dequeue a message, and may have been unable to read it",
                "Check that it trusts the tester's signing certificate, and has the key of"
                " encryption_certificate.",
            )
        if len(offer.peeks) < 2:
            what = "The participant neither dequeued nor polled again"
            raise polling.silence(context.tester, what)
        raise Violation("DequeueMessage", f"it peeked {len(offer.peeks)} time(s) and left it there")
    context.note(f"It peeked and dequeued {len(state.offers)} messages.")


@then(r"each reaches the participant's application")
def processed(context: ScenarioContext, state: CsireScenario) -> None:
    count = sum(bool(deliveries(context, offer)) for offer in state.offers)
    if not count:
        remedy = "Check the driver, or raise delivery under [timeouts]."
        raise NotTested("The driver saw none of the messages delivered", remedy)
    expect(count == len(state.offers), "that each is delivered", f"{count} of {len(state.offers)}")


@then(r"the application gets each once, with its text unchanged")
def unchanged(context: ScenarioContext, state: CsireScenario) -> None:
    tester = context.tester
    if not all(deliveries(context, offer) for offer in state.offers):
        raise NotExercised("Not every message was delivered", "See the rule that demands it.")
    tester.waits.rest(tester.target.timeouts.quiet)
    for offer in state.offers:
        found = deliveries(context, offer)
        expect(len(found) == 1, "one delivery", f"{len(found)} deliveries")
        for content in (p.content for p in found[0].payloads[:1]):
            _expect_text(f"{POLISH} {offer.marker}", content)


def _expect_text(text: str, content: bytes) -> None:
    if not content.lstrip(b"\xef\xbb\xbf \r\n\t").startswith(b"<"):
        raise NotExercised("The application gets its messages in another form than XML", "")
    try:
        found = "".join(xml.parse(content).itertext())
    except MessageError as error:
        raise Violation("well-formed XML", str(error)) from error
    expect(text in found, f'the text "{text}"', f'the message ends in "{found.strip()[-60:]}"')


@then(r"each DequeueMessage names the DocumentReferenceNumber that was returned")
def right_number(state: CsireScenario) -> None:
    pairs = [(offer, arrival) for offer in state.offers for arrival in offer.dequeues]
    if not pairs or any(arrival.element is None for _, arrival in pairs):
        raise NotTested("No readable DequeueMessage came", "See the rules that demand one.")
    for offer, arrival in pairs:
        expect(arrival.reference == offer.reference, offer.reference, arrival.reference or "none")


@then(r"the participant can read them, encrypted to its certificate as they are")
def can_decrypt(context: ScenarioContext, state: CsireScenario) -> None:
    tester, first = context.tester, state.offers[0]
    if not (first.peeks[0].pmode or settings(tester).pmodes_for(PEEK)[0]).encrypt:
        raise NotApplicable("Its P-Mode of PeekMessage does not encrypt.")
    if not first.dequeues:
        in_clear = replace(polling.new_offer(tester), variations=("it is not encrypted",))
        control = polling.hold(tester, [in_clear])[0]
        context.record(*control.evidence, prefix="control ")
        if not control.dequeues:
            raise NotTested("It dequeues no message, encrypted or not", "Mend that first.")
        raise Violation("DequeueMessage", "it dequeues only a message that is not encrypted")
    context.note("It dequeued an encrypted message.")


@then(r"the next PeekMessage follows a DequeueMessage within (?P<limit>\d+) seconds")
def peeks_at_once(context: ScenarioContext, state: CsireScenario, limit: str) -> None:
    pauses = state.fetch.pauses(context.tester)
    if not pauses:
        raise NotTested("No poll followed a DequeueMessage", "See the rules that demand both.")
    # A busy machine only ever adds to a gap, so the shortest tells.
    late = timing.is_late(context.tester, min(pauses), int(limit))
    expect(not late, f"a poll within {limit} s", f"it waited {seconds(pauses)}")
    context.note(f"It waited {seconds(pauses)}.")


def record_times(context: ScenarioContext, calls: list[InboundRequest]) -> None:
    context.record(*timing.timeline(context.tester, (call.event() for call in calls)))


def seconds(gaps: list[float]) -> str:
    return listed(f"{gap:.1f} s" for gap in gaps)


@when(
    rf"the tester's hub answers every poll"
    rf" (?:as empty|with (?P<answer>(?:EBMS:0006 with )?HTTP \d+|{DROPPED}|{NO_CONTAINER}))"
)
@takes(60, long=True)
def answers_empty(context: ScenarioContext, state: CsireScenario, answer: str | None) -> None:
    count = 2 if answer else polling.SAMPLES + 1
    state.arrivals = polling.empty_polls(context.tester, answer, count)
    if not state.arrivals:
        raise polling.silence(context.tester, "The participant did not poll")
    record_times(context, state.arrivals)
    context.record(*state.arrivals[0].evidence)


@then(r"the polls are (?P<least>\d+) to (?P<most>\d+) seconds apart")
def rhythm(context: ScenarioContext, state: CsireScenario, least: str, most: str) -> None:
    gaps = timing.gaps(context.tester, state.arrivals)
    if len(gaps) < polling.SAMPLES:
        raise polling.silence(context.tester, "The participant did not poll again")
    longest = settings(context.tester).longest_poll or int(most)
    late = timing.is_late(context.tester, min(gaps), longest)
    fits = statistics.median(gaps) >= int(least) and not late
    expect(fits, f"{least} to {longest:g} s between polls", seconds(gaps))
    context.note(f"They were {seconds(gaps)} apart.")


@then(r"the participant polls again")
def polls_again(context: ScenarioContext, state: CsireScenario) -> None:
    tester = context.tester
    if len(state.arrivals) < 2:
        retries.resume(tester)  # later scenarios need its polls
        if not settings(tester).poll_window:
            raise polling.silence(tester, "The participant did not poll again")
        sender.require_still_sending(context)
        raise Violation("a further poll", f"none within {settings(tester).poll_window:g} s")
    context.note(f"It polled again after {seconds(timing.gaps(tester, state.arrivals))}.")


@when(rf"the tester's hub holds the messages {VALUES} for the participant")
@takes(15)
def holds_process(context: ScenarioContext, state: CsireScenario, values: str) -> None:
    tester, own = context.tester, settings(context.tester)
    offers: list[QueuedMessage] = []
    to, answers = tester.target.product.party_id, of_document(context.submission).document.id
    for step in quoted(values):
        offer = polling.new_offer(tester)
        document = documents.result(own.hub_id, to, step, answers, offer.marker)
        if offers:
            entry = f"<m:Entry>{offer.marker}</m:Entry>"
            document = documents.message(step, "Notification", own.hub_id, to, entry, answers)
        queue = documents.queue_of(step.rsplit(".", 2)[0]) or offer.queue
        offers.append(replace(offer, document=document, queue=queue))
    state.offers = [offer for offer in polling.hold(tester, offers) if offer.peeks]
    context.record(*(item for offer in state.offers for item in offer.evidence))
    _require_going_on(context, offers)
