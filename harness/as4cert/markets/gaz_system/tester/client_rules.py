"""Judging what a client makes of an answer. Only its driver can tell."""

from contextlib import suppress
from dataclasses import dataclass, field

from as4cert.markets.gaz_system.profile import names
from as4cert.markets.gaz_system.tester.initiator import initiator_of
from as4cert.markets.gaz_system.tester.request_spec import alternatives, settings_of
from as4cert.markets.gaz_system.tester.submission import ClientRequest, client_request
from as4cert.tester import sender
from as4cert.tester.context import ScenarioContext
from as4cert.tester.drivers.protocol import Report, Unsupported
from as4cert.tester.exchange import Exchange
from as4cert.tester.outcomes import NotExercised, NotTested, Violation, expect
from as4cert.tester.stimulus import Stimulus

_SLOW = "Check the driver, or raise delivery under [timeouts]."
_UNREADABLE = "in that answer, it has damaged ciphertext"
_EARLY = "Make the driver report a success only once the answer is taken, or show its delivery."


@dataclass
class DeliveryStatus:
    delivered: bool | None = None
    """None if the driver cannot say."""
    reports: list[Report] = field(default_factory=list)

    @property
    def errors(self) -> list[Report]:
        return [report for report in self.reports if report.kind == "error"]

    @property
    def is_bare_success(self) -> bool:
        """Only the report speaks for it."""
        return bool(self.reports) and not self.errors and not self.delivered

    def __str__(self) -> str:
        said = [f"{r} ({r.detail[:200]})" if r.detail else str(r) for r in self.reports[:3]]
        delivery = {True: "delivered it and ", False: "delivered nothing and ", None: ""}
        return f"it {delivery[self.delivered]}reported {', '.join(said) or 'nothing'}"


def _control(context: ScenarioContext, stimulus: Stimulus) -> ClientRequest:
    return client_request(sender.submit_recorded(context, stimulus, prefix="control "))


def _succeeded(request: ClientRequest, status: DeliveryStatus) -> bool:
    """A pong reaches no application, and some drivers see none: there, a report will do."""
    if status.errors or (request.answer_id is None and request.spec.pattern != "push"):
        return False
    by_report = request.query is None or status.delivered is None
    return bool(status.delivered or (by_report and status.reports))


def _signs(context: ScenarioContext, request: ClientRequest) -> set[bytes]:
    """The marker, as it may stand in what is delivered."""
    marker, query, settings = request.marker, request.query, settings_of(context.tester)
    encoding = settings.format_of(query.data_type).encoding if query else "ascii"
    return {marker.encode(), marker.encode(encoding)[-len(marker) :]}


def status_of(context: ScenarioContext, request: ClientRequest) -> DeliveryStatus:
    tester, driver, _ = context.tester, context.tester.driver, request.message
    signs = _signs(context, request)

    def look() -> DeliveryStatus:
        status, lacking = DeliveryStatus(), []
        try:
            found = driver.delivered(request.answer_id, request.marker) if request.answer_id else []
            contents = [payload.content for delivery in found for payload in delivery.payloads]
            status.delivered = any(sign in content for content in contents for sign in signs)
            context.record(driver.last_call if status.delivered else None)
        except Unsupported as error:
            lacking.append(error)
        try:
            status.reports = driver.reported(request.message_id or "")
            context.record(driver.last_call if status.reports else None)
        except Unsupported:
            if lacking or request.answer_id is None:
                raise
        return status

    timeouts = tester.target.timeouts
    status = driver.poll(look, lambda f: f.errors or _succeeded(request, f), timeouts.delivery)
    if not (status.errors or status.delivered or driver.asks_a_person):
        # A success may be that of the push alone, with the answer still on its way in.
        status = driver.poll(look, lambda f: f.errors or f.delivered, timeouts.quiet)
    return status


def require_plain_success(context: ScenarioContext, request: ClientRequest) -> Stimulus:
    """The same exchange, with the tester answering as usual."""
    usual = tuple(words for words in request.stimulus.variations if words not in request.spec.rest)
    control = _control(context, Stimulus(request.stimulus.kind, usual))
    if not _succeeded(control, status := status_of(context, control)):
        raise NotTested(f"The control ({control.spec}) was no success: {status}", "Fix that first.")
    return control.stimulus


def require_other_success(context: ScenarioContext, request: ClientRequest) -> Stimulus:
    """Shows that the product trusts the tester and reads its messages, in some other exchange."""
    for other in alternatives(context.tester, "client", request.spec):
        with suppress(NotTested):
            control = _control(context, other)
            if control.answer_id and _succeeded(control, status_of(context, control)):
                return other
    raise NotTested(
        "The product takes no answer of the tester's, in any pattern",
        "Give it the tester's signing certificate; check encryption_certificate and the driver.",
    )


def _require_reading(context: ScenarioContext, request: ClientRequest) -> None:
    """A report of success shows that the answer was read only if an unreadable one gets none."""
    control = _control(context, request.stimulus.but(_UNREADABLE))
    status = status_of(context, control)
    if control.answer_id and not status.is_bare_success:
        return
    observed = "it delivers nothing, and reports a success also if the answer cannot be decrypted"
    if control.answer_id is None:
        raise NotTested("The answer of the control was not fetched", _SLOW)
    if request.spec.pattern == "sync":
        raise Violation("the answer to be read", observed)
    raise NotTested(f"The report may be about the push alone: {observed}", _EARLY)


def judge_taken(context: ScenarioContext, request: ClientRequest) -> None:
    status = status_of(context, request)
    if status.is_bare_success and request.answer_id and request.spec.pattern != "push":
        _require_reading(context, request)
    if _succeeded(request, status):
        return context.note(f"Then {status}.")
    if not status.errors:
        what = "the answer was not pulled" if request.answer_id is None else status
        raise NotTested(f"What the product made of it is not known: {what}", _SLOW)
    control = require_other_success(context, request)
    raise Violation("a success", f"{status}, while the control ({control}) was one")


def judge_intact(context: ScenarioContext, request: ClientRequest) -> None:
    driver, quiet = context.tester.driver, context.tester.target.timeouts.quiet
    if not (status := status_of(context, request)).delivered:
        raise NotTested(f"No delivery was seen: {status}", _SLOW)

    signs = _signs(context, request)

    def files() -> list[bytes]:
        found = driver.delivered(request.answer_id or "", request.marker)
        contents = (payload.content for delivery in found for payload in delivery.payloads)
        return [content for content in contents if any(sign in content for sign in signs)]

    found = driver.poll(files, lambda found: len(found) > 1, quiet)
    context.record(driver.last_call)
    expect(len(found) < 2, "one delivery of the data file", f"there are {len(found)}")
    for content in found:
        observed = f"another file, of {len(content)} bytes"
        expect(content == request.data, f"the {len(request.data)} bytes that were sent", observed)


def judge_understood(context: ScenarioContext, request: ClientRequest) -> None:
    """An ERR result must reach the application, as the document or as an error with its code."""
    status = status_of(context, request)
    told = (f"{report.error_code} {report.detail}" for report in status.errors)
    if status.delivered or any(request.result_code in text for text in told):
        return context.note(f"Then {status}.")
    codes = (report.error_code or "" for report in status.errors)
    if request.answer_id and any(code.startswith("EBMS:") for code in codes):
        control = require_plain_success(context, request)
        observed = f"{status}, while the control ({control}) was a success"
        raise Violation(f"{request.result_code} to reach the application", observed)
    remedy = "Make the driver give the result code as the error_code of its report."
    raise NotTested(f"Whether the product understood the result is not known: {status}", remedy)


def judge_not_taken(context: ScenarioContext, request: ClientRequest, *, may_deliver: bool) -> None:
    """`may_deliver` is for a fault in the document, which the application can see for itself."""
    status = status_of(context, request)
    if status.delivered and not may_deliver:
        raise Violation("the answer to be turned down", str(status))
    if request.answer_id is None or (status.delivered is None and not status.reports):
        raise NotTested(f"What the product made of it is not known: {status}", _SLOW)
    control = _control(context, require_plain_success(context, request))
    if status.is_bare_success and not status_of(context, control).delivered:
        if request.spec.pattern == "sync":
            raise Violation("no success", f"{status}, as it does for a sound answer")
        raise NotTested(f"The report may be about the push alone: {status}", _EARLY)
    context.note(f"Then {status}.")


def _push_pong(context: ScenarioContext, request: ClientRequest, prefix: str) -> Exchange:
    pong = request.reply(request.message, names.PUSH_BACK)
    stimulus = Stimulus(names.PONG, tuple(request.answer_variations))
    exchange = initiator_of(context.tester).send(pong, stimulus)
    context.record(*exchange.evidence, prefix=prefix)
    return exchange


def judge_pong_accepted(context: ScenarioContext, request: ClientRequest) -> None:
    exchange = _push_pong(context, request, "pong ")
    if exchange.accepted:
        return context.note(f"It answered {exchange}.")
    if not exchange.refused or not exchange.received.parsed:
        raise NotTested(f"The pong got {exchange}", "Check url under [product], and its log.")
    control = require_other_success(context, request)
    raise Violation("the pong to be accepted", f"{exchange}, while it took the answer to {control}")


def judge_pong_not_taken(context: ScenarioContext, request: ClientRequest) -> None:
    """An agreement may send errors to another address (5.1), so HTTP 202 is no acceptance."""
    exchange = _push_pong(context, request, "pong ")
    if exchange.accepted and (status := status_of(context, request)).delivered:
        raise Violation("the pong to be turned down", str(status))
    control = _control(context, require_plain_success(context, request))
    if not (sound := _push_pong(context, control, "control pong ")).accepted:
        raise NotTested(f"A sound pong got {sound}", "Fix that first.")
    if not exchange.refused and not (exchange.accepted and status_of(context, control).delivered):
        raise NotExercised(f"What the product made of it is not known: {exchange}", "")
    context.note(f"It answered {exchange}.")


def missing_pull(
    context: ScenarioContext, request: ClientRequest, expected: str, observed: str
) -> Exception:
    """Silence is a fault only once the product has given up, or the stated window has passed."""
    timeouts = context.tester.target.timeouts
    if request.has_given_up(context.tester.driver):
        context.record(context.tester.driver.last_call)
        return Violation(expected, f"{observed}, and it reported an error")
    if timeouts.retry_window:
        return Violation(expected, f"{observed} within {timeouts.retry_window:g} s")
    return NotTested(
        f"After {timeouts.retry_wait:g} s the product may still pull: {observed}",
        "Shorten its pull interval, and set retry_window under [timeouts] to twice that.",
    )
