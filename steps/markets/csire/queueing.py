"""A hub's queues. A letter stands for the hub's answer to one SendMessage."""

from as4cert.markets.csire.profile.documents import field_of
from as4cert.markets.csire.profile.operations import named
from as4cert.markets.csire.tester.exchange import HubExchange, of_hub
from as4cert.markets.csire.tester.outgoing import OTHER, PULL, other_organisation
from as4cert.markets.csire.tester.queues import PendingRequest
from as4cert.tester import control
from as4cert.tester.context import ScenarioContext
from as4cert.tester.outcomes import NotTested, Violation, expect

from ...words import NUMBER, VALUES, given, listed, number_of, quoted, then, when
from .state import CsireScenario

_LABEL = r"message (?P<label>[A-Z])"


def _last(context: ScenarioContext) -> HubExchange:
    return of_hub(context.exchange)


@given(r"the tester's queues at the hub are empty")
def empty(state: CsireScenario) -> None:
    state.queues.empty()


@given(
    rf'{_LABEL}, the answer to a request of process "(?P<process>.+)", waits in "(?P<queue>\w+)"'
)
def place(state: CsireScenario, label: str, process: str, queue: str) -> None:
    state.queues.place(label, process, queue)


@when(rf"the tester peeks at (?:all queues|{VALUES})")
def peek(context: ScenarioContext, state: CsireScenario, values: str | None) -> None:
    context.exchanged(state.queues.peek(";".join(quoted(values or ""))))


@when(r'the tester pulls from the MPC "(?P<mpc>.+)"')
def pull(context: ScenarioContext, state: CsireScenario, mpc: str) -> None:
    context.exchanged(state.queues.call(PULL, f'it names the queues "{mpc}"'))
    expect(_last(context).accepted, "a pulled message", str(_last(context)))


@when(r"the tester peeks at a waiting message")
def peek_any(context: ScenarioContext, state: CsireScenario) -> None:
    context.exchanged(state.queues.peek())
    if not _last(context).reference:
        state.queues.send()
        context.exchanged(state.queues.await_head())


@then(rf"the tester gets {_LABEL}")
def gets(context: ScenarioContext, state: CsireScenario, label: str) -> None:
    queues, answer = state.queues, _last(context)
    found = queues.label_of(answer)
    if answer.reference and found is None:
        raise NotTested("A message of other traffic came between", "Run it on idle queues.")
    if found is None and queues.placed[label].reference is None:
        raise NotTested(f"Message {label} was not waiting yet", "Raise quiet under [timeouts].")
    if found is None:
        queues.require_lasting(queues.placed[label].reference, queues.placed[label].queue)
    expect(found == label, f"message {label}", f"message {found}" if found else str(answer))
    queues.placed[label].reference = answer.reference
    context.note(f"It got message {label}.")


@then(r"a second peek gets the same DocumentReferenceNumber")
def same_again(context: ScenarioContext, state: CsireScenario) -> None:
    first, second = _last(context), state.queues.peek()
    same = second.reference == first.reference
    expect(same, str(first.reference), second.reference or str(second))
    context.note(f"Both got {first.reference}.")


@when(r"the tester dequeues (?:that message|message (?P<label>[A-Z]))")
def dequeue(context: ScenarioContext, state: CsireScenario, label: str | None) -> None:
    reference = state.queues.placed[label].reference if label else _last(context).reference
    context.exchanged(state.queues.dequeue(reference))


@then(r"that message is (?P<verb>not returned again|still returned)")
def is_gone(context: ScenarioContext, state: CsireScenario, verb: str) -> None:
    queues, removed = state.queues, _last(context).outgoing.reference
    if verb == "still returned":
        context.tester.waits.rest(context.tester.target.timeouts.quiet)
        if (head := queues.peek()).reference != removed:
            queues.require_lasting(queues.waiting_reference())
            raise Violation(f"that {removed} stays", head.reference or str(head))
        return
    head = queues.poll(queues.peek, lambda answer: answer.reference != removed)
    expect(head.reference != removed, "that it is removed", f"{removed} is still returned")
    context.note("It is gone.")


@then(r"the queue holds a further message already")
def holds_more(state: CsireScenario) -> None:
    if not state.queues.peek().reference:
        raise NotTested("The second message was not waiting yet", "Raise quiet under [timeouts].")


def _require_dequeue_works(state: CsireScenario, reference: str | None) -> None:
    state.queues.require_accepted(state.queues.dequeue(reference))


@then(r"DequeueMessage fails for a number that was never returned, and succeeds for that one")
def unknown_number(context: ScenarioContext, state: CsireScenario) -> None:
    answer = state.queues.dequeue("")
    expect(not answer.accepted, "a refusal", f"it was accepted: {answer}")
    control.require_refusal(answer)
    _require_dequeue_works(state, _last(context).reference)
    context.note(f"It was refused: {answer}.")


@then(r"message (?P<first>[A-Z]) can be dequeued, and then message (?P<second>[A-Z])")
def both_dequeued(state: CsireScenario, first: str, second: str) -> None:
    placed = state.queues.placed
    answer = state.queues.dequeue(placed[first].reference)
    _require_dequeue_works(state, placed[second].reference)
    if not answer.accepted:
        control.require_refusal(answer)
        raise Violation(f"that message {first} is dequeued", str(answer))


@then(r"another organisation can neither peek at that message nor dequeue it")
def isolated(context: ScenarioContext, state: CsireScenario) -> None:
    queues, reference = state.queues, _last(context).reference
    other = other_organisation(context.tester).id
    if reference is None:
        raise NotTested("The waiting message was not returned", "See the rules on PeekMessage.")
    queues.require_lasting(reference)
    seen = queues.peek(";".join(_last(context).outgoing.queues), OTHER)
    expect(seen.reference != reference, f"that {other} does not get it", "it got that message")
    taken = queues.dequeue(reference, OTHER)
    control.require_conclusive(taken)
    head = queues.peek()
    expect(head.reference == reference, "that it stays", f"{other} removed it: {taken}")
    context.note(f"{other} got {seen}; its DequeueMessage got {taken}.")


@when(rf"the tester sends {NUMBER} such messages without fetching any answer")
def send_unfetched(context: ScenarioContext, state: CsireScenario, number: str) -> None:
    for _ in range(number_of(number)):
        exchange = control.send_recorded(context, context.stimulus, fresh=True)
        context.exchanged(state.queues.require_accepted(of_hub(exchange)))


def _answers(context: ScenarioContext, state: CsireScenario) -> tuple[list[int], int]:
    """How many each request got, and how many a later one got."""
    queues = state.queues
    for exchange in map(of_hub, context.exchanges):
        control.require_conclusive(exchange)
        queues.placed.setdefault(exchange.sent.message_id, PendingRequest(exchange))
    usual = queues.take_all()
    counts = list(map(queues.count, queues.placed.values()))
    context.note(f"Answers: {listed(counts)}; a later request got {usual}.")
    return counts, usual


@then(r"(?P<which>each|no) request has its answer in a queue, once a later request has one")
def answered(context: ScenarioContext, state: CsireScenario, which: str) -> None:
    for number, count in enumerate(_answers(context, state)[0], 1):
        if which == "no":
            expect(not count, "no answer to a refused request", f"{count} in the queues")
        else:
            expect(count, f"an answer to request {number}", "only a later request was answered")


@then(r"the queues get no more answers to it than to a request that is sent once")
def answered_once(context: ScenarioContext, state: CsireScenario) -> None:
    (count, *_), usual = _answers(context, state)
    if not count:
        raise NotTested("The first request was not answered at all", "See the hub's log.")
    expect(count <= usual, f"{usual} answer(s), as for a single request", f"{count} answers")


@then(r'its answer waits in "(?P<queue>\w+)"')
def routed(context: ScenarioContext, state: CsireScenario, queue: str) -> None:
    queues = state.queues
    if not PendingRequest(_last(context)).is_answered_by(head := queues.await_head()):
        raise NotTested("A message of other traffic came between", "Run it on idle queues.")
    if queues.peek(queue).reference != head.reference:
        queues.require_lasting(head.reference)
        raise Violation(f"it in {queue}", "it waits in another queue")
    context.note(f"It waits in {queue}.")


@then(rf'it is answered in "(?P<queue>\w+)" with {VALUES}')
def example_process(
    context: ScenarioContext, state: CsireScenario, queue: str, values: str
) -> None:
    for step in quoted(values):
        head = state.queues.await_head(queue)
        held = next(iter(named(head.element, "MessageContainer/Payload/*")), None)
        found = field_of(held, "ProcessEnergyContext/BusinessProcessMessageType")
        expect(found.rstrip(".") == step, f"the message {step}", found or "an untyped message")
        _require_dequeue_works(state, head.reference)
    context.note(f"It was answered with {values}.")
