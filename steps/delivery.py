"""What the receiving product hands to its application, and tells it."""

import hashlib

from as4cert.tester import delivery, receiver
from as4cert.tester.outcomes import NoOccasion, NotTested, expect
from as4cert.tester.scene import Scene
from as4cert.tester.stimulus import Stimulus

from .words import listed, then, when


@when(r"it is acknowledged and delivered")
def await_first_delivery(scene: Scene) -> None:
    delivery.require_working(scene.tester)
    if not scene.exchange.acknowledged:
        raise NoOccasion(f"The message was not acknowledged: {scene.exchange}", "Mend that first.")
    if not delivery.await_delivery(scene.tester, scene.exchange):
        raise NotTested("The message was not seen to be delivered", "See the product's log.")


@when(r"it is acknowledged")
def require_acknowledged(scene: Scene) -> None:
    receiver.require_acknowledged(scene)


@when(r"it is not acknowledged")
def require_refused(scene: Scene) -> None:
    receiver.require_control(scene, scene.stimulus.without_fault())
    if scene.exchange.acknowledged:
        raise NoOccasion("The faulty message was acknowledged", "See the rule that forbids that.")


@then(r"nothing is delivered(?P<optional>, as far as a driver can tell)?")
def not_delivered(scene: Scene, optional: str | None) -> None:
    if optional and scene.tester.driver.asks_a_person:
        return
    try:
        deliveries = delivery.settled_deliveries(scene, scene.exchange)
    except NotTested:
        if not optional:
            raise
        scene.note("Delivery could not be watched.")
        return
    expect(not deliveries, "no delivery", f"it was delivered {len(deliveries)} time(s)")
    scene.note("Nothing was delivered.")


@then(r"it is delivered(?P<once> exactly once)?")
def delivered(scene: Scene, once: str | None) -> None:
    delivery.require_working(scene.tester)
    delivery.await_delivery(scene.tester, scene.exchange)
    count = len(delivery.settled_deliveries(scene, scene.exchange))
    if once and count > 1:
        _require_one_file_for_each(scene)
    expect(count == 1 if once else count, "one delivery", f"{count} deliveries")
    scene.note(f"It was delivered {count} time(s).")


def _require_one_file_for_each(scene: Scene) -> None:
    """A product may put a file of metadata beside the payload."""
    settings = scene.tester.target.driver
    if settings and settings.kind == "folder":
        usual = receiver.send(scene.tester, Stimulus("business message"))
        if len(delivery.await_delivery(scene.tester, usual)) > 1:
            raise NotTested(
                "The inbox holds several files for one ordinary message",
                "Keep metadata out of it, or use a driver of kind command.",
            )


@then(r"it is delivered if it is acknowledged")
def delivered_if_acknowledged(scene: Scene) -> None:
    delivery.require_working(scene.tester)
    if scene.exchange.acknowledged:
        delivered(scene, None)


@then(r"the delivered payload is byte for byte the one that was submitted")
def same_bytes(scene: Scene) -> None:
    deliveries = delivery.await_delivery(scene.tester, scene.exchange)
    scene.record(scene.tester.driver.last_call)
    sent = [
        fingerprint(payload.content.read()) for payload in scene.exchange.outgoing.draft.payloads
    ]
    got = [sorted(fingerprint(p.content) for p in found.payloads) for found in deliveries]
    expect(sorted(sent) in got, listed(sent), listed(got[0], "no payload"))


@then(r"the product reports an error to its application")
def reported_to_consumer(scene: Scene) -> None:
    driver, message_id = scene.tester.driver, scene.exchange.sent.message_id
    seconds = scene.tester.target.timeouts.delivery
    reports = driver.poll(lambda: driver.reported(message_id), bool, seconds)
    scene.record(driver.last_call)
    found = any(report.kind == "error" for report in reports)
    expect(found, "a report of the error", listed(reports, f"no report within {seconds:g} s"))


def fingerprint(content: bytes) -> str:
    return f"{len(content)} bytes with SHA-256 {hashlib.sha256(content).hexdigest()[:16]}"
