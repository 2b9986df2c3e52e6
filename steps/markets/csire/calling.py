"""The tester calls a hub, which accepts or refuses."""

from as4cert.ebms.header import ErrorSignal
from as4cert.markets.csire.profile.operations import PEEK
from as4cert.markets.csire.tester import calls, stall
from as4cert.markets.csire.tester.payloads import settings
from as4cert.tester.context import ScenarioContext
from as4cert.tester.outcomes import NotExercised, Violation, expect
from as4cert.tester.stimulus import Stimulus

from ...words import Table, cells, listed, then, when
from .state import State


@when(r"the tester makes the call(?P<fresh> for the first time)?(?P<needed> and it is accepted)?")
def make_call(
    context: ScenarioContext, state: State, fresh: str | None, needed: str | None
) -> None:
    state.answer = (calls.call if fresh else calls.observe)(context.tester, context.stimulus)
    context.record(*state.answer.evidence)
    context.examine(state.answer.received)
    if needed:
        calls.require_accepted(state.answer)


@when(r"the tester makes the call and gets an ebMS error")
def make_call_for_error(context: ScenarioContext, state: State) -> None:
    calls.require_control(context, calls.control_of(context.stimulus))
    make_call(context, state, None, None)
    if not state.answer.codes:
        raise NotExercised(
            f"A faulty call got {state.answer}", "See the rule that asks for an error."
        )


@then(r"the hub accepts it")
def accepted(context: ScenarioContext, state: State) -> None:
    state.answer = calls.judge_accepted(context, state.answer)


@then(r"the hub refuses it(?: with HTTP (?P<status>\d+))?")
def refused(context: ScenarioContext, state: State, status: str | None) -> None:
    expected = f"HTTP {status}" if status else "a refusal"
    state.answer = calls.judge_refused(context, state.answer, expected)
    expect(status in (None, str(state.answer.status)), expected, str(state.answer))


@then(r"the hub refuses it with (?:an ebMS error on that HTTP response|one of these errors:)")
def refused_with_error(
    context: ScenarioContext, state: State, datatable: Table | None = None
) -> None:
    allowed = [f"{code} ({severity})" for code, severity in (datatable or [])[1:]]
    expected = " or ".join(allowed) or "an ebMS error"
    state.answer = calls.judge_refused(context, state.answer, expected)
    found = [f"{error.error_code} ({error.severity})" for error in state.answer.received.errors]
    expect(set(found) & set(allowed or found), expected, listed(found, str(state.answer)))
    context.examine(state.answer.received)


@then(r"the HTTP status is (?P<statuses>\d{3}|\dxx(?: or \dxx)?)")
def status_is(state: State, statuses: str) -> None:
    status = state.answer.status or 0
    fits = statuses == str(status) or f"{status // 100}xx" in statuses
    expect(fits, f"HTTP {statuses}", str(state.answer))


@then(r"the HTTP response holds no ebMS message and no payload")
def no_outcome(context: ScenarioContext, state: State) -> None:
    message = state.answer.received.parsed
    held = message and (message.header_blocks("eb:Messaging") or len(message.body))
    expect(not held, "nothing but a status", str(state.answer))
    context.note(f"It got {state.answer}.")


@then(r"one of these calls, at least, gets HTTP (?P<status>\d+):")
def one_of_them(context: ScenarioContext, status: str, datatable: Table) -> None:
    answers = []
    for variation in cells(datatable):
        answer = calls.observe(context.tester, context.stimulus.but(variation))
        context.record(*answer.evidence)
        if str(answer.status) == status:
            calls.require_control(context, context.stimulus)
            return context.note(f"When {variation}, it gets {answer}.")
        answers.append(answer)
    calls.require_control(context, context.stimulus)
    for answer in answers:
        calls.require_conclusive(answer)
    raise Violation(f"HTTP {status}", "; ".join(map(str, answers)))


@then(r"a request whose sender stops sending half-way gets HTTP (?P<status>\d+)")
def stalled(context: ScenarioContext, status: str) -> None:
    found = stall.status_after_stall(context)
    expect(str(found) == status, f"HTTP {status}", f"HTTP {found}")


@then(r"the error refers to the request's MessageId")
def refers_to_request(state: State) -> None:
    received, sent = state.answer.received, state.answer.sent.message_id
    named = {unit.ref_to_message_id for unit in received.message.units(ErrorSignal)}
    named |= {error.ref_to_message_in_error for error in received.errors}
    expect(named - {None} == {sent}, f"a reference to {sent}", listed(filter(None, named)))


@when(r"the hub replies under each P-Mode of PeekMessage")
def replies(context: ScenarioContext, state: State) -> None:
    tester = context.tester
    if context.capture:
        raise NotExercised("A single message does not show each P-Mode", "")

    def observe() -> list[calls.Answered]:
        state.queues.ensure_waiting()
        pmodes = settings(tester).pmodes_for(PEEK)
        wishes = (f'it uses the P-Mode "{pmode.agreement}"' for pmode in pmodes)
        return [calls.call(tester, Stimulus(PEEK, (wish,))) for wish in wishes]

    for answer in tester.once("replies", observe):
        context.record(*answer.evidence)
        if not calls.require_accepted(answer).received.user_message:
            raise NotExercised("The waiting message was gone", "See the rules on PeekMessage.")
        state.pmodes[answer.received] = answer.outgoing.pmode
    context.examine(*state.pmodes)
