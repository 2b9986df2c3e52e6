"""Telling the user, before the first scenario, how long the selected ones will wait."""

import re

import pytest
from pytest_bdd.feature import get_feature

from as4cert.suite.collection import origin_of
from as4cert.tester.context import ScenarioContext

# Words of a step, the seconds that it takes with a participant that keeps the TSSI's times, and
# whether --quick leaves it out. Steps with the same words share one observation.
_WAITS = (
    (r"the participant(?= calls| polls)|TLS hello", 15, False),
    (r"holds .+ for the participant.*|the participant calls (?:each|Dequeue)", 15, False),
    (r"the participant next connects to .+", 17, False),
    (r"every poll as empty", 60, True),
    (r"every poll with .+", 30, True),
    (r"first attempt with .+", 30, True),
    (r"out of reach .+", 240, True),
    (r"every call with EBMS:0005", 930, True),
    (r"stops sending half-way", 120, True),
)
_WORTH_TELLING = 30


def pytest_bdd_before_scenario(request: pytest.FixtureRequest) -> None:
    if origin_of(request.node):
        context: ScenarioContext = request.getfixturevalue("context")
        context.tester.once("estimate", lambda: _announce(context, request.session.items))


def _announce(context: ScenarioContext, items: list[pytest.Item]) -> None:
    tester, waits = context.tester, {}
    for item in items if tester.speed == 1 else ():
        for text in _steps(item):
            for pattern, seconds, is_long in _WAITS:
                if (match := re.search(pattern, text)) and not (is_long and tester.quick):
                    waits[match[0], item.name if "<" in match[0] else ""] = seconds
    if (total := sum(waits.values())) >= _WORTH_TELLING:
        hint = "" if tester.quick else " (fewer with --quick)"
        tester.announce_wait(f"The waits of this run{hint}", total)


def _steps(item: pytest.Item) -> list[str]:
    if (origin := origin_of(item)) is None:
        return []
    rule, scenario = origin
    feature = get_feature(str(rule.file.parent), rule.file.name)
    return [step.name for step in feature.scenarios[scenario.name].steps]
