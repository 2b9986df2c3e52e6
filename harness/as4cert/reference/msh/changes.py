"""The usual ways to change the policy of the MSH, from which defects are made."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from as4cert.ebms.codes import Code, MessageError
from as4cert.profiles.draft import Draft
from as4cert.profiles.variations import vary
from as4cert.reference.msh.checks import Step, values
from as4cert.reference.msh.policy import Inbound, Outgoing, Policy, Presented, Use

Change = Callable[[Policy], object]


def setting(**settings: Any) -> Change:
    def change(policy: Policy) -> None:
        for name, value in settings.items():
            getattr(policy, name)  # a mistyped name must not pass
            setattr(policy, name, value)

    return change


def skips(*names: str) -> Change:
    """Leave steps out of the handling of an inbound user message."""
    return lambda policy: list(map(policy.inbound.drop, names))


def instead(name: str, step: Step) -> Change:
    return lambda policy: policy.inbound.replace(name, step)


def before(name: str, step: Step) -> Change:
    return lambda policy: policy.inbound.before(name, step)


def objection(objects: Callable[[Inbound], object], code: Code = Code.OTHER) -> Step:
    def step(inbound: Inbound) -> None:
        if objects(inbound):
            raise MessageError(code, "this message cannot be handled")

    return step


def refuses(objects: Callable[[Inbound], object]) -> Change:
    """Refuse a sound message, once it has passed every real check."""
    return before("delivery", objection(objects))


def has(path: str) -> Callable[[Inbound], object]:
    return lambda inbound: values(inbound, path)


def lacks(path: str) -> Callable[[Inbound], object]:
    return lambda inbound: not values(inbound, path)


def recodes(code: Code, into: Code) -> Change:
    return setting(recode=lambda e: MessageError(into, str(e)) if e.code is code else e)


def makes(kind: Outgoing, *variations: str | Callable[[Draft], object]) -> Change:
    """Vary everything of one kind that the MSH sends."""

    def shape(draft: Draft) -> None:
        for variation in variations:
            vary(draft, variation) if isinstance(variation, str) else variation(draft)

    return lambda policy: policy.shape[kind].append(shape)


def answer_skips(*names: str) -> Change:
    return lambda policy: list(map(policy.answer.drop, names))


def answer_refuses(objects: Callable[[Inbound], object]) -> Change:
    return lambda policy: policy.answer.before("digests", objection(objects, Code.INVALID_RECEIPT))


def trusts_blindly(use: Use, *names: str) -> Change:
    return lambda policy: list(map(policy.trust[use].drop, names))


def trusts_by(use: Use, name: str, step: Callable[[Presented], object]) -> Change:
    return lambda policy: policy.trust[use].replace(name, step)


def also_demands(use: Use, step: Callable[[Presented], object]) -> Change:
    return lambda policy: policy.trust[use].before("party", step)


def certificate(purpose: str, fault: str, key_of: str | None = None) -> Change:
    return lambda policy: policy.certificates.update({purpose: (fault, key_of)})


def server_tls(version: str | None = None, **changes: Any) -> Change:
    """A list may be given as a function of the present one."""

    def change(policy: Policy) -> None:
        for name in [version] if version else list(policy.server_tls):
            policy.server_tls[name] = _changed(policy.server_tls[name], changes)

    return change


def client_tls(**changes: Any) -> Change:
    return lambda policy: setattr(policy, "client_tls", _changed(policy.client_tls, changes))


def without(*parts: str) -> Callable[[tuple[str, ...]], tuple[str, ...]]:
    """Remove the names that end in one of these."""
    return lambda names: tuple(name for name in names if not name.endswith(parts))


def adding(*more: Any) -> Callable[[tuple[Any, ...]], tuple[Any, ...]]:
    return lambda names: (*names, *more)


def _changed(settings: Any, changes: dict[str, Any]) -> Any:
    new = {k: v(getattr(settings, k)) if callable(v) else v for k, v in changes.items()}
    return replace(settings, **new)
