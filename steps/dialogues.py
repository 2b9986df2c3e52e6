"""The path switch, Pull, and meeting a new partner."""

from as4cert.tester import dialogues
from as4cert.tester.context import ScenarioContext
from as4cert.tester.dialogues import Dialogue
from as4cert.tester.outcomes import NotApplicable, NotExercised, Violation, expect
from as4cert.wss.receipts import receipt_faults

from .words import listed, then, when


def _show(context: ScenarioContext, dialogue: Dialogue) -> Dialogue:
    context.record(*dialogue.evidence)
    context.examine(*dialogue.messages)
    return dialogue


@when(r"the tester sends it(?P<twice> twice)?, and the product calls back with a new message")
def calls_back(context: ScenarioContext, twice: str | None) -> None:
    tester, stimulus, messages = context.tester, context.stimulus, []
    for turn in range(2 if twice else 1):
        key = ("in return", stimulus, turn)
        dialogue = tester.once(key, lambda: dialogues.message_in_return(tester, stimulus))
        messages += _show(context, dialogue).messages
        if twice and not context.subject.is_encrypted:
            raise NotExercised("The product's message has nothing encrypted", "")
    context.examine(*messages)


@when(r"the product is set up for a new partner, and what it sends before the first file is kept")
def introduction(context: ScenarioContext) -> None:
    _show(
        context, context.tester.once("introduction", lambda: dialogues.introduction(context.tester))
    )


@then(r"at least one message came")
def at_least_one(context: ScenarioContext) -> None:
    expect(context.messages, "a message before the first file", "none")


@then(r"the product pulls a waiting message when told to, and acknowledges it")
def product_pulls(context: ScenarioContext) -> None:
    dialogue = _show(context, dialogues.product_pulls(context.tester))
    if dialogue.declined:
        raise Violation("support for Pull", dialogue.declined)
    receipts = [message.receipt for message in dialogue.messages if message.receipt]
    answers = listed((message.summary() for message in dialogue.messages[1:]), "no answer")
    expect(receipts, "a receipt for the pulled message", answers)
    context.note(listed(receipt_faults(receipts[0], dialogue.sent), "It was acknowledged."))


def _pull(context: ScenarioContext) -> Dialogue:
    return _show(
        context, context.tester.once("pull", lambda: dialogues.tester_pulls(context.tester))
    )


@then(r"the product holds a submitted message until the tester pulls it")
def tester_pulls(context: ScenarioContext) -> None:
    declined = _pull(context).declined
    expect(not declined, "support for Pull", declined or "")


@when(r"the product supports Pull, and the tester pulls a message from it")
def pulled_message(context: ScenarioContext) -> None:
    if declined := _pull(context).declined:
        raise NotApplicable(f"The product has no Pull: {declined}.")
