"""Sending to the product. Each message is sent once in a run, unless a new one is asked for."""

from as4cert.tester.exchange import Exchange
from as4cert.tester.outcomes import NotTested
from as4cert.tester.stimulus import Stimulus
from as4cert.tester.tester import Tester
from as4cert.transport.errors import NoAnswer, Unreachable


def baseline(tester: Tester) -> Exchange:
    def observe() -> Exchange:
        first = tester.first_exchange()
        return _check_alive(tester, first) or first

    return tester.once("baseline", observe)


def send(tester: Tester, stimulus: Stimulus, *, fresh: bool = False) -> Exchange:
    def observe() -> Exchange:
        outgoing = tester.prepare(stimulus)
        baseline(tester)
        _check_alive(tester, exchange := tester.exchange(outgoing))
        return exchange

    stimulus = tester.plainest(stimulus, ordered=False)
    if fresh:
        return observe()
    return baseline(tester) if stimulus == tester.ordinary() else tester.once(stimulus, observe)


def _check_alive(tester: Tester, exchange: Exchange) -> Exchange | None:
    """After silence: an ordinary message. If that meets silence too, nothing more is sent."""
    if not isinstance(exchange.failure, NoAnswer | Unreachable):
        return None
    second = tester.exchange(tester.prepare(tester.ordinary()))
    if isinstance(second.failure, NoAnswer | Unreachable):
        raise tester.endpoint.unreachable(second.failure)
    return second


def require_baseline(tester: Tester) -> None:
    if not (exchange := baseline(tester)).accepted:
        reason = f"The product does not accept a conforming message: {exchange}"
        raise NotTested(reason, tester.set_up_hint)


def require_accepted(tester: Tester, exchange: Exchange) -> Exchange:
    """For a rule about what follows an acceptance, and not about getting one."""
    if not exchange.accepted:
        require_baseline(tester)
        reason = f"The product does not accept {exchange.outgoing.stimulus}: {exchange}"
        raise NotTested(reason, tester.set_up_hint)
    return exchange
