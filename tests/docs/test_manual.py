"""The manual's tables are current, its links lead somewhere, and its commands work."""

import re
import runpy
import shlex
from contextlib import ExitStack

import pytest

from as4cert.bundle import ROOT
from as4cert.cli.main import parser
from labs import AS4CERT, as4cert, started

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


@each(PAGES)
def test_links_lead_to_files(file):
    links = re.findall(r"\]\((?!https?:|#)([^)#]+)", file.read_text("utf-8"))
    assert [link for link in links if not (file.parent / link).exists()] == []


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


@each([page for page in PAGES if blocks(page, "sh tested")])
def test_walkthroughs_end_as_they_say(file, tmp_path):
    """A line may end in `&`, or say `# exit N`."""
    with ExitStack() as background:
        for line in blocks(file, "sh tested").replace("\\\n", " ").splitlines():
            program, *arguments = shlex.split(line, comments=True)
            assert program == "as4cert"
            if arguments[-1] == "&":
                background.enter_context(started(*AS4CERT, *arguments[:-1], cwd=tmp_path))
                continue
            stated, ran = re.search(r"# exit (\d)", line), as4cert(*arguments, cwd=tmp_path)
            assert ran.status == (int(stated[1]) if stated else 0), (line, ran)
