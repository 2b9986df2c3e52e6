"""Telling the user, before the first scenario, how long the selected ones will wait."""

from collections.abc import Callable
from inspect import unwrap
from typing import TypeVar

import pytest

from as4cert.suite.collection import origin_of
from as4cert.suite.vocabulary import definition_of, renderings
from as4cert.tester.context import ScenarioContext
from as4cert.tester.waiting import Waits

F = TypeVar("F")
_WAITS: dict[object, tuple[int, bool, str]] = {}
_WORTH_TELLING = 30


def takes(seconds: int, *, long: bool = False, shared: str = "") -> Callable[[F], F]:
    """How long a step waits for a product that keeps the TSSI's times. --quick skips a long one.

    Scenarios that send the same share one observation, and so do steps with one `shared` name.
    """

    def register(function: F) -> F:
        _WAITS[function] = seconds, long, shared
        return function

    return register


def pytest_bdd_before_scenario(request: pytest.FixtureRequest) -> None:
    if origin_of(request.node):
        context: ScenarioContext = request.getfixturevalue("context")
        context.tester.once("estimate", lambda: _announce(context.tester.waits, request.session))


def _announce(waits: Waits, session: pytest.Session) -> None:
    found: dict[object, int] = {}
    origins = filter(None, map(origin_of, session.items if waits.speed == 1 else ()))
    for scenario, steps in ((o[1], steps) for o in origins for steps in renderings(*o)):
        sent = [step.name for step in steps if step.type != "then"]
        if scenario.judges_everything and "participant" in scenario.roles:
            found["first poll"] = 15
        if waits.quick and "there is time for long waits" in sent:
            continue
        for definition in filter(None, (definition_of("csire", s.type, s.name) for s in steps)):
            seconds, is_long, shared = _WAITS.get(unwrap(definition.step_func), (0, False, ""))
            if not (is_long and waits.quick):
                found[shared or (definition.step_func, *sent)] = seconds
    if (total := sum(found.values())) >= _WORTH_TELLING:
        label = f"The waits of this run{'' if waits.quick else ' (fewer with --quick)'}"
        waits.announce(label, total)
