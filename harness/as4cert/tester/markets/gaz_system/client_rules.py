"""Judging what a client makes of an answer. Only its driver can tell."""

from dataclasses import dataclass, field, replace

from as4cert.tester.drivers.protocol import Report, Unsupported
from as4cert.tester.markets.gaz_system.call import Call
from as4cert.tester.markets.gaz_system.plans import Plan, alternatives, settings_of
from as4cert.tester.markets.gaz_system.standin import standin_of
from as4cert.tester.outcomes import NotTested, Violation
from as4cert.tester.scene import Scene

_SLOW = "Check the driver, or raise delivery under [timeouts]."


@dataclass
class Fate:
    delivered: bool | None = None
    """None if the driver cannot say."""
    reports: list[Report] = field(default_factory=list)

    @property
    def errors(self) -> list[Report]:
        return [report for report in self.reports if report.kind == "error"]

    def __str__(self) -> str:
        said = [f"{r} ({r.detail[:200]})" if r.detail else str(r) for r in self.reports[:3]]
        delivery = {True: "delivered it and ", False: "delivered nothing and ", None: ""}
        return f"it {delivery[self.delivered]}reported {', '.join(said) or 'nothing'}"


def order(scene: Scene, plan: Plan, *, fresh: bool = False, prefix: str = "") -> Call:
    call = standin_of(scene.tester).order(plan, fresh=fresh)
    scene.record(*call.evidence, prefix=prefix)
    return call


def _succeeded(call: Call, fate: Fate) -> bool:
    """A pong reaches no application, and some drivers see none: there, a report will do."""
    if fate.errors or (call.answer_id is None and call.plan.pattern != "push"):
        return False
    by_report = call.query is None or fate.delivered is None
    return bool(fate.delivered or (by_report and fate.reports))


def fate_of(scene: Scene, call: Call) -> Fate:
    tester, driver, _ = scene.tester, scene.tester.driver, call.message
    encoding = settings_of(tester).format_of(call.query.data_type).encoding if call.query else ""
    signs = {call.marker.encode(), call.marker.encode(encoding or "ascii")[-len(call.marker) :]}

    def look() -> Fate:
        fate, lacking = Fate(), []
        try:
            found = driver.delivered(call.answer_id, call.marker) if call.answer_id else []
            contents = [payload.content for delivery in found for payload in delivery.payloads]
            fate.delivered = any(sign in content for content in contents for sign in signs)
            scene.record(driver.last_call if fate.delivered else None)
        except Unsupported as error:
            lacking.append(error)
        try:
            fate.reports = driver.reported(call.message_id or "")
            scene.record(driver.last_call if fate.reports else None)
        except Unsupported:
            if lacking or call.answer_id is None:
                raise
        return fate

    timeouts = tester.target.timeouts
    fate = driver.poll(look, lambda f: f.errors or _succeeded(call, f), timeouts.delivery)
    if not (fate.errors or fate.delivered or driver.asks_a_person):
        # A success may be that of the push alone, with the answer still on its way in.
        fate = driver.poll(look, lambda f: f.errors or f.delivered, timeouts.quiet)
    return fate


def require_plain_success(scene: Scene, call: Call) -> Plan:
    """The same exchange, with the tester answering as usual."""
    control = order(scene, replace(call.plan, rest=()), prefix="control ")
    if not _succeeded(control, fate := fate_of(scene, control)):
        raise NotTested(f"The control ({control.plan}) was no success: {fate}", "Mend that first.")
    return control.plan


def require_other_success(scene: Scene, plan: Plan) -> Plan:
    """Shows that the product trusts the tester and reads its messages, in some other exchange."""
    for other in (other for other in alternatives(scene.tester, "client") if other != plan):
        try:
            call = order(scene, other, prefix="control ")
            if call.answer_id and _succeeded(call, fate_of(scene, call)):
                return other
        except NotTested:
            continue
    raise NotTested(
        "The product takes no answer of the tester's, in any pattern",
        "Give it the tester's signing certificate; check encryption_certificate and the driver.",
    )


def judge_taken(scene: Scene, call: Call) -> None:
    fate = fate_of(scene, call)
    if _succeeded(call, fate):
        return scene.note(f"Then {fate}.")
    if not fate.errors:
        what = "the answer was not pulled" if call.answer_id is None else fate
        raise NotTested(f"What the product made of it is not known: {what}", _SLOW)
    control = require_other_success(scene, call.plan)
    raise Violation("a success", f"{fate}, while the control ({control}) was one")


def judge_understood(scene: Scene, call: Call) -> None:
    """An ERR result must reach the application, as the document or as an error with its code."""
    fate = fate_of(scene, call)
    told = (f"{report.error_code} {report.detail}" for report in fate.errors)
    if fate.delivered or any(call.result_code in text for text in told):
        return scene.note(f"Then {fate}.")
    if call.answer_id and any(
        (report.error_code or "").startswith("EBMS:") for report in fate.errors
    ):
        control = require_plain_success(scene, call)
        observed = f"{fate}, while the control ({control}) was a success"
        raise Violation(f"{call.result_code} to reach the application", observed)
    remedy = "Make the driver give the result code as the error_code of its report."
    raise NotTested(f"Whether the product understood the result is not known: {fate}", remedy)


def judge_not_taken(scene: Scene, call: Call) -> None:
    fate = fate_of(scene, call)
    if fate.delivered:
        raise Violation("the result to be turned down", str(fate))
    if call.answer_id is None or (fate.delivered is None and not fate.errors):
        raise NotTested(f"What the product made of it is not known: {fate}", _SLOW)
    require_plain_success(scene, call)
    scene.note(f"Then {fate}.")


def missing_pull(scene: Scene, call: Call, expected: str, observed: str) -> Exception:
    """Silence is a fault only once the product has given up, or the stated window has passed."""
    timeouts = scene.tester.target.timeouts
    if standin_of(scene.tester).has_given_up(call):
        scene.record(scene.tester.driver.last_call)
        return Violation(expected, f"{observed}, and it reported an error")
    if timeouts.retry_window:
        return Violation(expected, f"{observed} within {timeouts.retry_window:g} s")
    return NotTested(
        f"After {timeouts.retry_wait:g} s the product may still pull: {observed}",
        "Shorten its pull interval, and set retry_window under [timeouts] to twice that.",
    )
