"""Gherkin steps, labels and evidence in the results that allure-pytest writes."""

import hashlib
import sys
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import allure
import allure_commons
import pytest
from allure_commons.model2 import Attachment, ExecutableItem, Label, Parameter, StatusDetails
from pytest_bdd.parser import Scenario, Step

from as4cert.suite.collection import origin_of
from as4cert.suite.job import Job
from as4cert.suite.runner import run_session
from as4cert.suite.session import CONTEXT, OUTCOME, Progress, Session
from as4cert.suite.verdicts import Certification, Verdict, evidence_path, plain
from as4cert.tester.evidence import Evidence, text_evidence
from as4cert.tester.outcomes import Attested, NotApplicable, NotTested, Violation

_SEVERITIES = {"MUST": "critical", "SHOULD": "normal", "MAY": "minor"}
_MEDIA_TYPES = {"json": "application/json"}
_PYTEST_LABELS = ("package", "parentSuite", "suite", "subSuite", "host", "thread")


def run_with_allure(folder: Path, job: Job, progress: Progress) -> Certification:
    with job.session(progress) as session:
        options = ("-p", "allure_pytest.plugin", f"--alluredir={folder / 'allure-results'}")
        plugins = AllureSteps(session), _WithoutFixtures()
        return run_session(session, plugins, (*options, "--allure-no-capture"))


class _WithoutFixtures:
    """Allure would write a file for each fixture of each scenario, and ours say nothing."""

    def pytest_sessionstart(self, session: pytest.Session) -> None:
        plugins = session.config.pluginmanager
        listener: Any = plugins.unregister(name="allure_listener")
        listener.pytest_fixture_setup = listener.pytest_fixture_post_finalizer = None
        plugins.register(listener, "allure_listener")


class AllureSteps:
    """A plugin of both pytest and Allure."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._open = ExitStack()
        self._item: pytest.Item | None = None
        self._attached: set[Evidence] = set()

    def pytest_configure(self, config: pytest.Config) -> None:
        self._config = config
        allure_commons.plugin_manager.register(self)
        config.add_cleanup(lambda: allure_commons.plugin_manager.unregister(self))

    def pytest_runtest_setup(self, item: pytest.Item) -> None:
        self._item, self._attached = item, set()

    def pytest_bdd_before_step(self, step: Step) -> None:
        self._open.enter_context(allure.step(f"{step.keyword} {step.name}"))
        if step.datatable:
            rows = (f"| {' | '.join(map(str, row))} |" for row in step.datatable.raw())
            self._attach(text_evidence("table", *rows))

    def pytest_bdd_after_step(self) -> None:
        self._attach_new()
        self._open.close()

    def pytest_bdd_step_error(self, exception: Exception) -> None:
        self._attach_new()
        is_violation = isinstance(exception, Violation)
        kind: type[BaseException] = AssertionError if is_violation else Exception
        if isinstance(exception, NotTested | NotApplicable | Attested):
            kind = pytest.skip.Exception
        self._open.__exit__(kind, kind(plain(exception)), None)

    def pytest_bdd_after_scenario(self, scenario: Scenario) -> None:
        self._open.__exit__(*sys.exc_info())  # still open only after Ctrl-C

    @allure_commons.hookimpl(tryfirst=True)
    def report_result(self, result: Any) -> None:
        """Name the result by its rule, and not by where pytest happened to find it."""
        if self._item is None or (origin := origin_of(self._item)) is None:
            return
        (rule, scenario), selection = origin, self._session.selection
        outcome = self._item.stash.get(OUTCOME, None)
        name = outcome.name if outcome else scenario.name
        roles = ", ".join(sorted(scenario.roles.intersection(selection.roles)))
        row = getattr(getattr(self._item, "callspec", None), "id", "")
        result.name = f"{rule.id} ({roles}): {name}"
        result.fullName = f"{selection.profile}/{rule.id}/{name}"
        identity = hashlib.sha256(f"{result.fullName}/{row}".encode()).hexdigest()[:32]
        result.historyId = result.testCaseId = identity
        result.titlePath = []
        result.description = f"{rule.statement}.\n\n{rule.interpretation}".strip()
        result.parameters = [Parameter(name="profile", value=selection.profile)]
        levels = {"epic": rule.specification, "feature": rule.section, "story": rule.id}
        labels = {
            **levels,
            **dict(zip(("parentSuite", "suite", "subSuite"), levels.values(), strict=True)),
            "severity": _SEVERITIES["SHOULD" if scenario.is_advice else rule.level],
            "rule": rule.id,
        }
        result.labels = [label for label in result.labels if label.name not in _PYTEST_LABELS]
        result.labels += [Label(name=key, value=value) for key, value in labels.items()]
        if outcome and outcome.verdict is not Verdict.PASS:
            message = f"{outcome.verdict}: {outcome.reason} {outcome.remedy}".strip()
            result.statusDetails = StatusDetails(message=message)

    def _attach_new(self) -> None:
        context = self._item.stash.get(CONTEXT, None) if self._item else None
        for item in context.evidence if context else ():
            if item not in self._attached:
                self._attached.add(item)
                self._attach(self._session.keep(item))

    def _attach(self, evidence: Evidence) -> None:
        """`allure.attach` would store an exchange again for each of the rules that share it."""
        listener: Any = self._config.pluginmanager.get_plugin("allure_listener")
        if listener is None:
            return
        stem = Path(evidence_path(evidence)).stem
        source = f"{stem}-attachment.{evidence.suffix}"
        if not (file := Path(self._config.option.allure_report_dir, source)).exists():
            file.write_bytes(evidence.content)
        media_type = _MEDIA_TYPES.get(evidence.suffix, "text/plain")
        attachment = Attachment(name=plain(evidence.name), source=source, type=media_type)
        listener.allure_logger.get_last_item(ExecutableItem).attachments.append(attachment)
