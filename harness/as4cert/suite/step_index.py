"""Finding the function of a step without pytest's fixture machinery.

pytest-bdd makes each step definition a fixture. For every step it asks pytest about them all, and
then sets up the match, for which Allure writes a file. That costs more than most scenarios do.
"""

import importlib
from types import ModuleType

import pytest
from pytest_bdd.parser import Step
from pytest_bdd.steps import StepFunctionContext

from as4cert.suite.vocabulary import definition_of, is_definition


class StepIndex:
    """A plugin for a pytest run of our own, in which every scenario sees the same steps."""

    def __init__(self, profile: str) -> None:
        self._profile = profile

    def without_steps(self, module: ModuleType) -> ModuleType:
        """The rest of the module, for pytest to find the real fixtures in."""
        rest = ModuleType(module.__name__)
        vars(rest).update({k: v for k, v in vars(module).items() if not is_definition(k)})
        return rest

    def pytest_configure(self, config: pytest.Config) -> None:
        patch = pytest.MonkeyPatch()
        config.add_cleanup(patch.undo)
        # The package's attribute of this name is the decorator, not the module.
        scenario = importlib.import_module("pytest_bdd.scenario")
        patch.setattr(scenario, "get_step_function", self._find)

    def _find(self, request: pytest.FixtureRequest, step: Step) -> StepFunctionContext | None:
        return definition_of(self._profile, step.type, step.name)
