"""What only this market asks of a server: each of its patterns, and its quota."""

import time
from contextlib import suppress

from as4cert.markets.gaz_system.tester import request_spec
from as4cert.markets.gaz_system.tester.exchange import TwoWayExchange, two_way
from as4cert.markets.gaz_system.tester.request_spec import settings_of
from as4cert.tester import receiver
from as4cert.tester.context import ScenarioContext
from as4cert.tester.control import send_recorded
from as4cert.tester.outcomes import NotExercised, NotTested, Violation
from as4cert.tester.stimulus import Stimulus

_LARGEST_QUOTA = 20
_LONGEST_WAIT = 60


def unanswered(context: ScenarioContext, exchange: TwoWayExchange) -> NotTested:
    spec, remedy = exchange.outgoing.spec, context.tester.set_up_hint
    if exchange.request.accepted and spec.pattern != "sync" and not exchange.answer:
        remedy = "See its log, or raise delivery and send under [timeouts]."
    return NotTested(f"The server did not serve {spec}. It got {exchange}", remedy)


def require_taken(context: ScenarioContext, exchange: TwoWayExchange) -> None:
    """That a pattern is turned down is the product's fault only if another one works."""
    if exchange.request.accepted:
        return
    others = request_spec.alternatives(context.tester, "server", exchange.outgoing.spec)
    for control in others if exchange.request.refused else ():
        with suppress(NotTested):
            other = two_way(send_recorded(context, control, fresh=True, prefix="control "))
            if other.request.accepted:
                observed = f"{exchange}, while the control ({control}) was"
                raise Violation("it to be accepted", observed)
    raise unanswered(context, exchange)


def exceed_quota(context: ScenarioContext) -> TwoWayExchange:
    """The first request of the second client that is not served, or else the last that is."""
    tester, stimulus = context.tester, Stimulus(request_spec.REQUEST, (request_spec.SECOND_CLIENT,))
    sla = request_spec.second_client(settings_of(tester)).sla
    if sla.max_requests is None or sla.max_requests > _LARGEST_QUOTA:
        remedy = f"Give it an SLA with max_requests of at most {_LARGEST_QUOTA}."
        raise NotExercised("The second client has no quota that a test can use up", remedy)
    tester.consent.require("business_documents", unusual=True)

    def first() -> tuple[float, TwoWayExchange]:
        now = time.monotonic()
        return now, two_way(send_recorded(context, stimulus, fresh=True, prefix="first "))

    began, exchange = first()
    if exchange.result_code and not exchange.accepted and sla.period <= _LONGEST_WAIT:
        if tester.waits.quick:
            raise NotExercised("The second client's quota is spent", "Run it without --quick.")
        tester.waits.rest(sla.period, "Waiting for the quota that an earlier run has spent")
        began, exchange = first()
    if not exchange.accepted:
        reason = f"The second client is not served at all. It got {exchange}"
        raise NotExercised(reason, tester.set_up_hint)
    # Twice the quota, since a server may count in fixed windows and we may straddle two.
    for _ in range(most := 2 * sla.max_requests):
        if not (exchange := two_way(receiver.send(tester, stimulus, fresh=True))).accepted:
            break
    context.record(*exchange.evidence)
    if exchange.accepted and time.monotonic() - began >= sla.period:
        raise NotExercised(f"{most + 1} requests took longer than the period", "Lengthen it.")
    return exchange
