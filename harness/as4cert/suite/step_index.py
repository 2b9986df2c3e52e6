"""Finding the function of a step without pytest's fixture machinery.

pytest-bdd makes each step definition a fixture. For every step it asks pytest about them all, and
then sets up the match, for which Allure writes a file. That costs more than most scenarios do.
"""

import importlib
from types import ModuleType

import pytest
from pytest_bdd.parser import Step
from pytest_bdd.steps import StepFunctionContext, StepNamePrefix


class StepIndex:
    """A plugin for a pytest run of our own, in which every scenario sees the same steps."""

    def __init__(self) -> None:
        self._definitions: list[StepFunctionContext] = []
        self._found: dict[tuple[str, str], StepFunctionContext | None] = {}

    def take_steps(self, module: ModuleType) -> ModuleType:
        """Returns the rest of the module, for pytest to find the real fixtures in."""
        rest = ModuleType(module.__name__)
        for name, value in sorted(vars(module).items()):  # in the order that pytest has
            if name.startswith(StepNamePrefix.step_def.value):
                self._definitions.append(value.__wrapped__())
            else:
                setattr(rest, name, value)
        return rest

    def pytest_configure(self, config: pytest.Config) -> None:
        patch = pytest.MonkeyPatch()
        config.add_cleanup(patch.undo)
        # The package's attribute of this name is the decorator, not the module.
        scenario = importlib.import_module("pytest_bdd.scenario")
        patch.setattr(scenario, "get_step_function", self._find)

    def _find(self, request: pytest.FixtureRequest, step: Step) -> StepFunctionContext | None:
        if (key := (step.type, step.name)) not in self._found:
            # As in pytest-bdd, the last one wins.
            fitting = (d for d in reversed(self._definitions) if d.type in (None, step.type))
            self._found[key] = next((d for d in fitting if d.parser.is_matching(step.name)), None)
        return self._found[key]
