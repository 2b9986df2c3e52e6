"""The tester's hub gives a participant a bad reply, or fails its DequeueMessage."""

from dataclasses import replace

from as4cert.markets.csire.profile.operations import PEEK
from as4cert.markets.csire.tester import polling
from as4cert.markets.csire.tester.hub_simulator import QueuedMessage
from as4cert.markets.csire.tester.parties import settings
from as4cert.pki.faults import GOOD
from as4cert.tester.answers import DROPPED
from as4cert.tester.context import ScenarioContext
from as4cert.tester.drivers.protocol import Unsupported
from as4cert.tester.outcomes import NotApplicable, NotExercised, NotTested, expect
from as4cert.tester.outgoing import SIGNED_WITH
from as4cert.tester.tester import Tester

from ...words import given, then, when
from .estimate import takes
from .fetching import deliveries
from .state import CsireScenario


def _held(tester: Tester, words: str, like: QueuedMessage | None = None) -> QueuedMessage:
    def observe() -> QueuedMessage:
        if words.startswith(SIGNED_WITH):
            offer = polling.new_offer(tester, words.removeprefix(SIGNED_WITH))
        else:
            offer = replace(polling.new_offer(tester), variations=(words,))
        return polling.hold(tester, [offer], like=like)[0]

    return tester.once(("reply", words), observe)


def _control(tester: Tester, words: str) -> QueuedMessage:
    """A bad certificate is also an unknown one, so its control is a new, good certificate."""
    if words.startswith(SIGNED_WITH):
        return _held(tester, SIGNED_WITH + GOOD)
    return polling.fetch(tester).offers[0]


@given(r"there is time for long waits")
def has_time(context: ScenarioContext) -> None:
    context.tester.waits.require_time()


@when(r"the tester's hub holds a message, and in its reply (?P<variation>.+)")
@takes(30)
def holds_bad_reply(context: ScenarioContext, state: CsireScenario, variation: str) -> None:
    tester = context.tester
    if not (polling.first_poll(tester).pmode or settings(tester).pmodes_for(PEEK)[0]).sign:
        raise NotApplicable("Its P-Mode of PeekMessage does not sign.")
    control = _control(tester, variation)
    context.record(*control.evidence, prefix="control ")
    if not control.dequeues:
        remedy = "Make it trust the test CA, and not one certificate."
        raise NotTested("It does not take the same reply without that fault either", remedy)
    state.offers = [_held(tester, variation, control), control]
    context.record(*state.offers[0].evidence)


@then(r"the participant does not take that message")
def refuses(context: ScenarioContext, state: CsireScenario) -> None:
    offer, control = state.offers
    driver = context.tester.driver
    try:
        # It may clear its queue of a message that it rejects, or leave there one that it takes.
        if offer.dequeues:
            taken = deliveries(context, offer)
        else:
            taken = [] if driver.asks_a_person else driver.delivered(offer.reference, offer.marker)
    except Unsupported as error:
        if offer.dequeues:
            reason = "It dequeued the message, which may or may not mean that it accepted it"
            raise NotTested(reason, error.remedy) from error
        taken = []
    expect(not taken, "that the message is refused", "it was delivered")
    if offer.dequeues and not deliveries(context, control):
        raise NotTested("The driver sees no delivery of a sound message either", "Check it.")


@when(
    r"the tester's hub holds a message, and answers its first DequeueMessage"
    rf" with (?P<answer>HTTP \d+|{DROPPED})"
)
@takes(30, long=True)
def fails_dequeue(context: ScenarioContext, state: CsireScenario, answer: str) -> None:
    tester = context.tester
    tester.waits.require_time()
    state.offers = polling.hold(tester, [replace(polling.new_offer(tester), failure=answer)])
    context.record(*state.offers[0].evidence)
    if not state.offers[0].failed:
        raise NotExercised("The participant did not dequeue", "See the rule that demands it.")
