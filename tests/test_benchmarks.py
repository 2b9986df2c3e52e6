import re
import subprocess
import sys

from as4cert.bundle import ROOT


def bench(*names):
    command = [sys.executable, "-m", "benchmarks", *names]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=300)


def test_the_cheapest_benchmark_prints_its_ratio():
    done = bench("start")
    assert done.returncode == 0, done.stderr
    assert re.search(r"--help` \|.+\| \d+\.\d\d times \| at most 10 \|", done.stdout)


def test_an_unknown_benchmark_is_answered_with_the_known_ones():
    done = bench("strat")
    assert done.returncode == 2
    assert "exchange, receiver" in done.stderr
