"""The main job and its proof, for every profile and edition."""

import json

import pytest
from lxml import etree

from as4cert.profiles.registry import load_profile, profile_names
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


@pytest.mark.parametrize(("profile", "edition"), EDITIONS)
def test_every_automated_rule_can_fail(tmp_path, profile, edition):
    """A later edition in the list is proven only where it differs from the first."""
    catalogue, first = load_catalogue(), next(iter(load_profile(profile).editions))
    wanted = {
        (rule_id, role)
        for rule_id, role in bound(profile, edition)
        for rule in [catalogue[rule_id]]
        if rule.method != "attest" and rule.level != "MAY"
        if edition == first
        or rule.scenarios_for(profile, edition, role) != rule.scenarios_for(profile, first, role)
    }
    narrowing = [f"--rule={rule_id}" for rule_id, _ in wanted if edition != first]
    ran = as4cert(
        "prove", "--profile", profile, "--edition", edition, *narrowing, "--json", cwd=tmp_path
    )
    proofs = json.loads(ran.out)
    assert [proof for proof in proofs if not proof["caught"]] == []
    assert {(proof["id"], proof["role"]) for proof in proofs} >= wanted
    assert ran.status == 0
