"""init, serve, check and run as separate processes, from an empty folder, with nothing edited."""

import json
import subprocess
import sys

import pytest

from as4cert.pki.storage import load_credential
from labs import Ran, append, as4cert, edit, make_lab, run, serving


@pytest.fixture
def lab(tmp_path):
    assert as4cert("init", ".", "--profile", "bdew", "--role", "receiver", cwd=tmp_path).status == 0
    return tmp_path


def test_a_receiver_is_certified_but_for_its_declarations(lab):
    with serving(lab):
        checked, ran = as4cert("check", "target.toml", cwd=lab), run(lab)
    assert checked.status == 0, checked
    assert (ran.status, ran.report["result"]) == (3, "incomplete"), ran
    undeclared = {key for key, rule in ran.rules.items() if rule["method"] == "attest"}
    assert ran.having("not-tested") == undeclared
    assert ran.having("pass") == set(ran.rules) - undeclared
    assert ran.report["targets"][0]["clock"] == "real"


def test_init_writes_the_keys_in_every_form_and_overwrites_nothing(lab):
    for name in ("tls", "sign", "encrypt"):
        stem = lab / "certs" / "product" / name
        from_pem = load_credential(stem.with_suffix(".pem"), stem.with_suffix(".key"))
        assert load_credential(stem.with_suffix(".p12"), password="as4cert").chain == from_pem.chain
    before = (lab / "certs" / "ca.pem").read_bytes()
    again = as4cert("init", ".", "--profile", "bdew", "--role", "sender", cwd=lab)
    assert again.status == 2
    assert "would be lost" in again.err
    assert (lab / "certs" / "ca.pem").read_bytes() == before


def test_check_notes_what_is_still_blank(lab):
    def notes():
        lines = as4cert("check", "target.toml", cwd=lab).out.splitlines()
        return " ".join(line for line in lines if line.startswith("note"))

    blanks = (lab / "target.toml").read_text("utf-8").count("# [[declarations]]")
    before = notes()
    assert "Set name and version" in before
    assert f"[[declarations]]: {blanks}." in before

    edit(lab / "target.toml", "Unnamed product", "Gateway")
    answer = 'rule = "rzu-9-b"\nanswer = "holds"\nby = "A"\ndate = 2026-01-01\nreason = "So"'
    append(lab / "target.toml", f"[[declarations]]\n{answer}")
    after = notes()
    assert "Set name and version" not in after
    assert f"[[declarations]]: {blanks - 1}." in after


def test_a_folder_that_cannot_be_made_is_named(lab):
    (lab / "reference").touch()
    ran = as4cert("serve", "target.toml", cwd=lab, timeout=60)
    assert ran.status == 3
    assert f"cannot use {lab / 'reference'}: " in ran.err
    assert "use another folder" in ran.err


def test_pytest_runs_the_same_scenarios_and_finds_a_defect(lab):
    command = [sys.executable, "-m", "pytest", "--target", "target.toml", "--out", "out"]
    with serving(lab, "--defect", "accepts-unsigned"):
        done = subprocess.run([*command, "-k", "RZU-9"], cwd=lab, capture_output=True, text=True)
    ran = Ran(done.returncode, done.stdout, done.stderr, lab / "out")
    assert (ran.status, ran.report["result"]) == (1, "not-conformant"), ran
    assert ran.having("fail") == {("RZU-9-c", "receiver")}
    assert ("RZU-9-g", "receiver") in ran.having("pass")
    assert all(rule_id.startswith("RZU-9") for rule_id, _ in ran.rules)


def test_a_retry_is_seen_on_the_real_clock(tmp_path):
    make_lab(tmp_path, "sender")
    with serving(tmp_path):
        checked, ran = as4cert("check", "target.toml", cwd=tmp_path), run(tmp_path, "AS4-3.2-a")
    assert checked.status == 0, checked
    assert (ran.status, ran.having("pass")) == (0, {("AS4-3.2-a", "sender")}), ran
    assert ran.report["targets"][0]["clock"] == "real"
    names = [item["name"] for item in ran.rules["AS4-3.2-a", "sender"]["scenarios"][0]["evidence"]]
    assert any(name.startswith("attempt 2 ") for name in names)


def test_allure_gets_the_steps_the_rule_and_the_exchange(tmp_path):
    ran = as4cert("run", "--rule", "RZU-9-c", "--out", "out", cwd=tmp_path)
    paths = (ran.folder / "allure-results").glob("*-result.json")
    (path,) = (path for path in paths if "A message that is not signed" in path.read_text())
    result = json.loads(path.read_text())
    assert {"name": "rule", "value": "RZU-9-c"} in result["labels"]
    step = next(step for step in result["steps"] if step["name"] == "When the tester sends it")
    attached = {a["name"]: (path.parent / a["source"]).read_bytes() for a in step["attachments"]}
    assert attached["request"].startswith(b"POST /as4 HTTP/1.1")
    assert b"EBMS:0103" in attached["response"]


@pytest.mark.parametrize(
    ("arguments", "hint"),
    [
        (["run", "--profile", "bdwe"], "Did you mean bdew?"),
        (["run", "--profile", "bdew", "--role", "hub"], "has no role 'hub'"),
        (["run", "--rule", "RZU-99-*"], "no rule"),
        (["run", "--profile", "bdew", "--defect", "accepts-unsignd"], "accepts-unsigned?"),
        (["run", "absent.toml"], "cannot read absent.toml"),
        (["init", "x", "--profile", "bdew", "--role", "sender", "--url", "ftp://x"], "--url"),
        (["inspect", "absent"], "cannot read absent"),
        (["chek", "lab"], "Did you mean check?"),
        (["run", "--rules=RZU-9-c"], "no option --rules. Did you mean --rule?"),
        (["cppa", "check", "a.xml", "--jsn"], "Did you mean --json?"),
        (["check", "a", "b"], "'b' is not expected there. See `as4cert check --help`"),
        (["run", "--keep", "1.5"], "a whole number greater than 0"),
        (["init", "x"], "--profile gaz-system with --role client or server"),
        (["init", "x", "--profile", "csire"], "--profile csire with --role participant or hub\n"),
    ],
)
def test_bad_usage_exits_2_and_writes_nothing(tmp_path, arguments, hint):
    ran = as4cert(*arguments, cwd=tmp_path)
    assert ran.status == 2
    assert hint in ran.err
    assert list(tmp_path.iterdir()) == []
