"""Messages that the product sends of its own accord: in return for one, or to a new partner."""

from collections.abc import Callable

from as4cert.tester import receiver, sender
from as4cert.tester.context import MessageSequence
from as4cert.tester.drivers.protocol import Rejected
from as4cert.tester.listener import Arrival, Watch
from as4cert.tester.outcomes import NotTested
from as4cert.tester.stimulus import Stimulus
from as4cert.tester.tester import Tester


def _from_product(tester: Tester, wanted: Callable[[str], bool]) -> Watch:
    """Claims the product's user messages by their service."""

    def claims(arrival: Arrival) -> bool:
        user = arrival.received.user_message
        ours = user is not None and user.sender.id == tester.target.product.party_id
        return ours and user is not None and wanted(user.service.value)

    return Watch(claims, is_fallback=True)


def message_in_return(tester: Tester, stimulus: Stimulus) -> MessageSequence:
    """Send a message, and wait for the new one with which the product takes it up."""
    kind = tester.target.market.kinds[stimulus.kind]
    service = kind.service.value
    tester.prepare(stimulus)  # so that missing consent is told before a port is opened
    with tester.listener.watching(
        _from_product(tester, lambda found: found == service)
    ) as arrivals:
        exchange = receiver.require_accepted(tester, receiver.send(tester, stimulus, fresh=True))

        def replies() -> list[Arrival]:
            """On first contact, a product may well make the same request of its own."""
            users = ((arrival, arrival.received.user_message) for arrival in arrivals)
            return [arrival for arrival, user in users if user and user.action != kind.action]

        if not tester.waits.until(replies, tester.target.timeouts.send) and not arrivals:
            # No text sets a deadline, and an operator may have to approve.
            raise NotTested(
                f"No message followed the {stimulus.kind} within {tester.target.timeouts.send:g} s",
                f"Tell the product that the tester is at {tester.listener.url}. If someone must"
                " approve first, raise send under [timeouts].",
            )
    sequence = MessageSequence(evidence=list(exchange.evidence))
    sequence.add((replies() or arrivals)[-1])
    return sequence


def introduction(tester: Tester) -> MessageSequence:
    """What the product sends to a new partner before the first file."""
    tester.consent.require("path_switch")
    sender.baseline(tester)
    business, sequence = Stimulus("business message"), MessageSequence()
    service = tester.target.market.kinds[business.kind].service.value
    with tester.listener.watching(
        _from_product(tester, lambda found: found != service)
    ) as arrivals:
        try:
            tester.driver.introduce(tester.partner)
        except Rejected as rejection:
            raise NotTested(
                f"The product declined a new partner: {rejection}", "See why."
            ) from None
        sequence.evidence += filter(None, [tester.driver.last_call])
        file = sender.submit(tester, business, fresh=True)
    _ = file.message
    sequence.add(*(arrival for arrival in arrivals if arrival.at <= file.arrivals[0].at))
    sequence.evidence += file.evidence
    return sequence
