"""What a participant keeps and states: its event log and its deployment."""

from as4cert.markets.csire.profile.operations import ACTIONS
from as4cert.markets.csire.target.settings import Deployment, EventLogSettings
from as4cert.markets.csire.tester import event_log
from as4cert.markets.csire.tester.environments import described
from as4cert.markets.csire.tester.event_log import Event, Log
from as4cert.markets.csire.tester.hub_simulator import AnsweredCall, hub_of
from as4cert.tester.answers import DROPPED
from as4cert.tester.context import ScenarioContext
from as4cert.tester.evidence import json_evidence
from as4cert.tester.outcomes import NotApplicable, NotExercised, NotTested, expect

from ...words import Table, cells, given, listed, then

_Logged = tuple[Log, dict[str, tuple[list[AnsweredCall], list[Event]]]]


def _logged(context: ScenarioContext) -> _Logged:
    """For each operation of this run, its exchanges and the events that can be those."""
    tester, hub = context.tester, hub_of(context.tester)
    settings: EventLogSettings = described(tester, Deployment, "event_log")
    with tester.waits.changed:
        answered = [entry for entry in hub.answered if entry.answer != DROPPED]
    made = {name: [entry for entry in answered if entry.operation == name] for name in ACTIONS}

    def read() -> _Logged:
        log = event_log.read_log(settings)
        return log, {
            name: (entries, event_log.events_of(log, entries, settings.time_format))
            for name, entries in made.items()
            if entries
        }

    log, found = tester.waits.poll(  # a log may be written some time after the event
        read,
        lambda pair: all(events for _, events in pair[1].values()),
        tester.target.timeouts.delivery,
    )
    named = [e for e in log.events if any(event_log.names_operation(e, name) for name in ACTIONS)]
    readable = any(event_log.moments(event, settings.time_format) for event in named)
    remark = f" {log.remark}".rstrip()
    if log.text.strip().count("\n") and not readable:
        raise NotTested(
            f"No line of the event log has an operation and a timestamp that can be read.{remark}",
            "Check format, columns and time_format of event_log under [csire].",
        )
    context.record(json_evidence("events", {name: pair[1][:5] for name, pair in found.items()}))
    if log.unread:
        context.note(log.remark)
    return log, found


def _without_this_run(log: Log) -> NotExercised:
    reason = f"The log does not show this run. {log.remark}".strip()
    return NotExercised(reason, "See the rule that demands a log.")


def _expect_in(log: Log, holds: object, expected: str, observed: str) -> None:
    """What seems to be missing may stand in a line that cannot be read."""
    if not holds and log.damaged:
        raise NotTested(f"{log.remark} The rest falls short: {observed}", "Mend or remove it.")
    expect(holds, expected, f"{observed}. {log.remark}".strip())


@then(r"its event log has an event for each of those operations, at the time of this run")
def exchanges_logged(context: ScenarioContext) -> None:
    log, found = _logged(context)
    missing = [name for name, (_, events) in found.items() if not events]
    _expect_in(log, not missing, "events for this run's exchanges", f"none for {listed(missing)}")
    context.note(f"It has events for {listed(found)}.")


@then(r"its event log holds no text from the business messages of this run")
def no_content(context: ScenarioContext) -> None:
    hub, (log, found) = hub_of(context.tester), _logged(context)
    markers = [order.marker for order in hub.submissions if order.arrivals]
    markers += [offer.marker for offer in hub.offers if offer.peeks]
    leaked = [marker for marker in markers if event_log.holds_marker(log.text, marker)]
    expect(not leaked, "metadata only", f"it holds {listed(leaked[:3])} from a payload")
    if not markers:
        raise NotTested("No business message passed in this run", "Allow business_documents.")
    if not any(events for _, events in found.values()):
        raise _without_this_run(log)
    context.note(f"None of {len(markers)} markers is in it.")


@then(r"for each of those operations, an event of this run has these fields:")
def fields(context: ScenarioContext, datatable: Table) -> None:
    log, logged = _logged(context)
    found = {name: pair for name, pair in logged.items() if pair[1]}
    if not found:
        raise _without_this_run(log)
    for name, (entries, events) in found.items():
        faults = min((event_log.faults_of(e, cells(datatable), entries) for e in events), key=len)
        observed = f"the fullest has {listed(faults)}"
        _expect_in(log, not faults, f"a complete event for {name}", observed)
    context.note(f"The events for {listed(found)} are complete.")


@then(
    r'the channel is "(?P<large>\w+)" from (?P<limit>\d+) metering points on,'
    r' and "(?P<small>\w+)" below that'
)
def channel_fits(context: ScenarioContext, large: str, limit: str, small: str) -> None:
    points = described(context.tester, Deployment, "metering_points")
    channel = described(context.tester, Deployment, "channel")
    context.record(json_evidence("deployment", {"metering_points": points, "channel": channel}))
    wanted = large if points >= int(limit) else small
    expect(channel == wanted, f"{wanted} for {points} metering points", channel)
    context.note(f"{points} metering points, over {channel}.")


@given(r"the party takes part in the pilot")
def in_pilot(context: ScenarioContext) -> None:
    if not described(context.tester, Deployment, "in_pilot"):
        raise NotApplicable("The party takes no part in the pilot.")
