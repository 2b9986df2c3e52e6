"""Taking times so that a busy machine bends a ratio as little as possible."""

import importlib
import multiprocessing
import subprocess
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from statistics import median

from benchmarks.figures import CannotMeasure, Figure


def in_own_process(name: str) -> list[Figure]:
    """So that no benchmark inherits another's caches or freed memory."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_measure, name).result()


def _measure(name: str) -> list[Figure]:
    figures: list[Figure] = importlib.import_module(f"benchmarks.{name}").measure()
    return figures


def in_turns(rounds: int, *sides: Callable[[], float]) -> list[float]:
    """The median of each side. They take turns, so a change of load meets them all."""
    results = [[side() for side in sides] for _ in range(rounds)]
    return [median(column) for column in zip(*results, strict=True)]


def timed(work: Callable[[], object], clock: Callable[[], float] = time.perf_counter) -> float:
    began = clock()
    work()
    return clock() - began


def timed_command(command: Sequence[str | Path], folder: Path | None = None) -> float:
    began = time.perf_counter()
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    seconds = time.perf_counter() - began
    if done.returncode:
        words, output = " ".join(map(str, command)), (done.stdout + done.stderr)[-1000:]
        raise CannotMeasure(f"{words} ended with status {done.returncode}:\n{output}")
    return seconds


def require(holds: object, otherwise: str) -> None:
    """A time counts only if the work was done right."""
    if not holds:
        raise CannotMeasure(otherwise)
