"""The tester calls a hub, where the common steps do not reach."""

from as4cert.markets.csire.tester import stall
from as4cert.tester import control
from as4cert.tester.context import ScenarioContext
from as4cert.tester.outcomes import Violation, expect

from ...words import Table, listed, then, when
from .estimate import takes


@then(r"the product refuses it with one of these errors:")
def refused_with(context: ScenarioContext, datatable: Table) -> None:
    control.judge_refused(context)
    allowed = [f"{code} ({severity})" for code, severity in datatable[1:]]
    found = [f"{error.error_code} ({error.severity})" for error in context.subject.errors]
    expect(set(found) & set(allowed), " or ".join(allowed), listed(found, str(context.exchange)))


@then(r"the HTTP response holds no ebMS message and no payload")
def no_outcome(context: ScenarioContext) -> None:
    message = context.exchange.received.parsed
    held = message and (message.header_blocks("eb:Messaging") or len(message.body))
    expect(not held, "nothing but a status", str(context.exchange))
    context.note(f"It got {context.exchange}.")


@when(r"the tester sends another one, in which instead (?P<variation>.+)")
def send_other(context: ScenarioContext, variation: str) -> None:
    stimulus = context.stimulus.without_last().but(variation)
    context.exchanged(control.send_recorded(context, stimulus))


@then(r"the first gets HTTP (?P<status>\d+), or it gets an ebMS error and the other that status")
def one_of_them(context: ScenarioContext, status: str) -> None:
    control.require_control(context, context.stimulus.without_last())
    # Any web server says 404 of a path. That counts only if the hub has dealt with the first.
    first = context.exchanges[0]
    for exchange in context.exchanges if first.explained else [first]:
        if str(exchange.status) == status:
            return context.note(f"It got {exchange} for {exchange.outgoing.stimulus}.")
    for exchange in context.exchanges:
        control.require_conclusive(exchange)
    raise Violation(f"HTTP {status} from the hub", "; ".join(map(str, context.exchanges)))


@when(r"the tester sends half of it, and then nothing more")
@takes(120, long=True)
def stalled(context: ScenarioContext) -> None:
    context.tester.consent.require("harmless", unusual=True)
    context.tester.waits.require_time()
    control.require_control(context, context.stimulus)
    exchange = stall.stalled_exchange(context.tester, context.stimulus)
    context.record(*context.exchanged(exchange).evidence)
