"""Measure as4cert's speed, and print the table of docs/speed.md."""

import argparse
import os
import platform
import sys

from benchmarks.figures import CannotMeasure, table
from benchmarks.measuring import in_own_process

NAMES = ("exchange", "receiver", "payload", "run", "start")


def machine() -> str:
    load = f", load {os.getloadavg()[0]:.1f} at the start" if hasattr(os, "getloadavg") else ""
    system = f"{platform.system()} {platform.machine()}"
    return f"{system}, {os.cpu_count()} cores, Python {platform.python_version()}{load}."


def main() -> int:
    parser = argparse.ArgumentParser(prog="bootstrap.py bench", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of {', '.join(NAMES)}")
    names = parser.parse_args().names or NAMES
    if unknown := [name for name in names if name not in NAMES]:
        parser.error(f"there is no benchmark {unknown[0]!r}. Choose from {', '.join(NAMES)}")
    conditions, figures, status = machine(), [], 0
    for name in names:
        print(f"Measuring {name} ...", file=sys.stderr, flush=True)
        try:
            figures += in_own_process(name)
        except CannotMeasure as reason:
            print(f"{name} was not measured: {reason}", file=sys.stderr)
            status = 1
    print(table(figures), conditions, sep="\n\n")
    return status


if __name__ == "__main__":
    sys.exit(main())
