"""Rules about every message. After the first step, each step judges one message at a time."""

from collections import Counter
from collections.abc import Iterator

from as4cert.errors import UsageError
from as4cert.tester.context import ScenarioContext
from as4cert.tester.everything import CLASSES, provoke, role_of, sent_in_role
from as4cert.tester.journal import Seen
from as4cert.tester.judging import described, report_misses
from as4cert.tester.outcomes import NotApplicable, NotExercised, Violation

from .words import listed, then, when

_FINAL = ("a receipt", "a message", "the result", "HTTP 2", "EBMS:0006", "a PeekMessageResponse")
"""The beginnings of the answers after which no request is repeated."""


@when(
    rf"every (?:(?P<group>{'|'.join(CLASSES)})|(?P<message_kind>[\w ]+)) that the product sent"
    r" is examined(?P<optional>, if there is any)?"
)
def examine(
    context: ScenarioContext, group: str | None, message_kind: str | None, optional: str | None
) -> None:
    if not context.role:
        raise UsageError("A scenario about every message needs the tag @everything.")
    reasons = provoke(context.tester, context.role)
    fits = CLASSES[group] if group else lambda seen: seen.kind == message_kind
    context.everything = list(
        filter(fits, sent_in_role(context.tester, context.role, context.roles))
    )
    if reasons and all(role_of(context.tester, s) != context.role for s in context.everything):
        context.everything = []  # those of another role say nothing of one that could not act
    if not context.everything:
        absent = f"The product sent no {group or message_kind}"
        for reason in reasons:
            acted = sent_in_role(context.tester, context.role, tuple(context.tester.target.roles))
            why = f"{absent}, and not every kind of message could be had: " if acted else ""
            raise NotExercised(why + reason.reason, reason.remedy)
        raise NotApplicable(f"{absent}.") if optional else NotExercised(absent, "")
    counts = Counter(seen.kind for seen in context.everything)
    context.note(
        f"It sent {listed(f'{count} of the kind {kind}' for kind, count in counts.items())}."
    )
    for reason in reasons[:1]:
        context.note(f"Not every kind of message could be had: {reason.reason}")
    for seen in {seen.kind: seen for seen in reversed(context.everything)}.values():
        context.record(*seen.evidence[:2], prefix=f"{seen.kind}: ")


@when(r"only messages that follow from one without any variation are examined")
def only_ordinary(context: ScenarioContext) -> None:
    """What the product does with an odd message or order may be odd as well."""
    if context.current and context.current.stimulus and context.current.stimulus.variations:
        raise NotExercised("No message follows from an ordinary one", "")


@then(r"no two different messages have the same MessageId", across=True)
def ids_differ(context: ScenarioContext) -> None:
    """Nor may one have the MessageId of a message of the tester's."""
    messages = [seen for seen in context.everything or () if seen.received.unit]
    if len(messages) < 2:
        raise NotExercised("There are no two messages to compare", "")
    if not context.tester.journal.is_closed:  # there, messages are copies of each other
        report_misses(context, list(_reused_ids(messages)))


def _reused_ids(messages: list[Seen]) -> Iterator[tuple[Seen, Violation]]:
    latest: dict[str, Seen] = {}
    own = {seen.exchange.sent.message_id for seen in messages if seen.exchange}
    for seen in messages:
        assert seen.received.unit
        message_id, expected = seen.received.unit.message_id, "a new MessageId for each message"
        if message_id in own:
            yield seen, Violation(expected, f"the tester's own {message_id}")
        elif (earlier := latest.get(message_id)) and not _is_repeat(earlier, seen):
            yield seen, Violation(expected, f"{message_id} of {described(earlier)} came again")
        latest[message_id] = seen


def _is_repeat(earlier: Seen, later: Seen) -> bool:
    """A retry, or a stored answer that is given again, is the same message."""
    first, second = earlier.received, later.received
    if earlier.kind != later.kind or not (first.unit and second.unit):
        return False
    if later.is_response and second.user_message:
        return _content(earlier) == _content(later)
    if later.is_response:
        return first.unit.ref_to_message_id == second.unit.ref_to_message_id is not None
    if earlier.cause or later.cause:
        return earlier.cause is later.cause or first.unit == second.unit
    return first.unit == second.unit or not earlier.answer.startswith(_FINAL)


def _content(seen: Seen) -> list[bytes]:
    return [payload.content.read(1 << 20) for payload in seen.received.payloads]
