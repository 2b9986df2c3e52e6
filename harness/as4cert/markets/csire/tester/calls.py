"""Calling a hub. No acceptance or refusal counts without its control."""

import re
from dataclasses import dataclass, replace
from functools import cached_property, partial

from as4cert.ebms import xml
from as4cert.markets.csire.profile.operations import PEEK, texts
from as4cert.markets.csire.tester import payloads
from as4cert.markets.csire.tester.outgoing import Outgoing, prepare
from as4cert.profiles.draft import Composed
from as4cert.tester.context import ScenarioContext
from as4cert.tester.outcomes import NotTested, Violation
from as4cert.tester.posting import Posted, post
from as4cert.tester.received import Received
from as4cert.tester.stimulus import Stimulus
from as4cert.tester.tester import Tester
from as4cert.transport.errors import (
    ConnectionBroken,
    HandshakeFailed,
    NoAnswer,
    Unreachable,
)
from as4cert.transport.http import Limits

_SLOWEST_UPLOAD = 1 << 20
"""Bytes a second, for the deadline of a very large message."""


@dataclass(frozen=True)
class Answered(Posted):
    stimulus: Stimulus
    outgoing: Outgoing
    sent: Composed

    @property
    def codes(self) -> list[str]:
        return [error.error_code for error in self.received.errors]

    @property
    def accepted(self) -> bool:
        """The hub carried out the operation, whether or not it said so in the right way."""
        succeeded = 200 <= (self.status or 0) < 300 and not self.codes
        if self.outgoing.pmode.operation != PEEK:
            return succeeded and not self.received.has_fault
        return self.codes == ["EBMS:0006"] or (succeeded and bool(self.received.user_message))

    @cached_property
    def element(self) -> xml.Element | None:
        return payloads.element_of(self.received) if self.received.user_message else None

    @property
    def reference(self) -> str | None:
        return next(iter(texts(self.element, "MessageContainer/DocumentReferenceNumber")), None)


def call(tester: Tester, stimulus: Stimulus, again: Answered | None = None) -> Answered:
    """With `again`, those very bytes once more."""
    outgoing = again.outgoing if again else prepare(tester, stimulus)
    sent = again.sent if again else outgoing.letter.compose()
    size = len(outgoing.letter.content or b"")
    limits = Limits(160 << 20, deadline=tester.target.timeouts.response + size / _SLOWEST_UPLOAD)
    if size > _SLOWEST_UPLOAD:  # what was sent lies on disk, and the run keeps its observations
        outgoing.letter.content = outgoing.document = None
    read = partial(Received.from_http, keys=[outgoing.decrypter])
    posted = post(tester.endpoint, outgoing.url, sent.wire, outgoing.tls, read, limits=limits)
    return Answered(stimulus=stimulus, outgoing=outgoing, sent=sent, **vars(posted))


def observe(tester: Tester, stimulus: Stimulus) -> Answered:
    """The one exchange that all rules about this stimulus share."""

    def make() -> Answered:
        answered = call(tester, stimulus)
        if isinstance(answered.failure, NoAnswer | Unreachable):
            failure = call(tester, Stimulus(PEEK)).failure
            if isinstance(failure, NoAnswer | Unreachable):
                raise tester.endpoint.unreachable(failure)
        return answered

    return tester.once(("call", stimulus), make)


def require_working(tester: Tester, stimulus: Stimulus) -> Answered:
    return require_accepted(observe(tester, stimulus))


def require_accepted(answered: Answered) -> Answered:
    if not answered.accepted:
        raise NotTested(
            f"The hub does not accept a conforming call ({answered.stimulus}): {answered}",
            "Check the users, certificates, roles and P-Modes under [csire]. If the hub validates"
            " business documents, name valid ones as documents there.",
        )
    return answered


def control_of(stimulus: Stimulus) -> Stimulus:
    """The same without the last variation. A registered bad certificate gives way to a good one."""
    *others, last = stimulus.variations or ("",)
    if match := re.fullmatch("(.+ is registered and ).+", last):
        others.append(match[1] + "good")
    return replace(stimulus, variations=tuple(others))


def require_control(context: ScenarioContext, control: Stimulus, *, fresh: bool = False) -> None:
    answered = (call if fresh else observe)(context.tester, control)
    context.record(*answered.evidence, prefix="control ")
    require_accepted(answered)


def repeated(context: ScenarioContext, answered: Answered) -> Answered:
    """An answer without an ebMS error may have been an accident."""
    again = call(context.tester, answered.stimulus)
    context.record(*again.evidence, prefix="repeated ")
    return again


def require_conclusive(answered: Answered) -> None:
    passing = "EBMS:0005" in answered.codes
    if answered.is_from_gateway or passing or answered.failure:
        raise NotTested(
            f"The hub gave no answer of its own: {answered}",
            "See its log, or raise response under [timeouts].",
        )


def judge_accepted(context: ScenarioContext, answered: Answered) -> Answered:
    if not answered.accepted:
        control = context.control or control_of(answered.stimulus)
        require_control(context, control, fresh=True)
        answered = repeated(context, answered)
        if not answered.accepted:
            require_conclusive(answered)
            raise Violation("acceptance", f"{answered}, while the control ({control}) is accepted")
    context.note(f"It got {answered}.")
    return answered


def judge_refused(
    context: ScenarioContext, answered: Answered, expected: str = "a refusal"
) -> Answered:
    """Returns the answer that counts."""
    control = control_of(answered.stimulus)
    if not answered.accepted and _refused_by_tls(context, answered, control):
        context.note(f"It was refused: {answered}.")
        return answered
    if not answered.accepted:
        require_control(context, control)
        if not answered.codes and not 400 <= (answered.status or 0) < 500:
            require_control(context, control, fresh=True)
            answered = repeated(context, answered)
    if answered.accepted:
        raise Violation(expected, f"it was accepted: {answered}")
    require_refusal(answered)
    context.note(f"It was refused: {answered}.")
    return answered


def require_refusal(answered: Answered) -> None:
    """A crash or a server's error page is none."""
    require_conclusive(answered)
    refusal = answered.codes or answered.received.has_fault or 400 <= (answered.status or 0) < 500
    if not refusal:
        remedy = "Make the hub answer with an ebMS error."
        raise NotTested(f"That is neither an acceptance nor a refusal: {answered}", remedy)


def _refused_by_tls(context: ScenarioContext, answered: Answered, control: Stimulus) -> bool:
    """This needs only a TLS control: any HTTP answer shows that the control got in."""
    ended = HandshakeFailed | ConnectionBroken
    if "TLS certificate" not in str(answered.stimulus) or not isinstance(answered.failure, ended):
        return False
    sound = call(context.tester, control)
    context.record(*sound.evidence, prefix="control ")
    return sound.status is not None and (
        isinstance(answered.failure, HandshakeFailed)
        or isinstance(repeated(context, answered).failure, ended)
    )
