"""Each mutant is caught, or the texts allow it."""

import json

import pytest

from as4cert.extension import profile_names
from as4cert.profiles.registry import load_profile
from labs import as4cert

EDITIONS = [(name, edition) for name in profile_names() for edition in load_profile(name).editions]


def proven(folder, profile, *options):
    ran = as4cert("prove", "--mutants", "--profile", profile, *options, "--json", cwd=folder)
    proofs = json.loads(ran.out)
    assert [proof["name"] for proof in proofs if not (proof["caught"] or proof["legal"])] == []
    assert (ran.status, ran.err) == (0, "")
    return proofs


@pytest.mark.parametrize("profile", profile_names())
def test_no_mutant_of_a_sample_survives(tmp_path, profile):
    assert len(proven(tmp_path, profile, "--sample", 12)) == 12


@pytest.mark.exhaustive
@pytest.mark.parametrize(("profile", "edition"), EDITIONS)
def test_no_mutant_survives(tmp_path, profile, edition):
    names = [proof["name"] for proof in proven(tmp_path, profile, "--edition", edition)]
    assert len(set(names)) == len(names) > 800
    assert [name for name in names if name.endswith("/unseen")] == []
