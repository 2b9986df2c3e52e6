"""The pytest plugin of one run: it collects the scenarios and turns them into verdicts."""

import time
from collections import Counter, defaultdict
from collections.abc import Generator
from pathlib import Path
from typing import Any, Protocol

import pytest
from cryptography import x509
from pytest_bdd.parser import Scenario as Rendered

from as4cert.errors import As4certError
from as4cert.extension import profile_names
from as4cert.reference.launch import defects_of
from as4cert.suite.catalogue import Rule, Scenario, load_catalogue, rule_places, rules_by_file
from as4cert.suite.collection import FeatureFile, load_steps, origin_of
from as4cert.suite.expiry import expiry_warnings
from as4cert.suite.redaction import fit_to_keep
from as4cert.suite.selection import Selection
from as4cert.suite.unattended import interrupts_kept
from as4cert.suite.verdicts import Certification, Judgement, Outcome, Verdict, plain
from as4cert.tester.context import ScenarioContext
from as4cert.tester.evidence import Evidence
from as4cert.tester.received import Received
from as4cert.tester.tester import Tester

CONTEXT = pytest.StashKey[ScenarioContext]()
OUTCOME = pytest.StashKey[Outcome]()
_RENDERED = pytest.StashKey[Rendered]()
_Key = tuple[str, Scenario]
"""With its rule's id."""


class Progress(Protocol):
    def planned(self, scenarios: int) -> None: ...

    def started(self, rule: Rule, scenario: str) -> None: ...

    def ended(self, rule: Rule, outcome: Outcome) -> None: ...

    def waiting(self, reason: str, seconds: float) -> None: ...


class Session:
    def __init__(
        self,
        tester: Tester,
        selection: Selection,
        certification: Certification,
        progress: Progress | None = None,
        capture: Received | None = None,
    ) -> None:
        self.selection = selection
        self.certification = certification
        self._tester = tester
        self._progress = progress
        if progress:
            tester.waits.announce = progress.waiting
        self._capture = capture
        self._collected: Counter[_Key] = Counter()
        self._chosen: set[str] | None = None
        self._outcomes: dict[_Key, list[Outcome]] = defaultdict(list)
        self._began = time.monotonic()
        self._kept: dict[Evidence, Evidence] = {}
        self._certificates: set[tuple[str, x509.Certificate]] = set()
        self.collection_errors: list[str] = []

    @property
    def tester(self) -> Tester:
        return self._tester

    def keep(self, evidence: Evidence) -> Evidence:
        """The evidence as it may go into a report."""
        if evidence not in self._kept:
            self._kept[evidence] = fit_to_keep(evidence, payloads=self.certification.payloads_kept)
        return self._kept[evidence]

    def pytest_configure(self, config: pytest.Config) -> None:
        load_steps(config, self.selection.profile)
        tags = {
            "must",
            "should",
            "may",
            "wire",
            "driver",
            "file",
            "attest",
            "capture",
            "supplement",
            "everything",
        }
        tags |= {prefix + name for name in profile_names() for prefix in ("", "not-")}
        for rule in load_catalogue().values():
            tags |= {rule.id, *rule.roles}
            tags |= {f"edition-{e}" for scenario in rule.scenarios for e in scenario.editions}
        for tag in sorted(tags):
            config.addinivalue_line("markers", f"{tag}: a tag of the as4cert features")

    def pytest_collect_file(self, file_path: Path, parent: pytest.Collector) -> FeatureFile | None:
        if file_path.suffix != ".feature":
            return None
        rules = rules_by_file().get(file_path.resolve(), ())
        wanted = [(rule, scenario) for rule in rules for scenario in self.selection.scenarios(rule)]
        if not wanted:
            return None
        profile = self.selection.profile
        return FeatureFile.from_parent(parent, path=file_path, profile=profile, wanted=wanted)

    def pytest_collectreport(self, report: pytest.CollectReport) -> None:
        if report.failed:
            self.collection_errors.append(report.longreprtext)

    @pytest.hookimpl(tryfirst=True)
    def pytest_generate_tests(self, metafunc: pytest.Metafunc) -> None:
        """Count an outline's rows before -k or a node id can leave some of them out."""
        if origin := origin_of(metafunc.definition):
            marks = list(metafunc.definition.iter_markers("parametrize"))
            self._collected[origin[0].id, origin[1]] = len(marks[0].args[1]) if marks else 1

    @pytest.hookimpl(tryfirst=True)
    def pytest_collection_modifyitems(self, items: list[pytest.Item]) -> None:
        places = rule_places()
        for item in filter(origin_of, items):
            item.add_marker(self.selection.profile)

        def place(item: pytest.Item) -> tuple[bool, int]:
            origin = origin_of(item)
            return (origin[1].judges_everything, places[origin[0].id]) if origin else (False, -1)

        items.sort(key=place)

    def pytest_collection_finish(self, session: pytest.Session) -> None:
        origins = list(filter(None, map(origin_of, session.items)))
        self._chosen = None if self.collection_errors else {rule.id for rule, _ in origins}
        if self._progress:
            self._progress.planned(len(origins))

    @pytest.fixture
    def context(self, request: pytest.FixtureRequest) -> ScenarioContext:
        context: ScenarioContext = request.node.stash[CONTEXT]
        return context

    def pytest_bdd_before_scenario(
        self, request: pytest.FixtureRequest, scenario: Rendered
    ) -> None:
        request.node.stash[_RENDERED] = scenario
        if self._progress and (origin := origin_of(request.node)):
            self._progress.started(origin[0], scenario.name)

    @pytest.hookimpl(wrapper=True)
    def pytest_pyfunc_call(self, pyfuncitem: pytest.Function) -> Generator[None, Any, Any]:
        if (origin := origin_of(pyfuncitem)) is None:
            return (yield)
        rule, scenario = origin
        role = min(scenario.roles) if scenario.judges_everything else ""
        context = pyfuncitem.stash[CONTEXT] = ScenarioContext(
            self._tester, rule.id, role, self.selection.roles, self._capture
        )
        self._tester.journal.rule_id = rule.id
        began, failure = time.monotonic(), None
        try:
            with interrupts_kept():
                yield
            outcome = Outcome("", Verdict.PASS, plain(" ".join(context.notes)))
        except Exception as error:
            outcome, failure = Outcome.of("", error, rule, scenario), error
        rendered = pyfuncitem.stash.get(_RENDERED, None)
        outcome.name = rendered.name if rendered else scenario.name
        outcome.is_advice = scenario.is_advice
        outcome.steps = _steps(rendered) if rendered else []
        outcome.evidence = list(map(self.keep, context.evidence))
        outcome.seconds = time.monotonic() - began
        self._certificates |= {(use, chain[0]) for use, chain in context.certificates.items()}
        pyfuncitem.stash[OUTCOME] = outcome
        self._outcomes[rule.id, scenario].append(outcome)
        if self._progress:
            self._progress.ended(rule, outcome)
        _tell_pytest(rule, outcome, failure)
        return True

    def pytest_keyboard_interrupt(self, excinfo: pytest.ExceptionInfo[BaseException]) -> None:
        # pytest also comes here when it stops of its own accord, as with -x.
        self.certification.interrupted = not isinstance(excinfo.value, pytest.Session.Interrupted)

    def conclude(self) -> Certification:
        certification, selection = self.certification, self.selection
        rules = selection.rules()
        chosen = [rule for rule in rules if self._chosen is None or rule.id in self._chosen]
        certification.narrowed = bool(selection.globs) or len(chosen) < len(rules)
        certification.judgements = [
            Judgement(
                rule, selection.profile, role, [o for s in scenarios for o in self._of(rule, s)]
            )
            for rule in chosen
            for role in selection.roles
            if (scenarios := selection.scenarios(rule, role))
        ]
        for judgement in certification.judgements:
            judgement.causes.extend(_causes(judgement))
        certification.notices += self._tester.notices()
        certification.warnings = expiry_warnings(self._tester.keys, self._certificates)
        certification.seconds = time.monotonic() - self._began
        return certification

    def _of(self, rule: Rule, scenario: Scenario) -> list[Outcome]:
        outcomes = self._outcomes[rule.id, scenario]
        if outcomes and len(outcomes) >= self._collected[rule.id, scenario]:
            return outcomes
        if self.collection_errors:
            reason = plain(f"as4cert itself failed to load: {self.collection_errors[0][-500:]}")
            return [Outcome(scenario.name, Verdict.ERROR, reason)]
        return [*outcomes, Outcome.unrun(scenario.name, interrupted=self.certification.interrupted)]


def _causes(judgement: Judgement) -> list[str]:
    if judgement.verdict not in (Verdict.FAIL, Verdict.WARN):
        return []
    # The defects that break the fewest rules describe this one best.
    defects = sorted(defects_of(judgement.profile).values(), key=lambda defect: len(defect.breaks))
    return [d.description for d in defects if (judgement.rule.id, judgement.role) in d.breaks][:3]


def _steps(scenario: Rendered) -> list[str]:
    lines = []
    for step in scenario.steps:
        lines.append(f"{step.keyword} {step.name}")
        lines += (
            [f"  | {' | '.join(map(str, row))} |" for row in step.datatable.raw()]
            if step.datatable
            else []
        )
    return lines


def _tell_pytest(rule: Rule, outcome: Outcome, failure: Exception | None) -> None:
    __tracebackhide__ = True
    text = f"{outcome.verdict}: {rule.id} {rule.statement}. {outcome.reason} {outcome.remedy}"
    if outcome.verdict is Verdict.FAIL:
        pytest.fail(text.strip(), pytrace=False)
    if outcome.verdict is Verdict.WARN:
        pytest.xfail(text.strip())
    if outcome.verdict is Verdict.ERROR:
        # Only a fault of our own has a traceback worth showing.
        raise RuntimeError(text.strip()) from (
            None if isinstance(failure, As4certError) else failure
        )
    if outcome.verdict is not Verdict.PASS:
        pytest.skip(text.strip())
