import re
import subprocess
import sys
from collections import Counter

import pytest

from as4cert.bundle import FEATURES
from as4cert.extension import profile_names
from as4cert.profiles.registry import load_profile
from as4cert.reference.launch import defects_of
from as4cert.suite.catalogue import load_catalogue, natural_order
from as4cert.suite.vocabulary import definitions, fault_of, renderings
from labs import make_lab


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
            specification = catalogue[rule_id].specification
            if specification in {"EBMS", "AS4"} - set(load_profile(profile).specifications):
                continue  # the common defects name these in every market
            assert role in catalogue[rule_id].roles, (defect.name, rule_id)
            assert profile in catalogue[rule_id].profiles, (defect.name, rule_id)
            assert catalogue[rule_id].method != "attest"


def test_sections_sort_by_number():
    names = ["2.10-a", "2.2.1-a", "2.9-a", "2.2-a"]
    assert sorted(names, key=natural_order) == ["2.2-a", "2.2.1-a", "2.9-a", "2.10-a"]


def steps_of(profile):
    for rule in load_catalogue().values():
        for scenario in (s for s in rule.scenarios if profile in s.profiles):
            yield from (step for row in renderings(rule, scenario) for step in row)


def test_each_step_has_one_pattern_and_each_pattern_is_used():
    """A market may define a common step anew, in the very same words."""
    unused = {d.step_func for profile in (None, *profile_names()) for d in definitions(profile)}
    for profile in profile_names():
        for step in {(step.type, step.name): step for step in steps_of(profile)}.values():
            assert fault_of(profile, step) is None
            known = (*definitions(), *definitions(profile))
            found = [d for d in known if d.type == step.type and d.parser.is_matching(step.name)]
            assert len({d.parser.name for d in found}) == 1, (profile, step.name)
            unused.discard(found[-1].step_func)
    assert unused == set()


def test_there_are_at_most_300_step_patterns():
    assert sum(len(definitions(profile)) for profile in (None, *profile_names())) <= 300


def test_every_scenario_on_the_wire_shows_what_is_sent_apart_from_what_is_demanded():
    for rule in (rule for rule in load_catalogue().values() if rule.method in ("wire", "driver")):
        for scenario in rule.scenarios:
            kinds = {step.type for step in next(renderings(rule, scenario))}
            assert kinds >= {"when", "then"}, (rule.id, scenario.name)


def test_a_profile_tag_narrows_a_scenario():
    rule = load_catalogue()["AS4-5.1.4-a"]
    advice = {
        profile: [s.is_advice for s in rule.scenarios_for(profile, "", "receiver")]
        for profile in ("bdew", "entsog", "csire")
    }
    assert advice == {"bdew": [False, True], "entsog": [False, False], "csire": []}


def test_every_scenario_is_for_some_profile():
    rules = load_catalogue().values()
    assert [(r.id, s.name) for r in rules for s in r.scenarios if not s.profiles] == []


@pytest.mark.parametrize(("marker", "is_chosen"), [("bdew", True), ("not bdew", False)])
def test_the_profile_is_a_marker_for_pytest(tmp_path, marker, is_chosen):
    options = ["--target", make_lab(tmp_path), "--rule=EBMS-7.6-a", "--strict-markers", "--co"]
    command = [sys.executable, "-m", "pytest", *options, "-m", marker]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert ("EBMS-7.6-a_" in done.stdout) is is_chosen, done.stdout
