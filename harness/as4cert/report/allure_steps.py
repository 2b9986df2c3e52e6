"""Gherkin steps, labels and evidence in the Allure results."""

import sys
from contextlib import ExitStack
from typing import Any

import allure
import pytest
from pytest_bdd.parser import Scenario, Step

from as4cert.suite.collection import origin_of
from as4cert.suite.session import SCENE, Session
from as4cert.tester.outcomes import Attested, NotApplicable, NotTested

_SEVERITIES = {"MUST": "critical", "SHOULD": "normal", "MAY": "minor"}
_MEDIA_TYPES = {"json": "application/json"}


class AllureSteps:
    def __init__(self, session: Session) -> None:
        self._selection = session.selection
        self._open = ExitStack()
        self._attached = 0

    def pytest_bdd_before_scenario(
        self, request: pytest.FixtureRequest, scenario: Scenario
    ) -> None:
        if (origin := origin_of(request.node)) is None:
            return
        rule, profile = origin[0], self._selection.profile
        roles = ", ".join(sorted(origin[1].roles.intersection(self._selection.roles)))
        self._attached = 0
        labels: Any = allure.dynamic
        labels.title(f"{rule.id} ({roles}): {scenario.name}")
        labels.description(f"{rule.statement}.\n\n{rule.interpretation}".strip())
        labels.epic(rule.specification)
        labels.feature(rule.section)
        labels.story(f"{rule.id} {rule.statement}")
        labels.parent_suite(profile)
        labels.suite(rule.section)
        labels.sub_suite(rule.id)
        labels.severity(_SEVERITIES["SHOULD" if origin[1].is_advice else rule.level])
        labels.label("rule", rule.id)
        labels.parameter("profile", profile)

    def pytest_bdd_before_step(self, step: Step) -> None:
        self._open.enter_context(allure.step(f"{step.keyword} {step.name}"))
        if step.datatable:
            table = "\n".join(f"| {' | '.join(map(str, row))} |" for row in step.datatable.raw())
            allure.attach(table, "table", "text/plain", "txt")

    def pytest_bdd_after_step(self, request: pytest.FixtureRequest) -> None:
        self._attach(request)
        self._open.close()

    def pytest_bdd_step_error(self, request: pytest.FixtureRequest, exception: Exception) -> None:
        self._attach(request)
        shown: BaseException = exception
        if isinstance(exception, NotTested | NotApplicable | Attested):
            shown = pytest.skip.Exception(str(exception))
        self._open.__exit__(type(shown), shown, None)

    def pytest_bdd_after_scenario(self) -> None:
        self._open.__exit__(*sys.exc_info())  # still open only after Ctrl-C

    def _attach(self, request: pytest.FixtureRequest) -> None:
        if scene := request.node.stash.get(SCENE, None):
            for item in scene.evidence[self._attached :]:
                media_type = _MEDIA_TYPES.get(item.suffix, "text/plain")
                allure.attach(item.content, item.name, media_type, item.suffix)
            self._attached = len(scene.evidence)
