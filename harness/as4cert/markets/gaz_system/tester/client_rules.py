"""Judging what a client makes of an answer. Only its driver can tell."""

from dataclasses import dataclass, field, replace

from as4cert.markets.gaz_system.tester.call import Call
from as4cert.markets.gaz_system.tester.plans import RequestSpec, alternatives, settings_of
from as4cert.markets.gaz_system.tester.server_simulator import server_of
from as4cert.tester.context import ScenarioContext
from as4cert.tester.drivers.protocol import Report, Unsupported
from as4cert.tester.outcomes import NotTested, Violation

_SLOW = "Check the driver, or raise delivery under [timeouts]."


@dataclass
class DeliveryStatus:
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


def order(
    context: ScenarioContext, plan: RequestSpec, *, fresh: bool = False, prefix: str = ""
) -> Call:
    call = server_of(context.tester).order(plan, fresh=fresh)
    context.record(*call.evidence, prefix=prefix)
    return call


def _succeeded(call: Call, status: DeliveryStatus) -> bool:
    """A pong reaches no application, and some drivers see none: there, a report will do."""
    if status.errors or (call.answer_id is None and call.plan.pattern != "push"):
        return False
    by_report = call.query is None or status.delivered is None
    return bool(status.delivered or (by_report and status.reports))


def status_of(context: ScenarioContext, call: Call) -> DeliveryStatus:
    tester, driver, _ = context.tester, context.tester.driver, call.message
    encoding = settings_of(tester).format_of(call.query.data_type).encoding if call.query else ""
    signs = {call.marker.encode(), call.marker.encode(encoding or "ascii")[-len(call.marker) :]}

    def look() -> DeliveryStatus:
        status, lacking = DeliveryStatus(), []
        try:
            found = driver.delivered(call.answer_id, call.marker) if call.answer_id else []
            contents = [payload.content for delivery in found for payload in delivery.payloads]
            status.delivered = any(sign in content for content in contents for sign in signs)
            context.record(driver.last_call if status.delivered else None)
        except Unsupported as error:
            lacking.append(error)
        try:
            status.reports = driver.reported(call.message_id or "")
            context.record(driver.last_call if status.reports else None)
        except Unsupported:
            if lacking or call.answer_id is None:
                raise
        return status

    timeouts = tester.target.timeouts
    status = driver.poll(look, lambda f: f.errors or _succeeded(call, f), timeouts.delivery)
    if not (status.errors or status.delivered or driver.asks_a_person):
        # A success may be that of the push alone, with the answer still on its way in.
        status = driver.poll(look, lambda f: f.errors or f.delivered, timeouts.quiet)
    return status


def require_plain_success(context: ScenarioContext, call: Call) -> RequestSpec:
    """The same exchange, with the tester answering as usual."""
    control = order(context, replace(call.plan, rest=()), prefix="control ")
    if not _succeeded(control, status := status_of(context, control)):
        raise NotTested(
            f"The control ({control.plan}) was no success: {status}", "Mend that first."
        )
    return control.plan


def require_other_success(context: ScenarioContext, plan: RequestSpec) -> RequestSpec:
    """Shows that the product trusts the tester and reads its messages, in some other exchange."""
    for other in (other for other in alternatives(context.tester, "client") if other != plan):
        try:
            call = order(context, other, prefix="control ")
            if call.answer_id and _succeeded(call, status_of(context, call)):
                return other
        except NotTested:
            continue
    raise NotTested(
        "The product takes no answer of the tester's, in any pattern",
        "Give it the tester's signing certificate; check encryption_certificate and the driver.",
    )


def judge_taken(context: ScenarioContext, call: Call) -> None:
    status = status_of(context, call)
    if _succeeded(call, status):
        return context.note(f"Then {status}.")
    if not status.errors:
        what = "the answer was not pulled" if call.answer_id is None else status
        raise NotTested(f"What the product made of it is not known: {what}", _SLOW)
    control = require_other_success(context, call.plan)
    raise Violation("a success", f"{status}, while the control ({control}) was one")


def judge_understood(context: ScenarioContext, call: Call) -> None:
    """An ERR result must reach the application, as the document or as an error with its code."""
    status = status_of(context, call)
    told = (f"{report.error_code} {report.detail}" for report in status.errors)
    if status.delivered or any(call.result_code in text for text in told):
        return context.note(f"Then {status}.")
    if call.answer_id and any(
        (report.error_code or "").startswith("EBMS:") for report in status.errors
    ):
        control = require_plain_success(context, call)
        observed = f"{status}, while the control ({control}) was a success"
        raise Violation(f"{call.result_code} to reach the application", observed)
    remedy = "Make the driver give the result code as the error_code of its report."
    raise NotTested(f"Whether the product understood the result is not known: {status}", remedy)


def judge_not_taken(context: ScenarioContext, call: Call) -> None:
    status = status_of(context, call)
    if status.delivered:
        raise Violation("the result to be turned down", str(status))
    if call.answer_id is None or (status.delivered is None and not status.errors):
        raise NotTested(f"What the product made of it is not known: {status}", _SLOW)
    require_plain_success(context, call)
    context.note(f"Then {status}.")


def missing_pull(context: ScenarioContext, call: Call, expected: str, observed: str) -> Exception:
    """Silence is a fault only once the product has given up, or the stated window has passed."""
    timeouts = context.tester.target.timeouts
    if server_of(context.tester).has_given_up(call):
        context.record(context.tester.driver.last_call)
        return Violation(expected, f"{observed}, and it reported an error")
    if timeouts.retry_window:
        return Violation(expected, f"{observed} within {timeouts.retry_window:g} s")
    return NotTested(
        f"After {timeouts.retry_wait:g} s the product may still pull: {observed}",
        "Shorten its pull interval, and set retry_window under [timeouts] to twice that.",
    )
