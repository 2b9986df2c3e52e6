"""Messages that the product sends of its own accord: in return for one, or to a new partner."""

from as4cert.tester import receiver, sender
from as4cert.tester.context import MessageSequence
from as4cert.tester.drivers.protocol import Rejected
from as4cert.tester.journal import Seen
from as4cert.tester.listener import Arrival, Watch
from as4cert.tester.outcomes import NotTested
from as4cert.tester.stimulus import Stimulus
from as4cert.tester.tester import Tester


def _is_reply(tester: Tester, seen: Seen) -> bool:
    kind = tester.target.market.kinds.get(seen.kind)
    return bool(kind and kind.is_reply)


def _own_service(tester: Tester, seen: Seen) -> str | None:
    """That of a user message with which the product called."""
    user = None if seen.is_response else seen.received.user_message
    return user.service.value if user and user.sender.id == tester.target.product.party_id else None


def listen_for_replies(tester: Tester) -> None:
    watch = Watch(lambda arrival: _is_reply(tester, arrival.seen), is_fallback=True)
    tester.once("replies", lambda: tester.listener.watch(watch))


def message_in_return(tester: Tester, stimulus: Stimulus, turn: int = 0) -> MessageSequence:
    """Send a message, and wait for the new one with which the product takes it up.

    The first turn sends nothing that the run has sent already, and an earlier reply will do.
    """
    return tester.once(("in return", stimulus, turn), lambda: _in_return(tester, stimulus, turn))


def _in_return(tester: Tester, stimulus: Stimulus, turn: int) -> MessageSequence:
    kind, journal = tester.target.market.kinds[stimulus.kind], tester.journal.entries
    tester.prepare(stimulus)  # so that missing consent is told before a port is opened
    listen_for_replies(tester)
    start = len(journal) if turn else 0
    exchange = receiver.require_accepted(tester, receiver.send(tester, stimulus, fresh=turn > 0))

    def calls() -> list[Seen]:
        answered = (seen for seen in journal[start:] if seen.answer and not seen.cause)
        return [seen for seen in answered if _own_service(tester, seen) == kind.service.value]

    def replies() -> list[Seen]:
        """On first contact, a product may well make the same request of its own."""
        return [seen for seen in calls() if seen.received.header.action != kind.action]

    if not tester.waits.until(replies, tester.target.timeouts.send) and not calls():
        # No text sets a deadline, and an operator may have to approve.
        raise NotTested(
            f"No message followed the {stimulus.kind} within {tester.target.timeouts.send:g} s",
            f"Tell the product that the tester is at {tester.listener.url}. If someone must"
            " approve first, raise send under [timeouts].",
        )
    reply = (replies() or calls())[-1]
    return MessageSequence([reply.received], [*exchange.evidence, *reply.evidence])


def introduction(tester: Tester) -> MessageSequence:
    """What the product sends to a new partner before the first file."""
    tester.consent.require("path_switch")
    sender.baseline(tester)
    business, sequence = Stimulus("business message"), MessageSequence()
    service = tester.target.market.kinds[business.kind].service.value

    def claims(arrival: Arrival) -> bool:
        is_other = _own_service(tester, arrival.seen) not in (None, service)
        return is_other and not _is_reply(tester, arrival.seen)

    with tester.listener.watching(Watch(claims, is_fallback=True)) as arrivals:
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
