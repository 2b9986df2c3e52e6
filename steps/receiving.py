"""The tester sends, and the product acknowledges or refuses."""

from as4cert.ebms.header import ErrorSignal
from as4cert.tester import receiver
from as4cert.tester.outcomes import NoOccasion, NotTested, Violation, expect
from as4cert.tester.scene import Scene
from as4cert.tester.stimulus import Stimulus
from as4cert.transport.errors import Unreachable
from as4cert.transport.sockets import can_route, resolve
from as4cert.wss.receipts import receipt_faults

from .words import VALUES, listed, quoted, then, when


def _send(scene: Scene, *, fresh: bool = False) -> None:
    scene.exchanges.append(receiver.send(scene.tester, scene.stimulus, fresh=fresh))
    scene.record(*scene.exchange.evidence)


@when(r"the tester sends it(?P<fresh> for the first time)?")
def send(scene: Scene, fresh: str | None) -> None:
    _send(scene, fresh=bool(fresh))


@when(r"the tester sends it and gets (?P<count>a receipt|receipts for two such messages)")
def send_for_receipt(scene: Scene, count: str) -> None:
    if scene.capture:
        if not scene.capture.receipt:
            raise NoOccasion("The captured message is no receipt", "")
        return scene.examine(scene.capture)
    for fresh in (False, True) if "two" in count else (False,):
        _send(scene, fresh=fresh)
        if not scene.exchange.received.receipt:
            receiver.require_acknowledged(scene)
    return scene.examine(*(exchange.received for exchange in scene.exchanges))


@when(r"the tester sends it and gets (?P<answer>an ebMS error(?: or a SOAP Fault)?|no receipt)")
def send_for_error(scene: Scene, answer: str) -> None:
    received = scene.capture
    if received is None:
        receiver.require_control(scene, scene.stimulus.without_fault())
        _send(scene)
        received = scene.exchange.received
    got = received.errors or ("Fault" in answer and received.has_fault)
    if not (got or (answer == "no receipt" and not received.receipt)):
        raise NoOccasion(
            f"No faulty message was answered with {answer}",
            "See the rules that demand a refusal, and an ebMS error.",
        )
    scene.examine(received)


@when(r"the tester sends (?P<what>the same bytes|it, secured anew,|it without the fault) again")
def send_again(scene: Scene, what: str) -> None:
    first, client = scene.exchanges[0], scene.tester.client
    if what == "it without the fault":
        outgoing = client.prepare(scene.stimulus.without_fault())
        outgoing.draft.change(message_id=first.sent.message_id)
        scene.stimulus = scene.stimulus.without_fault()
        scene.exchanges.append(client.transmit(outgoing))
    else:
        same = first.sent if what == "the same bytes" else None
        scene.exchanges.append(client.transmit(first.outgoing, same))
    scene.record(*scene.exchange.evidence, prefix="second ")


@when(r"the tester sends it without the last change")
def send_unchanged(scene: Scene) -> None:
    scene.stimulus = Stimulus(scene.stimulus.kind, scene.stimulus.variations[:-1])
    _send(scene, fresh=True)


@when(r"the tester sends the same payload under a new MessageId")
def send_same_payload(scene: Scene) -> None:
    first, client = scene.exchanges[0].outgoing, scene.tester.client
    outgoing = client.prepare(scene.stimulus)
    outgoing.draft.payloads, outgoing.marker = first.draft.payloads, first.marker
    scene.exchanges.append(client.transmit(outgoing))
    scene.record(*scene.exchange.evidence, prefix="second ")
    receiver.require_acknowledged(scene)


@when(r"the tester sends it over IPv(?P<family>[46])")
def send_over(scene: Scene, family: str) -> None:
    endpoint = scene.tester.endpoint
    receiver.require_baseline(scene.tester)
    if scene.tester.target.proxy:
        raise NotTested("Through a proxy the IP version cannot be chosen", "Run it without one.")
    if not can_route(4 if family == "4" else 6, *endpoint.address):
        raise NotTested(f"This machine has no IPv{family} route", "Run it from one that has.")
    try:
        resolve(*endpoint.address, 4 if family == "4" else 6)
    except Unreachable as error:
        raise Violation(f"an IPv{family} address", str(error)) from error
    scene.stimulus = scene.stimulus.but(f"it is sent over IPv{family}")
    _send(scene)


@then(r"the product acknowledges it")
def acknowledged(scene: Scene) -> None:
    receiver.judge_acknowledged(scene)


@then(r"the product refuses it(?P<with_error> with an ebMS error on the response)?")
def refused(scene: Scene, with_error: str | None) -> None:
    receiver.judge_refused(scene, with_error=bool(with_error))


@then(r"that message is (?P<fate>acknowledged|not acknowledged)")
def repeated(scene: Scene, fate: str) -> None:
    exchange = scene.exchange
    if not exchange.acknowledged and not exchange.received.errors:
        raise NotTested(f"That message got {exchange}", "See the product's log.")
    expect(exchange.acknowledged == (fate == "acknowledged"), f"it to be {fate}", str(exchange))


@then(r"a successful HTTP response holds the receipt")
def receipt_on_response(scene: Scene) -> None:
    exchange = scene.exchange
    if 200 <= (exchange.status or 0) < 300 and not exchange.received.errors:
        expect(exchange.received.receipt, "a receipt on the HTTP response", str(exchange))
    receiver.require_acknowledged(scene)


@then(rf"the error code is {VALUES}")
def error_code(scene: Scene, values: str) -> None:
    errors = scene.subject.errors
    found = {error.error_code for error in errors}
    expect(found.intersection(quoted(values)), f"the code {values}", listed(errors))
    scene.note(f"It answered {listed(sorted(found))}.")


@then(r"it names no message but the one that was sent")
def names_the_message(scene: Scene) -> None:
    sent, received = scene.exchange.sent.message_id, scene.subject
    named = [unit.ref_to_message_id for unit in received.message.units(ErrorSignal)]
    named += [error.ref_to_message_in_error for error in received.errors]
    expect(set(named) <= {sent, None}, f"references to {sent} only", listed(filter(None, named)))


@then(r"its RefToMessageId is the MessageId that was sent")
def refers_to_message(scene: Scene) -> None:
    receipt, sent = scene.subject.receipt, scene.exchange.sent.message_id
    found = receipt.ref_to_message_id if receipt else None
    expect(found == sent, f"RefToMessageId {sent}", found or "none")


@then(r"its NonRepudiationInformation repeats every signed reference and digest")
def repeats_digests(scene: Scene) -> None:
    assert scene.subject.receipt
    faults = receipt_faults(scene.subject.receipt, scene.exchange.sent.digests)
    expect(not faults, "the references and digests that were signed", "; ".join(faults))
