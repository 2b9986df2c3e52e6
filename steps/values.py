"""Values in the product's messages, by a name or by XPath from anywhere in the envelope."""

from as4cert.tester.context import ScenarioContext
from as4cert.tester.outcomes import NotExercised, expect
from as4cert.tester.received import Received

from . import envelope, security_header, subjects
from .words import COUNT, DEMAND, Claim, Demand, Table, claim_about, is_count, shown, then, when

PATHS = subjects.PATHS | envelope.PATHS | security_header.PATHS
READERS = subjects.READERS | envelope.READERS | security_header.READERS
_SUBJECTS = "|".join([r'"[^"]+"', *PATHS, *READERS])


def _values(received: Received, subject: str) -> list[str]:
    if subject in READERS:
        return list(READERS[subject](received))
    return received.values_at(PATHS.get(subject) or subject.strip('"'))


@then(claim_about(_SUBJECTS))
def value_is(context: ScenarioContext, claim: str, datatable: Table | None = None) -> None:
    """Each message must bear it out, but "some" value may stand in any of them."""
    wanted = Claim(claim, datatable)
    found = (_values(received, wanted.subject) for received in context.messages)
    for values in [[v for each in found for v in each]] if wanted.which == "some" else found:
        context.note(wanted.judge(values))


@then(rf"there is {COUNT} (?P<subject>{_SUBJECTS})")
def occurs(context: ScenarioContext, count: str, subject: str) -> None:
    for received in context.messages:
        found, name = _values(received, subject), subject.strip('"')
        examples = f": {shown(found)}" if found and subject in READERS else ""
        expect(is_count(count, len(found)), f"{count} {name}", f"there are {len(found)}{examples}")


@when(rf"only messages that have an? (?P<subject>{_SUBJECTS})(?: that {DEMAND})? are examined")
def having(context: ScenarioContext, subject: str, demand: str | None) -> None:
    fits = Demand(demand or 'contains ""').fits
    context.examine(*(r for r in context.messages if any(map(fits, _values(r, subject)))))
    if not context.messages:
        what = subject.strip('"') + (f" that {demand}" if demand else "")
        raise NotExercised(f"The product's message has no {what}", "See the rule that demands one.")


@then(r"each pair of values that occurs is one of:")
def pairs(context: ScenarioContext, datatable: Table) -> None:
    (first, second), *allowed = datatable
    for received in context.messages:
        for key, value in zip(_values(received, first), _values(received, second), strict=False):
            fitting = [row[1] for row in allowed if row[0] == key]
            wanted = " or ".join(f'"{text}"' for text in fitting)
            expect(value in fitting or not fitting, f'{second} {wanted} with "{key}"', f'"{value}"')
