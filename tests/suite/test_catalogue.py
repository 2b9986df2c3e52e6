import re
from collections import Counter

import pytest

from as4cert.bundle import FEATURES
from as4cert.profiles.registry import load_profile, profile_names
from as4cert.reference.launch import defects_of
from as4cert.suite.catalogue import load_catalogue, natural_order


@pytest.mark.parametrize("path", sorted(FEATURES.rglob("*.feature")), ids=lambda path: path.stem)
def test_no_scenario_or_rule_of_a_file_is_lost(path):
    """pytest-bdd keeps only the last of two scenarios with one name, and no Rule without one."""
    text = path.read_text("utf-8")
    names = Counter(re.findall(r"^\s*Scenario(?: Outline)?: (.+)", text, re.MULTILINE))
    assert [name for name, count in names.items() if count > 1] == []
    rules = [rule for rule in load_catalogue().values() if rule.file == path]
    assert len(rules) == len(re.findall(r"^\s*Rule: ", text, re.MULTILINE))


def test_every_scenario_is_for_a_role_of_its_profiles():
    for rule in load_catalogue().values():
        for scenario in rule.scenarios:
            roles = {role for name in scenario.profiles for role in load_profile(name).roles}
            assert scenario.roles, (rule.id, scenario.name)
            assert scenario.roles <= roles, (rule.id, scenario.name)


@pytest.mark.parametrize("profile", profile_names())
def test_defects_name_only_rules_that_are_tested(profile):
    catalogue = load_catalogue()
    for defect in defects_of(profile).values():
        for rule_id, role in defect.breaks:
            assert role in catalogue[rule_id].roles, (defect.name, rule_id)
            assert profile in catalogue[rule_id].profiles, (defect.name, rule_id)
            assert catalogue[rule_id].method != "attest"


def test_sections_sort_by_number():
    names = ["2.10-a", "2.2.1-a", "2.9-a", "2.2-a"]
    assert sorted(names, key=natural_order) == ["2.2-a", "2.2.1-a", "2.9-a", "2.10-a"]
