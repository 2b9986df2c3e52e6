"""Feature files as pytest modules, and the step modules as plugins."""

from pathlib import Path
from types import ModuleType
from typing import Any

import pytest
import pytest_bdd
from pytest_bdd.scenario import make_python_name

from as4cert.bundle import STEPS
from as4cert.suite.catalogue import Rule, Scenario
from as4cert.suite.step_index import StepIndex
from as4cert.suite.vocabulary import fault_of, renderings, step_modules


class FeatureFile(pytest.Module):
    """Holds a test function for each selected scenario, named after its rule."""

    def __init__(
        self, *, profile: str, wanted: list[tuple[Rule, Scenario]], **arguments: Any
    ) -> None:
        super().__init__(**arguments)
        self._profile = profile
        self.origins = {_test_name(rule, scenario): (rule, scenario) for rule, scenario in wanted}

    def _getobj(self) -> ModuleType:
        for row in (row for origin in self.origins.values() for row in renderings(*origin)):
            for step in row:
                if fault := fault_of(self._profile, step):
                    raise self.CollectError(f"{self.path.name}, line {step.line_number}: {fault}")
        module = ModuleType(self.path.stem)
        module.__file__ = str(self.path)
        for name, (_, scenario) in self.origins.items():
            bind = pytest_bdd.scenario(
                self.path.name, scenario.name, features_base_dir=str(self.path.parent)
            )
            setattr(module, name, bind(lambda: None))
        return module

    def funcnamefilter(self, name: str) -> bool:
        return name in self.origins


def _test_name(rule: Rule, scenario: Scenario) -> str:
    roles = sorted(scenario.roles) if scenario.judges_everything else ()
    return "_".join([rule.id, make_python_name(scenario.name), *roles])


def origin_of(item: pytest.Item) -> tuple[Rule, Scenario] | None:
    if isinstance(item, pytest.Function) and isinstance(item.parent, FeatureFile):
        return item.parent.origins[item.originalname]
    return None


def load_steps(config: pytest.Config, profile: str | None = None, folder: Path = STEPS) -> None:
    index = next((p for p in config.pluginmanager.get_plugins() if isinstance(p, StepIndex)), None)
    for module in step_modules(profile, folder):
        if not config.pluginmanager.has_plugin(name := module.__name__):
            config.pluginmanager.register(index.without_steps(module) if index else module, name)
