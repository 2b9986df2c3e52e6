"""Finding the function of a step without pytest's fixture machinery.

For every step, pytest-bdd asks pytest about each fixture there is, and then sets the match up as
a fixture, for which Allure writes a file. With hundreds of steps that outweighs most scenarios.
"""

import importlib
from collections.abc import Iterator
from contextlib import contextmanager

import pytest
from pytest_bdd.compat import get_fixture_names, getfixturedefs
from pytest_bdd.parser import Step
from pytest_bdd.steps import StepFunctionContext, step_function_context_registry


@contextmanager
def indexed_steps() -> Iterator[None]:
    """Only for a pytest run of our own, in which every scenario sees the same steps."""
    definitions: list[StepFunctionContext] = []

    def get_step_function(request: pytest.FixtureRequest, step: Step) -> StepFunctionContext | None:
        if not definitions:
            definitions.extend(_definitions(request))
        for definition in reversed(definitions):  # as in pytest-bdd, the last one wins
            if definition.type in (None, step.type) and definition.parser.is_matching(step.name):
                return definition
        return None

    with pytest.MonkeyPatch.context() as patch:
        # The package's attribute of this name is the decorator, not the module.
        module = importlib.import_module("pytest_bdd.scenario")
        patch.setattr(module, "get_step_function", get_step_function)
        yield


def _definitions(request: pytest.FixtureRequest) -> Iterator[StepFunctionContext]:
    manager = request._fixturemanager
    for name in get_fixture_names(manager):
        for fixture in getfixturedefs(manager, name, request.node) or ():
            if definition := step_function_context_registry.get(fixture.func):
                yield definition
