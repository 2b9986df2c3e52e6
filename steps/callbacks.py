"""Exchanges of several messages: a call in return, and Pull."""

from as4cert.tester import callback, pull
from as4cert.tester.context import MessageSequence, ScenarioContext
from as4cert.tester.outcomes import NotApplicable, NotExercised, expect
from as4cert.wss.receipts import receipt_faults

from .words import listed, then, when


def show(context: ScenarioContext, sequence: MessageSequence) -> MessageSequence:
    context.record(*sequence.evidence)
    context.examine(*sequence.messages)
    return sequence


@when(r"the tester sends it(?P<twice> twice)?, and the product calls back with a new message")
def calls_back(context: ScenarioContext, twice: str | None) -> None:
    tester, stimulus, messages = context.tester, context.stimulus, []
    for turn in range(2 if twice else 1):
        messages += show(context, callback.message_in_return(tester, stimulus, turn)).messages
        if twice and not context.subject.is_encrypted:
            raise NotExercised("The product's message has nothing encrypted", "")
    context.examine(*messages)


@when(r"a message waits for the (?P<puller>product|tester), which is to pull it")
def pulls(context: ScenarioContext, puller: str) -> None:
    context.sequence = show(context, pull.pulled_by(context.tester, puller))


@when(r"the product supports Pull")
def has_pull(context: ScenarioContext) -> None:
    if declined := context.sequence.declined:
        raise NotApplicable(f"The product has no Pull: {declined}.")


@then(r"the message is pulled(?P<acknowledged>, and gets a receipt)?")
def pulled(context: ScenarioContext, acknowledged: str | None) -> None:
    sequence = context.sequence
    expect(not sequence.declined, "support for Pull", sequence.declined or "")
    if acknowledged:
        receipts = [message.receipt for message in sequence.messages if message.receipt]
        answers = listed((message.summary() for message in sequence.messages[1:]), "no answer")
        expect(receipts, "a receipt for the pulled message", answers)
        context.note(listed(receipt_faults(receipts[0], sequence.sent), "It got a receipt."))
