"""Running some scenarios of a session, until an answer is known."""

from collections.abc import Callable, Generator
from dataclasses import dataclass, field

import pytest

from as4cert.errors import As4certError
from as4cert.suite.catalogue import Rule, Scenario
from as4cert.suite.collection import origin_of
from as4cert.suite.runner import run_session
from as4cert.suite.session import CONTEXT, OUTCOME, Session
from as4cert.suite.verdicts import Certification, Outcome
from as4cert.tester.context import ScenarioContext


@dataclass(frozen=True)
class ScenarioRow:
    """A scenario, or one row of an outline."""

    id: str
    rule: Rule
    scenario: Scenario


@dataclass(frozen=True)
class Played:
    row: ScenarioRow
    outcome: Outcome
    context: ScenarioContext


@dataclass(eq=False)
class _Director:
    choose: Callable[[list[ScenarioRow]], list[ScenarioRow]]
    is_last: Callable[[Played], object]
    rows: dict[str, ScenarioRow] = field(default_factory=dict)

    @pytest.hookimpl(trylast=True)
    def pytest_collection_modifyitems(self, items: list[pytest.Item]) -> None:
        by_id = {item.nodeid: item for item in items}
        self.rows = {
            i.nodeid: ScenarioRow(i.nodeid, *origin) for i in items if (origin := origin_of(i))
        }
        items[:] = [by_id[row.id] for row in self.choose(list(self.rows.values()))]

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_protocol(self, item: pytest.Item) -> Generator[None, object, object]:
        result = yield
        if OUTCOME in item.stash:
            played = Played(self.rows[item.nodeid], item.stash[OUTCOME], item.stash[CONTEXT])
            if self.is_last(played):
                item.session.shouldstop = "the answer is known"
        return result


def play(
    session: Session,
    choose: Callable[[list[ScenarioRow]], list[ScenarioRow]],
    is_last: Callable[[Played], object],
) -> Certification:
    """`choose` gives the rows to run, in order. `is_last` is told of each as it ends."""
    certification = run_session(session, [_Director(choose, is_last)])
    if certification.interrupted:
        raise KeyboardInterrupt
    for error in session.collection_errors:
        raise As4certError(f"the scenarios cannot be run: {error[-500:]}")
    return certification
