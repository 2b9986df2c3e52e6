"""The product asks, and deals with what the tester answers."""

from as4cert.ebms.header import DEFAULT_MPC, PullRequest
from as4cert.markets.gaz_system.profile import documents
from as4cert.markets.gaz_system.tester import client_rules
from as4cert.markets.gaz_system.tester.request_spec import settings_of
from as4cert.markets.gaz_system.tester.submission import client_request
from as4cert.tester.context import ScenarioContext
from as4cert.tester.listener import Arrival
from as4cert.tester.outcomes import NotExercised, NotTested

from ...words import listed, then, when
from .state import message_of


@when(r'its request turns out to be for "(?P<data_type>\w+)"')
def asks_as_told(context: ScenarioContext, data_type: str) -> None:
    if documents.value(message_of(context).root, "dataType") != data_type:
        remedy = "Check the driver."
        raise NotExercised(f"The product did not ask for {data_type} when told", remedy)


@then(r"the product takes it as a success")
def takes(context: ScenarioContext) -> None:
    client_rules.judge_taken(context, client_request(context.submission))


@then(r"the client hands the data file to its application once, byte for byte")
def hands_over(context: ScenarioContext) -> None:
    client_rules.judge_intact(context, client_request(context.submission))


@then(r"the client passes that result code on to its application")
def understands(context: ScenarioContext) -> None:
    client_rules.judge_understood(context, client_request(context.submission))


@then(r"the client does not take that answer(?P<unless>, unless it hands it to its application)?")
def turns_down(context: ScenarioContext, unless: str | None) -> None:
    request = client_request(context.submission)
    client_rules.judge_not_taken(context, request, may_deliver=bool(unless))


def _channel(pull: Arrival) -> str:
    return pull.received.message.units(PullRequest)[0].mpc or DEFAULT_MPC


@then(r'the client pulls from "(?P<channel>.+)"')
def pulls_from(context: ScenarioContext, channel: str) -> None:
    call = client_request(context.submission)
    wanted = channel.format(client=settings_of(context.tester).client_name)
    found = dict.fromkeys(map(_channel, (*call.pulls, *call.stray_pulls)))
    if wanted not in found:
        observed = f"it pulled only from {listed(found)}" if found else "it did not pull"
        raise client_rules.missing_pull(context, call, f"a pull from {wanted}", observed)


@then(r"the client pulls again")
def pulls_again(context: ScenarioContext) -> None:
    request = client_request(context.submission)
    if not (pulls := request.pulls):
        raise NotTested("The product did not pull from its channel", "See the rule on Push-Pull.")
    if len(pulls) < 2:
        client_rules.require_plain_success(context, request)
        raise client_rules.missing_pull(context, request, "a second pull", "none came")
    context.note(f"It came after {pulls[1].at - pulls[0].at:.2f} s.")


@then(r"the client (?P<verb>accepts|does not deliver) a pong that the tester pushes to its address")
def pushed_pong(context: ScenarioContext, verb: str) -> None:
    accepts = verb == "accepts"
    judge = client_rules.judge_pong_accepted if accepts else client_rules.judge_pong_not_taken
    judge(context, client_request(context.submission))
