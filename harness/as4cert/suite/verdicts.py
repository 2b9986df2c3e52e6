"""From the outcome of scenarios to the verdict of a rule and the result of a run."""

import hashlib
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime
from enum import StrEnum

from as4cert.ebms.codes import MessageError
from as4cert.errors import As4certError
from as4cert.suite.catalogue import Rule, Scenario
from as4cert.suite.redaction import without_secrets
from as4cert.suite.waivers import Ruling, rule_on
from as4cert.target.model import Target
from as4cert.tester.evidence import Evidence
from as4cert.tester.outcomes import Attested, NotApplicable, NotExercised, NotTested, Violation
from as4cert.transport.errors import Proxied, TransportError

_UNSAFE = re.compile("[\0-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_LONGEST = 2000


class Verdict(StrEnum):
    """In the order in which one scenario's outcome outweighs another's."""

    FAIL = "fail"
    ERROR = "error"
    NOT_TESTED = "not-tested"
    WARN = "warn"
    PASS = "pass"
    ATTESTED = "attested"
    NOT_APPLICABLE = "not-applicable"


def plain(text: object) -> str:
    """Text that may have come from a product, made safe for a terminal and for XML."""
    secretless = without_secrets(str(text))
    safe = _UNSAFE.sub(lambda m: " " if m[0].isspace() else ascii(m[0])[1:-1], secretless)
    return safe if len(safe) <= _LONGEST else safe[:_LONGEST] + "..."


def evidence_path(evidence: Evidence) -> str:
    """Named by content, so an exchange that many rules share is stored once."""
    return f"evidence/{hashlib.sha256(evidence.content).hexdigest()[:16]}.{evidence.suffix}"


@dataclass
class Outcome:
    """How one scenario, or one row of an outline, ended."""

    name: str
    verdict: Verdict
    reason: str = ""
    remedy: str = ""
    expected: str = ""
    observed: str = ""
    dispensable: bool = False
    """Not tested, but the rule can be judged without it."""
    is_advice: bool = False
    steps: list[str] = field(default_factory=list)
    evidence: list[Evidence] = field(default_factory=list)
    seconds: float = 0

    @classmethod
    def unrun(cls, name: str, *, interrupted: bool) -> "Outcome":
        cause = "was interrupted" if interrupted else "left out scenarios"
        return cls(name, Verdict.NOT_TESTED, f"The run {cause}.", "Run it in full.")

    @classmethod
    def of(cls, name: str, error: BaseException, rule: Rule, scenario: Scenario) -> "Outcome":
        if isinstance(error, Violation):
            level = "SHOULD" if scenario.is_advice and rule.level == "MUST" else rule.level
            verdict = {"MUST": Verdict.FAIL, "SHOULD": Verdict.WARN}.get(level)
            expected, observed = plain(error.expected), plain(error.observed)
            return cls(
                name, verdict or Verdict.NOT_APPLICABLE, plain(error), "", expected, observed
            )
        if isinstance(error, NotTested):
            optional = scenario.is_advice or scenario.is_supplement
            dispensable = optional or isinstance(error, NotExercised)
            reason, remedy = plain(error.reason), plain(error.remedy)
            return cls(name, Verdict.NOT_TESTED, reason, remedy, dispensable=dispensable)
        if isinstance(error, NotApplicable | Attested):
            verdict = Verdict.ATTESTED if isinstance(error, Attested) else Verdict.NOT_APPLICABLE
            return cls(name, verdict, plain(error))
        if isinstance(error, TransportError | MessageError):
            reason = plain(f"What the product sent, or did not send, settles nothing: {error}")
            return cls(name, Verdict.NOT_TESTED, reason, "Mend that first.")
        if isinstance(error, Proxied):
            return cls(name, Verdict.NOT_TESTED, plain(error), "Run it without the proxy.")
        if isinstance(error, As4certError):
            return cls(name, Verdict.ERROR, plain(error))
        if isinstance(error, MemoryError):
            return cls(name, Verdict.ERROR, "as4cert ran out of memory.", "Give it more.")
        return cls(name, Verdict.ERROR, plain(f"as4cert itself failed: {error!r}"))


@dataclass(frozen=True)
class Judgement:
    """A rule's verdict for one role."""

    rule: Rule
    profile: str
    role: str
    outcomes: Sequence[Outcome]
    causes: list[str] = field(default_factory=list)
    """For a miss: what the defects that lead to it do."""

    @property
    def decisive(self) -> Outcome:
        order = list(Verdict)
        # That some advice is followed says nothing of the duty.
        duties = [outcome for outcome in self.outcomes if not outcome.is_advice] or self.outcomes
        counted = [outcome for outcome in duties if not outcome.dispensable]
        if all(outcome.verdict is Verdict.NOT_APPLICABLE for outcome in counted):
            counted = list(duties)
        counted += [o for o in self.outcomes if o.verdict in (Verdict.WARN, Verdict.ERROR)]
        if self.rule.level != "MUST":  # its miss is certain, whatever else was not seen
            order.insert(0, Verdict.WARN)
        return min(counted, key=lambda outcome: order.index(outcome.verdict))

    @property
    def verdict(self) -> Verdict:
        return self.decisive.verdict

    @property
    def reason(self) -> str:
        decisive = self.decisive
        if decisive.verdict is not Verdict.PASS:
            warned = [o for o in self.outcomes if o.verdict is Verdict.WARN]
            hidden = warned and decisive.verdict in (Verdict.NOT_TESTED, Verdict.ERROR)
            seen = f" There is also a warning: {warned[0].reason}" if hidden else ""
            return f"{decisive.reason} {decisive.remedy}".strip() + seen
        passed = [outcome for outcome in self.outcomes if outcome.verdict is Verdict.PASS]
        count = f"{len(passed)} of {len(self.outcomes)} scenarios passed."
        if gaps := self.unexercised:
            return f'{count} Not exercised: "{gaps[0].name}". {gaps[0].reason}'
        return decisive.reason if len(self.outcomes) == 1 and decisive.reason else count

    @property
    def unexercised(self) -> list[Outcome]:
        """The scenarios that a pass, a warning or a fail does not rest on."""
        if self.verdict not in (Verdict.PASS, Verdict.WARN, Verdict.FAIL):
            return []
        return [outcome for outcome in self.outcomes if outcome.verdict is Verdict.NOT_TESTED]


@dataclass
class Certification:
    """What one run found of one target."""

    target: Target
    edition: str
    roles: tuple[str, ...]
    judgements: list[Judgement] = field(default_factory=list)
    narrowed: bool = False
    interrupted: bool = False
    self_test: bool = False
    defect: str | None = None
    clock: str = "real"
    notices: list[str] = field(default_factory=list)
    started: datetime = field(default_factory=lambda: datetime.now(UTC))
    seconds: float = 0
    warnings: list[str] = field(default_factory=list)
    """Of certificates that are about to end."""
    payloads_kept: bool = True

    @property
    def rulings(self) -> list[Ruling]:
        judged = [(j.rule.id, j.role, j.verdict is Verdict.FAIL) for j in self.judgements]
        narrowed = self.narrowed or set(self.roles) != set(self.target.roles)
        return [rule_on(waiver, judged, narrowed=narrowed) for waiver in self.target.waivers]

    @property
    def breaks_build(self) -> bool:
        rulings = self.rulings
        failed = (j for j in self.judgements if j.verdict is Verdict.FAIL)
        excused = (any(ruling.excuses(j.rule.id, j.role) for ruling in rulings) for j in failed)
        return not all(excused) or any(ruling.fails_run for ruling in rulings)


def judgements_of(run: Sequence[Certification]) -> list[Judgement]:
    return [judgement for certification in run for judgement in certification.judgements]


def _unsettled(judgement: Judgement) -> bool:
    return judgement.rule.level == "MUST" and judgement.verdict in (
        Verdict.NOT_TESTED,
        Verdict.ERROR,
    )


def result_of(run: Sequence[Certification]) -> str:
    judgements = judgements_of(run)
    if any(judgement.verdict is Verdict.FAIL for judgement in judgements):
        return "not-conformant"
    partial = any(certification.narrowed or certification.interrupted for certification in run)
    return (
        "incomplete"
        if partial or not judgements or any(map(_unsettled, judgements))
        else "conformant"
    )


def exit_status(run: Sequence[Certification]) -> int:
    judgements = judgements_of(run)
    verdicts = {judgement.verdict for judgement in judgements}
    if any(certification.breaks_build for certification in run):
        return 1
    interrupted = not judgements or any(certification.interrupted for certification in run)
    return 3 if interrupted or Verdict.ERROR in verdicts or any(map(_unsettled, judgements)) else 0
