"""A hub's queues. A letter stands for the hub's answer to one SendMessage."""

from as4cert.markets.csire.profile.documents import field_of
from as4cert.markets.csire.profile.operations import PEEK, named
from as4cert.markets.csire.tester import calls
from as4cert.markets.csire.tester.outgoing import OTHER, PULL, other_organisation
from as4cert.markets.csire.tester.queues import PendingRequest
from as4cert.tester.context import ScenarioContext
from as4cert.tester.outcomes import NotTested, Violation, expect
from as4cert.tester.stimulus import Stimulus

from ...words import VALUES, Table, cells, given, listed, quoted, then, when
from .state import State

_LABEL = r"message (?P<label>[A-Z])"


@given(r"the tester's queues at the hub are empty")
def empty(state: State) -> None:
    state.queues.empty()


@given(
    rf'{_LABEL}, the answer to a request of process "(?P<process>.+)", waits in "(?P<queue>\w+)"'
)
def place(state: State, label: str, process: str, queue: str) -> None:
    state.queues.place(label, process, queue)


@when(rf"the tester peeks at (?:all queues|{VALUES})")
def peek(context: ScenarioContext, state: State, values: str | None) -> None:
    state.answer = state.queues.peek(";".join(quoted(values or "")))
    context.examine(state.answer.received)


@when(r'the tester pulls from the MPC "(?P<mpc>.+)"')
def pull(state: State, mpc: str) -> None:
    state.answer = state.queues.call(PULL, f'it names the queues "{mpc}"')
    expect(state.answer.accepted, "a pulled message", str(state.answer))


@when(r"the tester peeks at a waiting message")
def peek_any(state: State) -> None:
    state.answer = state.queues.peek()
    if not state.answer.reference:
        state.queues.send()
        state.answer = state.queues.await_head()


@then(rf"the tester gets {_LABEL}")
def gets(context: ScenarioContext, state: State, label: str) -> None:
    queues, answer = state.queues, state.answer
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
def same_again(context: ScenarioContext, state: State) -> None:
    first, second = state.answer, state.queues.peek()
    expect(
        second.reference == first.reference, str(first.reference), second.reference or str(second)
    )
    context.note(f"Both got {first.reference}.")


@when(r"the tester dequeues (?:that message|message (?P<label>[A-Z]))(?P<needed> successfully)?")
def dequeue(state: State, label: str | None, needed: str | None) -> None:
    reference = state.queues.placed[label].reference if label else state.answer.reference
    state.answer = state.queues.dequeue(reference)
    state.queues.removed = reference
    if needed:
        calls.require_accepted(state.answer)


@then(r"that message is not returned again")
def is_gone(context: ScenarioContext, state: State) -> None:
    queues, removed = state.queues, state.queues.removed
    head = queues.poll(queues.peek, lambda answer: answer.reference != removed)
    expect(head.reference != removed, "that it is removed", f"{removed} is still returned")
    context.note("It is gone.")


@then(r"the queue holds a further message already")
def holds_more(state: State) -> None:
    if not state.queues.peek().reference:
        raise NotTested("The second message was not waiting yet", "Raise quiet under [timeouts].")


def _require_dequeue_works(state: State, reference: str | None) -> None:
    calls.require_accepted(state.queues.dequeue(reference))


@then(r"DequeueMessage fails for a number that was never returned, and succeeds for that one")
def unknown_number(context: ScenarioContext, state: State) -> None:
    answer = state.queues.dequeue("")
    expect(not answer.accepted, "a refusal", f"it was accepted: {answer}")
    calls.require_refusal(answer)
    _require_dequeue_works(state, state.answer.reference)
    context.note(f"It was refused: {answer}.")


@then(r"message (?P<first>[A-Z]) can be dequeued, and then message (?P<second>[A-Z])")
def both_dequeued(state: State, first: str, second: str) -> None:
    placed = state.queues.placed
    answer = state.queues.dequeue(placed[first].reference)
    _require_dequeue_works(state, placed[second].reference)
    if not answer.accepted:
        calls.require_refusal(answer)
        raise Violation(f"that message {first} is dequeued", str(answer))


@then(r"another organisation can neither peek at that message nor dequeue it")
def isolated(context: ScenarioContext, state: State) -> None:
    queues, reference = state.queues, state.answer.reference
    other = other_organisation(context.tester).id
    if reference is None:
        raise NotTested("The waiting message was not returned", "See the rules on PeekMessage.")
    queues.require_lasting(reference)
    seen = queues.peek(";".join(state.answer.outgoing.queues), OTHER)
    expect(seen.reference != reference, f"that {other} does not get it", "it got that message")
    taken = queues.dequeue(reference, OTHER)
    calls.require_conclusive(taken)
    head = queues.peek()
    expect(head.reference == reference, "that it stays", f"{other} removed it: {taken}")
    context.note(f"{other} got {seen}; its DequeueMessage got {taken}.")


@when(r"the tester sends the requests (?P<labels>[A-Z, and]+) without fetching any answer")
def send_unfetched(state: State, labels: str) -> None:
    for label in filter(str.isupper, labels):
        state.queues.placed[label] = state.queues.send()


@when(r"the tester sends a request, and then the same bytes again")
def send_twice(context: ScenarioContext, state: State) -> None:
    first = state.queues.placed["A"] = state.queues.send()
    second = calls.call(context.tester, first.request.stimulus, again=first.request)
    context.record(*second.evidence, prefix="repeated ")
    calls.require_conclusive(second)


@then(
    r"each has been answered in the queues (?P<once>no more often than|by the time of) a later one"
)
def answered(context: ScenarioContext, state: State, once: str) -> None:
    queues = state.queues
    usual = queues.take_all()
    counts = {label: queues.count(placed) for label, placed in queues.placed.items()}
    for label, count in counts.items():
        if once.startswith("by"):
            expect(count, f"an answer to request {label}", "only a later request was answered")
        elif not count:
            raise NotTested("The first request was not answered at all", "See the hub's log.")
        else:
            expect(
                count <= usual, f"{usual} answer(s), as for a single request", f"{count} answers"
            )
    context.note(f"Answers: {listed(counts.values())}; a later request got {usual}.")


@then(r"the answer to it comes to wait in a queue")
def answer_is_queued(context: ScenarioContext, state: State) -> None:
    queues = state.queues
    queues.placed["A"] = placed = PendingRequest(state.answer)
    queues.take_all()
    expect(queues.count(placed), "an answer in a queue", "only a later request was answered")
    context.note("Its answer was fetched with PeekMessage.")


@then(r'the answer to a request of process "(?P<process>.+)" waits in "(?P<queue>\w+)"')
def routed(context: ScenarioContext, state: State, process: str, queue: str) -> None:
    queues = state.queues
    placed, head = queues.send(process), queues.await_head()
    if not placed.is_answered_by(head):
        raise NotTested("A message of other traffic came between", "Run it on idle queues.")
    there = queues.peek(queue)
    if there.reference != head.reference:
        queues.require_lasting(head.reference)
        raise Violation(f"it in {queue}", "it waits in another queue")
    context.note(f"It waits in {queue}.")


@then(r"a peek at each of these queues is accepted:")
def queues_exist(context: ScenarioContext, datatable: Table) -> None:
    context.control = Stimulus(PEEK)
    for name in cells(datatable):
        answer = calls.call(context.tester, Stimulus(PEEK, (f'it names the queue "{name}"',)))
        context.record(*answer.evidence[:2], prefix=f"{name} ")
        calls.judge_accepted(context, answer)


@then(rf'a request of process "(?P<process>.+)" is answered in "(?P<queue>\w+)" with {VALUES}')
def example_process(
    context: ScenarioContext, state: State, process: str, queue: str, values: str
) -> None:
    queues = state.queues
    queues.send(process)
    for step in quoted(values):
        head = queues.await_head(queue)
        held = next(iter(named(head.element, "MessageContainer/Payload/*")), None)
        found = field_of(held, "ProcessEnergyContext/BusinessProcessMessageType")
        expect(found.rstrip(".") == step, f"the message {step}", found or "an untyped message")
        _require_dequeue_works(state, head.reference)
    context.note(f"It was answered with {values}.")
