"""docs/entsog-assertions.md stays true."""

import re

import pytest

from as4cert.bundle import ROOT
from as4cert.suite.selection import Selection

ROWS = [
    [cell.strip() for cell in line.strip("|").split("|")]
    for line in (ROOT / "docs/entsog-assertions.md").read_text().splitlines()
    if line.startswith("| AS4_")
]
RULE_ID = r"[A-Z][A-Z0-9]+-[\d.]+-[a-z]"


def rules_of(edition):
    return {rule.id: rule for rule in Selection("entsog", edition, ("sender", "receiver")).rules()}


def test_every_assertion_stands_once():
    wanted = [f"AS4_CP_TA{n:02}" for n in range(1, 47)] + [
        f"AS4_ENTSOG_TA{n:02}" for n in range(1, 13)
    ]
    assert [row[0] for row in ROWS] == wanted


@pytest.mark.parametrize(("name", "about", "rules", "remark"), ROWS, ids=[row[0] for row in ROWS])
def test_an_assertion_leads_to_rules_that_run_or_to_a_reason(name, about, rules, remark):
    older, newer = rules_of("3.6"), rules_of("4.0")
    assert set(re.findall(RULE_ID, f"{rules} {remark}")) <= older.keys() | newer.keys()
    if not rules:
        assert remark.startswith("Does not apply: ")
        return
    for edition in (older, newer):
        covering = [edition[rule] for rule in rules.split(", ") if rule in edition]
        observed = any(rule.method != "attest" for rule in covering)
        assert observed or "declared" in remark, "nothing tests it in one of the editions"


def test_the_manual_names_only_rules_that_exist():
    named = set(re.findall(RULE_ID, (ROOT / "docs/entsog.md").read_text()))
    assert named
    assert named <= rules_of("3.6").keys() | rules_of("4.0").keys()
