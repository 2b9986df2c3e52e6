"""What a receiving product hands to its application."""

import time

from as4cert.tester import receiver
from as4cert.tester.context import ScenarioContext
from as4cert.tester.drivers.protocol import Delivery
from as4cert.tester.exchange import Exchange
from as4cert.tester.outcomes import NotTested
from as4cert.tester.stimulus import Stimulus
from as4cert.tester.tester import Tester

_BUSINESS = Stimulus("business message")


def await_delivery(tester: Tester, exchange: Exchange) -> list[Delivery]:
    driver, message_id, marker = tester.driver, exchange.sent.message_id, exchange.outgoing.marker
    return driver.poll(
        lambda: driver.delivered(message_id, marker), bool, tester.target.timeouts.delivery
    )


def require_working(tester: Tester) -> None:
    """An empty answer from the driver means something only if it can also see a delivery."""

    def observe() -> None:
        exchange = receiver.send(tester, _BUSINESS)
        if not exchange.accepted:
            raise NotTested(
                f"No delivery can be watched, since a business message gets {exchange}",
                "Mend that first.",
            )
        if not await_delivery(tester, exchange):
            raise NotTested(
                "The driver saw no delivery of a message that the product accepted",
                "Check the driver, or raise delivery under [timeouts].",
            )

    tester.once("delivery", observe)


def settled_deliveries(context: ScenarioContext, exchange: Exchange) -> list[Delivery]:
    """All deliveries of a message, once a later one is delivered and the quiet time is over."""
    tester = context.tester
    require_working(tester)
    if not tester.driver.asks_a_person:
        later = receiver.send(tester, _BUSINESS, fresh=True)
        if not (later.accepted and await_delivery(tester, later)):
            raise NotTested(
                f"A later, sound message was not delivered: {later}", "See the product's log."
            )
        context.record(tester.driver.last_call, prefix="control ")
        tester.waits.rest(exchange.at + tester.target.timeouts.quiet - time.monotonic())
    deliveries = tester.driver.delivered(exchange.sent.message_id, exchange.outgoing.marker)
    context.record(tester.driver.last_call)
    return deliveries
