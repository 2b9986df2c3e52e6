"""Applying one step to each message of a scenario about every message."""

from collections.abc import Callable

from as4cert.ebms.codes import MessageError
from as4cert.tester.context import ScenarioContext
from as4cert.tester.evidence import text_evidence
from as4cert.tester.journal import Seen
from as4cert.tester.outcomes import NotApplicable, NotExercised, NotTested, Violation


def judge_each(context: ScenarioContext, step: Callable[[], object], *, filters: bool) -> None:
    """A message that cannot be judged is set aside, and hides no miss in another."""
    kept, notes, evidence = [], context.notes[:], context.evidence[:]
    missed: list[tuple[Seen, Violation]] = []
    skipped: list[tuple[Seen, Exception]] = []
    for seen in context.everything or ():
        _turn_to(context, seen)
        try:
            step()
        except Violation as violation:
            missed.append((seen, violation))
        except (NotTested, NotApplicable, MessageError) as reason:
            skipped.append((seen, reason))
        else:
            kept.append(seen)
    context.everything, context.notes, context.evidence = kept, notes, evidence
    if skipped and not filters:
        lines = (f"{described(seen)}: {reason}" for seen, reason in skipped)
        context.record(text_evidence("messages that a step could not judge", *lines))
        context.note(f"A step could not judge {len(skipped)} of them.")
    report_misses(context, missed)
    if not kept:
        reasons = [reason for _, reason in skipped]
        raise min(
            reasons, key=lambda r: (isinstance(r, NotApplicable), isinstance(r, NotExercised))
        )


def report_misses(context: ScenarioContext, missed: list[tuple[Seen, Violation]]) -> None:
    """In a closed journal the other messages go on to the next step, since each is asked about."""
    for seen, _ in missed:
        seen.misses.append(context.rule_id)
    if not missed or (context.tester.journal.is_closed and context.everything):
        return
    (first, violation), lines = missed[0], (f"{described(s)}: {v.observed}" for s, v in missed)
    context.evidence = []
    context.record(*first.evidence, text_evidence("messages that miss the rule", *lines))
    more = f", and in {len(missed) - 1} more" if len(missed) > 1 else ""
    observed = f"{violation.observed.rstrip('.')}, in {described(first)}{more}"
    raise Violation(violation.expected, observed) from violation


def described(seen: Seen) -> str:
    cause = f" {'that answers' if seen.is_response else 'ordered as'} {seen.stimulus}"
    during = f" (during {seen.rule_id})" if seen.rule_id else ""
    return f"the {seen.kind}{cause if seen.stimulus else ''}{during}"


def _turn_to(context: ScenarioContext, seen: Seen) -> None:
    context.current, context.messages = seen, [seen.received]
    context.certificates = context.certificates_of.setdefault(seen, {})
    context.exchanges = [seen.exchange] if seen.exchange else []
    context.submissions = [s for s in context.tester.submissions if s.draft is seen.cause]
