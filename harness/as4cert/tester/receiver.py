"""Judging a product that receives: no acceptance or refusal counts without its control."""

from as4cert.tester.client import Exchange
from as4cert.tester.context import ScenarioContext
from as4cert.tester.outcomes import NotTested, Violation
from as4cert.tester.stimulus import Stimulus
from as4cert.tester.tester import Tester
from as4cert.transport.errors import ConnectionBroken, HandshakeFailed, NoAnswer, Unreachable


def ordinary(tester: Tester) -> Stimulus:
    """The most lifelike message that may be sent here."""
    allowed = tester.consent.permits("business_documents")
    return Stimulus("business message" if allowed else "test message")


def baseline(tester: Tester) -> Exchange:
    def observe() -> Exchange:
        exchange = tester.client.transmit(tester.client.prepare(ordinary(tester)))
        if isinstance(exchange.failure, NoAnswer):
            raise tester.endpoint.give_up(_no_control(exchange))
        return exchange

    return tester.once("baseline", observe)


def send(tester: Tester, stimulus: Stimulus, *, fresh: bool = False) -> Exchange:
    def observe() -> Exchange:
        outgoing = tester.client.prepare(stimulus)
        baseline(tester)
        exchange = tester.client.transmit(outgoing)
        if isinstance(exchange.failure, NoAnswer | Unreachable):
            _check_alive(tester)
        return exchange

    if fresh:
        return observe()
    return baseline(tester) if stimulus == ordinary(tester) else tester.once(stimulus, observe)


def _check_alive(tester: Tester) -> None:
    failure = tester.client.transmit(tester.client.prepare(ordinary(tester))).failure
    if isinstance(failure, NoAnswer | Unreachable):
        raise tester.endpoint.unreachable(failure)


def _no_control(exchange: Exchange) -> NotTested:
    return NotTested(
        f"The product does not acknowledge a conforming message: {exchange}",
        "Nothing can be concluded from its answers until it does. Try `as4cert check`.",
    )


def require_baseline(tester: Tester) -> None:
    if not baseline(tester).acknowledged:
        raise _no_control(baseline(tester))


def _control(context: ScenarioContext, stimulus: Stimulus, *, fresh: bool = False) -> Exchange:
    exchange = send(context.tester, stimulus, fresh=fresh)
    context.record(*exchange.evidence, prefix="control ")
    return exchange


def require_control(context: ScenarioContext, stimulus: Stimulus, *, fresh: bool = False) -> None:
    exchange = _control(context, stimulus, fresh=fresh)
    if exchange.acknowledged:
        return
    require_baseline(context.tester)
    raise NotTested(
        f"The control ({stimulus}) was not acknowledged: {exchange}",
        "Mend that first: until then, a refusal may have another cause.",
    )


def require_acknowledged(context: ScenarioContext) -> None:
    """For a rule about what follows an acknowledgement, and not about getting one."""
    if not context.exchange.acknowledged:
        require_baseline(context.tester)
        raise NotTested(f"The message was not acknowledged: {context.exchange}", "Mend that first.")


def judge_acknowledged(context: ScenarioContext) -> None:
    exchange = context.exchange
    if not exchange.acknowledged:
        control = _accepted_control(context)
        if not exchange.received.errors:
            exchange = _repeat(context)
    if not exchange.acknowledged:
        _require_conclusive(exchange)
        raise Violation("a receipt", f"{exchange}, while the control ({control}) got one")
    context.note("It was acknowledged.")


def _accepted_control(context: ScenarioContext) -> Stimulus:
    """A message that differs in the one point, and is acknowledged right now."""
    stimulus = context.stimulus
    plain = Stimulus(stimulus.kind, stimulus.variations[:-1])
    nearest = plain if stimulus.variations else ordinary(context.tester)
    control = context.control or nearest
    if control != stimulus and _control(context, control, fresh=True).acknowledged:
        return control
    require_control(context, control, fresh=True)
    raise NotTested("The product's answers to conforming messages vary", "Run it again.")


def _repeat(context: ScenarioContext) -> Exchange:
    """An answer without an ebMS error may have been an accident."""
    context.exchanges.append(send(context.tester, context.stimulus, fresh=True))
    context.record(*context.exchange.evidence, prefix="repeated ")
    return context.exchange


def _require_conclusive(exchange: Exchange) -> None:
    if exchange.is_from_gateway or isinstance(exchange.failure, NoAnswer):
        raise NotTested(
            f"The product gave no answer of its own: {exchange}",
            "See its log, or raise response under [timeouts].",
        )


def judge_refused(context: ScenarioContext, *, with_error: bool) -> None:
    exchange, control = context.exchange, context.stimulus.without_fault()
    expected = "an ebMS error and no receipt" if with_error else "a refusal"
    if exchange.acknowledged:
        raise Violation(expected, str(exchange))
    if not with_error and _refused_by_tls(context, control):
        return context.note(f"It was refused: {exchange}.")
    require_control(context, control)
    if not exchange.received.errors:
        require_control(context, control, fresh=True)
        exchange = _repeat(context)
    if exchange.acknowledged:
        raise Violation(expected, str(exchange))
    if not exchange.received.errors:
        _require_conclusive(exchange)
        if with_error:
            raise Violation(expected, str(exchange))
        if not (400 <= (exchange.status or 0) < 500 or exchange.received.has_fault):
            raise NotTested(
                f"That answer is neither a receipt nor a refusal: {exchange}",
                "Make the product answer with an ebMS error.",
            )
    return context.note(f"It was refused: {exchange}.")


def _refused_by_tls(context: ScenarioContext, control: Stimulus) -> bool:
    """A TLS refusal needs only a TLS control: any HTTP answer shows that the control got in."""
    ended = HandshakeFailed | ConnectionBroken
    if "TLS certificate" not in context.stimulus.variations[-1]:
        return False
    if not isinstance(context.exchange.failure, ended):
        return False
    if _control(context, control, fresh=True).status is None:
        return False
    return isinstance(context.exchange.failure, HandshakeFailed) or isinstance(
        _repeat(context).failure, ended
    )
