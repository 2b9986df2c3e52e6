"""A participant calls the tester's hub: what it sends, and how it polls and fetches."""

import statistics
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise

from as4cert.ebms.header import PullRequest
from as4cert.pki.faults import GOOD
from as4cert.profiles.markets.csire import documents
from as4cert.profiles.markets.csire.operations import ACTIONS, DEQUEUE, PEEK, SEND, texts
from as4cert.tester.drivers.protocol import Unsupported
from as4cert.tester.markets.csire import pace, polling, sending
from as4cert.tester.markets.csire.papers import settings
from as4cert.tester.markets.csire.standin import hub_of
from as4cert.tester.markets.csire.visits import Offer, Visit
from as4cert.tester.outcomes import NoOccasion, NotApplicable, NotTested, Violation, expect
from as4cert.tester.scene import Scene
from as4cert.tester.tester import Tester

from ...words import VALUES, Table, cells, listed, quoted, then, when
from .state import State


def _dequeue(tester: Tester) -> Visit:
    for visit in polling.fetch(tester).offers[0].dequeues:
        return visit
    raise NotTested("The participant did not dequeue a message", "See the rule that demands it.")


_SAMPLES: dict[str, Callable[[Tester], Visit]] = {
    SEND: lambda tester: sending.baseline(tester).visits[0],
    PEEK: polling.first_poll,
    DEQUEUE: _dequeue,
}


@when(r"the participant calls (?P<what>each operation|SendMessage|PeekMessage|DequeueMessage)")
def participant_calls(scene: Scene, state: State, what: str) -> None:
    if scene.capture:
        user = scene.capture.user_message
        if (
            user is None
            or user.action.endswith(".reply")
            or ACTIONS.get(what, user.action) != user.action
        ):
            raise NoOccasion(f"The captured message is no call of {what}", "")
        return scene.examine(scene.capture)
    unseen = []
    for operation in [what] if what in _SAMPLES else _SAMPLES:
        try:
            state.visits.append(_SAMPLES[operation](scene.tester))
        except NotTested as reason:  # the rules on that operation alone stay not-tested
            unseen.append(reason)
            scene.note(f"{operation} was not seen.")
    if not state.visits:
        raise unseen[-1] if len(unseen) == 1 else unseen[1]
    if what == SEND:
        state.order = sending.baseline(scene.tester)
    scene.record(*(item for visit in state.visits for item in visit.evidence))
    state.pmodes = {v.received: v.pmode for v in state.visits if v.received.user_message}
    if not state.pmodes:
        raise NotApplicable("The participant pulls, and so sends no PeekMessageRequest.")
    return scene.examine(*state.pmodes)


@then(r'the participant polls by itself, with an HTTP "(?P<method>\w+)"')
def polls(scene: Scene, state: State, method: str) -> None:
    tester = scene.tester
    try:
        poll = polling.first_poll(tester)
    except NotTested:
        if not (settings(tester).poll_window and tester.conduct.permits("business_documents")):
            raise
        scene.record(*sending.baseline(tester).evidence, prefix="control ")
        if PEEK not in hub_of(tester).first:
            observed = f"none within {settings(tester).poll_window:g} s, though it can send"
            raise Violation("a PeekMessage", observed) from None
        poll = hub_of(tester).first[PEEK]
    scene.record(*poll.evidence)
    expect(poll.request.method == method, method, poll.request.method)
    state.visits = [poll]


@then(r"that poll is a user message, unless One-Way/Pull has been introduced")
def two_way(scene: Scene, state: State) -> None:
    fits = state.visits[0].received.user_message or settings(scene.tester).pull
    expect(fits, "PeekMessage as Two-Way/Sync", "a pull request")


@then(r"that poll is a pull request")
def pulled(state: State) -> None:
    expect(isinstance(state.visits[0].unit, PullRequest), "a pull request", "a user message")


@then(r"that poll names its queues in mpc or in the payload, and not in both")
def one_mechanism(state: State) -> None:
    poll = state.visits[0]
    both = poll.mpc_queues and texts(poll.element, "MessageDomains/MessageDomain")
    expect(not both, "one way to name the queues", "it uses both")


@then(r'its mpc is "(?P<default>[^"]+)", or some of these, joined by ";":')
def mpc_names(state: State, default: str, datatable: Table) -> None:
    mpc = getattr(state.visits[0].unit, "mpc", None) or default
    expect(mpc == default or set(mpc.split(";")) <= set(cells(datatable)), "queues of table 7", mpc)


@when(r"the tester's hub holds three messages for the participant")
def holds(scene: Scene, state: State) -> None:
    fetch = polling.fetch(scene.tester)
    state.offers = [offer for offer in fetch.offers if offer.peeks]
    scene.record(*state.offers[0].evidence)
    scene.record(*pace.timeline(scene.tester, (visit.event() for visit in fetch.visits)))
    _require_going_on(scene, fetch.offers)


def _require_going_on(scene: Scene, offers: list[Offer]) -> None:
    """A participant that takes one message and then falls silent has shown too little."""
    if any(done.dequeues and not following.peeks for done, following in pairwise(offers)):
        raise polling.silence(scene.tester, "The participant did not fetch the next message")


def _is_delivered(scene: Scene, offer: Offer) -> bool:
    driver = scene.tester.driver
    found = driver.poll(
        lambda: driver.delivered(offer.reference, offer.marker),
        bool,
        scene.tester.target.timeouts.delivery,
    )
    scene.record(driver.last_call)
    return bool(found)


@then(r"the participant confirms each with DequeueMessage")
def confirms(scene: Scene, state: State) -> None:
    for offer in (offer for offer in state.offers if not offer.dequeues):
        pmode = offer.peeks[0].pmode
        could_read = offer is not state.offers[0] or (pmode and not (pmode.sign or pmode.encrypt))
        with suppress(Unsupported):
            could_read = could_read or _is_delivered(scene, offer)
        if not could_read:
            raise NotTested(
                "The participant did not dequeue a message, and may have been unable to read it",
                "Check that it trusts the tester's signing certificate, and has the key of"
                " encryption_certificate.",
            )
        if len(offer.peeks) < 2:
            raise polling.silence(scene.tester, "The participant neither dequeued nor polled again")
        raise Violation("DequeueMessage", f"it peeked {len(offer.peeks)} time(s) and left it there")
    scene.note(f"It peeked and dequeued {len(state.offers)} messages.")


@then(r"each reaches the participant's application")
def processed(scene: Scene, state: State) -> None:
    count = sum(_is_delivered(scene, offer) for offer in state.offers)
    if not count:
        remedy = "Check the driver, or raise delivery under [timeouts]."
        raise NotTested("The driver saw none of the messages delivered", remedy)
    expect(count == len(state.offers), "that each is delivered", f"{count} of {len(state.offers)}")


@then(r"each DequeueMessage names the DocumentReferenceNumber that was returned")
def right_number(state: State) -> None:
    pairs = [(offer, visit) for offer in state.offers for visit in offer.dequeues]
    if not pairs or any(visit.element is None for _, visit in pairs):
        raise NotTested("No readable DequeueMessage came", "See the rules that demand one.")
    for offer, visit in pairs:
        expect(visit.reference == offer.reference, offer.reference, visit.reference or "none")


@then(r"the participant can read them, encrypted to its certificate as they are")
def can_decrypt(scene: Scene, state: State) -> None:
    tester, first = scene.tester, state.offers[0]
    if not (first.peeks[0].pmode or settings(tester).pmodes_for(PEEK)[0]).encrypt:
        raise NotApplicable("Its P-Mode of PeekMessage does not encrypt.")
    if not first.dequeues:
        control = polling.hold(tester, [replace(polling.new_offer(tester), in_clear=True)])[0]
        scene.record(*control.evidence, prefix="control ")
        if not control.dequeues:
            raise NotTested("It dequeues no message, encrypted or not", "Mend that first.")
        raise Violation("DequeueMessage", "it dequeues only a message that is not encrypted")
    scene.note("It dequeued an encrypted message.")


@then(r"the participant does not take a reply whose signing certificate (?P<fault>.+)")
def refuses_signer(scene: Scene, state: State, fault: str) -> None:
    tester = scene.tester
    if not (polling.first_poll(tester).pmode or settings(tester).pmodes_for(PEEK)[0]).sign:
        raise NotApplicable("Its P-Mode of PeekMessage does not sign.")

    def held(which: str) -> Offer:
        return tester.once(
            ("signer", which), lambda: polling.hold(tester, [polling.new_offer(tester, which)])[0]
        )

    offer = held(fault)
    scene.record(*offer.evidence)
    if offer.dequeues:
        # A product may clear its queue of a message that it has rejected.
        try:
            taken = _is_delivered(scene, offer)
        except Unsupported as error:
            reason = "It dequeued the message, which may or may not mean that it accepted it"
            raise NotTested(reason, error.remedy) from error
        expect(not taken, "that the message is refused", "it was dequeued and delivered")
    control = held(GOOD)
    scene.record(*control.evidence, prefix="control ")
    if not control.dequeues or (offer.dequeues and not _is_delivered(scene, control)):
        remedy = "Make it trust the test CA, and not one certificate."
        raise NotTested("It does not take a reply with a new and good certificate either", remedy)


@then(r"the next PeekMessage follows a DequeueMessage within (?P<limit>\d+) seconds")
def peeks_at_once(scene: Scene, limit: str) -> None:
    pauses = polling.fetch(scene.tester).pauses(scene.tester)
    if not pauses:
        raise NotTested("No poll followed a DequeueMessage", "See the rules that demand both.")
    # A busy machine only ever adds to a gap, so the shortest tells.
    late = pace.is_late(scene.tester, min(pauses), int(limit))
    expect(not late, f"a poll within {limit} s", f"it waited {seconds(pauses)}")
    scene.note(f"It waited {seconds(pauses)}.")


def seconds(gaps: list[float]) -> str:
    return listed(f"{gap:.1f} s" for gap in gaps)


@when(r"the tester's hub answers every poll (?:as empty|with (?P<answer>.+))")
def answers_empty(scene: Scene, state: State, answer: str | None) -> None:
    state.visits = polling.empty_polls(scene.tester, answer, 2 if answer else polling.SAMPLES + 1)
    if not state.visits:
        raise polling.silence(scene.tester, "The participant did not poll")
    scene.record(*pace.timeline(scene.tester, (visit.event() for visit in state.visits)))
    scene.record(*state.visits[0].evidence)


@then(r"the polls are (?P<least>\d+) to (?P<most>\d+) seconds apart")
def rhythm(scene: Scene, state: State, least: str, most: str) -> None:
    gaps = polling.gaps(scene.tester, state.visits)
    if len(gaps) < polling.SAMPLES:
        raise polling.silence(scene.tester, "The participant did not poll again")
    longest = settings(scene.tester).longest_poll or int(most)
    fits = statistics.median(gaps) >= int(least) and not pace.is_late(
        scene.tester, min(gaps), longest
    )
    expect(fits, f"{least} to {longest:g} s between polls", seconds(gaps))
    scene.note(f"They were {seconds(gaps)} apart.")


@then(r"the participant polls again")
def polls_again(scene: Scene, state: State) -> None:
    tester = scene.tester
    if len(state.visits) < 2:
        if not settings(tester).poll_window:
            raise polling.silence(tester, "The participant did not poll again")
        scene.record(*sending.send(tester).evidence, prefix="control ")
        raise Violation("a further poll", f"none within {settings(tester).poll_window:g} s")
    scene.note(f"It polled again after {seconds(polling.gaps(tester, state.visits))}.")


@when(rf"the tester's hub holds the messages {VALUES} for the participant")
def holds_process(scene: Scene, state: State, values: str) -> None:
    tester, own = scene.tester, settings(scene.tester)
    offers: list[Offer] = []
    to, answers = tester.target.product.party_id, state.order.document.id
    for step in quoted(values):
        offer = polling.new_offer(tester)
        document = documents.result(own.hub_id, to, step, answers, offer.marker)
        if offers:
            entry = f"<m:Entry>{offer.marker}</m:Entry>"
            document = documents.message(step, "Notification", own.hub_id, to, entry, answers)
        queue = documents.queue_of(step.rsplit(".", 2)[0]) or offer.queue
        offers.append(replace(offer, document=document, queue=queue))
    state.offers = [offer for offer in polling.hold(tester, offers) if offer.peeks]
    scene.record(*(item for offer in state.offers for item in offer.evidence))
    _require_going_on(scene, offers)
