"""Making a product send, and waiting for what follows."""

import socket
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager

from as4cert.tester import receiver
from as4cert.tester.context import ScenarioContext
from as4cert.tester.drivers.protocol import Rejected, Report, Unsupported
from as4cert.tester.evidence import connection_evidence
from as4cert.tester.outcomes import NotTested
from as4cert.tester.stimulus import Stimulus
from as4cert.tester.submission import Submission
from as4cert.tester.tester import Tester
from as4cert.transport.server import Peer


def baseline(tester: Tester) -> Submission:
    """The ordinary message. If that never arrives, no other is waited for."""

    def observe() -> Submission:
        submission = _submit(tester, receiver.ordinary(tester))
        if not submission.arrivals:
            raise NotTested(
                f"The product's message did not reach the tester: {absence(tester, submission)}",
                f"Check that the product can reach {tester.listener.url} and trusts its"
                " certificate, or raise send under [timeouts].",
            )
        tester.listener.product_hello = submission.arrivals[0].peer.hello
        return submission

    return tester.once("first submission", observe)


def first_connection(tester: Tester) -> Peer:
    """One that is known to be the product's."""
    own = type(tester.parties.hooks).first_connection
    peer: Peer = own(tester) if own else baseline(tester).arrivals[0].peer
    return peer


def submit(tester: Tester, stimulus: Stimulus, *, fresh: bool = False) -> Submission:
    first = baseline(tester)
    if fresh:
        return _submit(tester, stimulus)
    if stimulus == receiver.ordinary(tester):
        return first
    return tester.once(("submission", stimulus), lambda: _submit(tester, stimulus))


def absence(tester: Tester, submission: Submission) -> str:
    """Why there is no arrival."""
    if submission.rejection:
        return f"the product declined it ({submission.rejection})"
    if submission.connections:
        last = (submission.refusals or submission.connections)[-1]
        return last.failure or "it connected and sent no such message"
    return f"it did not call within {tester.target.timeouts.send:g} s"


def order(tester: Tester, submission: Submission, binding: str = "push") -> None:
    try:
        submission.given_id = tester.parties.hooks.submit(tester.driver, submission, binding)
    except Rejected as rejection:
        submission.rejection = str(rejection)
    finally:
        submission.submitted.set()
    submission.driver_evidence += filter(None, [tester.driver.last_call])


def _submit(tester: Tester, stimulus: Stimulus) -> Submission:
    effect = tester.target.market.kinds[stimulus.kind].effect
    tester.consent.require(effect, unusual=bool(stimulus.variations))
    listener, submission = tester.listener, tester.planner.plan(stimulus)
    _, guessed = map(listener.watch, tester.planner.watches(submission))
    with _network(tester, submission.network), listener.presenting(submission.tls) as connections:
        submission.connections, submission.started = connections, time.monotonic()
        try:
            order(tester, submission)
            if submission.rejection is None:
                _await_call(tester, submission)
            submission.arrived = bool(submission.arrivals)
        finally:
            if not submission.message_id:
                listener.forget(guessed)
    if not submission.arrivals:
        submission.driver_evidence += connection_evidence(submission.connections)
    if submission.every_attempt and submission.arrivals:
        # A product with an ordered outbox sends nothing else until this one is settled.
        try:
            submission.reports = await_reports(tester, submission, bool)
        except Unsupported:
            submission.reports = None
        finally:
            submission.answer = None
    return submission


def _await_call(tester: Tester, submission: Submission) -> None:
    listener, timeouts = tester.listener, tester.target.timeouts
    deadline = time.monotonic() + timeouts.send
    scripted = submission.tls != listener.usual_tls
    while time.monotonic() < deadline:
        # A connection's end wakes nobody, so a scripted server is looked at more often.
        if listener.wait(
            lambda: submission.arrivals or (scripted and submission.refusals),
            0.05 if scripted else 0.2,
        ):
            break
        if _has_given_up(tester, submission):
            return
    if scripted and not submission.arrivals and submission.refusals:
        # It has met the scripted TLS. It may yet try other parameters, or send after all.
        usually = baseline(tester).arrivals[0].at - baseline(tester).started
        soonest = submission.started + 2 * usually - time.monotonic()
        listener.wait(lambda: submission.arrivals, timeouts.quiet + max(0, soonest))
        while time.monotonic() < deadline and any(
            p.tls and p.is_open for p in submission.connections
        ):
            if listener.wait(lambda: submission.arrivals, 0.05):
                break


def _has_given_up(tester: Tester, submission: Submission) -> bool:
    """Only for an order that the product has reason to drop without calling."""
    if submission.partner == tester.planner.partner(submission.identity, submission.partner.url):
        return False
    return bool(tester.driver.reports_failure(submission.given_id))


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


def require_reporting(context: ScenarioContext) -> None:
    """That no success is reported means something only if a success would be."""
    tester = context.tester

    def observe() -> None:
        reports = await_reports(tester, baseline(tester), bool, tester.target.timeouts.delivery)
        if not any(report.kind == "receipt" for report in reports):
            raise NotTested(
                "The product reports no success for a message that got a good receipt"
                f" (it reports {', '.join(map(str, reports)) or 'nothing'})",
                "Check that it trusts the tester's signing certificate, and check the driver.",
            )

    tester.once("reporting", observe)


def await_retry(tester: Tester, submission: Submission, seconds: float | None = None) -> bool:
    """Whether a second attempt comes, within `seconds` of the first."""
    if not submission.arrivals:
        return False
    end = submission.arrivals[0].at + (seconds or tester.target.timeouts.retry_wait)
    return tester.listener.wait(lambda: len(submission.arrivals) > 1, end - time.monotonic())


def require_accepted(context: ScenarioContext, control: Stimulus) -> None:
    submission = submit(context.tester, control)
    context.record(*submission.evidence, prefix="control ")
    reports = await_reports(context.tester, submission, bool) if submission.arrivals else []
    if len(submission.arrivals) != 1 or not any(report.kind == "receipt" for report in reports):
        raise NotTested(f"The control ({control}) was no success either", "Mend that first.")


def require_still_sending(context: ScenarioContext) -> Submission:
    """That a message did not come means something only if an ordinary one still does."""
    control = submit(context.tester, receiver.ordinary(context.tester), fresh=True)
    context.record(*control.evidence, prefix="control ")
    if not control.arrived:
        why = absence(context.tester, control)
        raise NotTested(f"The product has stopped sending: {why}", "See its log.")
    return control


@contextmanager
def _network(tester: Tester, reachable: str | None) -> Iterator[None]:
    if reachable is None:
        yield
        return
    listener, ipv6 = tester.listener, "IPv6 only" in reachable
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
