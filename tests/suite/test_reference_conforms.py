"""The main job and its proof, for every profile and edition."""

import json

import pytest
from lxml import etree

from as4cert.extension import profile_names
from as4cert.profiles.registry import load_profile
from as4cert.reference.launch import defects_of
from as4cert.suite.catalogue import load_catalogue
from labs import as4cert

EDITIONS = [(name, edition) for name in profile_names() for edition in load_profile(name).editions]


def bound(profile, edition):
    return {
        (rule.id, role)
        for rule in load_catalogue().values()
        for role in load_profile(profile).roles
        if rule.scenarios_for(profile, edition, role)
    }


@pytest.mark.parametrize(("profile", "edition"), EDITIONS)
def test_the_reference_is_conformant(tmp_path, profile, edition):
    ran = as4cert("run", "--profile", profile, "--edition", edition, "--out", "out", cwd=tmp_path)
    assert (ran.status, ran.report["result"]) == (0, "conformant"), ran
    assert set(ran.rules) == bound(profile, edition)
    assert ran.having("fail", "warn", "error", "attested") == set(), ran
    assert [k for k in ran.having("not-tested") if ran.rules[k]["level"] != "MAY"] == [], ran
    (target,) = ran.report["targets"]
    assert (target["edition"], target["self_test"], target["mode"]) == (edition, True, "lab")
    assert len(etree.parse(ran.folder / "junit.xml").findall(".//testcase")) == len(ran.rules)
    assert not any(b"PRIVATE KEY" in f.read_bytes() for f in ran.folder.rglob("*") if f.is_file())


def automated(profile, edition):
    rules = load_catalogue()
    return {
        (rule_id, role)
        for rule_id, role in bound(profile, edition)
        if rules[rule_id].method != "attest" and rules[rule_id].level != "MAY"
    }


def assert_proven(folder, wanted, profile, *options):
    ran = as4cert("prove", "--profile", profile, *options, "--json", cwd=folder)
    proofs = json.loads(ran.out)
    assert [proof for proof in proofs if not proof["caught"]] == []
    assert {(proof["id"], proof["role"]) for proof in proofs} == wanted
    assert ran.status == 0


@pytest.mark.parametrize(("profile", "edition"), EDITIONS)
def test_every_automated_rule_has_a_defect(profile, edition):
    registered = {pair for defect in defects_of(profile).values() for pair in defect.breaks}
    assert automated(profile, edition) - registered == set()


@pytest.mark.parametrize("profile", profile_names())
def test_every_twentieth_rule_can_fail(tmp_path, profile):
    pairs = automated(profile, next(iter(load_profile(profile).editions)))
    chosen = sorted({rule_id for rule_id, _ in pairs})[::20]
    wanted = {pair for pair in pairs if pair[0] in chosen}
    assert_proven(tmp_path, wanted, profile, *(f"--rule={rule_id}" for rule_id in chosen))


@pytest.mark.exhaustive
@pytest.mark.parametrize(("profile", "edition"), EDITIONS)
def test_every_automated_rule_can_fail(tmp_path, profile, edition):
    assert_proven(tmp_path, automated(profile, edition), profile, "--edition", edition)
