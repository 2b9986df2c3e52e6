"""The product sends, and deals with what the tester answers."""

from contextlib import suppress

from cryptography import x509

from as4cert.target.model import host_and_port
from as4cert.tester import sender
from as4cert.tester.context import ScenarioContext
from as4cert.tester.drivers.protocol import Report, Unsupported
from as4cert.tester.outcomes import NotApplicable, NotExercised, NotTested, Violation, expect
from as4cert.tester.received import Received
from as4cert.tester.stimulus import Stimulus
from as4cert.tester.submission import Submission
from as4cert.transport.errors import Unreachable
from as4cert.transport.sockets import resolve
from as4cert.wss.receipts import signed_digests

from .words import VALUES, given, listed, quoted, then, when

_DUAL_STACK = "Give url under [tester] a name that has both an A and an AAAA record."


def submit(context: ScenarioContext, stimulus: Stimulus, *, fresh: bool = False) -> Submission:
    context.submissions.append(sender.submit_recorded(context, stimulus, fresh=fresh))
    return context.submission


def _captured(context: ScenarioContext, capture: Received) -> None:
    user, market = capture.user_message, context.tester.target.market
    others = {k.service.value for name, k in market.kinds.items() if name != context.stimulus.kind}
    if user is None or (not context.any_kind and user.service.value in others):
        raise NotExercised(f"The captured message is no {context.stimulus.kind}", "")
    context.examine(capture)


@when(r"the product is asked to send to a tester that is reachable over IPv6 only")
def ask_over_ipv6(context: ScenarioContext) -> bool:
    """Returns whether it found the tester by name."""
    tester = context.tester
    by_name = tester.ordinary().but("the tester's server is reachable over IPv6 only")
    sender.baseline(tester)
    try:
        resolve(*host_and_port(tester.listener.url), 6)
    except Unreachable as error:
        raise NotTested("The tester's name has no IPv6 address", _DUAL_STACK) from error
    if submit(context, by_name).arrived:
        return True
    # The product's resolver may not know what ours does, as is common with localhost.
    if submit(context, by_name.but("it is addressed to the tester's IPv6 address")).rejection:
        raise NotTested("The product takes no IPv6 address in a URL", _DUAL_STACK)
    return False


@then(r"the product calls")
def calls(context: ScenarioContext) -> None:
    if not (context.submission.arrived or context.submission.connections):
        sender.require_still_sending(context)
        raise Violation("a call", context.submission.absence)


@given(r"the product can send over IPv6")
def has_ipv6(context: ScenarioContext) -> None:
    if ask_over_ipv6(context):
        return
    try:
        calls(context)
    except Violation:
        raise NotApplicable("The product does not send over IPv6.") from None
    raise NotTested("The product finds no IPv6 address for the tester's name", _DUAL_STACK)


@when(r"the product is asked to send it")
def ask(context: ScenarioContext) -> None:
    submit(context, context.stimulus)


@when(r"the product sends (?P<what>it|two such messages)")
def sends(context: ScenarioContext, what: str) -> None:
    if context.capture:
        return _captured(context, context.capture)
    for fresh in (False, True) if "two" in what else (False,):
        context.messages.append(submit(context, context.stimulus, fresh=fresh).message)
    return None


@then(r"the message arrives(?: within (?P<seconds>\d+) seconds)?")
def arrives(context: ScenarioContext, seconds: str | None) -> None:
    submission = context.submission
    if not submission.arrived:
        sender.require_still_sending(context)
        if submission.arrivals and not submission.refusals and submission.network is None:
            raise NotTested("The message came only after the wait", "Raise send under [timeouts].")
        raise Violation("the message to arrive", submission.absence)
    if seconds:
        # Not the run's first message: that met a cold product, at any point of its polling.
        usual = sender.require_still_sending(context)
        delay = submission.delay - usual.delay
        expect(delay <= int(seconds), f"it within {seconds} s", f"it took {delay:.1f} s longer")
    context.examine(submission.arrivals[0].received)


@then(r"the product breaks off without sending it")
def breaks_off(context: ScenarioContext) -> None:
    submission, tester = context.submission, context.tester
    expect(not submission.arrived, "the product to refuse this server", "it sent a request there")
    if not submission.refusals:
        reason = f"The product was not seen to meet that server: {submission.absence}"
        raise NotTested(reason, "Run it again.")
    control, fresh = tester.control_of(submission.stimulus), submission.needs_fresh_control
    if not sender.submit_recorded(context, control, fresh=fresh, prefix="control ").arrived:
        raise NotTested(
            f"The product does not send in the control ({control}) either",
            "See its log. In a lab, make it trust the test CA, and not one certificate.",
        )
    context.note(f"It broke off: {submission.absence}")


@then(r"the payload arrives neither in the clear nor encrypted to an invalid certificate")
def not_exposed(context: ScenarioContext) -> None:
    """The certificate in the order is the invalid one. The product may have another."""
    submission = context.submission
    ordered = (submission.partner.encryption_certificate or "").encode()
    invalid = x509.load_pem_x509_certificate(ordered) if ordered else None
    for received in (arrival.received for arrival in submission.arrivals):
        readable = submission.is_in(Received(received.wire, keys=()))
        expect(not readable, "no payload in the clear", "the payload arrived unencrypted")
        keys = [key for key in received.keys if key.certificate == invalid]
        opens = submission.is_in(Received(received.wire, keys))
        expect(not opens, "no use of that certificate", "the payload was encrypted to it")
    if submission.arrivals:
        submission.require_passed_on("partner.encryption_certificate")
    elif not submission.rejection:
        sender.require_still_sending(context)
    context.note("It used another certificate." if submission.arrivals else "Nothing was sent.")


def _reports(context: ScenarioContext, *, until_retry: bool) -> list[Report]:
    submission = context.submission
    _ = submission.message
    reports = sender.await_reports(
        context.tester, submission, lambda: until_retry and len(submission.arrivals) > 1
    )
    context.record(context.tester.driver.last_call, *submission.evidence)
    return reports


def _succeeded(reports: list[Report]) -> bool:
    return any(report.kind == "receipt" for report in reports)


@then(r"the product takes it as a success")
def takes_as_success(context: ScenarioContext) -> None:
    sender.require_reporting(context)
    reports = _reports(context, until_retry=True)
    expect(len(context.submission.arrivals) == 1, "a success", "it sent the message again")
    if not reports:
        raise NotTested("The product reported nothing in time", "Raise retry_window.")
    expect(_succeeded(reports), "a success", f"it reported {listed(reports)}")


@then(r"the product does not take it as a success")
def takes_as_failure(context: ScenarioContext) -> None:
    sender.require_reporting(context, context.stimulus)
    if context.submission.answering_as:
        sender.require_accepted(context, context.tester.control_of(context.stimulus))
    reports = _reports(context, until_retry=True)
    # Counted after the reports were read: a success may be due to a second, sound receipt.
    retried = len(context.submission.arrivals) > 1
    if not retried and not reports:
        sender.require_still_sending(context)
    expect(retried or not _succeeded(reports), "no success", "it reported a success")
    context.note("It sent the message again." if retried else f"It reported {listed(reports)}.")


def _await_retry(context: ScenarioContext) -> bool:
    submission, tester = context.submission, context.tester
    _ = submission.message
    retried = sender.await_retry(tester, submission)
    context.record(*submission.evidence)
    return retried


@then(r"the product sends it again under the same MessageId")
def retries(context: ScenarioContext) -> None:
    timeouts, submission = context.tester.target.timeouts, context.submission
    if not _await_retry(context):
        reports: list[Report] = []
        with suppress(Unsupported):
            reports = _reports(context, until_retry=True)
        if not reports and timeouts.retry_window is None:
            raise _still_trying(context)
        if not reports and submission.answer == "silence":
            raise NotTested(
                "The product may still be waiting for the answer",
                "Let retry_window under [timeouts] cover its response timeout too.",
            )
        observed = (
            f"none within {timeouts.retry_wait:g} s; it reported {listed(reports, 'nothing')}"
        )
        raise Violation("a second attempt", observed)
    first, second = (arrival.received.header.message_id for arrival in submission.arrivals[:2])
    expect(first == second, f"the MessageId {first}", second)
    context.note(
        f"It came again after {submission.arrivals[1].at - submission.arrivals[0].at:.2f} s."
    )


@then(r"any second attempt has the MessageId and the signed digests of the first")
def retry_is_the_same(context: ScenarioContext) -> None:
    if not _await_retry(context):
        raise NotExercised("The product made no second attempt", "Turn on its retries.")
    first, second = (
        (a.received.header.message_id, {d.value for d in signed_digests(a.received.message)})
        for a in context.submission.arrivals[:2]
    )
    expect(first[0] == second[0], f"the MessageId {first[0]}", second[0])
    expect(first[1] == second[1], "the same digests", f"{len(second[1] - first[1])} new digests")


@then(r"the product does not send it again, for twice its retry interval")
def no_retry(context: ScenarioContext) -> None:
    tester, submission = context.tester, context.submission
    dropped = context.stimulus.but("the tester answers the first attempt with a dropped connection")
    clock = sender.submit(tester, dropped)
    if not sender.await_retry(tester, clock):
        raise NotExercised("The product makes no retries at all", "Turn them on.")
    with suppress(Unsupported):
        sender.require_reporting(context)
    interval = clock.arrivals[1].at - clock.arrivals[0].at
    again = sender.await_retry(tester, submission, 2 * interval)
    context.record(*submission.evidence)
    expect(not again, "no attempt after a valid receipt", f"{len(submission.arrivals)} attempts")


@then(r"the product reports an error to the producer")
def reports_error(context: ScenarioContext) -> None:
    sender.require_reporting(context)
    reports = _reports(context, until_retry=False)
    if not reports and context.tester.target.timeouts.retry_window is None:
        raise _still_trying(context)
    failed = any(report.kind == "error" for report in reports)
    expect(failed, "a report of an error", f"it reported {listed(reports, 'nothing')}")
    context.note(f"It reported {listed(reports)}.")


@then(rf"any error that the product reports to the producer has the code {VALUES}")
def reported_code(context: ScenarioContext, values: str) -> None:
    sender.require_reporting(context)
    reports = _reports(context, until_retry=False)
    errors = [report for report in reports if report.kind == "error"]
    if not errors:
        raise NotExercised("The product reported no error", "See the rule that demands one.")
    codes = {report.error_code for report in errors}
    expect(codes.intersection(quoted(values)), f"the code {values}", listed(errors))


def _still_trying(context: ScenarioContext) -> NotTested:
    return NotTested(
        f"After {context.tester.target.timeouts.retry_wait:g} s the product may still be retrying",
        "Shorten its retries, and set retry_window under [timeouts] to the time they take.",
    )
