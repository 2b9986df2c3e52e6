"""The tester sends, and the product accepts or refuses."""

from as4cert.ebms.header import ErrorSignal, UserMessage
from as4cert.tester import control, receiver
from as4cert.tester.context import ScenarioContext
from as4cert.tester.exchange import Exchange
from as4cert.tester.outcomes import NotExercised, NotTested, Violation, expect
from as4cert.transport.errors import Unreachable
from as4cert.transport.sockets import can_route, resolve
from as4cert.wss.receipts import receipt_faults

from .words import VALUES, listed, quoted, then, when

_IDS = {
    "MessageId": "message_id",
    "RefToMessageId": "ref_to_message_id",
    "ConversationId": "conversation_id",
}


def _send(context: ScenarioContext, *, fresh: bool = False) -> Exchange:
    return context.exchanged(control.send_recorded(context, context.stimulus, fresh=fresh))


@when(r"the tester sends (?:it|(?P<fresh>a new one))")
def send(context: ScenarioContext, fresh: str | None = None) -> None:
    _send(context, fresh=bool(fresh))


@when(r"the tester sends it and gets (?:a receipt|receipts for (?P<two>two) such messages)")
def send_for_receipt(context: ScenarioContext, two: str | None) -> None:
    if context.capture:
        if not context.capture.receipt:
            raise NotExercised("The captured message is no receipt", "")
        return context.examine(context.capture)
    for fresh in (False, True) if two else (False,):
        if not _send(context, fresh=fresh).received.receipt:
            receiver.require_accepted(context.tester, context.exchange)
    return context.examine(*(exchange.received for exchange in context.exchanges))


@when(r"the tester sends it and gets (?P<answer>an ebMS error(?: or a SOAP Fault)?|no receipt)")
def send_for_error(context: ScenarioContext, answer: str) -> None:
    received = context.capture
    if received is None:
        control.require_control(context, context.tester.control_of(context.stimulus))
        received = _send(context).received
    got = received.errors or ("Fault" in answer and received.has_fault)
    if not (got or (answer == "no receipt" and not received.receipt)):
        remedy = "See the rules that demand a refusal, and an ebMS error."
        raise NotExercised(f"No faulty message was answered with {answer}", remedy)
    context.examine(received)


@when(r"the tester sends (?P<what>the same bytes|it, secured anew,|it without the fault) again")
def send_again(context: ScenarioContext, what: str) -> None:
    first, tester = context.exchanges[0], context.tester
    outgoing = first.outgoing
    if what == "it without the fault":
        outgoing = tester.prepare(tester.control_of(context.stimulus))
        outgoing.draft.change(message_id=first.sent.message_id)
    second = tester.transmit(outgoing, first.sent if what == "the same bytes" else None)
    context.record(*context.exchanged(second).evidence, prefix="second ")


@when(r"the tester sends it without the last change")
def send_unchanged(context: ScenarioContext) -> None:
    context.stimulus = context.stimulus.without_last()
    _send(context, fresh=True)


@when(r"the tester sends the same payload under a new MessageId")
def send_same_payload(context: ScenarioContext) -> None:
    first, tester = context.exchanges[0].outgoing, context.tester
    outgoing = tester.prepare(context.stimulus)
    outgoing.draft.payloads, outgoing.marker = first.draft.payloads, first.marker
    context.record(*context.exchanged(tester.transmit(outgoing)).evidence, prefix="second ")
    receiver.require_accepted(tester, context.exchange)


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


@when(r"only answers to a user message(?: where (?P<variation>.+))? are examined")
def only_answers(context: ScenarioContext, variation: str | None) -> None:
    outgoing = context.exchange.outgoing
    if not isinstance(outgoing.draft.units[0], UserMessage):
        raise NotExercised("The product answered no user message", "")
    if variation and outgoing.stimulus.variations != (variation,):
        raise NotExercised(f"The product answered no message where {variation}", "")


@when(r"it is accepted")
def require_accepted(context: ScenarioContext) -> None:
    receiver.require_accepted(context.tester, context.exchange)


@when(r"it is not accepted")
def require_refused(context: ScenarioContext) -> None:
    control.require_control(context, context.tester.control_of(context.stimulus))
    if context.exchange.accepted:
        raise NotExercised("The faulty message was accepted", "See the rule that forbids that.")


@then(r"the product accepts it")
def accepted(context: ScenarioContext) -> None:
    control.judge_accepted(context)


@then(r"the product refuses it(?P<with_error> with an ebMS error on the response)?")
def refused(context: ScenarioContext, with_error: str | None) -> None:
    control.judge_refused(context, with_error=bool(with_error))


@then(r"that message is (?P<negated>not )?accepted")
def repeated(context: ScenarioContext, negated: str | None) -> None:
    exchange = context.exchange
    if not exchange.accepted and not exchange.explained:
        # An answer that says nothing counts only if a new message is still accepted.
        control.require_conclusive(exchange)
        control.require_control(context, context.tester.ordinary(), fresh=True)
    expect(exchange.accepted != bool(negated), f"it to be {negated or ''}accepted", str(exchange))


@then(r"the HTTP status is (?P<statuses>\d{3}|\dxx(?: or \dxx)?)")
def status_is(context: ScenarioContext, statuses: str) -> None:
    status = context.exchange.status or 0
    fits = statuses == str(status) or f"{status // 100}xx" in statuses
    expect(fits, f"HTTP {statuses}", str(context.exchange))


@then(r"a successful HTTP response holds the receipt")
def receipt_on_response(context: ScenarioContext) -> None:
    exchange = context.exchange
    if exchange.has_status(200) and not exchange.received.errors:
        expect(exchange.received.receipt, "a receipt on the HTTP response", str(exchange))
    require_accepted(context)
    expect(exchange.has_status(200), "a successful HTTP response", str(exchange))


@then(rf"the error code is {VALUES}")
def error_code(context: ScenarioContext, values: str) -> None:
    errors = context.subject.errors
    found = {error.error_code for error in errors}
    expect(found.intersection(quoted(values)), f"the code {values}", listed(errors))
    context.note(f"It answered {listed(sorted(found))}.")


@then(r"the error names (?P<optional>no message but the one|the message) that was sent")
def names_the_message(context: ScenarioContext, optional: str) -> None:
    exchange, received = context.exchange, context.subject
    named = {unit.ref_to_message_id for unit in received.message.units(ErrorSignal)}
    named = (named | {error.ref_to_message_in_error for error in received.errors}) - {None, ""}
    fits = named <= _ids_sent(exchange) and (named or optional.startswith("no"))
    expect(fits, f"a reference to {exchange.sent.message_id} only", listed(named))


def _ids_sent(exchange: Exchange) -> set[str]:
    """An answer to a bundle may name any of its units."""
    return {exchange.sent.message_id, *(u.message_id for u in exchange.outgoing.draft.units[1:])}


@then(rf"its (?P<name>{'|'.join(_IDS)}) is the (?P<source>{'|'.join(_IDS)}) that was sent")
def refers_to_message(context: ScenarioContext, name: str, source: str) -> None:
    answer = context.subject.receipt or context.subject.user_message
    wanted = getattr(context.exchange.outgoing.draft.units[0], _IDS[source], None)
    found = getattr(answer, _IDS[name], None)
    fits = found == wanted or (source == "MessageId" and found in _ids_sent(context.exchange))
    expect(fits, f"the {name} {wanted}", found or "none")


@then(r"its NonRepudiationInformation repeats every signed reference and digest")
def repeats_digests(context: ScenarioContext) -> None:
    receipt, sent = context.subject.receipt, context.exchange.sent
    assert receipt
    if not sent.digests:
        raise NotExercised("The tester's message was not signed", "")
    if faults := receipt_faults(receipt, sent.digests):
        # The receipt for a duplicate may be the one that was stored for its first copy.
        others = (seen.exchange.sent for seen in context.tester.journal.entries if seen.exchange)
        copies = [other for other in others if other.message_id == sent.message_id]
        fits = any(not receipt_faults(receipt, copy.digests) for copy in copies)
        expect(fits, "the references and digests that were signed", "; ".join(faults))
