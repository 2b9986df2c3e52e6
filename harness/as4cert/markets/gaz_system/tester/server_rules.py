"""Judging a server: neither service nor refusal counts without its control."""

import time
from collections.abc import Iterable

from as4cert.markets.gaz_system.tester.caller import caller_of
from as4cert.markets.gaz_system.tester.dialogue import TwoWayExchange
from as4cert.markets.gaz_system.tester.link import accepted, declined
from as4cert.markets.gaz_system.tester.plans import (
    REQUEST,
    RequestSpec,
    alternatives,
    ordinary,
    plan_of,
    sample_query,
)
from as4cert.tester.context import ScenarioContext
from as4cert.tester.outcomes import NotExercised, NotTested, Violation
from as4cert.tester.stimulus import Stimulus

_SET_UP = "Check the product's log and [gaz_system] in the target; then try `as4cert check`."
_LARGEST_QUOTA = 20
_LONGEST_WAIT = 60


def ask(
    context: ScenarioContext, plan: RequestSpec, *, fresh: bool = False, prefix: str = ""
) -> TwoWayExchange:
    dialogue = caller_of(context.tester).ask(plan, fresh=fresh)
    context.record(*dialogue.evidence, prefix=prefix)
    return dialogue


def unanswered(dialogue: TwoWayExchange) -> NotTested:
    waited = dialogue.taken and dialogue.plan.pattern != "sync" and not dialogue.answer
    remedy = "See its log, or raise delivery and send under [timeouts]." if waited else _SET_UP
    return NotTested(f"The server did not serve {dialogue.plan}. It got {dialogue}", remedy)


def require_taken(context: ScenarioContext, dialogue: TwoWayExchange) -> None:
    """That a pattern is turned down is the product's fault only if another one works."""
    if dialogue.taken:
        return
    others = (plan for plan in alternatives(context.tester, "server") if plan != dialogue.plan)
    if declined(dialogue.request) and (control := _first_taken(context, others)):
        raise Violation("it to be accepted", f"{dialogue}, while the control ({control}) was")
    raise unanswered(dialogue)


def _first_taken(context: ScenarioContext, plans: Iterable[RequestSpec]) -> RequestSpec | None:
    for plan in plans:
        try:
            if ask(context, plan, fresh=True, prefix="control ").taken:
                return plan
        except NotTested:
            continue
    return None


def judge_served(context: ScenarioContext, dialogue: TwoWayExchange) -> None:
    if dialogue.served:
        return context.note(f"It got {dialogue}.")
    control = ordinary(context.tester, "server")
    if not dialogue.refused or control == dialogue.plan or control.query is None:
        raise unanswered(dialogue)
    _require_served(context, control, fresh=True)
    assert dialogue.plan.query
    other_data = dialogue.plan.query.data_type != control.query.data_type
    if other_data and dialogue.result_code and not context.tester.target.in_lab:
        raise unanswered(dialogue)  # there, an ERR may only mean that such data are lacking
    raise Violation("an OK result", f"{dialogue}, while the control ({control}) got one")


def judge_refused(context: ScenarioContext, dialogue: TwoWayExchange) -> None:
    """The control is the same request without the scenario's last change."""
    plain = Stimulus(context.stimulus.kind, context.stimulus.variations[:-1])
    if not dialogue.served:
        # Always anew: by now the server may be turning everything down, as when a quota is spent.
        _require_served(context, plan_of(context.tester, plain, "server"), fresh=True)
    if dialogue.served:  # also if its result came only with the control's pulls
        context.record(*dialogue.evidence)
        raise Violation("a refusal of the whole request", str(dialogue))
    # An agreement may send ebMS errors to an address of the client's (5.1), so a faulty message
    # may just vanish. A sound one that asks for too much may only be slow.
    vanished = not dialogue.answer and dialogue.pulls and accepted(dialogue.pulls[-1])
    dropped = vanished and dialogue.plan.rest
    if not dialogue.refused and not dropped:
        reason = f"That is neither a result nor a refusal: {dialogue}"
        raise NotTested(reason, "Make the product answer with an ERR result or an ebMS error.")
    context.note(f"It was refused: {dialogue}.")


def _require_served(context: ScenarioContext, plan: RequestSpec, *, fresh: bool) -> None:
    control = ask(context, plan, fresh=fresh, prefix="control ")
    if not control.served:
        raise NotTested(f"The control ({plan}) was not served either. It got {control}", _SET_UP)


def exceed_quota(context: ScenarioContext) -> TwoWayExchange:
    """The first request of the second client that is not served, or else the last that is."""
    other = caller_of(context.tester).other_client[0]
    most, period = other.sla.max_requests, other.sla.period
    if most is None or most > _LARGEST_QUOTA:
        remedy = f"Give it an SLA with max_requests of at most {_LARGEST_QUOTA}."
        raise NotExercised("The second client has no quota that a test can use up", remedy)
    context.tester.consent.require("business_documents", unusual=True)
    query = sample_query(context.tester, other, other.rights.data_types[0])
    plan = RequestSpec(REQUEST, "sync" if "sync" in other.patterns else "pushPull", query, (), True)
    began, dialogue = time.monotonic(), ask(context, plan, fresh=True, prefix="first ")
    if dialogue.result_code and not dialogue.served and period <= _LONGEST_WAIT:
        if context.tester.quick:
            raise NotExercised("The second client's quota is spent", "Run it without --quick.")
        context.tester.announce_wait("the quota that an earlier run has spent", period)
        time.sleep(period)
        began, dialogue = time.monotonic(), ask(context, plan, fresh=True, prefix="first ")
    if not dialogue.served:
        raise NotExercised(f"The second client is not served at all. It got {dialogue}", _SET_UP)
    # Twice the quota, since a server may count in fixed windows and we may straddle two.
    for _ in range(2 * most):
        dialogue = caller_of(context.tester).ask(plan, fresh=True)
        if not dialogue.served:
            break
    context.record(*dialogue.evidence)
    if dialogue.served and time.monotonic() - began >= period:
        raise NotExercised(f"{2 * most + 1} requests took longer than the period", "Lengthen it.")
    return dialogue
