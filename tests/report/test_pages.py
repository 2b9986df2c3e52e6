"""The reports as their readers open them."""

import csv
import json

from playwright.sync_api import expect
from pypdf import PdfReader

import tools
from labs import as4cert, edit, make_lab, run

RULES = ("--profile", "bdew", "--rule", "RZU-9-*")
DEFECT = ("--defect", "accepts-unsigned")


def test_the_filters_work_by_keyboard_and_nothing_is_requested(tmp_path, browse):
    ran = as4cert("run", *RULES, *DEFECT, "--out", "out", cwd=tmp_path)
    with browse(ran.folder / "report.html") as page:
        shown = page.locator("#table > tbody > tr:visible > th")
        for fact in ("not-conformant", "bdew 1.1", "lab", ran.report["targets"][0]["started"][:10]):
            expect(page.locator("header").get_by_text(fact).first).to_be_in_viewport()
        expect(page.locator(".chart")).to_be_in_viewport()
        finding = page.locator(".finding")
        for words in ("RZU-9-c", "Expected", "Observed", "To mend it"):
            expect(finding).to_contain_text(words)
        finding.locator("summary", has_text="response").first.press("Enter")
        expect(finding.locator("pre", has_text="eb:Receipt").first).to_be_visible()

        expect(shown).to_have_count(len(ran.rules))
        page.get_by_label("Search").press_sequentially("rzu-9-g")
        expect(shown).to_have_text([rule_id for rule_id, _ in ran.rules if rule_id == "RZU-9-g"])
        page.get_by_label("Search").clear()
        page.keyboard.press("Tab")
        page.keyboard.type("fail")
        expect(shown).to_have_text(["RZU-9-c"])
        page.get_by_label("Role").select_option("sender")
        expect(page.locator("output")).to_have_text(f"0 of {len(ran.rules)} rules")


def test_diff_and_the_trend_show_a_regression(tmp_path, browse):
    good = as4cert("run", *RULES, cwd=tmp_path, env=tools.allure())
    bad = as4cert("run", *RULES, *DEFECT, cwd=tmp_path, env=tools.allure())
    old, new = sorted((tmp_path / "reports").iterdir())
    assert (good.status, bad.status) == (0, 1)

    worse, better = (as4cert("diff", *o, "--json", cwd=tmp_path) for o in ((old, new), (new, old)))
    named = {kind: [c["id"] for c in found] for kind, found in json.loads(worse.out).items()}
    assert (worse.status, named) == (
        1,
        {"regressed": ["RZU-9-c"], "fixed": [], "newly_untested": []},
    )
    assert (better.status, [c["id"] for c in json.loads(better.out)["fixed"]]) == (0, ["RZU-9-c"])

    first, second = map(json.loads, (new / "allure-history.jsonl").read_text().splitlines())
    assert first["testResults"].keys() == second["testResults"].keys()
    assert "googletagmanager" not in (new / "allure.html").read_text("utf-8")
    failed = next(r for r in second["testResults"].values() if r["status"] == "failed")
    with browse(new / "allure.html") as page:
        page.goto(f"{page.url.partition('#')[0]}#{failed['id']}")
        page.get_by_test_id("test-result-tab-history").click()
        earlier = page.get_by_test_id("test-result-history-item")
        expect(earlier).to_have_count(1)
        expect(earlier.get_by_test_id("tree-leaf-status-passed")).to_be_visible()


def test_diff_names_what_is_no_longer_tested(tmp_path):
    for name, rule in (("old", "RZU-9-[cg]"), ("new", "RZU-9-c")):
        as4cert("run", "--role", "receiver", "--rule", rule, "--out", name, cwd=tmp_path)
    ran = as4cert("diff", "old", "new/report.json", cwd=tmp_path)
    assert ran.status == 0
    assert "Newly untested: 1\n  RZU-9-g (bdew receiver): pass -> absent" in ran.out


def test_without_a_generator_the_command_to_get_one_is_told(tmp_path):
    ran = as4cert("run", "--rule", "RZU-9-c", "--out", "out", cwd=tmp_path)
    assert "as4cert install-allure" in ran.out
    assert not (ran.folder / "allure.html").exists()


def test_the_statement_and_the_table_agree_and_keep_their_letters(tmp_path):
    name = "Zażółć gęślą jaźń ŻÓŁĆĘŚĄŹŃ, Größe ÄÖÜäöüß"
    edit(make_lab(tmp_path, "receiver"), "Unnamed product", name)
    ran = run(tmp_path, "RZU-9-*")
    pages = PdfReader(ran.folder / "statement.pdf").pages
    text = " ".join(" ".join(page.extract_text() for page in pages).split())
    assert name in text
    assert "not an approval by a market operator" in text
    with (ran.folder / "rules.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert [(row["id"], row["role"]) for row in rows] == list(ran.rules)
    for row in rows:
        assert " ".join(row[key] for key in ("id", "role", "level", "method", "verdict")) in text
