"""The tester sends, and the product acknowledges or refuses."""

from as4cert.ebms.header import ErrorSignal
from as4cert.tester import receiver
from as4cert.tester.context import ScenarioContext
from as4cert.tester.outcomes import NotExercised, NotTested, Violation, expect
from as4cert.tester.stimulus import Stimulus
from as4cert.transport.errors import Unreachable
from as4cert.transport.sockets import can_route, resolve
from as4cert.wss.receipts import receipt_faults

from .words import VALUES, listed, quoted, then, when


def _send(context: ScenarioContext, *, fresh: bool = False) -> None:
    context.exchanges.append(receiver.send(context.tester, context.stimulus, fresh=fresh))
    context.record(*context.exchange.evidence)


@when(r"the tester sends it(?P<fresh> for the first time)?")
def send(context: ScenarioContext, fresh: str | None) -> None:
    _send(context, fresh=bool(fresh))


@when(r"the tester sends it and gets (?P<count>a receipt|receipts for two such messages)")
def send_for_receipt(context: ScenarioContext, count: str) -> None:
    if context.capture:
        if not context.capture.receipt:
            raise NotExercised("The captured message is no receipt", "")
        return context.examine(context.capture)
    for fresh in (False, True) if "two" in count else (False,):
        _send(context, fresh=fresh)
        if not context.exchange.received.receipt:
            receiver.require_acknowledged(context)
    return context.examine(*(exchange.received for exchange in context.exchanges))


@when(r"the tester sends it and gets (?P<answer>an ebMS error(?: or a SOAP Fault)?|no receipt)")
def send_for_error(context: ScenarioContext, answer: str) -> None:
    received = context.capture
    if received is None:
        receiver.require_control(context, context.stimulus.without_fault())
        _send(context)
        received = context.exchange.received
    got = received.errors or ("Fault" in answer and received.has_fault)
    if not (got or (answer == "no receipt" and not received.receipt)):
        raise NotExercised(
            f"No faulty message was answered with {answer}",
            "See the rules that demand a refusal, and an ebMS error.",
        )
    context.examine(received)


@when(r"the tester sends (?P<what>the same bytes|it, secured anew,|it without the fault) again")
def send_again(context: ScenarioContext, what: str) -> None:
    first, client = context.exchanges[0], context.tester.client
    if what == "it without the fault":
        outgoing = client.prepare(context.stimulus.without_fault())
        outgoing.draft.change(message_id=first.sent.message_id)
        context.stimulus = context.stimulus.without_fault()
        context.exchanges.append(client.transmit(outgoing))
    else:
        same = first.sent if what == "the same bytes" else None
        context.exchanges.append(client.transmit(first.outgoing, same))
    context.record(*context.exchange.evidence, prefix="second ")


@when(r"the tester sends it without the last change")
def send_unchanged(context: ScenarioContext) -> None:
    context.stimulus = Stimulus(context.stimulus.kind, context.stimulus.variations[:-1])
    _send(context, fresh=True)


@when(r"the tester sends the same payload under a new MessageId")
def send_same_payload(context: ScenarioContext) -> None:
    first, client = context.exchanges[0].outgoing, context.tester.client
    outgoing = client.prepare(context.stimulus)
    outgoing.draft.payloads, outgoing.marker = first.draft.payloads, first.marker
    context.exchanges.append(client.transmit(outgoing))
    context.record(*context.exchange.evidence, prefix="second ")
    receiver.require_acknowledged(context)


@when(r"the tester sends it over IPv(?P<family>[46])")
def send_over(context: ScenarioContext, family: str) -> None:
    endpoint = context.tester.endpoint
    receiver.require_baseline(context.tester)
    if context.tester.target.proxy:
        raise NotTested("Through a proxy the IP version cannot be chosen", "Run it without one.")
    if not can_route(4 if family == "4" else 6, *endpoint.address):
        raise NotTested(f"This machine has no IPv{family} route", "Run it from one that has.")
    try:
        resolve(*endpoint.address, 4 if family == "4" else 6)
    except Unreachable as error:
        raise Violation(f"an IPv{family} address", str(error)) from error
    context.stimulus = context.stimulus.but(f"it is sent over IPv{family}")
    _send(context)


@then(r"the product acknowledges it")
def acknowledged(context: ScenarioContext) -> None:
    receiver.judge_acknowledged(context)


@then(r"the product refuses it(?P<with_error> with an ebMS error on the response)?")
def refused(context: ScenarioContext, with_error: str | None) -> None:
    receiver.judge_refused(context, with_error=bool(with_error))


@then(r"that message is (?P<fate>acknowledged|not acknowledged)")
def repeated(context: ScenarioContext, fate: str) -> None:
    exchange = context.exchange
    if not exchange.acknowledged and not exchange.received.errors:
        raise NotTested(f"That message got {exchange}", "See the product's log.")
    expect(exchange.acknowledged == (fate == "acknowledged"), f"it to be {fate}", str(exchange))


@then(r"a successful HTTP response holds the receipt")
def receipt_on_response(context: ScenarioContext) -> None:
    exchange = context.exchange
    if 200 <= (exchange.status or 0) < 300 and not exchange.received.errors:
        expect(exchange.received.receipt, "a receipt on the HTTP response", str(exchange))
    receiver.require_acknowledged(context)


@then(rf"the error code is {VALUES}")
def error_code(context: ScenarioContext, values: str) -> None:
    errors = context.subject.errors
    found = {error.error_code for error in errors}
    expect(found.intersection(quoted(values)), f"the code {values}", listed(errors))
    context.note(f"It answered {listed(sorted(found))}.")


@then(r"it names no message but the one that was sent")
def names_the_message(context: ScenarioContext) -> None:
    sent, received = context.exchange.sent.message_id, context.subject
    named = [unit.ref_to_message_id for unit in received.message.units(ErrorSignal)]
    named += [error.ref_to_message_in_error for error in received.errors]
    expect(set(named) <= {sent, None}, f"references to {sent} only", listed(filter(None, named)))


@then(r"its RefToMessageId is the MessageId that was sent")
def refers_to_message(context: ScenarioContext) -> None:
    receipt, sent = context.subject.receipt, context.exchange.sent.message_id
    found = receipt.ref_to_message_id if receipt else None
    expect(found == sent, f"RefToMessageId {sent}", found or "none")


@then(r"its NonRepudiationInformation repeats every signed reference and digest")
def repeats_digests(context: ScenarioContext) -> None:
    assert context.subject.receipt
    faults = receipt_faults(context.subject.receipt, context.exchange.sent.digests)
    expect(not faults, "the references and digests that were signed", "; ".join(faults))
