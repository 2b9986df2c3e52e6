"""`as4cert --help` against a Python that does nothing."""

import sys

from benchmarks.figures import Figure, duration
from benchmarks.measuring import in_turns, timed_command


def measure() -> list[Figure]:
    ours, bare = in_turns(
        15,
        lambda: timed_command([sys.executable, "-m", "as4cert", "--help"]),
        lambda: timed_command([sys.executable, "-c", "pass"]),
    )
    yardstick = f"{duration(bare)}, a bare Python start"
    return [
        Figure("Time of `as4cert --help`", duration(ours), yardstick, ours / bare, "at most", 10)
    ]
