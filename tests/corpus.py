"""Captured messages and published schemas, which are not ours to ship.

AS4CERT_CORPUS names their folder. Tests that need them are skipped without it.
"""

import csv
import os
from pathlib import Path

import pytest

VARIABLE = "AS4CERT_CORPUS"
ROOT = Path(os.environ[VARIABLE]) if os.environ.get(VARIABLE) else None
_REASON = f"set {VARIABLE} to the folder of captured messages and published schemas"

needed = pytest.mark.skipif(ROOT is None, reason=_REASON)


def path(*names):
    if ROOT is None:
        pytest.skip(_REASON)
    return ROOT.joinpath(*names)


def captures():
    """The rows of captures/index.tsv; none without a corpus."""
    if ROOT is None:
        return []
    with path("captures", "index.tsv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))


def each_capture():
    """Runs a test once for each `row` of the index."""
    rows = [pytest.param(row, id=row["file"]) for row in captures()]
    return pytest.mark.parametrize("row", rows or [pytest.param(None, marks=needed)])
