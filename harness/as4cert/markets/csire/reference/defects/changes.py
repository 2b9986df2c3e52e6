"""The usual ways to change the policy, from which defects are made."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from as4cert.ebms.codes import Code, MessageError
from as4cert.ebms.header import UserMessage
from as4cert.markets.csire.profile.operations import OperationDraft
from as4cert.markets.csire.profile.variations import vary
from as4cert.markets.csire.reference.hub.call import Call, Step
from as4cert.markets.csire.reference.policy import Policy
from as4cert.reference.msh.policy import Steps

Change = Callable[[Policy], object]
Variation = str | Callable[[OperationDraft], object]


def _setting(part: str, settings: dict[str, Any]) -> Change:
    def change(policy: Policy) -> None:
        for name, value in settings.items():
            getattr(getattr(policy, part), name)  # a mistyped name must not pass
            setattr(getattr(policy, part), name, value)

    return change


def hub(**settings: Any) -> Change:
    return _setting("hub", settings)


def participant(**settings: Any) -> Change:
    return _setting("participant", settings)


def estate(**settings: Any) -> Change:
    return _setting("deployment", settings)


def _shape(variations: tuple[Variation, ...], action: str = "") -> Callable[[OperationDraft], None]:
    def shape(letter: OperationDraft) -> None:
        unit = letter.units[0]
        if not action or (isinstance(unit, UserMessage) and unit.action.startswith(action)):
            for variation in variations:
                vary(letter, variation) if isinstance(variation, str) else variation(letter)

    return shape


def calls(*variations: Variation, of: str = "") -> Change:
    """Vary what the participant sends: all of it, or the calls of one operation."""
    return lambda policy: policy.participant.shape.append(_shape(variations, of))


def replies(*variations: Variation) -> Change:
    return lambda policy: policy.hub.shape_reply.append(_shape(variations))


def signals(*variations: Variation) -> Change:
    return lambda policy: policy.hub.shape_error.append(_shape(variations))


def skips(*names: str, of: str = "") -> Change:
    """Leave out steps of the hub: of its admission, or of one operation."""
    return lambda policy: list(map(_steps(policy, of).drop, names))


def instead(name: str, step: Step, of: str = "") -> Change:
    return lambda policy: _steps(policy, of).replace(name, step)


def _steps(policy: Policy, operation: str) -> Steps[Call]:
    return policy.hub.operations[operation] if operation else policy.hub.admission


def refuses(objects: Callable[[Call], object]) -> Change:
    """Refuse a sound call, once it has passed the real checks of its header and security."""

    def step(call: Call) -> None:
        if objects(call):
            raise MessageError(Code.OTHER, "this message cannot be handled")

    return lambda policy: policy.hub.admission.before("payload", step)


def recodes(code: Code, into: Code) -> Change:
    return hub(recode=lambda error: MessageError(into, str(error)) if error.code is code else error)


def restates(status: int, into: int) -> Change:
    return hub(restate=lambda found: into if found == status else found)


def tls(**changes: Any) -> Change:
    """A list may be given as a function of the present one."""

    def change(policy: Policy) -> None:
        old = policy.security.tls
        new = {k: v(getattr(old, k)) if callable(v) else v for k, v in changes.items()}
        policy.security.tls = replace(old, **new)

    return change


def trusts_blindly(use: str, *names: str) -> Change:
    return lambda policy: list(map(policy.security.trust[use].drop, names))


def reissued(purpose: Any, fault: str, usages: Any = None) -> Change:
    return lambda policy: policy.security.reissued.update({purpose: (fault, usages or purpose)})
