"""Exchanges of several messages: the path switch, Pull, and meeting a new partner."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from as4cert.ebms.header import DEFAULT_MPC, PullRequest, Unit
from as4cert.tester import receiver, sender
from as4cert.tester.answers import Answer
from as4cert.tester.client import Exchange, Outgoing
from as4cert.tester.drivers.protocol import Rejected, Unsupported
from as4cert.tester.evidence import Evidence
from as4cert.tester.listener import Arrival, Watch
from as4cert.tester.outcomes import NotTested
from as4cert.tester.received import Received
from as4cert.tester.stimulus import Stimulus
from as4cert.tester.tester import Tester
from as4cert.wss.receipts import receipt_faults, receipt_for
from as4cert.wss.references import Digest


@dataclass
class Dialogue:
    messages: list[Received] = field(default_factory=list)
    """What the product sent in it."""
    evidence: list[Evidence] = field(default_factory=list)
    declined: str | None = None
    """Why the product did not take part."""
    sent: list[Digest] = field(default_factory=list)

    def add(self, *arrivals: Arrival) -> None:
        self.messages += [arrival.received for arrival in arrivals]
        self.evidence += [item for arrival in arrivals for item in arrival.evidence]


@contextmanager
def _watching(tester: Tester, watch: Watch) -> Iterator[list[Arrival]]:
    tester.listener.watch(watch)
    try:
        yield watch.arrivals
    finally:
        tester.listener.forget(watch)


def _from_product(tester: Tester, wanted: Callable[[str], bool]) -> Watch:
    """Claims the product's user messages by their service."""

    def claims(arrival: Arrival) -> bool:
        user = arrival.received.user_message
        ours = user is not None and user.sender.id == tester.target.product.party_id
        return ours and user is not None and wanted(user.service.value)

    return Watch(claims, tester.parties.own, is_fallback=True)


def message_in_return(tester: Tester, stimulus: Stimulus) -> Dialogue:
    """Send a message, and wait for the new one with which the product takes it up."""
    kind = tester.target.market.kinds[stimulus.kind]
    service = kind.service.value
    tester.client.prepare(stimulus)  # so that missing consent is told before a port is opened
    with _watching(tester, _from_product(tester, lambda found: found == service)) as arrivals:
        exchange = receiver.send(tester, stimulus, fresh=True)
        if not exchange.acknowledged:
            receiver.require_baseline(tester)
            raise NotTested(f"The {stimulus.kind} was not acknowledged: {exchange}", "Mend that.")

        def replies() -> list[Arrival]:
            """On first contact, a product may well make the same request of its own."""
            users = ((arrival, arrival.received.user_message) for arrival in arrivals)
            return [arrival for arrival, user in users if user and user.action != kind.action]

        if not tester.listener.wait(replies, tester.target.timeouts.send) and not arrivals:
            # No text sets a deadline, and an operator may have to approve.
            raise NotTested(
                f"No message followed the {stimulus.kind} within {tester.target.timeouts.send:g} s",
                f"Tell the product that the tester is at {tester.listener.url}. If someone must"
                " approve first, raise send under [timeouts].",
            )
    dialogue = Dialogue(evidence=list(exchange.evidence))
    dialogue.add((replies() or arrivals)[-1])
    return dialogue


def introduction(tester: Tester) -> Dialogue:
    """What the product sends to a new partner before the first file."""
    tester.consent.require("path_switch")
    sender.baseline(tester)
    business, dialogue = Stimulus("business message"), Dialogue()
    service = tester.target.market.kinds[business.kind].service.value
    with _watching(tester, _from_product(tester, lambda found: found != service)) as arrivals:
        try:
            tester.driver.introduce(tester.planner.partner(tester.parties.own))
        except Rejected as rejection:
            raise NotTested(
                f"The product declined a new partner: {rejection}", "See why."
            ) from None
        dialogue.evidence += filter(None, [tester.driver.last_call])
        file = sender.submit(tester, business, fresh=True)
    if not file.arrivals:
        raise NotTested(
            f"The first file did not arrive: {sender.absence(tester, file)}", "See why."
        )
    dialogue.add(*(arrival for arrival in arrivals if arrival.at <= file.arrivals[0].at))
    dialogue.evidence += file.evidence
    return dialogue


def product_pulls(tester: Tester) -> Dialogue:
    """The tester holds a message, and the product is told to pull it."""
    if not tester.target.product.pull:
        return Dialogue(declined="the target says that it does not support Pull")
    receiver.require_baseline(tester)
    outgoing = tester.client.prepare(receiver.ordinary(tester).but(f'its mpc is "{DEFAULT_MPC}"'))
    held = outgoing.draft.compose()
    dialogue = Dialogue(sent=held.digests)

    def claims(arrival: Arrival) -> bool:
        receipt, message = arrival.received.receipt, arrival.received.parsed
        units = message.units(Unit) if message else []
        asks = any(isinstance(unit, PullRequest) for unit in units)
        refers = any(unit.ref_to_message_id == held.message_id for unit in units)
        return asks or refers or (receipt is not None and not receipt_faults(receipt, held.digests))

    def answer(arrival: Arrival, attempt: int) -> Answer | None:
        return Answer(200, held.wire) if attempt == 1 else None

    def answered() -> bool:
        return any(arrival.received.receipt or arrival.received.errors for arrival in arrivals)

    with _watching(tester, Watch(claims, tester.parties.own, answer)) as arrivals:
        try:
            with _pull_optional():
                tester.driver.pull(tester.planner.partner(tester.parties.own))
        except Rejected as rejection:
            dialogue.declined = f"it declined to pull ({rejection})"
        else:
            tester.listener.wait(answered, tester.target.timeouts.send)
    if not arrivals and not dialogue.declined:
        raise NotTested(
            "No pull request reached the tester", "Check that the product can reach it."
        )
    dialogue.add(*arrivals)
    return dialogue


def tester_pulls(tester: Tester) -> Dialogue:
    """The product holds a message, and the tester pulls it."""
    if not tester.target.product.pull:
        return Dialogue(declined="the target says that it does not support Pull")
    sender.baseline(tester)
    tester.consent.require("harmless", unusual=True)
    tester.endpoint.require_open()
    submission = tester.planner.plan(receiver.ordinary(tester))
    with _pull_optional():
        sender.order(tester, submission, "pull")
    dialogue = Dialogue(evidence=submission.driver_evidence)
    if submission.rejection:
        dialogue.declined = f"it declined to hold a message ({submission.rejection})"
        return dialogue
    deadline = time.monotonic() + tester.target.timeouts.send
    while _is_empty(exchange := _signal(tester, PullRequest(mpc=DEFAULT_MPC))):
        if time.monotonic() > deadline:
            break
        time.sleep(0.2)
    dialogue.evidence += exchange.evidence
    if exchange.received.user_message:
        dialogue.messages.append(exchange.received)
        dialogue.evidence += _signal(tester, receipt_for(exchange.received.message)).evidence
    elif exchange.received.errors:
        dialogue.declined = f"it answered a pull request with {exchange}"
    else:
        raise NotTested(f"A pull request got {exchange}", "See the product's log.")
    return dialogue


def _signal(tester: Tester, unit: Unit) -> Exchange:
    own = tester.parties.own
    return tester.client.transmit(
        Outgoing(tester.parties.market.draft(unit, own.keys["sign"]), own, "")
    )


def _is_empty(exchange: Exchange) -> bool:
    return any(error.error_code == "EBMS:0006" for error in exchange.received.errors)


@contextmanager
def _pull_optional() -> Iterator[None]:
    try:
        yield
    except Unsupported as error:
        remedy = f"{error.remedy} If the product has no Pull, set pull = false under [product]."
        raise NotTested(error.reason, remedy) from error
