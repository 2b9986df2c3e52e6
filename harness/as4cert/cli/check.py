"""as4cert check"""

from argparse import Namespace

from rich.text import Text

from as4cert.report.terminal import console, styled
from as4cert.suite.selection import check_declarations
from as4cert.suite.verdicts import plain
from as4cert.target.loading import load_target
from as4cert.tester.preflight import preflight
from as4cert.tester.tester import Tester

_LABELS = {"ok": ("pass", "ok  "), "note": ("warn", "note"), "mend": ("fail", "MEND")}


def main(arguments: Namespace) -> int:
    target, out = load_target(arguments.target), console()
    notices = check_declarations(target)

    def show(state: str, subject: str, text: str) -> None:
        out.print(styled(*_LABELS[state]) + Text(f" {subject:<12}{plain(text)}"))

    show("ok", "file", f"{target.profile} {target.edition_used}, {' and '.join(target.roles)}")
    for notice in notices:
        show("note", "file", notice)
    with Tester(target) as tester:
        for finding in preflight(tester):
            show(*finding)
            if finding.state == "mend":
                return 3
    out.print(f"Ready: as4cert run {target.path}")
    return 0
