"""Mutants that drop one check for one kind of message, or for one use of a certificate."""

import threading
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from as4cert.errors import As4certError
from as4cert.profiles.profile import Profile
from as4cert.reference.changes import pipeline_of
from as4cert.reference.defect import defect
from as4cert.reference.mutants.hooks import ANY, MutationHooks
from as4cert.reference.mutants.mutant import Mutant, matches, name_of
from as4cert.reference.policy import Policy

_CRASHES = (AssertionError, AttributeError, LookupError, TypeError, ValueError)
"""Whatever else a check raises is its objection."""


@dataclass(frozen=True)
class DroppedCheck:
    hooks: MutationHooks
    pipeline: str
    check: str
    kind: str
    roles: Sequence[str]
    is_trust: bool = False

    def mutants(self) -> Iterator[Mutant]:
        if self.is_trust:
            parts = "trust", self.pipeline, self.check
            told = f"Overlooks the check {self.check!r} of a certificate in the use {self.pipeline}"
        else:
            parts = self.pipeline, self.check, self.kind
            told = f"Overlooks the {self.pipeline} check {self.check!r} for the kind {self.kind}"
        for role in self.roles:
            name = name_of(*parts, role) if len(self.roles) > 1 else name_of(*parts)
            yield Mutant(defect(name, told, self._overlook), role)

    def watch(self, policy: Policy, tell: Callable[[], object]) -> None:
        """Tell of each objection. Until there is one, the mutant acts as the sound reference."""

        def told(subject: object, objection: Exception) -> None:
            tell()
            raise objection

        self._on_objection(policy, told)

    def _overlook(self, policy: Policy) -> None:
        pipeline, last = pipeline_of(policy, self.pipeline), threading.local()
        fallback = self.hooks.fallbacks.get(f"{self.pipeline}/{self.check}")

        def overlooked(subject: object, objection: Exception) -> None:
            last.subject, last.objection = subject, objection
            if fallback:
                fallback(subject)

        def guarded(check: Callable[[Any], object]) -> Callable[[Any], None]:
            """A crash would be caught for the wrong reason, so the product objects after all."""

            def run(subject: object) -> None:
                try:
                    check(subject)
                except _CRASHES:
                    if getattr(last, "subject", None) is not subject:
                        raise
                    raise last.objection from None

            return run

        self._on_objection(policy, overlooked)
        pipeline.checks = {name: guarded(check) for name, check in pipeline.checks.items()}

    def _on_objection(self, policy: Policy, act: Callable[[Any, Exception], None]) -> None:
        pipeline = pipeline_of(policy, self.pipeline)
        check = pipeline.checks[self.check]

        def run(subject: object) -> None:
            try:
                check(subject)
            except Exception as objection:
                if isinstance(objection, _CRASHES) or not self._concerns(subject):
                    raise
                act(subject, objection)

        pipeline.replace(self.check, run)

    def _concerns(self, subject: object) -> bool:
        try:
            return self.kind == ANY or self.kind == self.hooks.kind_passing(self.pipeline, subject)
        except As4certError:  # too broken to be of any kind
            return False


def dropped_checks(market: Profile, hooks: MutationHooks, policy: Policy) -> list[DroppedCheck]:
    messages = [
        DroppedCheck(hooks, name, check, kind, hooks.roles_of_pipeline(market, name))
        for name, pipeline in policy.checks.items()
        for check in pipeline.checks
        for kind in _kinds(market, hooks, name, check)
    ]
    certificates = [
        DroppedCheck(hooks, use, check, ANY, hooks.roles_of_use(market, use), is_trust=True)
        for use, pipeline in policy.trust.items()
        for check in pipeline.checks
    ]
    return messages + certificates


def _kinds(market: Profile, hooks: MutationHooks, pipeline: str, check: str) -> list[str]:
    entry = f"{pipeline}/{check}"
    if matches(entry, hooks.not_checks):
        return []
    if matches(entry, hooks.before_kind):
        return [ANY]
    bare = [name for name, kind in market.kinds.items() if not kind.has_payload]
    left_out = bare if matches(entry, hooks.payload_checks) else []
    return [kind for kind in hooks.kinds_passing(market, pipeline) if kind not in left_out]
