"""as4cert check"""

from argparse import Namespace
from collections.abc import Iterator

from rich.text import Text

from as4cert.report.terminal import console, styled
from as4cert.suite.catalogue import attested_rules
from as4cert.suite.selection import check_declarations
from as4cert.suite.verdicts import plain
from as4cert.target.loading import load_target
from as4cert.target.model import Target
from as4cert.tester.preflight import preflight
from as4cert.tester.tester import new_tester

_LABELS = {"ok": ("pass", "ok  "), "note": ("warn", "note"), "mend": ("fail", "MEND")}


def main(arguments: Namespace) -> int:
    target, out = load_target(arguments.target), console()
    notices = check_declarations(target)

    def show(state: str, subject: str, text: str) -> None:
        out.print(styled(*_LABELS[state]) + Text(f" {subject:<12}{plain(text)}"))

    show("ok", "file", f"{target.profile} {target.edition_used}, {' and '.join(target.roles)}")
    for notice in (*notices, *_left_blank(target)):
        show("note", "file", notice)
    with new_tester(target) as tester:
        for finding in preflight(tester):
            show(*finding)
            if finding.state == "mend":
                return 3
    out.print(f"Ready: as4cert run {target.path}")
    return 0


def _left_blank(target: Target) -> Iterator[str]:
    """What does not stop a run, but is better known before one than after."""
    if target.product.name == "Unnamed product":
        yield "Reports will say Unnamed product. Set name and version under [product]."
    declared = {declaration.rule.lower() for declaration in target.declarations}
    attested = attested_rules(target.profile, target.edition_used, target.roles)
    if count := sum(rule.lower() not in declared for rule in attested):
        yield f"Unanswered [[declarations]]: {count}. Their rules will be not-tested."
