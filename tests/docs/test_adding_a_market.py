"""docs/adding-a-market.md, followed word for word in a copy of the project."""

import json
import re
import shlex
import shutil

import pytest

from as4cert.bundle import ROOT
from as4cert.suite.catalogue import load_catalogue
from labs import as4cert, edit

PAGE = (ROOT / "docs" / "adding-a-market.md").read_text("utf-8")
FILES = dict(re.findall(r"^`(\S+)`:\n\n```\w+\n(.*?)^```", PAGE, re.M | re.S))
RUN, PROVE = (shlex.split(line, comments=True) for line in re.findall(r"^as4cert (.+)", PAGE, re.M))
MARKET = "harness/as4cert/markets/heat"
OASIS = {
    (rule.id, role)
    for rule in load_catalogue().values()
    for role in rule.roles
    if rule.specification in ("EBMS", "AS4")
}
OWN = {("HEAT-2-a", "receiver"), ("HEAT-2-a", "sender")}


@pytest.fixture
def project(tmp_path):
    for name in ("harness", "features", "steps", "certs/recipes"):
        shutil.copytree(ROOT / name, tmp_path / name)
    shutil.copy(ROOT / "conftest.py", tmp_path)
    for name, text in FILES.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        with (tmp_path / name).open("x", encoding="utf-8") as file:  # so never an existing one
            file.write(text)
    return tmp_path


def command(project, *arguments):
    return as4cert(*arguments, cwd=project, env={"PYTHONPATH": str(project / "harness")})


def proven(project, *arguments):
    ran = command(project, *arguments, "--json")
    assert ran.status == 0, ran
    return {(proof["id"], proof["role"]) for proof in json.loads(ran.out) if proof["caught"]}


def test_the_new_market_passes_its_own_rule_and_every_oasis_rule(project):
    ran = command(project, *RUN)
    ran.folder = project / RUN[-1]
    assert (ran.status, ran.report["result"]) == (0, "conformant"), ran
    assert ran.having("pass") == set(ran.rules) == OWN | OASIS, ran


def with_defect(project):
    defects = json.loads(command(project, "defects", "--profile=heat", "--json").out)
    return {(pair["id"], pair["role"]) for defect in defects for pair in defect["breaks"]}


def test_its_rule_can_fail_and_every_oasis_rule_has_a_defect(project):
    assert proven(project, *PROVE) == OWN
    assert with_defect(project) == OWN | OASIS


@pytest.mark.exhaustive
def test_the_common_defects_prove_the_oasis_rules_for_it(project):
    assert proven(project, "prove", "--profile=heat") == OWN | OASIS


def test_the_common_defects_do_no_harm_without_the_oasis_rules(project):
    edit(project / MARKET / "profile.py", ', "EBMS", "AS4"', ",")
    assert proven(project, "prove", "--profile=heat") == OWN
    assert with_defect(project) == OWN


TARGET = "from as4cert.target.lab import TargetHooks\nHOOKS = TargetHooks(setings=None)"
TESTER = "from as4cert.tester.tester import Tester\nclass HeatTester(Tester): ordinery = None"
CLI = "from as4cert.cli.hooks import CliHooks\nHOOKS = CliHooks(add_comands=print)"


@pytest.mark.parametrize(
    ("part", "right", "wrong", "told"),
    [
        ("profile", '"EBMS"', '"EBSM"', "no rule from 'EBSM'. Did you mean EBMS?"),
        ("profile", '"EBMS"', '"GAZ"', "Its rules are for client and server"),
        ("profile", "def party_ids_in", "def party_id_in", "Did you mean party_ids_in?"),
        ("profile", "    recipe =", "    recipy =", "Heat.recipy overrides no hook"),
        ("profile", "    specifications =", "    # ", "heat must set specifications"),
        ("profile", "PROFILE =", "PROFIL =", "heat.profile must define PROFILE"),
        ("reference", "HOOKS =", "HOOK =", "heat.reference must define HOOKS"),
        ("reference", "defects=with", "defcts=with", "'defcts'"),
        ("target", "", TARGET, "'setings'"),
        ("target", "", "HOOKS = 1", "needs a part target with a TargetHooks"),
        ("cli", "", CLI, "'add_comands'"),
        ("tester", "", TESTER, "HeatTester.ordinery overrides no hook. Did you mean ordinary?"),
        ("tester", "", "HOOKS = 1", "must be a subclass of Tester"),
        ("testr", "", "", "a part named testr. Did you mean tester?"),
    ],
)
def test_a_misspelling_is_named_without_a_traceback(project, part, right, wrong, told):
    file = project / MARKET / f"{part}.py"
    file.touch()
    edit(file, right, wrong)
    ran = command(project, *RUN)
    assert ran.status == 3, ran
    assert told in ran.err, ran
