"""One fault, one finding: in a full run a defect trips its own rules and no others."""

import random
import re

import pytest

from as4cert.bundle import ROOT
from as4cert.reference.launch import defects_of
from as4cert.suite.job import Job
from as4cert.suite.proof import verdicts_of
from as4cert.suite.selection import Selection

DEFECTS = defects_of("bdew")
SAMPLE = random.Random(4).sample(sorted(name for name in DEFECTS if DEFECTS[name].breaks), 20)
LEGAL = tuple(name for name in DEFECTS if not DEFECTS[name].breaks)


def full_run(roles, *defects):
    return verdicts_of(Job(Selection("bdew", "1.1", roles), defects=defects))


@pytest.mark.parametrize(
    "name", [*SAMPLE[:1], *(pytest.param(n, marks=pytest.mark.exhaustive) for n in SAMPLE[1:])]
)
def test_a_defect_trips_exactly_its_rules(name):
    breaks = set(DEFECTS[name].breaks)
    verdicts = full_run(tuple({role for _, role in breaks}), name)
    tripped = {key: why for key, (v, why) in verdicts.items() if v in ("fail", "warn", "error")}
    assert set(tripped) == breaks, tripped


def test_all_legal_variations_together_miss_no_rule():
    verdicts = full_run(("receiver", "sender"), *LEGAL)
    assert {k: why for k, (v, why) in verdicts.items() if v not in ("pass", "not-applicable")} == {}


def test_the_table_of_field_reports_is_true():
    rows = re.findall(
        r"\| `(\S+)` \| (\S+) \|", (ROOT / "docs/field-reports.md").read_text("utf-8")
    )
    assert len(rows) > 50
    assert [row for row in rows if row[1] not in dict(DEFECTS[row[0]].breaks)] == []
