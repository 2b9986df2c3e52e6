"""A bare `as4cert run` against as many pytest-bdd scenarios that do nothing."""

import os
import sys
import tempfile
from pathlib import Path

from benchmarks.figures import Figure, duration
from benchmarks.measuring import in_turns, require, timed_command

_SCENARIO = """
  Scenario: Number {}
    Given nothing
    When nothing
    Then nothing
"""
_MODULE = """
from pytest_bdd import scenarios, step

scenarios("empty.feature")

@step("nothing")
def nothing():
    pass
"""


def measure() -> list[Figure]:
    os.environ["AS4CERT_ALLURE"] = "none"  # both sides write Allure's results and render nothing
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        reports: list[Path] = []

        def bare_run() -> float:
            reports.append(folder / f"out-{len(reports)}")
            return timed_command([sys.executable, "-m", "as4cert", "run", "--out", reports[-1]])

        def as_many_empty() -> float:
            return _empty_scenarios(reports[-1].with_suffix(".empty"), _results_in(reports[-1]))

        ours, empty = in_turns(3, bare_run, as_many_empty)
        count = _results_in(reports[-1])
    yardstick = f"{duration(empty)}, {count} empty scenarios"
    subject = "Time of a bare `as4cert run`"
    return [Figure(subject, duration(ours), yardstick, ours / empty, "at most", 5)]


def _empty_scenarios(folder: Path, count: int) -> float:
    folder.mkdir()
    scenarios = "".join(map(_SCENARIO.format, range(count)))
    (folder / "empty.feature").write_text(f"Feature: Empty\n{scenarios}", "utf-8")
    (folder / "test_empty.py").write_text(_MODULE, "utf-8")
    plugins = ("--disable-plugin-autoload", "-p", "pytest_bdd.plugin", "-p", "allure_pytest.plugin")
    command = [sys.executable, "-m", "pytest", "-q", *plugins, "--alluredir=allure-results"]
    seconds = timed_command(command, folder)
    require(_results_in(folder) == count, "not all the empty scenarios ran")
    return seconds


def _results_in(folder: Path) -> int:
    return len(list(folder.glob("allure-results/*-result.json")))
