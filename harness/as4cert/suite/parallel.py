"""Several targets at once. Each is one test for pytest-xdist, as its scenarios share ports."""

import io
import os
import pickle
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pytest
from rich.console import Console

from as4cert.errors import As4certError
from as4cert.suite.runner import without_users_options
from as4cert.suite.unattended import undisturbed
from as4cert.suite.verdicts import plain

End = dict[str, Any]
_SUFFIX = ".as4cert-order"


def run_in_parallel(orders: dict[str, object], workers: int, console: Console) -> dict[str, End]:
    """`orders` are callables that take a console and a stop file, and return an exit status."""
    with tempfile.TemporaryDirectory(prefix="as4cert-") as name:
        scratch = Path(name)
        for number, order in enumerate(orders.values()):
            (scratch / f"{number}{_SUFFIX}").write_bytes(pickle.dumps(order))
        collector = _Collector(list(orders), console)
        arguments = [
            *("--disable-plugin-autoload", "-p", "xdist.plugin", "-p", __name__),
            *("-p", "no:cacheprovider", "-p", "no:terminal", "-c", os.devnull),
            *(f"--rootdir={scratch}", f"--confcutdir={scratch}", "--max-worker-restart=0"),
            *("--dist=worksteal", f"--numprocesses={workers}", name),
        ]
        # Each worker is to end its own run in order, and so write its report.
        with undisturbed((scratch / "stop").touch), without_users_options():
            pytest.main(arguments, [collector])
    lost = {"status": 3, "problem": "It was not run to its end."}
    return {name: collector.ends.get(name, lost) for name in orders}


class _Collector:
    def __init__(self, names: list[str], console: Console) -> None:
        self._names = names
        self._console = console
        self.ends: dict[str, End] = {}

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        end: Any = dict(report.user_properties).get("end")
        if report.when == "call" and end:
            name = self._names[int(Path(report.fspath).stem)]
            self.ends[name] = end
            self._console.print(f"== {plain(name)}\n{end['output']}{end['problem']}")


def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> pytest.File | None:
    return _OrderFile.from_parent(parent, path=file_path) if file_path.suffix == _SUFFIX else None


class _OrderFile(pytest.File):
    def collect(self) -> Iterator[pytest.Item]:
        yield _Order.from_parent(self, name="run")


class _Order(pytest.Item):
    def runtest(self) -> None:
        output, stop = io.StringIO(), self.path.with_name("stop")
        console = Console(file=output, soft_wrap=True, markup=False, highlight=False, emoji=False)
        status, problem = 3, "The run was interrupted before this target's turn."
        if not stop.exists():
            try:
                # The file is this run's own, in a folder that only its user can write to.
                status, problem = pickle.loads(self.path.read_bytes())(console, stop), ""
            except (As4certError, OSError) as error:
                problem = plain(error)
        end = ("end", {"status": status, "problem": problem, "output": output.getvalue()})
        self.user_properties.append(end)
