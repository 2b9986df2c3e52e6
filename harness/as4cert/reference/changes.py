"""The ways to change the policy of any market's reference, from which defects are made.

`of` names a pipeline: a key of `Policy.checks`, or the use of a certificate in `Policy.trust`.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, cast

from as4cert.ebms import xml
from as4cert.ebms.codes import Code, MessageError
from as4cert.pki.recipe import Purpose
from as4cert.profiles.draft import Draft
from as4cert.profiles.variations import vary
from as4cert.profiles.variations.edits import for_each
from as4cert.reference.defect import Change
from as4cert.reference.pipeline import Pipeline
from as4cert.reference.policy import Policy
from as4cert.reference.trust import Use
from as4cert.transport.registry import TLS10, TLS11, TLS12
from as4cert.transport.tls import TlsSettings
from as4cert.wss.security import from_base64, to_base64

AnyCheck = Callable[[Any], object]
Shape = str | Callable[[Any], object]
"""The words of a variation, or a function that changes a draft."""
EARLY_SUITE = "TLS_ECDHE_RSA_WITH_AES_128_CBC_SHA"


def setting(part: str = "", /, **settings: Any) -> Change:
    """Set fields of the policy, or of one of its parts."""

    def change(policy: Policy) -> None:
        holder = getattr(policy, part) if part else policy
        for name, value in settings.items():
            getattr(holder, name)  # a mistyped name must not pass
            setattr(holder, name, value)

    return change


def pipeline_of(policy: Policy, of: str) -> Pipeline[Any]:
    return policy.checks.get(of) or policy.trust[cast(Use, of)]


def instead(name: str, check: AnyCheck, of: str = "inbound") -> Change:
    return lambda policy: pipeline_of(policy, of).replace(name, check)


def skips(*names: str, of: str = "inbound") -> Change:
    return lambda policy: [instead(name, lambda subject: None, of)(policy) for name in names]


def before(name: str, check: AnyCheck, of: str = "inbound") -> Change:
    return lambda policy: pipeline_of(policy, of).before(name, check)


def also(check: AnyCheck, of: str = "inbound") -> Change:
    """One more check, for what has passed the real ones."""
    return lambda policy: pipeline_of(policy, of).add(check)


def objection(objects: AnyCheck, code: Code = Code.OTHER) -> AnyCheck:
    def check(subject: object) -> None:
        if objects(subject):
            raise MessageError(code, "this message cannot be handled")

    return check


def refuses(objects: AnyCheck, of: str = "inbound", code: Code = Code.OTHER) -> Change:
    return also(objection(objects, code), of)


def recodes(code: Code, into: Code) -> Change:
    return setting(recode=lambda e: MessageError(into, str(e)) if e.code is code else e)


def makes(kinds: str | tuple[str, ...], *shapes: Shape, when: AnyCheck = bool) -> Change:
    """Change each draft of these kinds for which `when` holds."""

    def change(policy: Policy) -> None:
        def hook(draft: Draft) -> None:
            for shape in shapes if when(draft) else ():
                vary(draft, shape) if isinstance(shape, str) else shape(draft)

        for kind in [kinds] if isinstance(kinds, str) else kinds:
            policy.drafts[kind].append(hook)

    return change


def attribute(path: str, name: str, value: str) -> Shape:
    """Set it on these elements of the secured message."""
    return lambda draft: for_each(draft, "secured", path, lambda element: element.set(name, value))


def octets(path: str, change: Callable[[bytes], bytes]) -> Shape:
    """Change what these elements of the secured message hold as base64."""

    def edit(element: xml.Element) -> None:
        element.text = to_base64(change(from_base64(element.text) or b""))

    return lambda draft: for_each(draft, "secured", path, edit)


def certificate(
    purpose: Purpose, fault: str, key_of: str | None = None, usages: Purpose | None = None
) -> Change:
    return lambda policy: policy.certificates.update({purpose: (fault, key_of, usages or purpose)})


def server_tls(version: str | None = None, **changes: Any) -> Change:
    """A list may be given as a function of the present one."""

    def change(policy: Policy) -> None:
        for name, settings in policy.server_tls.items():
            if version is None or version in settings.versions:
                policy.server_tls[name] = _changed(settings, changes)

    return change


def client_tls(**changes: Any) -> Change:
    return lambda policy: setattr(policy, "client_tls", _changed(policy.client_tls, changes))


def both_ends(version: str | None = None, /, **changes: Any) -> Change:
    """Change the client, and the server where it speaks this version."""
    ends = server_tls(version, **changes), client_tls(**changes)
    return lambda policy: [end(policy) for end in ends]


def speaks_only(version: str) -> Change:
    def change(policy: Policy) -> None:
        policy.server_tls = {k: s for k, s in policy.server_tls.items() if version in s.versions}
        both_ends(versions=(version,))(policy)

    return change


def early_tls(*more_suites: str) -> Change:
    return both_ends(TLS12, versions=adding(TLS10, TLS11), suites=adding(EARLY_SUITE, *more_suites))


def without(*parts: str) -> Callable[[tuple[str, ...]], tuple[str, ...]]:
    """Remove the names that end in one of these."""
    return lambda names: tuple(name for name in names if not name.endswith(parts))


def adding(*more: Any) -> Callable[[tuple[Any, ...]], tuple[Any, ...]]:
    return lambda names: (*names, *more)


def _changed(settings: TlsSettings, changes: dict[str, Any]) -> TlsSettings:
    new = {k: v(getattr(settings, k)) if callable(v) else v for k, v in changes.items()}
    return replace(settings, **new)
