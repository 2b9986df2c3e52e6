"""The path switch, Pull, and meeting a new partner."""

from as4cert.tester import dialogues
from as4cert.tester.dialogues import Dialogue
from as4cert.tester.outcomes import NoOccasion, NotApplicable, Violation, expect
from as4cert.tester.scene import Scene
from as4cert.wss.receipts import receipt_faults

from .words import listed, then, when


def _show(scene: Scene, dialogue: Dialogue) -> Dialogue:
    scene.record(*dialogue.evidence)
    scene.examine(*dialogue.messages)
    return dialogue


@when(r"the tester sends it(?P<twice> twice)?, and the product calls back with a new message")
def calls_back(scene: Scene, twice: str | None) -> None:
    tester, stimulus, messages = scene.tester, scene.stimulus, []
    for turn in range(2 if twice else 1):
        key = ("in return", stimulus, turn)
        dialogue = tester.once(key, lambda: dialogues.message_in_return(tester, stimulus))
        messages += _show(scene, dialogue).messages
        if twice and not scene.subject.is_encrypted:
            raise NoOccasion("The product's message has nothing encrypted", "")
    scene.examine(*messages)


@when(r"the product is set up for a new partner, and what it sends before the first file is kept")
def introduction(scene: Scene) -> None:
    _show(scene, scene.tester.once("introduction", lambda: dialogues.introduction(scene.tester)))


@then(r"at least one message came")
def at_least_one(scene: Scene) -> None:
    expect(scene.messages, "a message before the first file", "none")


@then(r"the product pulls a waiting message when told to, and acknowledges it")
def product_pulls(scene: Scene) -> None:
    dialogue = _show(scene, dialogues.product_pulls(scene.tester))
    if dialogue.declined:
        raise Violation("support for Pull", dialogue.declined)
    receipts = [message.receipt for message in dialogue.messages if message.receipt]
    answers = listed((message.summary() for message in dialogue.messages[1:]), "no answer")
    expect(receipts, "a receipt for the pulled message", answers)
    scene.note(listed(receipt_faults(receipts[0], dialogue.sent), "It was acknowledged."))


def _pull(scene: Scene) -> Dialogue:
    return _show(scene, scene.tester.once("pull", lambda: dialogues.tester_pulls(scene.tester)))


@then(r"the product holds a submitted message until the tester pulls it")
def tester_pulls(scene: Scene) -> None:
    declined = _pull(scene).declined
    expect(not declined, "support for Pull", declined or "")


@when(r"the product supports Pull, and the tester pulls a message from it")
def pulled_message(scene: Scene) -> None:
    if declined := _pull(scene).declined:
        raise NotApplicable(f"The product has no Pull: {declined}.")
