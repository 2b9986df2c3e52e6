"""Making a product send, and waiting for what follows."""

import socket
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress

from as4cert.tester.context import ScenarioContext
from as4cert.tester.drivers.protocol import Report, Unsupported
from as4cert.tester.outcomes import NotTested
from as4cert.tester.stimulus import Stimulus
from as4cert.tester.submission import Submission
from as4cert.tester.tester import Tester
from as4cert.transport.server import Peer


def first_submission(tester: Tester, like: Stimulus | None = None) -> Submission:
    """The ordinary message, whether or not it came."""
    ordinary = tester.ordinary_order(like)
    return tester.once(("submission", ordinary), lambda: _submit(tester, ordinary))


def baseline(tester: Tester, like: Stimulus | None = None) -> Submission:
    """If the ordinary message never arrives, no other is waited for."""
    if not (submission := first_submission(tester, like)).has_come:
        raise submission.missed
    return submission


def first_connection(tester: Tester) -> Peer:
    """One that is known to be the product's."""
    return tester.first_connection() or baseline(tester).arrivals[0].peer


def submit(tester: Tester, stimulus: Stimulus, *, fresh: bool = False) -> Submission:
    stimulus = tester.plainest(stimulus, ordered=True)
    baseline(tester, stimulus)
    if fresh:
        return _submit(tester, stimulus)
    return tester.once(("submission", stimulus), lambda: _submit(tester, stimulus))


def submit_recorded(
    context: ScenarioContext, stimulus: Stimulus, *, fresh: bool = False, prefix: str = ""
) -> Submission:
    submission = submit(context.tester, stimulus, fresh=fresh)
    context.record(*submission.evidence, prefix=prefix)
    return submission


def place(tester: Tester, submission: Submission) -> Submission:
    """Give the order and watch for its message, without waiting for it."""
    for watch in submission.watches():
        tester.listener.watch(watch)
    tester.submissions.append(submission)
    submission.started = time.monotonic()
    try:
        submission.place(tester.driver)
    except BaseException:
        submission.guessing = False
        raise
    return submission


def _submit(tester: Tester, stimulus: Stimulus) -> Submission:
    listener, submission = tester.listener, tester.plan(stimulus)
    with (
        _network(tester, submission.network),
        listener.presenting(submission.tls) as submission.connections,
        listener.recording() as submission.requests,
    ):
        if place(tester, submission).rejection is None:
            _await_call(tester, submission)
        submission.arrived, submission.guessing = submission.has_come, bool(submission.message_id)
    if submission.arrivals:
        listener.product_hello = listener.product_hello or submission.arrivals[0].peer.hello
        submission.follow_up(tester.driver)
    if submission.every_attempt and submission.arrivals:
        # A product with an ordered outbox sends nothing else until this one is settled.
        try:
            with suppress(Unsupported):
                submission.reports = await_reports(tester, submission, bool)
        finally:
            submission.answer = None
    return submission


def _await_call(tester: Tester, submission: Submission) -> None:
    until, scripted = tester.waits.until, submission.tls != tester.listener.usual_tls
    end = time.monotonic() + submission.patience
    until(
        lambda: submission.has_come or (scripted and submission.refusals),
        submission.patience,
        "Waiting for the product to call",
        unless=lambda: submission.has_given_up(tester.driver),
    )
    if scripted and not submission.has_come and submission.refusals:
        # It has met the scripted TLS. It may yet try other parameters, or send after all.
        soonest = submission.started + 2 * baseline(tester, submission.stimulus).delay
        quiet = tester.target.timeouts.quiet + max(0, soonest - time.monotonic())
        until(lambda: submission.has_come, quiet)
        peers = submission.connections
        until(
            lambda: submission.has_come or not any(p.tls and p.is_open for p in peers),
            end - time.monotonic(),
        )


def await_reports(
    tester: Tester, submission: Submission, enough: Callable[[], object], seconds: float = 0
) -> list[Report]:
    """Wait until the product reports on the message, `enough` holds, or its retries are over."""
    if submission.reports is not None:
        return submission.reports
    driver, message_id = tester.driver, submission.message_id or ""
    left = submission.arrivals[0].at + tester.target.timeouts.retry_wait - time.monotonic()
    return driver.poll(
        lambda: driver.reported(message_id), lambda found: found or enough(), seconds or left
    )


def require_reporting(context: ScenarioContext, like: Stimulus | None = None) -> None:
    """That no success is reported means something only if a success would be."""
    tester = context.tester

    def observe() -> None:
        seconds = tester.target.timeouts.delivery
        reports = await_reports(tester, baseline(tester, like), bool, seconds)
        if not any(report.kind == "receipt" for report in reports):
            raise NotTested(
                "The product reports no success for a message that got a good receipt"
                f" (it reports {', '.join(map(str, reports)) or 'nothing'})",
                "Check that it trusts the tester's signing certificate, and check the driver.",
            )

    tester.once(("reporting", tester.ordinary_order(like)), observe)


def await_retry(tester: Tester, submission: Submission, seconds: float | None = None) -> bool:
    """Whether a second attempt comes, within `seconds` of the first."""
    if not submission.arrivals:
        return False
    end = submission.arrivals[0].at + (seconds or tester.target.timeouts.retry_wait)
    return tester.waits.until(lambda: len(submission.arrivals) > 1, end - time.monotonic())


def require_accepted(context: ScenarioContext, control: Stimulus) -> None:
    submission = submit_recorded(context, control, prefix="control ")
    reports = await_reports(context.tester, submission, bool) if submission.arrivals else []
    if len(submission.arrivals) != 1 or not any(report.kind == "receipt" for report in reports):
        raise NotTested(f"The control ({control}) was no success either", "Mend that first.")


def require_still_sending(context: ScenarioContext) -> Submission:
    """That a message did not come means something only if an ordinary one still does."""
    ordinary = context.tester.ordinary_order()
    control = submit_recorded(context, ordinary, fresh=True, prefix="control ")
    if not control.arrived:
        raise NotTested(f"The product has stopped sending: {control.absence}", "See its log.")
    return control


@contextmanager
def _network(tester: Tester, reachable: str | None) -> Iterator[None]:
    if reachable is None:
        yield
        return
    listener, ipv6 = tester.listener, reachable.startswith("over IPv6")
    usable = [address for address in listener.addresses if (":" in address) == ipv6]
    others = [address for address in listener.addresses if address not in usable]
    if not usable:
        raise NotTested(
            f"The tester has no {'IPv6' if ipv6 else 'IPv4'} address to listen on",
            "Add one to bind under [tester].",
        )
    with listener.only_on(usable), ExitStack() as stack:
        for address in others if "stalls" in reachable else ():
            _stall(stack, address, listener.port)
        yield


def _stall(stack: ExitStack, address: str, port: int) -> None:
    """Leave connections to this address unanswered, by filling the queue of a listening socket."""
    family = socket.AF_INET6 if ":" in address else socket.AF_INET
    stack.enter_context(socket.create_server((address, port), family=family, backlog=0))
    own = {"::": "::1", "0.0.0.0": "127.0.0.1"}.get(address, address)
    for _ in range(8):
        try:
            stack.enter_context(socket.create_connection((own, port), timeout=0.1))
        except TimeoutError:
            return
        except OSError:
            break
    raise NotTested("This system does not let the tester stall a connection", "Run it on Linux.")
