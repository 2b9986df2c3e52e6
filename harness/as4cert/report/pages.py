"""report.html and the overview of several targets: single files that need no network."""

import base64
import hashlib
from collections import Counter, defaultdict
from functools import cache
from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined

from as4cert.report import evidence_view
from as4cert.report.document import Json

_SIGNS = {
    **dict.fromkeys(("pass", "conformant"), "✓"),
    **dict.fromkeys(("fail", "not-conformant"), "✕"),
    **dict.fromkeys(("not-tested", "incomplete"), "?"),
    "warn": "!",
    "error": "E",
    "attested": "§",
    "not-applicable": "\u2013",
}


@cache
def _templates() -> Environment:
    templates = Environment(
        loader=PackageLoader("as4cert.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    script = (Path(__file__).with_name("templates") / "report.js").read_text("utf-8")
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    templates.globals |= {"signs": _SIGNS, "script": script, "script_digest": digest}
    return templates


def by_specification(report: Json) -> dict[str, Counter[str]]:
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for rule in report["rules"]:
        counts[rule["specification"]][rule["verdict"]] += 1
    return dict(counts)


def causes(report: Json) -> list[tuple[str, list[Json]]]:
    """The rules that were not tested, under each reason."""
    groups: dict[str, list[Json]] = defaultdict(list)
    for rule in report["rules"]:
        if rule["verdict"] == "not-tested":
            groups[rule["reason"]].append(rule)
    return sorted(groups.items(), key=lambda group: -len(group[1]))


def report_page(report: Json, folder: Path) -> str:
    template = _templates().get_template("report.html")
    return template.render(
        report=report,
        specifications=by_specification(report),
        causes=causes(report),
        readable=cache(lambda path: evidence_view.readable(folder / path)),
        timeline=cache(lambda path: evidence_view.timeline(folder / path)),
    )


def overview_page(rows: list[Json]) -> str:
    return _templates().get_template("overview.html").render(rows=rows)
