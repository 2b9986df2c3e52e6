"""One-Way/Pull, in either direction."""

from collections.abc import Iterator
from contextlib import contextmanager

from as4cert.ebms.header import DEFAULT_MPC, PullRequest, Unit
from as4cert.tester import receiver, sender
from as4cert.tester.answers import Answer
from as4cert.tester.context import MessageSequence
from as4cert.tester.drivers.protocol import Rejected, Unsupported
from as4cert.tester.exchange import Exchange, Outgoing
from as4cert.tester.listener import Arrival, Watch
from as4cert.tester.outcomes import NotTested
from as4cert.tester.tester import Tester
from as4cert.wss.receipts import receipt_faults, receipt_for


def pulled_by(tester: Tester, puller: str) -> MessageSequence:
    observe = _product_pulls if puller == "product" else _tester_pulls
    return tester.once(("pull", puller), lambda: observe(tester))


def _product_pulls(tester: Tester) -> MessageSequence:
    """The tester holds a message, and the product is told to pull it."""
    if not tester.target.product.pull:
        return MessageSequence(declined="the target says that it does not support Pull")
    receiver.require_baseline(tester)
    outgoing = tester.prepare(tester.ordinary().but(f'its mpc is "{DEFAULT_MPC}"'))
    held = outgoing.draft.compose()
    sequence = MessageSequence(sent=held.digests)

    def claims(arrival: Arrival) -> bool:
        receipt, message = arrival.received.receipt, arrival.received.parsed
        units = message.units(Unit) if message else []
        asks = any(isinstance(unit, PullRequest) for unit in units)
        refers = any(unit.ref_to_message_id == held.message_id for unit in units)
        return asks or refers or (receipt is not None and not receipt_faults(receipt, held.digests))

    def answer(arrival: Arrival) -> Answer | None:
        return None if arrivals else Answer("a message", 200, held.wire)

    def answered() -> bool:
        return any(arrival.received.receipt or arrival.received.errors for arrival in arrivals)

    with tester.listener.watching(Watch(claims, answer)) as arrivals:
        try:
            with _pull_optional():
                tester.driver.pull(tester.partner)
        except Rejected as rejection:
            sequence.declined = f"it declined to pull ({rejection})"
        else:
            tester.waits.until(answered, tester.target.timeouts.send)
    if not arrivals and not sequence.declined:
        raise NotTested(
            "No pull request reached the tester", "Check that the product can reach it."
        )
    sequence.add(*arrivals)
    return sequence


def _tester_pulls(tester: Tester) -> MessageSequence:
    """The product holds a message, and the tester pulls it."""
    if not tester.target.product.pull:
        return MessageSequence(declined="the target says that it does not support Pull")
    sender.baseline(tester)
    tester.consent.require("harmless", unusual=True)
    tester.endpoint.require_open()
    submission = tester.plan(tester.ordinary())
    submission.terms["binding"] = "pull"
    with _pull_optional():
        submission.place(tester.driver)
    sequence = MessageSequence(evidence=submission.driver_evidence)
    if submission.rejection:
        sequence.declined = f"it declined to hold a message ({submission.rejection})"
        return sequence
    exchange = tester.waits.poll(
        lambda: _signal(tester, PullRequest(mpc=DEFAULT_MPC)),
        lambda pulled: all(error.error_code != "EBMS:0006" for error in pulled.received.errors),
        tester.target.timeouts.send,
    )
    sequence.evidence += exchange.evidence
    if exchange.received.user_message:
        sequence.messages.append(exchange.received)
        sequence.evidence += _signal(tester, receipt_for(exchange.received.message)).evidence
    elif exchange.received.errors:
        sequence.declined = f"it answered a pull request with {exchange}"
    else:
        raise NotTested(f"A pull request got {exchange}", "See the product's log.")
    return sequence


def _signal(tester: Tester, unit: Unit) -> Exchange:
    parties = tester.parties
    return tester.transmit(
        Outgoing(parties, parties.signal(unit, parties.own), parties.own.keys["tls"])
    )


@contextmanager
def _pull_optional() -> Iterator[None]:
    try:
        yield
    except Unsupported as error:
        remedy = f"{error.remedy} If the product has no Pull, set pull = false under [product]."
        raise NotTested(error.reason, remedy) from error
