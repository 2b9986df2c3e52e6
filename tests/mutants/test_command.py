"""`prove --mutants`, and a mutant as a defect."""

import json

import pytest

from labs import as4cert


def test_a_mutant_is_caught_or_legal_in_the_json(tmp_path):
    caught, allowed = "message/error/remove/eb:Timestamp", "message/error/remove/eb:ErrorDetail"
    narrowing = "--profile=bdew", f"--mutant={caught}", f"--mutant={allowed}"
    ran = as4cert("prove", "--mutants", *narrowing, "--json", cwd=tmp_path)
    first, second = json.loads(ran.out)
    assert list(first)[:5] == ["name", "profile", "role", "caught", "legal"]
    assert list(first.values())[:5] == [caught, "bdew", "receiver", True, None]
    assert any(rule.startswith("EBMS-5.2") for rule in first["by"])
    assert (second["name"], second["caught"], second["legal"][:10]) == (
        allowed,
        False,
        "Core 6.2.9",
    )
    assert ran.status == 0


def test_a_live_mutant_is_caught(tmp_path):
    narrowing = "--profile=gaz-system", "--mutant=answer/signature/result"
    ran = as4cert("prove", "--mutants", *narrowing, cwd=tmp_path)
    summary = "gaz-system 1.0: 1 mutants, 1 caught, 0 legal, 0 survived\n"
    assert (ran.status, ran.out) == (0, summary), ran


@pytest.mark.parametrize(
    ("name", "rule"),
    [
        ("inbound/signed/business-message", "RZU-9-c"),
        ("message/receipt/remove/eb:RefToMessageId", "EBMS-5.2.3.3-a"),
    ],
)
def test_a_mutant_runs_as_a_defect(tmp_path, name, rule):
    narrowing = "--profile=bdew", "--role=receiver", f"--rule={rule}"
    ran = as4cert("run", *narrowing, "--defect", name, "--out=out", cwd=tmp_path)
    assert ran.having("fail") == {(rule, "receiver")}, ran


@pytest.mark.parametrize(
    ("arguments", "told"),
    [
        ("prove --mutants --profile bdew --mutant trust/servr/*", "no mutant of the chosen"),
        ("prove --mutants --rule RZU-9-c", "Narrow them with --mutant"),
        ("prove --sample 3", "go with --mutants"),
        ("run --defect trust/server/dates", "Name it with --profile"),
        ("run --profile bdew --rule RZU-9-c --defect trust/server/date", "trust/server/dates"),
    ],
)
def test_bad_usage_is_explained(tmp_path, arguments, told):
    ran = as4cert(*arguments.split(), cwd=tmp_path)
    assert (ran.status, told in ran.err) == (2, True), ran
