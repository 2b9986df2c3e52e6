"""Values in the product's messages. A path is XPath, searched anywhere in the envelope."""

import re
from collections.abc import Sized
from datetime import UTC, datetime, timedelta

from as4cert.ebms.header import Unit
from as4cert.ebms.schema import header_faults
from as4cert.tester.context import ScenarioContext
from as4cert.tester.outcomes import NotExercised, NotTested, Violation, expect

from .words import (
    COUNT,
    DEMAND,
    PATH,
    VALUES,
    Demand,
    Table,
    is_count,
    listed,
    quoted,
    shown,
    then,
    when,
)

# RFC 2822 3.6.4: msg-id without its angle brackets
_DOT_ATOM = r"[\w!#$%&'*+/=?^`{|}~-]+(?:\.[\w!#$%&'*+/=?^`{|}~-]+)*"
_MESSAGE_ID = re.compile(
    rf'(?:{_DOT_ATOM}|"(?:[!#-\[\]-~]|\\.)*")@(?:{_DOT_ATOM}|\[(?:[!-Z^-~]|\\.)*\])', re.ASCII
)
_UUID = re.compile(r"[0-9a-f]{8}(?:-?[0-9a-f]{4}){3}-?[0-9a-f]{12}", re.IGNORECASE)
_CLOCK_SKEW = timedelta(minutes=25)


@then(rf"{PATH}(?P<optional>, where present,)? {DEMAND}")
def value_is(
    context: ScenarioContext,
    path: str,
    optional: str | None,
    demand: str,
    datatable: Table | None = None,
) -> None:
    wanted = Demand(demand, datatable, re.ASCII)
    for received in context.messages:
        found = received.values_at(path)
        wrong = [value for value in found if not wanted.fits(value)]
        expect((found or optional) and not wrong, f"{path} to be {wanted}", shown(wrong))
        context.note(f"{path}: {shown(found)}.")


@then(rf"there is {COUNT} {PATH}")
def occurs(context: ScenarioContext, count: str, path: str) -> None:
    for received in context.messages:
        found = len(received.values_at(path))
        expect(is_count(count, found), f"{count} {path}", f"there are {found}")


@then(rf"in one of them, {PATH} is {VALUES}")
def in_one_of_them(context: ScenarioContext, path: str, values: str) -> None:
    found = [value for received in context.messages for value in received.values_at(path)]
    expect(set(found) & set(quoted(values)), f"a message whose {path} is {values}", shown(found))


@when(rf"only messages that have an? {PATH} are examined")
def having(context: ScenarioContext, path: str) -> None:
    context.examine(*(received for received in context.messages if received.values_at(path)))
    if not context.messages:
        raise NotExercised(f"The product's message has no {path}", "See the rule that demands one.")


@then(r"each pair of values that occurs is one of:")
def pairs(context: ScenarioContext, datatable: Table) -> None:
    (first, second), *allowed = datatable
    for received in context.messages:
        for key, value in zip(received.values_at(first), received.values_at(second), strict=False):
            fitting = [row[1] for row in allowed if row[0] == key]
            wanted = " or ".join(f'"{text}"' for text in fitting)
            expect(value in fitting or not fitting, f'{second} {wanted} with "{key}"', f'"{value}"')


@then(r"each PartyId has the type that its first digits call for:")
def party_types(context: ScenarioContext, datatable: Table) -> None:
    """Of the rows with the first pattern that fits, any type will do."""
    for received in context.messages:
        user = received.user_message
        for party in (*user.sender.ids, *user.receiver.ids) if user else ():
            pattern = next(row[0] for row in datatable[1:] if re.match(row[0], party.value))
            allowed = [row[1] for row in datatable[1:] if row[0] == pattern]
            wanted = f"the type {' or '.join(allowed)} for {party.value}"
            expect(party.type in allowed, wanted, party.type or "no type")


@then(r"eb:Messaging is valid against the ebMS header schema")
def schema_valid(context: ScenarioContext) -> None:
    for received in context.messages:
        blocks = received.message.header_blocks("eb:Messaging")
        expect(len(blocks) == 1, "one eb:Messaging header", f"there are {len(blocks)}")
        faults = header_faults(blocks[0])
        expect(not faults, "a valid header", " ".join(faults[:3]))


def require_two(found: Sized) -> None:
    if len(found) < 2:
        raise NotExercised("Only one of the two messages can be compared", "Mend the other first.")


def _units(context: ScenarioContext) -> list[Unit]:
    units = [unit for received in context.messages for unit in received.message.units(Unit)[:1]]
    if not units:
        raise NotTested("The product sent no ebMS message unit", "Mend its header first.")
    return units


@then(r"each MessageId has the form of RFC 2822, without angle brackets")
def message_id_form(context: ScenarioContext) -> None:
    for unit in _units(context):
        fits = len(unit.message_id) < 1000 and _MESSAGE_ID.fullmatch(unit.message_id)
        expect(fits, "a MessageId of the form left@right", f'"{unit.message_id}"')


@then(r"the MessageIds differ")
def message_ids_differ(context: ScenarioContext) -> None:
    require_two(_units(context))
    ids = [unit.message_id for unit in _units(context)]
    ids += [exchange.sent.message_id for exchange in context.exchanges]
    expect(len(set(ids)) == len(ids), "a new MessageId each time", listed(ids))


@then(r"each MessageId holds a UUID, or the two differ in at least (?P<places>\d+) places")
def universally_unique(context: ScenarioContext, places: str) -> None:
    require_two(_units(context))
    first, second = (unit.message_id for unit in _units(context))
    different = sum(a != b for a, b in zip(first, second, strict=False))
    holds = all(map(_UUID.search, (first, second))) or different >= int(places)
    expect(holds, "ids with a UUID or a long random part", f"{first} and {second}")


@then(r"the Timestamp is in UTC")
def timestamp_is_utc(context: ScenarioContext) -> None:
    for unit in _units(context):
        try:
            moment = datetime.fromisoformat(unit.timestamp)
        except ValueError:
            raise Violation("a dateTime", f'"{unit.timestamp}"') from None
        expect(not moment.utcoffset(), "a time in UTC", unit.timestamp)
        if moment.tzinfo is None and not context.capture:
            # Without a zone, only the tester's clock can tell UTC from local time.
            began = context.tester.began - _CLOCK_SKEW
            now = datetime.now(UTC)
            fits = began <= moment.replace(tzinfo=UTC) <= now + _CLOCK_SKEW
            expect(fits, f"a time near {now:%H:%M} UTC", unit.timestamp)
