import pkgutil
import re
import subprocess
import sys
from collections import Counter
from importlib import import_module

import pytest
from pytest_bdd.feature import get_feature
from pytest_bdd.steps import StepNamePrefix

from as4cert.bundle import FEATURES, STEPS
from as4cert.extension import profile_names
from as4cert.profiles.registry import load_profile
from as4cert.reference.launch import defects_of
from as4cert.suite.catalogue import load_catalogue, natural_order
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


def definitions(*package):
    found = []
    for module in pkgutil.iter_modules([str(STEPS.joinpath(*package))]):
        names = vars(import_module(".".join(["as4cert_steps", *package, module.name])))
        prefix = StepNamePrefix.step_def.value
        found += [value.__wrapped__() for name, value in names.items() if name.startswith(prefix)]
    return found


def steps_of(profile):
    for rule in load_catalogue().values():
        templates = get_feature(str(rule.file.parent), rule.file.name).scenarios
        for template in (templates[s.name] for s in rule.scenarios if profile in s.profiles):
            rows = [row for examples in template.examples for row in examples.as_contexts()]
            for row in rows or [{}]:
                yield from ((step.type, step.name) for step in template.render(row).steps)


def test_each_step_has_one_pattern_and_each_pattern_is_used():
    common = definitions()
    unused = {(d.type, d.parser.name) for d in common}
    for profile in profile_names():
        own = definitions("markets", profile.replace("-", "_"))
        unused |= {(d.type, d.parser.name) for d in own}
        for kind, text in set(steps_of(profile)):
            found = [d for d in common + own if d.type == kind and d.parser.is_matching(text)]
            assert len(found) == 1, (profile, text)
            unused.discard((kind, found[0].parser.name))
    assert unused == set()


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
