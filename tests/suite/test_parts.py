"""A self-test that runs in parts finds what one session would."""

import subprocess
import sys
from collections import Counter

import pytest

from as4cert.suite.job import Job, reference_selections, target_job
from as4cert.suite.parts import joined, parts_of
from as4cert.target.loading import load_target
from labs import Ran, as4cert, make_lab

RULES = ("--rule=RZU-9-[bc]", "--rule=AS4-3.1-*")
# As on Windows and macOS.
SPAWNING = """import multiprocessing, sys
from as4cert.cli.main import main
from as4cert.suite import selftest_processes
selftest_processes._PROCESSES = multiprocessing.get_context("spawn")
sys.exit(main(sys.argv[1:]))
"""
DYING = """import os, sys
from as4cert.cli.main import main
from as4cert.cli import certification
certify = certification.run_with_allure
certification.run_with_allure = lambda folder, job, progress: (
    os._exit(9) if job.selection.profile == "entsog" else certify(folder, job, progress)
)
sys.exit(main(sys.argv[1:]))
"""


def pairs(selection):
    return [(rule.id, role) for rule, role in selection.pairs()]


def scenarios(selection):
    return [(rule.id, s.name) for rule in selection.rules() for s in selection.scenarios(rule)]


def run_with(script, folder, *options):
    command = [sys.executable, "-c", script, "run", "--out=out", *options]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=300)
    assert "Traceback" not in done.stderr, done.stderr
    return Ran(done.returncode, done.stdout, done.stderr, folder / "out")


@pytest.mark.parametrize(
    "whole", reference_selections(None, None, None, ()), ids=lambda s: s.profile
)
@pytest.mark.parametrize("items", [pairs, scenarios])
def test_each_verdict_and_each_scenario_is_in_one_part(whole, items):
    shared = Counter(item for part in parts_of(Job(whole)) for item in items(part.selection))
    assert shared == Counter(items(whole))


def test_the_rules_of_a_part_that_never_began_are_not_tested():
    (whole,) = reference_selections("bdew", None, None, ("AS4-3.1-[ac]",))
    first, second = parts_of(Job(whole))
    certification = joined([(first, first.run()), (second, None)])
    assert certification.interrupted
    verdicts = {(j.rule.id, j.role): j.verdict for j in certification.judgements}
    assert list(verdicts) == pairs(whole)
    assert [key for key in verdicts if verdicts[key] == "not-tested"] == pairs(second.selection)


def test_bad_usage_within_a_part_still_exits_2(tmp_path):
    ran = as4cert("run", "--defect=signs-with-x509v3", "--rule=AS4-5.1.4-a", cwd=tmp_path)
    assert ran.status == 2, ran


def test_a_product_is_never_divided(tmp_path):
    job = target_job(load_target(make_lab(tmp_path)))
    assert parts_of(job) == [job]


def test_spawned_parts_give_the_verdicts_of_one_session_in_its_order(tmp_path):
    defect = "accepts-unsigned"
    ran = run_with(SPAWNING, tmp_path, "--profile=bdew", f"--defect={defect}", *RULES)
    (selection,) = reference_selections("bdew", None, None, ("RZU-9-[bc]", "AS4-3.1-*"))
    alone = Job(selection, defects=(defect,)).run()
    assert "in 2 labs" in ran.out
    assert (ran.status, ran.having("fail")) == (1, {("RZU-9-c", "receiver")}), ran
    found = [(*key, rule["verdict"]) for key, rule in ran.rules.items()]
    assert found == [(j.rule.id, j.role, j.verdict) for j in alone.judgements]


@pytest.mark.skipif(sys.platform != "linux", reason="only a fork inherits the fault")
def test_a_part_that_dies_leaves_an_incomplete_report(tmp_path):
    ran = run_with(DYING, tmp_path, "--rule=AS4-3.1-a")
    assert (ran.status, ran.report["result"]) == (3, "incomplete"), ran
    assert "died with status 9" in ran.err
    assert ran.having("pass") == {("AS4-3.1-a", "sender")}


def test_the_deadline_ends_every_part(tmp_path):
    ran = as4cert("run", "--profile=csire", "--deadline=6", "--out=out", cwd=tmp_path)
    assert (ran.status, ran.report["result"]) == (3, "incomplete"), ran
    assert ran.having("fail", "warn", "error") == set(), ran
