"""The one judge of an acceptance or a refusal. Neither counts without its control."""

from as4cert.profiles.variations.table import entry_for
from as4cert.tester.context import ScenarioContext
from as4cert.tester.exchange import Exchange
from as4cert.tester.outcomes import NotTested, Violation
from as4cert.tester.receiver import require_baseline, send
from as4cert.tester.stimulus import Stimulus
from as4cert.transport.errors import ConnectionBroken, HandshakeFailed


def send_recorded(
    context: ScenarioContext, stimulus: Stimulus, *, fresh: bool = False, prefix: str = ""
) -> Exchange:
    exchange = send(context.tester, stimulus, fresh=fresh)
    context.record(*exchange.evidence, prefix=prefix)
    return exchange


def require_control(context: ScenarioContext, control: Stimulus, *, fresh: bool = False) -> None:
    exchange = send_recorded(context, control, fresh=fresh, prefix="control ")
    if not exchange.accepted:
        require_baseline(context.tester)
        reason = f"The control ({control}) was not accepted: {exchange}"
        raise NotTested(reason, context.tester.set_up_hint)


def judge_accepted(context: ScenarioContext) -> None:
    exchange, stimulus = context.exchange, context.exchange.outgoing.stimulus
    control = context.control or context.tester.nearest(stimulus)
    if not exchange.accepted:
        require_control(context, control, fresh=True)
        if not (exchange.explained and exchange.is_conclusive):
            exchange = _repeat(context)
    if not exchange.accepted:
        if control == stimulus:
            raise NotTested("The product's answers to conforming messages vary", "Run it again.")
        require_conclusive(exchange)
        if not exchange.shows_rejection:
            raise NotTested(f"That may have another cause: {exchange}", "See the product's log.")
        raise Violation("acceptance", f"{exchange}, while the control ({control}) was accepted")
    context.note(f"It was accepted: {exchange}.")


def judge_refused(context: ScenarioContext, *, with_error: bool = False) -> None:
    exchange = context.exchange
    control = context.tester.control_of(exchange.outgoing.stimulus)
    expected = "a refusal with an ebMS error" if with_error else "a refusal"
    if not exchange.accepted and not with_error and _refused_by_tls(context, control):
        return context.note(f"It was refused: {exchange}.")
    if not exchange.accepted:
        require_control(context, control, fresh=exchange.needs_fresh_control)
        if not exchange.is_settled:
            require_control(context, control, fresh=True)
            exchange = _repeat(context)
    if exchange.accepted:  # also if its result came only while the control was waited for
        context.record(*exchange.evidence)
        raise Violation(expected, f"it was accepted: {exchange}")
    require_conclusive(exchange)
    if with_error and not exchange.explained and (exchange.refused or exchange.must_always_explain):
        raise Violation(expected, str(exchange))
    require_refusal(exchange)
    return context.note(f"It was refused: {exchange}.")


def require_conclusive(exchange: Exchange) -> None:
    if not exchange.is_conclusive:
        raise NotTested(
            f"The product gave no answer of its own: {exchange}",
            "See its log, or raise response under [timeouts].",
        )


def require_refusal(exchange: Exchange) -> None:
    require_conclusive(exchange)
    if not exchange.refused:
        remedy = "Make the product answer with an ebMS error."
        raise NotTested(f"That is neither an acceptance nor a refusal: {exchange}", remedy)


def _repeat(context: ScenarioContext) -> Exchange:
    """An answer without an ebMS error may have been an accident."""
    again = send_recorded(
        context, context.exchange.outgoing.stimulus, fresh=True, prefix="repeated "
    )
    return context.exchanged(again)


def _refused_by_tls(context: ScenarioContext, control: Stimulus) -> bool:
    """A TLS refusal needs only a TLS control: any HTTP answer shows that the control got in."""
    ended, exchange = HandshakeFailed | ConnectionBroken, context.exchange
    words = "".join(exchange.outgoing.stimulus.variations[-1:])
    fault = entry_for(context.tester.target.profile, words)
    if not (fault and fault.in_tls and isinstance(exchange.failure, ended)):
        return False
    if send_recorded(context, control, fresh=True, prefix="control ").status is None:
        return False
    return isinstance(exchange.failure, HandshakeFailed) or isinstance(
        _repeat(context).failure, ended
    )
