"""The manual's `sh tested` blocks, typed into a shell line by line, in one empty folder a page.

A line must exit 0, unless its comment says `exit N`, or `in a second terminal`.
"""

import os
import re
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import pytest

from as4cert.bundle import ROOT
from as4cert.markets.csire.profile import documents
from as4cert.target.loading import load_target
from as4cert.tester.stimulus import Stimulus
from as4cert.tester.tester import new_tester
from labs import started
from tools import program

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
# Pages with commands that no test can type, and why. test_manual.py still parses those.
NOT_ALL_RUN = {
    "README.md": "the reader's product",
    "getting-started.md": "the reader's product",
    "nightly.md": "the reader's pilot environment",
    "phase4.md": "minutes with phase4, which tests/interop spends",
    "adding-a-market.md": "a whole proof",
}


def captured_message(folder):
    client = new_tester(load_target(folder / "lab"))
    wire = client.prepare(Stimulus("business message")).draft.compose().wire
    head = f"POST /as4 HTTP/1.1\r\nContent-Type: {wire.content_type}\r\n\r\n"
    return head.encode() + wire.body.read()


def business_document(folder):
    party = load_target(folder / "hub").tester.party_id
    return documents.request("19VPL-348177312M", party, "2.1", ["An entry"]).content


READERS_FILES = {"message.http": captured_message, "document.xml": business_document}


def lines(page, kind):
    blocks = re.findall(rf"^```{kind}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)
    return "".join(blocks).replace("\\\n", " ").splitlines()


def test_commands_go_untested_only_for_a_reason():
    untested = {
        page.name for page in PAGES for line in lines(page, "sh") if line.startswith("as4cert ")
    }
    assert untested <= set(NOT_ALL_RUN), "mark the block `sh tested`"


@pytest.mark.parametrize(
    "page", [page for page in PAGES if lines(page, "sh tested")], ids=lambda page: page.name
)
def test_walkthroughs_end_as_they_say(page, tmp_path, monkeypatch):
    shell = program("bash")
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    with ExitStack() as background:
        for line in lines(page, "sh tested"):
            for name in READERS_FILES.keys() & line.split():
                (tmp_path / name).write_bytes(READERS_FILES[name](tmp_path))
            if line.endswith("# in a second terminal"):
                background.enter_context(started(shell, "-c", f"exec {line}", cwd=tmp_path))
                continue
            done = subprocess.run(
                [shell, "-c", line], cwd=tmp_path, capture_output=True, text=True, timeout=600
            )
            stated, said = re.search(r"# exit (\d)", line), done.stdout + done.stderr
            assert "Traceback" not in said, (line, said)
            assert done.returncode == (int(stated[1]) if stated else 0), (line, said)
