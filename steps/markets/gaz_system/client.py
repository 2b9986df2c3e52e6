"""The product asks, and deals with what the tester answers."""

from as4cert.ebms.header import DEFAULT_MPC, PullRequest
from as4cert.markets.gaz_system.profile import documents
from as4cert.markets.gaz_system.tester import client_rules
from as4cert.markets.gaz_system.tester.link import accepted, declined, link_of
from as4cert.markets.gaz_system.tester.plans import plan_of, settings_of
from as4cert.markets.gaz_system.tester.reading import MeasurementMessage
from as4cert.markets.gaz_system.tester.server_simulator import server_of
from as4cert.tester.context import ScenarioContext
from as4cert.tester.listener import Arrival
from as4cert.tester.outcomes import NotExercised, NotTested, Violation

from ...words import listed, then, when
from .state import Talk, message_of


@when(r"the client (?P<verb>sends|is told to send) it")
def sends(context: ScenarioContext, talk: Talk, verb: str) -> None:
    talk.plan = plan_of(context.tester, context.stimulus, "client")
    talk.call = client_rules.order(context, talk.plan)
    if verb == "sends":
        context.examine(talk.call.message)


@when(r'its request turns out to be for "(?P<data_type>\w+)"')
def asks_as_told(context: ScenarioContext, data_type: str) -> None:
    if documents.value(message_of(context).root, "dataType") != data_type:
        raise NotExercised(
            f"The product did not ask for {data_type} when told", "Check the driver."
        )


@when(r"the client's pull request is examined")
def examine_pull(context: ScenarioContext, talk: Talk) -> None:
    pulls = talk.call.pulls or talk.call.stray_pulls
    if not pulls:
        raise NotExercised("The product did not pull", "See the rule on Push-Pull.")
    context.examine(MeasurementMessage(pulls[0].received))


@then(
    r"the client takes (?:the answer on the HTTP response|the pulled answer|HTTP 202 for a success)"
)
def takes(context: ScenarioContext, talk: Talk) -> None:
    client_rules.judge_taken(context, talk.call)


@then(r"the client passes that result code on to its application")
def understands(context: ScenarioContext, talk: Talk) -> None:
    client_rules.judge_understood(context, talk.call)


@then(r"the client does not deliver that answer")
def turns_down(context: ScenarioContext, talk: Talk) -> None:
    client_rules.judge_not_taken(context, talk.call)


def _channel(pull: Arrival) -> str:
    return pull.received.message.units(PullRequest)[0].mpc or DEFAULT_MPC


@then(r'after HTTP 202 the client pulls from "(?P<channel>.+)"')
def pulls_from(context: ScenarioContext, talk: Talk, channel: str) -> None:
    call, wanted = talk.call, channel.format(client=settings_of(context.tester).client_name)
    found = dict.fromkeys(map(_channel, (*call.pulls, *call.stray_pulls)))
    if wanted not in found:
        observed = f"it pulled only from {listed(found)}" if found else "it did not pull"
        raise client_rules.missing_pull(context, call, f"a pull from {wanted}", observed)


@then(r"the client pulls again")
def pulls_again(context: ScenarioContext, talk: Talk) -> None:
    pulls = talk.call.pulls
    if not pulls:
        raise NotTested("The product did not pull from its channel", "See the rule on Push-Pull.")
    if len(pulls) < 2:
        client_rules.require_plain_success(context, talk.call)
        raise client_rules.missing_pull(context, talk.call, "a second pull", "none came")
    context.note(f"It came after {pulls[1].at - pulls[0].at:.2f} s.")


@then(r"the client accepts a pong that the tester pushes to its address")
def accepts_pong(context: ScenarioContext, talk: Talk) -> None:
    exchange = link_of(context.tester).send(server_of(context.tester).reply(talk.call, "pushBack"))
    context.record(*exchange.evidence, prefix="pong ")
    if accepted(exchange):
        return context.note(f"It answered {exchange}.")
    if not declined(exchange) or not exchange.received.parsed:
        raise NotTested(f"The pong got {exchange}", "Check url under [product], and its log.")
    control = client_rules.require_other_success(context, talk.plan)
    raise Violation("the pong to be accepted", f"{exchange}, while it took the answer to {control}")
