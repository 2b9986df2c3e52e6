"""Feature files as pytest modules, and the step modules as plugins."""

import importlib
import importlib.util
import pkgutil
import sys
from pathlib import Path
from types import ModuleType
from typing import Any

import pytest
import pytest_bdd
from pytest_bdd.scenario import make_python_name

from as4cert.bundle import STEPS
from as4cert.suite.catalogue import Rule, Scenario
from as4cert.suite.step_index import StepIndex

# Not "steps": a user's own BDD tests may well have a package of that name.
_STEPS_PACKAGE = "as4cert_steps"


class FeatureFile(pytest.Module):
    """Holds a test function for each selected scenario, named after its rule."""

    def __init__(self, *, wanted: list[tuple[Rule, Scenario]], **arguments: Any) -> None:
        super().__init__(**arguments)
        self.origins = {
            f"{rule.id}_{make_python_name(scenario.name)}": (rule, scenario)
            for rule, scenario in wanted
        }

    def _getobj(self) -> ModuleType:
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


def origin_of(item: pytest.Item) -> tuple[Rule, Scenario] | None:
    if isinstance(item, pytest.Function) and isinstance(item.parent, FeatureFile):
        return item.parent.origins[item.originalname]
    return None


def load_steps(config: pytest.Config, profile: str | None = None, folder: Path = STEPS) -> None:
    index = next((p for p in config.pluginmanager.get_plugins() if isinstance(p, StepIndex)), None)
    for module in step_modules(profile, folder):
        if not config.pluginmanager.has_plugin(name := module.__name__):
            config.pluginmanager.register(index.take_steps(module) if index else module, name)


def step_modules(profile: str | None = None, folder: Path = STEPS) -> list[ModuleType]:
    """Those of the common steps, or of one market's."""
    if _STEPS_PACKAGE not in sys.modules:
        spec = importlib.util.spec_from_file_location(_STEPS_PACKAGE, folder / "__init__.py")
        assert spec is not None
        sys.modules[_STEPS_PACKAGE] = importlib.util.module_from_spec(spec)
    package = ["markets", profile.replace("-", "_")] if profile else []
    return [
        importlib.import_module(".".join([_STEPS_PACKAGE, *package, found.name]))
        for found in pkgutil.iter_modules([str(folder.joinpath(*package))])
    ]
