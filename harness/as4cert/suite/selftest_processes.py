"""The parts of a self-test, each in a process of its own."""

import gc
import importlib
import multiprocessing
import pickle
import sys
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from multiprocessing.connection import wait
from pathlib import Path
from typing import Any

from as4cert.errors import As4certError, UsageError
from as4cert.pki.recipe import load_recipe, stock_up
from as4cert.profiles.registry import load_profile
from as4cert.suite.catalogue import Rule
from as4cert.suite.job import Job
from as4cert.suite.selftest import rehearse
from as4cert.suite.session import Progress
from as4cert.suite.unattended import Stop, undisturbed
from as4cert.suite.verdicts import Certification, Outcome
from as4cert.suite.vocabulary import step_modules
from as4cert.target.lab import LabPlan

Certify = Callable[[Job, Progress], Certification]
# A fork inherits the imports and the parsed features, but is safe only on Linux. No thread may
# run before it: even one that has been joined can still hold a lock of OpenSSL's.
_PROCESSES: Any = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
_PLUGINS = "pytest_bdd.plugin", "allure_pytest.plugin"
_RSA_KEYS = 16  # about what one lab uses


class _Tally:
    """Progress in shared memory, so that a part never waits for its parent."""

    def __init__(self) -> None:
        self.counts: Any = _PROCESSES.RawArray("i", 2)

    def planned(self, scenarios: int) -> None:
        self.counts[1] = scenarios

    def ended(self, rule: Rule, outcome: Outcome) -> None:
        self.counts[0] += 1

    def started(self, rule: Rule, scenario: str) -> None:
        """Several run at once, so none is named."""

    def waiting(self, reason: str, seconds: float) -> None:
        """The reference's waits are too short to announce."""


class PartProcess:
    def __init__(self, job: Job, certify: Certify, file: Path, stop: Stop) -> None:
        self.job, self.tally = job, _Tally()
        self._file, self._stop = file, stop
        self.process = _PROCESSES.Process(target=_work, args=(job, certify, self.tally, file, stop))

    def result(self) -> Certification | None:
        """None if it was stopped before its first scenario."""
        if not self._file.exists():
            if self._stop.is_due:
                return None
            raise As4certError(f"a part of the run died with status {self.process.exitcode}")
        # The file is this run's own, in a folder that only its user can write to.
        result: Certification | Exception = pickle.loads(self._file.read_bytes())
        if isinstance(result, Exception):
            raise result
        return result


def _work(job: Job, certify: Certify, tally: _Tally, file: Path, stop: Stop) -> None:
    result: Certification | Exception | None = None
    try:
        with suppress(KeyboardInterrupt), stop.armed():
            result = certify(job, tally)
    except (UsageError, OSError, MemoryError) as error:
        result = error
    except As4certError as error:
        result = As4certError(str(error))  # not every subclass survives pickling
    if result:
        with undisturbed():
            file.with_suffix(".new").write_bytes(pickle.dumps(result))
            file.with_suffix(".new").replace(file)


@contextmanager
def in_processes(
    jobs: Sequence[Job], certify: Certify, end: float | None
) -> Iterator[list[PartProcess]]:
    """Ctrl-C stops each part in good order, so that it still gives its result."""
    with tempfile.TemporaryDirectory(prefix="as4cert-") as name:
        flag = Path(name, "stop")
        stop = Stop(end, flag)
        parts = [PartProcess(job, certify, Path(name, str(n)), stop) for n, job in enumerate(jobs)]
        with undisturbed(flag.touch):
            try:
                _start(parts)
                yield parts
            finally:
                flag.touch()
                for part in (part for part in parts if part.process.pid):
                    part.process.join()


def _start(parts: Sequence[PartProcess]) -> None:
    """What each fork would have to do for itself is done once, before."""
    if forking := _PROCESSES.get_start_method() == "fork":
        for plugin in _PLUGINS:
            importlib.import_module(plugin)
        step_modules()
        rehearse(_plan(parts[0]))
        gc.freeze()
    parts[0].process.start()  # so that no processor is idle while the keys are made
    if forking and sum(load_recipe(_plan(p).market.recipe).uses_stock for p in parts[1:]) > 1:
        stock_up(_RSA_KEYS)
    for part in parts[1:]:
        part.process.start()


def _plan(part: PartProcess) -> LabPlan:
    selection = part.job.selection
    return LabPlan(load_profile(selection.profile), selection.roles, edition=selection.edition)


def await_parts(parts: Sequence[PartProcess], meanwhile: Callable[[], object]) -> None:
    while running := [part.process.sentinel for part in parts if part.process.is_alive()]:
        wait(running, 0.2)
        meanwhile()


def tally_of(parts: Sequence[PartProcess]) -> tuple[int, int]:
    """How many scenarios have ended, and how many are planned."""
    return sum(part.tally.counts[0] for part in parts), sum(part.tally.counts[1] for part in parts)
