"""Outside the lab: no certificates to order, and no harm."""

import sqlite3
from contextlib import closing

import pytest

from labs import edit, make_lab, run, serving

RULES = ("RZU-9-[cd]", "BDEW-2.2.5-[bd]", "RZU-7.2-b", "BSI-4.1-b")


def in_the_field(folder, environment, consent=""):
    path = make_lab(folder, "receiver")
    edit(path, 'environment = "lab"', f'environment = "{environment}"')
    edit(path, r"\[lab\]\n(?:.+\n)+", f"[consent]\nrequests_per_second = 200\n{consent}\n")
    with serving(folder):
        ran = run(folder, *RULES)
    with closing(sqlite3.connect(folder / "reference" / "msh.sqlite")) as database:
        events = [kind for (kind,) in database.execute("SELECT kind FROM events")]
    assert ran.report["targets"][0]["mode"] == "field"
    return {rule_id: rule for (rule_id, _), rule in ran.rules.items()}, events


def passed(rules):
    assert {rule["verdict"] for rule in rules.values()} <= {"pass", "not-tested"}
    return {rule_id for rule_id, rule in rules.items() if rule["verdict"] == "pass"}


def test_a_pilot_gets_only_test_messages_without_consent(tmp_path):
    rules, events = in_the_field(tmp_path, "pilot")
    assert passed(rules) == {"RZU-9-c", "BDEW-2.2.5-b", "BSI-4.1-b"}
    assert "issued to order" in rules["RZU-9-d"]["reason"]
    assert "business_documents = true" in rules["BDEW-2.2.5-d"]["reason"]
    assert "path_switch = true" in rules["RZU-7.2-b"]["reason"]
    assert "delivery" not in events


def test_consent_opens_what_it_names(tmp_path):
    rules, events = in_the_field(tmp_path, "pilot", "business_documents = true")
    assert passed(rules) == {"RZU-9-c", "BDEW-2.2.5-b", "BDEW-2.2.5-d", "BSI-4.1-b"}
    assert "delivery" in events


@pytest.mark.parametrize("consent", ["", "business_documents = true\npath_switch = true"])
def test_production_gets_only_handshakes_and_sound_test_messages(tmp_path, consent):
    rules, events = in_the_field(tmp_path, "production", consent)
    assert passed(rules) == {"BDEW-2.2.5-b", "BSI-4.1-b"}
    assert events == []
