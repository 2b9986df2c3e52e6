"""The tester asks, and the product serves or refuses."""

from as4cert.markets.gaz_system.tester import server_rules
from as4cert.markets.gaz_system.tester.exchange import two_way
from as4cert.markets.gaz_system.tester.initiator import initiator_of
from as4cert.markets.gaz_system.tester.server_rules import unanswered
from as4cert.tester import control
from as4cert.tester.context import ScenarioContext
from as4cert.tester.exchange import Exchange
from as4cert.tester.outcomes import NotExercised, NotTested, Violation, expect

from ...receiving import send
from ...words import listed, then, when
from .state import message_of


@when(r"the tester sends it and gets (?P<what>an answer|its data|an ERR result)")
def ask(context: ScenarioContext, what: str) -> None:
    send(context)
    exchange = two_way(context.exchange)
    if what == "an ERR result" and (exchange.accepted or not exchange.result_code):
        raise NotExercised(f"The server gave no ERR result, but {exchange}", "")
    if exchange.answer is None or (what == "its data" and not exchange.accepted):
        why = unanswered(context, exchange)
        # A missing pong is the finding of 5.3, and a refusal of the data type that the printed
        # schema lacks is that of 4.1.1. Other answers can still be judged.
        query = exchange.outgoing.spec.query
        excused = query is None or (query.data_type == "ALRM_COR" and exchange.declined)
        raise NotExercised(why.reason, why.remedy) if excused else why


@when(r"a second client asks the server more often than its SLA allows")
def ask_too_often(context: ScenarioContext) -> None:
    context.exchanged(server_rules.exceed_quota(context))


@then(r"the server serves the first of those requests, and refuses a later one")
def refuses_later(context: ScenarioContext) -> None:
    exchange = two_way(context.exchange)
    expect(not exchange.accepted, "a refusal", "more than twice the quota was served in one period")
    if not exchange.declined and exchange.request.status != 429:
        raise unanswered(context, exchange)
    context.note(f"It was refused: {exchange}.")


@then(r"the refusal is an ERR result, an ebMS error or a SOAP Fault")
def says_so(context: ScenarioContext) -> None:
    exchange = two_way(context.exchange)
    if exchange.accepted:
        raise NotExercised("The request was not refused", "See the rule that demands it.")
    control.judge_refused(context)
    expect(exchange.explained, "a message that says why", str(exchange))


@then(r"the HTTP response holds the answer")
def answered_at_once(context: ScenarioContext) -> None:
    request = two_way(context.exchange).request
    if not request.received.user_message:
        server_rules.require_taken(context, two_way(context.exchange))
        raise Violation("a user message on the HTTP response", str(request))


@then(r"the HTTP response has the status (?P<status>\d+), and no ebMS message")
def status_alone(context: ScenarioContext, status: str) -> None:
    request = two_way(context.exchange).request
    server_rules.require_taken(context, two_way(context.exchange))
    parsed = request.received.parsed
    alone = request.status == int(status) and not (parsed and parsed.header_blocks("eb:Messaging"))
    expect(alone, f"HTTP {status} alone", str(request))


@then(r"the answer comes (?P<way>with a pull from the client's channel|in a push to the tester)")
def answered_later(context: ScenarioContext, way: str) -> None:
    exchange = two_way(context.exchange)
    server_rules.require_taken(context, exchange)
    at_once = exchange.request.received.user_message
    expect(not at_once, f"the answer {way}", "it came on the HTTP response")
    if "push" in way:
        _ = context.tester.listener.url
    if exchange.answer is None:
        raise unanswered(context, exchange)


def _further_pulls(context: ScenarioContext) -> list[Exchange]:
    if not two_way(context.exchange).further_pulls:
        raise NotTested("The answer did not come with a pull", "See the rule on Push-Pull.")
    return two_way(context.exchange).further_pulls


def _require_reply(pull: Exchange) -> None:
    if not (pull.accepted or pull.refused):
        raise NotTested(f"The pull got no answer of the server's own: {pull}", "See its log.")


@then(r"further pulls do not bring that answer again")
def only_once(context: ScenarioContext) -> None:
    pulls, first = _further_pulls(context), context.subject.user_message
    if not pulls[-1].received.user_message:
        initiator_of(context.tester).pull_later(two_way(context.exchange))
        context.record(*pulls[-1].evidence, prefix="later pull: ")
    for pull in pulls:
        again = pull.received
        same = again.user_message == first or two_way(context.exchange).is_answered_by(again)
        expect(not same, "the result only once", "a later pull brought it again")
    _require_reply(pulls[-1])
    context.note(f"The next pull got {pulls[0]}.")


@then(
    r'a pull from the emptied channel gets the error "(?P<code>.+)" with severity "(?P<level>\w+)"'
)
def empty_channel(context: ScenarioContext, code: str, level: str) -> None:
    pull = _further_pulls(context)[-1]
    if pull.received.user_message:
        raise NotExercised("The channel never became empty", "See the rule on pulling only once.")
    _require_reply(pull)
    found = [f"{error.error_code} as {error.severity}" for error in pull.received.errors]
    expect(f"{code} as {level}" in found, f"{code} as {level}", listed(found, str(pull)))


@then(r"that pull gets no result, and the client's own pull then does")
def only_the_owner(context: ScenarioContext) -> None:
    exchange = two_way(context.exchange)
    leaked = any(pull.received.user_message for pull in exchange.intrusions)
    expect(not leaked, "no result for anyone but its client", "that pull was given a user message")
    if exchange.answer is None or not exchange.intrusions:
        raise NotTested(f"The client could not pull it either: {exchange}", "Mend that first.")
    _require_reply(exchange.intrusions[-1])
    context.note(f"That pull got {exchange.intrusions[-1]}.")


@then(r"it has the pingText that was sent, and a pongText")
def pong(context: ScenarioContext) -> None:
    answer, sent = message_of(context), two_way(context.exchange).outgoing.ping_text
    _ = answer.root
    found = answer.value("pingText")
    expect(found == sent, f'the pingText "{sent}"', "none" if found is None else f'"{found[:200]}"')
    expect(answer.value("pongText") is not None, "a pongText", "there is none")
