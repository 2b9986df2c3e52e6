"""The ebMS header of the product's messages."""

import re
from collections.abc import Sized
from datetime import UTC, datetime, timedelta

from as4cert.ebms.header import Unit
from as4cert.tester.context import ScenarioContext
from as4cert.tester.outcomes import NotExercised, NotTested, Violation, expect

from .words import listed, then

# RFC 2822 3.6.4: msg-id without its angle brackets
_DOT_ATOM = r"[\w!#$%&'*+/=?^`{|}~-]+(?:\.[\w!#$%&'*+/=?^`{|}~-]+)*"
_MESSAGE_ID = re.compile(
    rf'(?:{_DOT_ATOM}|"(?:[!#-\[\]-~]|\\.)*")@(?:{_DOT_ATOM}|\[(?:[!-Z^-~]|\\.)*\])', re.ASCII
)
_CLOCK_SKEW = timedelta(minutes=25)
_LONGEST_QUEUE = timedelta(days=90)
"""A message that nothing in this run asked for may be the retry of one from an earlier run."""


def require_two(found: Sized) -> None:
    if len(found) < 2:
        raise NotExercised("Only one of the two messages can be compared", "Mend the other first.")


def units_of(context: ScenarioContext) -> list[Unit]:
    units = [unit for received in context.messages for unit in received.message.units(Unit)]
    if not units:
        raise NotTested("The product sent no ebMS message unit", "Mend its header first.")
    return units


@then(r"each MessageId has the form of RFC 2822, without angle brackets")
def message_id_form(context: ScenarioContext) -> None:
    for unit in units_of(context):
        fits = len(unit.message_id) < 1000 and _MESSAGE_ID.fullmatch(unit.message_id)
        expect(fits, "a MessageId of the form left@right", f'"{unit.message_id}"')


@then(r"the MessageIds differ")
def message_ids_differ(context: ScenarioContext) -> None:
    require_two(units_of(context))
    ids = [unit.message_id for unit in units_of(context)]
    ids += [exchange.sent.message_id for exchange in context.exchanges]
    expect(len(set(ids)) == len(ids), "a new MessageId each time", listed(ids))


@then(r"the Timestamp is in UTC")
def timestamp_is_utc(context: ScenarioContext) -> None:
    for unit in units_of(context):
        try:
            moment = datetime.fromisoformat(unit.timestamp)
        except ValueError:
            raise Violation("a dateTime", f'"{unit.timestamp}"') from None
        expect(not moment.utcoffset(), "a time in UTC", unit.timestamp)
        if not context.capture:
            # Only the tester's clock can tell UTC from local time, with a Z or without.
            is_stray = context.current and not context.current.cause
            began = context.tester.began - (_LONGEST_QUEUE if is_stray else _CLOCK_SKEW)
            now = datetime.now(UTC)
            fits = began <= moment.replace(tzinfo=UTC) <= now + _CLOCK_SKEW
            expect(fits, f"a time near {now:%Y-%m-%d %H:%M} UTC", unit.timestamp)
