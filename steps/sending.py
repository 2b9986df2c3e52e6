"""The product sends, and deals with what the tester answers."""

from contextlib import suppress

from as4cert.target.model import host_and_port
from as4cert.tester import receiver, sender
from as4cert.tester.drivers.protocol import Report, Unsupported
from as4cert.tester.outcomes import NoOccasion, NotApplicable, NotTested, Violation, expect
from as4cert.tester.received import Received
from as4cert.tester.scene import Scene
from as4cert.tester.stimulus import Stimulus
from as4cert.transport.errors import Unreachable
from as4cert.transport.sockets import resolve
from as4cert.wss.receipts import signed_digests

from .words import VALUES, given, listed, quoted, then, when

_DUAL_STACK = "Give url under [tester] a name that has both an A and an AAAA record."


def submit(scene: Scene, stimulus: Stimulus, *, fresh: bool = False) -> None:
    scene.submissions.append(sender.submit(scene.tester, stimulus, fresh=fresh))
    scene.record(*scene.submission.evidence)


def arrived(scene: Scene) -> Received:
    if not scene.submission.arrivals:
        why = sender.absence(scene.tester, scene.submission)
        raise NotTested(f"The message did not reach the tester: {why}", "See the product's log.")
    return scene.submission.arrivals[0].received


def _captured(scene: Scene, capture: Received) -> None:
    user, market = capture.user_message, scene.tester.target.market
    others = {k.service.value for name, k in market.kinds.items() if name != scene.stimulus.kind}
    if user is None or (not scene.any_kind and user.service.value in others):
        raise NoOccasion(f"The captured message is no {scene.stimulus.kind}", "")
    scene.examine(capture)


def _over_ipv6(scene: Scene) -> str | None:
    """How the product reaches the tester over IPv6: by "name", only by "address", or not at all."""
    tester = scene.tester
    by_name = receiver.ordinary(tester).but("the tester's server is reachable over IPv6 only")
    sender.baseline(tester)
    try:
        resolve(*host_and_port(tester.listener.url), 6)
    except Unreachable as error:
        raise NotTested("The tester's name has no IPv6 address", _DUAL_STACK) from error
    submit(scene, by_name)
    if scene.submission.arrived:
        return "name"
    # The product's resolver may not know what ours does, as is common with localhost.
    submit(scene, by_name.but("it is addressed to the tester's IPv6 address"))
    if scene.submission.rejection:
        raise NotTested("The product takes no IPv6 address in a URL", _DUAL_STACK)
    if scene.submission.arrived or scene.submission.connections:
        return "address"
    sender.require_still_sending(scene)
    return None


@then(r"the product can send over IPv6")
def sends_over_ipv6(scene: Scene) -> None:
    expect(_over_ipv6(scene), "a call over IPv6", sender.absence(scene.tester, scene.submission))


@given(r"the product can send over IPv6")
def has_ipv6(scene: Scene) -> None:
    reach = _over_ipv6(scene)
    if reach is None:
        raise NotApplicable("The product does not send over IPv6.")
    if reach == "address":
        raise NotTested("The product finds no IPv6 address for the tester's name", _DUAL_STACK)


@when(r"the product is asked to send it")
def ask(scene: Scene) -> None:
    submit(scene, scene.stimulus)


@when(r"the product sends (?P<what>it|two such messages)")
def sends(scene: Scene, what: str) -> None:
    if scene.capture:
        return _captured(scene, scene.capture)
    for fresh in (False, True) if "two" in what else (False,):
        submit(scene, scene.stimulus, fresh=fresh)
        scene.messages.append(arrived(scene))
    return None


@when(r"the product sends each kind of message")
def sends_each_kind(scene: Scene) -> None:
    if scene.capture:
        scene.any_kind = True
        return _captured(scene, scene.capture)
    sender.baseline(scene.tester)
    for kind in scene.tester.target.market.submitted_kinds:
        # That a kind cannot be sent at all is another rule's finding.
        with suppress(NotTested):
            submit(scene, Stimulus(kind))
            scene.messages.append(arrived(scene))
    return None


@then(r"the message arrives(?: within (?P<seconds>\d+) seconds)?")
def arrives(scene: Scene, seconds: str | None) -> None:
    submission = scene.submission
    if not submission.arrived:
        sender.require_still_sending(scene)
        if submission.arrivals and not submission.refusals and submission.network is None:
            raise NotTested("The message came only after the wait", "Raise send under [timeouts].")
        raise Violation("the message to arrive", sender.absence(scene.tester, submission))
    if seconds:
        # Not the run's first message: that met a cold product, at any point of its polling.
        usual = sender.require_still_sending(scene)
        delay = (
            submission.arrivals[0].at - submission.started - (usual.arrivals[0].at - usual.started)
        )
        expect(delay <= int(seconds), f"it within {seconds} s", f"it took {delay:.1f} s longer")
    scene.examine(submission.arrivals[0].received)


@then(r"the product breaks off without sending it")
def breaks_off(scene: Scene) -> None:
    submission, tester = scene.submission, scene.tester
    expect(not submission.arrived, "the product to refuse this server", "it sent the message")
    if not submission.refusals:
        why = sender.absence(tester, submission)
        raise NotTested(f"The product was not seen to meet that server: {why}", "Run it again.")
    control = sender.submit(tester, scene.stimulus.without_fault())
    scene.record(*control.evidence, prefix="control ")
    if not control.arrived:
        raise NotTested(
            "The product also refuses a server with a new and good certificate",
            "Make it trust the test CA, and not one certificate.",
        )
    scene.note(f"It broke off: {sender.absence(tester, submission)}")


@then(r"the payload does not arrive in the clear")
def not_in_clear(scene: Scene) -> None:
    submission = scene.submission
    for arrival in submission.arrivals:
        readable = submission.is_in(Received(arrival.received.wire, keys=()))
        expect(not readable, "no payload in the clear", "the payload arrived unencrypted")
    if not submission.arrivals and not submission.rejection:
        sender.require_still_sending(scene)
    scene.note("It was encrypted." if submission.arrivals else "Nothing was sent.")


def _reports(scene: Scene, *, until_retry: bool) -> list[Report]:
    submission = scene.submission
    arrived(scene)
    reports = sender.await_reports(
        scene.tester, submission, lambda: until_retry and len(submission.arrivals) > 1
    )
    scene.record(scene.tester.driver.last_call, *submission.evidence)
    return reports


def _succeeded(reports: list[Report]) -> bool:
    return any(report.kind == "receipt" for report in reports)


@then(r"the product takes it as a success")
def takes_as_success(scene: Scene) -> None:
    sender.require_reporting(scene)
    reports = _reports(scene, until_retry=True)
    expect(len(scene.submission.arrivals) == 1, "a success", "it sent the message again")
    if not reports:
        raise NotTested("The product reported nothing in time", "Raise retry_window.")
    expect(_succeeded(reports), "a success", f"it reported {listed(reports)}")


@then(r"the product does not take it as a success")
def takes_as_failure(scene: Scene) -> None:
    sender.require_reporting(scene)
    if scene.submission.answering_as:
        sender.require_accepted(scene, scene.stimulus.without_fault())
    reports = _reports(scene, until_retry=True)
    # Counted after the reports were read: a success may be due to a second, sound receipt.
    retried = len(scene.submission.arrivals) > 1
    if not retried and not reports:
        sender.require_still_sending(scene)
    expect(retried or not _succeeded(reports), "no success", "it reported a success")
    scene.note("It sent the message again." if retried else f"It reported {listed(reports)}.")


def _await_retry(scene: Scene) -> bool:
    submission, tester = scene.submission, scene.tester
    arrived(scene)
    retried = sender.await_retry(tester, submission)
    scene.record(*submission.evidence)
    return retried


@then(r"the product sends it again under the same MessageId")
def retries(scene: Scene) -> None:
    timeouts, submission = scene.tester.target.timeouts, scene.submission
    if not _await_retry(scene):
        reports: list[Report] = []
        with suppress(Unsupported):
            reports = _reports(scene, until_retry=True)
        if not reports and timeouts.retry_window is None:
            raise _still_trying(scene)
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
    scene.note(
        f"It came again after {submission.arrivals[1].at - submission.arrivals[0].at:.2f} s."
    )


@then(r"any second attempt has the MessageId and the signed digests of the first")
def retry_is_the_same(scene: Scene) -> None:
    if not _await_retry(scene):
        raise NoOccasion("The product made no second attempt", "Turn on its retries.")
    first, second = (
        (a.received.header.message_id, {d.value for d in signed_digests(a.received.message)})
        for a in scene.submission.arrivals[:2]
    )
    expect(first[0] == second[0], f"the MessageId {first[0]}", second[0])
    expect(first[1] == second[1], "the same digests", f"{len(second[1] - first[1])} new digests")


@then(r"the product does not send it again, for twice its retry interval")
def no_retry(scene: Scene) -> None:
    tester, submission = scene.tester, scene.submission
    dropped = scene.stimulus.but("the tester answers the first attempt with a dropped connection")
    clock = sender.submit(tester, dropped)
    if not sender.await_retry(tester, clock):
        raise NoOccasion("The product makes no retries at all", "Turn them on.")
    with suppress(Unsupported):
        sender.require_reporting(scene)
    interval = clock.arrivals[1].at - clock.arrivals[0].at
    again = sender.await_retry(tester, submission, 2 * interval)
    scene.record(*submission.evidence)
    expect(not again, "no attempt after a valid receipt", f"{len(submission.arrivals)} attempts")


@then(r"the product reports an error to the producer")
def reports_error(scene: Scene) -> None:
    sender.require_reporting(scene)
    reports = _reports(scene, until_retry=False)
    if not reports and scene.tester.target.timeouts.retry_window is None:
        raise _still_trying(scene)
    failed = any(report.kind == "error" for report in reports)
    expect(failed, "a report of an error", f"it reported {listed(reports, 'nothing')}")
    scene.note(f"It reported {listed(reports)}.")


@then(rf"any error that the product reports to the producer has the code {VALUES}")
def reported_code(scene: Scene, values: str) -> None:
    sender.require_reporting(scene)
    reports = _reports(scene, until_retry=False)
    errors = [report for report in reports if report.kind == "error"]
    if not errors:
        raise NoOccasion("The product reported no error", "See the rule that demands one.")
    codes = {report.error_code for report in errors}
    expect(codes.intersection(quoted(values)), f"the code {values}", listed(errors))


def _still_trying(scene: Scene) -> NotTested:
    return NotTested(
        f"After {scene.tester.target.timeouts.retry_wait:g} s the product may still be retrying",
        "Shorten its retries, and set retry_window under [timeouts] to the time they take.",
    )
