"""The tester asks, and the product serves or refuses."""

from as4cert.markets.gaz_system.tester import server_rules
from as4cert.markets.gaz_system.tester.link import accepted, declined
from as4cert.markets.gaz_system.tester.plans import plan_of
from as4cert.markets.gaz_system.tester.reading import MeasurementMessage
from as4cert.markets.gaz_system.tester.server_rules import unanswered
from as4cert.tester.client import Exchange
from as4cert.tester.context import ScenarioContext
from as4cert.tester.outcomes import NotExercised, NotTested, Violation, expect

from ...words import listed, then, when
from .state import Talk


@when(r"the tester asks the server(?: and gets (?P<what>an answer|its data|an ERR result))?")
def ask(context: ScenarioContext, talk: Talk, what: str | None) -> None:
    talk.plan = plan_of(context.tester, context.stimulus, "server")
    dialogue = talk.dialogue = server_rules.ask(context, talk.plan)
    if what == "an ERR result" and (dialogue.served or not dialogue.result_code):
        raise NotExercised(f"The server gave no ERR result, but {dialogue}", "")
    if what and (dialogue.answer is None or (what == "its data" and not dialogue.served)):
        why = unanswered(dialogue)
        # A missing pong is the finding of 5.3, and a refusal of the data type that the printed
        # schema lacks is that of 4.1.1. Other answers can still be judged.
        query = talk.plan.query
        excused = query is None or (query.data_type == "ALRM_COR" and dialogue.refused)
        raise NotExercised(why.reason, why.remedy) if excused else why
    if dialogue.answer:
        context.examine(dialogue.answer)


@when(r"a second client asks the server more often than its SLA allows")
def ask_too_often(context: ScenarioContext, talk: Talk) -> None:
    talk.dialogue = server_rules.exceed_quota(context)


@then(r"the server returns an OK result")
def serves(context: ScenarioContext, talk: Talk) -> None:
    server_rules.judge_served(context, talk.dialogue)


@then(r"the server returns no data at all, while it serves the request without the last change")
def refuses(context: ScenarioContext, talk: Talk) -> None:
    server_rules.judge_refused(context, talk.dialogue)


@then(r"the server serves the first of those requests, and refuses a later one")
def refuses_later(context: ScenarioContext, talk: Talk) -> None:
    dialogue = talk.dialogue
    expect(not dialogue.served, "a refusal", "more than twice the quota was served in one period")
    if not dialogue.refused and dialogue.request.status != 429:
        raise unanswered(dialogue)
    context.note(f"It was refused: {dialogue}.")


@then(r"the refusal is an ERR result, an ebMS error or a SOAP Fault")
def says_so(context: ScenarioContext, talk: Talk) -> None:
    dialogue = talk.dialogue
    if dialogue.served:
        raise NotExercised("The request was not refused", "See the rule that demands it.")
    server_rules.judge_refused(context, dialogue)
    expect(dialogue.explained, "a message that says why", str(dialogue))


@then(r"the HTTP response holds the answer")
def answered_at_once(context: ScenarioContext, talk: Talk) -> None:
    request = talk.dialogue.request
    if not request.received.user_message:
        server_rules.require_taken(context, talk.dialogue)
        raise Violation("a user message on the HTTP response", str(request))


@then(r"the HTTP response has the status (?P<status>\d+), and no ebMS message")
def status_alone(context: ScenarioContext, talk: Talk, status: str) -> None:
    request = talk.dialogue.request
    server_rules.require_taken(context, talk.dialogue)
    parsed = request.received.parsed
    alone = request.status == int(status) and not (parsed and parsed.header_blocks("eb:Messaging"))
    expect(alone, f"HTTP {status} alone", str(request))


@then(r"the answer comes (?P<way>with a pull from the client's channel|in a push to the tester)")
def answered_later(context: ScenarioContext, talk: Talk, way: str) -> None:
    dialogue = talk.dialogue
    server_rules.require_taken(context, dialogue)
    at_once = dialogue.request.received.user_message
    expect(not at_once, f"the answer {way}", "it came on the HTTP response")
    if "push" in way:
        _ = context.tester.listener.url
    if dialogue.answer is None:
        raise unanswered(dialogue)


@then(r"the answer's (?P<field>RefToMessageId|ConversationId) is the request's \w+")
def correlated(context: ScenarioContext, talk: Talk, field: str) -> None:
    answer, request = context.subject.user_message, talk.dialogue.header
    assert answer
    found, wanted = answer.ref_to_message_id, request.message_id
    if field == "ConversationId":
        found, wanted = answer.conversation_id, request.conversation_id
    expect(found == wanted, f"{field} {wanted}", found or "none")


def _further_pulls(talk: Talk) -> list[Exchange]:
    if not talk.dialogue.further_pulls:
        raise NotTested("The answer did not come with a pull", "See the rule on Push-Pull.")
    return talk.dialogue.further_pulls


def _require_reply(pull: Exchange) -> None:
    if not (accepted(pull) or declined(pull)):
        raise NotTested(f"The pull got no answer of the server's own: {pull}", "See its log.")


@then(r"further pulls do not bring that answer again")
def only_once(context: ScenarioContext, talk: Talk) -> None:
    pulls, first = _further_pulls(talk), context.subject.user_message
    for pull in pulls:
        again = MeasurementMessage(pull.received)
        same = again.user_message == first or talk.dialogue.is_answered_by(again)
        expect(not same, "the result only once", "a later pull brought it again")
    _require_reply(pulls[-1])
    context.note(f"The next pull got {pulls[0]}.")


@then(
    r'a pull from the emptied channel gets the error "(?P<code>.+)" with severity "(?P<level>\w+)"'
)
def empty_channel(talk: Talk, code: str, level: str) -> None:
    pull = _further_pulls(talk)[-1]
    if pull.received.user_message:
        raise NotExercised("The channel never became empty", "See the rule on pulling only once.")
    _require_reply(pull)
    found = [f"{error.error_code} as {error.severity}" for error in pull.received.errors]
    expect(f"{code} as {level}" in found, f"{code} as {level}", listed(found, str(pull)))


@then(r"that pull gets no result, and the client's own pull then does")
def only_the_owner(context: ScenarioContext, talk: Talk) -> None:
    dialogue = talk.dialogue
    leaked = any(pull.received.user_message for pull in dialogue.intrusions)
    expect(not leaked, "no result for anyone but its client", "that pull was given a user message")
    if dialogue.answer is None or not dialogue.intrusions:
        raise NotTested(f"The client could not pull it either: {dialogue}", "Mend that first.")
    _require_reply(dialogue.intrusions[-1])
    context.note(f"That pull got {dialogue.intrusions[-1]}.")


@then(r"it has the pingText that was sent, and a pongText")
def pong(talk: Talk) -> None:
    answer, sent = talk.dialogue.answer, talk.dialogue.marker
    assert answer
    _ = answer.root
    found = answer.value("pingText")
    expect(found == sent, f'the pingText "{sent}"', "none" if found is None else f'"{found[:200]}"')
    expect(answer.value("pongText") is not None, "a pongText", "there is none")
