"""What the receiving product hands to its application, and tells it."""

import hashlib
from contextlib import suppress

from as4cert.tester import delivery, receiver
from as4cert.tester.context import ScenarioContext
from as4cert.tester.outcomes import NotExercised, NotTested, expect
from as4cert.tester.stimulus import Stimulus

from .configuration import declared
from .words import listed, shown, then, when


@when(r"it is accepted and delivered")
def await_first_delivery(context: ScenarioContext) -> None:
    delivery.require_working(context.tester)
    if not context.exchange.accepted:
        raise NotExercised(f"The message was not accepted: {context.exchange}", "Mend that first.")
    if not delivery.await_delivery(context.tester, context.exchange):
        raise NotTested("The message was not seen to be delivered", "See the product's log.")


@then(r"nothing is delivered(?P<optional>, as far as a driver can tell)?")
def not_delivered(context: ScenarioContext, optional: str | None) -> None:
    if optional and context.tester.driver.asks_a_person:
        return
    try:
        deliveries = delivery.settled_deliveries(context, context.exchange)
    except NotTested:
        if not optional:
            raise
        context.note("Delivery could not be watched.")
        return
    expect(not deliveries, "no delivery", f"it was delivered {len(deliveries)} time(s)")
    context.note("Nothing was delivered.")


@then(r"it is delivered(?P<once> exactly once)?")
def delivered(context: ScenarioContext, once: str | None) -> None:
    delivery.require_working(context.tester)
    delivery.await_delivery(context.tester, context.exchange)
    count = len(delivery.settled_deliveries(context, context.exchange))
    if once and count > 1:
        _require_one_file_for_each(context)
    expect(count == 1 if once else count, "one delivery", f"{count} deliveries")
    context.note(f"It was delivered {count} time(s).")


def _require_one_file_for_each(context: ScenarioContext) -> None:
    """A product may put a file of metadata beside the payload."""
    settings = context.tester.target.driver
    if settings and settings.kind == "folder":
        usual = receiver.send(context.tester, Stimulus("business message"))
        if len(delivery.await_delivery(context.tester, usual)) > 1:
            raise NotTested(
                "The inbox holds several files for one ordinary message",
                "Keep metadata out of it, or use a driver of kind command.",
            )


@then(r"it is delivered if it is accepted")
def delivered_if_accepted(context: ScenarioContext) -> None:
    delivery.require_working(context.tester)
    if not context.exchange.accepted:
        raise NotExercised(f"The message got no receipt: {context.exchange}", "")
    delivered(context, None)


@then(r"the delivered payload is byte for byte the one that was submitted")
def same_bytes(context: ScenarioContext) -> None:
    deliveries = delivery.await_delivery(context.tester, context.exchange)
    context.record(context.tester.driver.last_call)
    sent = [
        fingerprint(payload.content.read()) for payload in context.exchange.outgoing.draft.payloads
    ]
    got = [sorted(fingerprint(p.content) for p in found.payloads) for found in deliveries]
    expect(sorted(sent) in got, listed(sent), listed(got[0], "no payload"))


@then(r'the delivered payload has the file name "(?P<name>[^"]+)", or someone has declared so')
def same_name(context: ScenarioContext, name: str) -> None:
    deliveries = delivery.await_delivery(context.tester, context.exchange)
    context.record(context.tester.driver.last_call)
    payloads = [payload for found in deliveries for payload in found.payloads]
    told = [payload.file_name for payload in payloads if "file_name" in payload.model_fields_set]
    if not told:
        with suppress(NotTested):
            declared(context)
        raise NotTested(
            "The driver does not tell the file name of a delivered payload",
            f"Add file_name to its answer, or answer {context.rule_id} in [[declarations]].",
        )
    expect(name in told, f'the file name "{name}"', shown(filter(None, told)))


@then(r"the product reports an error to its application")
def reported_to_consumer(context: ScenarioContext) -> None:
    driver, message_id = context.tester.driver, context.exchange.sent.message_id
    seconds = context.tester.target.timeouts.delivery
    reports = driver.poll(lambda: driver.reported(message_id), bool, seconds)
    context.record(driver.last_call)
    found = any(report.kind == "error" for report in reports)
    expect(found, "a report of the error", listed(reports, f"no report within {seconds:g} s"))


def fingerprint(content: bytes) -> str:
    return f"{len(content)} bytes with SHA-256 {hashlib.sha256(content).hexdigest()[:16]}"
