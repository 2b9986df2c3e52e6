"""The manual's tables are current, and its links, samples and commands fit the product."""

import re
import runpy
import shlex

import pytest

from as4cert.bundle import ROOT
from as4cert.cli.main import parser
from as4cert.suite.catalogue import load_catalogue
from as4cert.suite.selection import check_declarations
from as4cert.target.loading import load_target
from labs import append, make_lab

GENERATE = runpy.run_path(str(ROOT / "docs" / "generate.py"))
PAGES = GENERATE["pages"]()
EXAMPLES = sorted((ROOT / "docs" / "examples" / "nightly").iterdir())


def each(files):
    return pytest.mark.parametrize("file", files, ids=[file.name for file in files])


def blocks(file, kind):
    return "".join(re.findall(rf"^```{kind}\n(.*?)^```", file.read_text("utf-8"), re.M | re.S))


@each(PAGES)
def test_generated_tables_are_current(file):
    text = file.read_text("utf-8")
    assert GENERATE["refreshed"](text) == text, "run: python docs/generate.py"


def anchors(file):
    headings = re.findall(r"^#+ (.+)", file.read_text("utf-8"), re.M)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@each(PAGES)
def test_links_lead_to_files_and_headings(file):
    for name, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)", file.read_text("utf-8")):
        linked = file.parent / (name or file.name)
        assert linked.exists(), name
        assert not anchor or anchor in anchors(linked), f"{name}#{anchor}"


def test_every_rule_that_is_named_exists():
    text = "".join(page.read_text("utf-8") for page in PAGES)
    named = set(re.findall(r"\b[A-Z][A-Z0-9]+-\d[\d.]*-[a-z]\b", text))
    assert len(named) > 100
    assert named - set(load_catalogue()) == {"HEAT-2-a"}  # of the invented market


@pytest.mark.parametrize(
    ("page", "profile", "role"),
    [
        ("nightly", "bdew", "receiver"),
        ("csire", "csire", "hub"),
        ("gaz-system", "gaz-system", "server"),
    ],
)
def test_toml_samples_fit_a_target(page, profile, role, tmp_path):
    samples, target = (
        blocks(ROOT / f"docs/{page}.md", "toml"),
        make_lab(tmp_path, role, profile=profile),
    )
    assert samples
    append(target, samples)
    assert check_declarations(load_target(target)) == []


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text("utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []


def test_every_command_shown_is_understood():
    texts = [*(blocks(page, "sh.*?") for page in PAGES), *(e.read_text() for e in EXAMPLES)]
    joined = re.sub(r"\\\n", " ", "\n".join(texts))
    commands = re.findall(r"(?:^|[:-] +|/)as4cert ([^&|>;\n]+)", joined, re.M)
    assert len(commands) > 20
    for command in commands:
        assert parser().parse_args(shlex.split(command, comments=True)).command, command


def test_every_command_and_option_is_in_the_manual():
    text = (ROOT / "docs" / "commands.md").read_text("utf-8")
    (commands,) = (action.choices for action in parser()._actions if action.dest == "command")
    for name, command in commands.items():
        (row,) = (line for line in text.splitlines() if line.startswith(f"| `{name}"))
        row = row.replace("Narrowing", "--profile --role --edition --rule")
        options = set(re.findall(r"--[a-z-]+", command.format_usage()))
        assert options <= set(re.findall(r"--[a-z-]+", row)), name
