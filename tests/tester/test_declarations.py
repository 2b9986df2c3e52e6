import pytest

from labs import make_lab, run, serving


def declare(path, rule, answer, more=""):
    with path.open("a") as file:
        file.write(
            f'\n[[declarations]]\nrule = "{rule}"\nanswer = "{answer}"\nby = "The operator"\n'
            f'date = 2026-01-15\nreason = "It was looked into."\n{more}\n'
        )


def test_each_answer_has_its_verdict(tmp_path):
    path = make_lab(tmp_path, "receiver")
    (tmp_path / "audit.txt").write_text("findings")
    declare(path, "rzu-2-a", "holds", 'evidence = "audit.txt"')
    declare(path, "RZU-2-b", "not-applicable")
    declare(path, "RZU-2-c", "does-not-hold")
    declare(path, "RZU-2.1-a", "does-not-hold")
    ran = run(tmp_path, "RZU-2-[abc]", "RZU-2.[12]-a")
    assert {rule_id: rule["verdict"] for (rule_id, _), rule in ran.rules.items()} == {
        "RZU-2-a": "attested",
        "RZU-2-b": "not-applicable",
        "RZU-2-c": "fail",
        "RZU-2.1-a": "warn",
        "RZU-2.2-a": "not-tested",
    }
    attested = ran.rules["RZU-2-a", "receiver"]
    assert "The operator on 2026-01-15" in attested["reason"]
    assert (ran.folder / attested["scenarios"][0]["evidence"][0]["path"]).read_text() == "findings"


def test_a_declaration_cannot_overrule_what_is_seen(tmp_path):
    declare(make_lab(tmp_path, "receiver"), "RZU-9-c", "holds")
    with serving(tmp_path, "--defect", "accepts-unsigned"):
        ran = run(tmp_path, "RZU-9-c")
    assert ran.having("fail") == {("RZU-9-c", "receiver")}
    assert "RZU-9-c is tested. Its declaration cannot overrule" in ran.out


@pytest.mark.parametrize(("second", "problem"), [("RZU-2-aa", "RZU-2-a?"), ("RZU-2-a", "twice")])
def test_a_declaration_that_cannot_be_right_is_refused_at_its_line(tmp_path, second, problem):
    path = make_lab(tmp_path, "receiver")
    declare(path, "RZU-2-a", "holds")
    line = path.read_text().count("\n") + 3
    declare(path, second, "holds")
    ran = run(tmp_path)
    assert ran.status == 2
    assert f"line {line}: " in ran.err
    assert problem in ran.err
