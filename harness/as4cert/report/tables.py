"""The rule table as CSV, and the short summary in Markdown."""

import csv
import io
import re

from as4cert.report.document import Json

COLUMNS = ("id", "profile", "role", "level", "method", "verdict", "statement", "reason")
_FINDINGS_SHOWN = 10


def rules_csv(report: Json) -> bytes:
    text = io.StringIO()
    rows = ([_as_text(rule[column]) for column in COLUMNS] for rule in report["rules"])
    csv.writer(text, quoting=csv.QUOTE_ALL).writerows([COLUMNS, *rows])
    return text.getvalue().encode("utf-8-sig")  # without the mark, Excel takes a code page


def _as_text(cell: str) -> str:
    """No formula may start a cell, nor what a spreadsheet with another separator takes for one."""
    return re.sub(r'(^|[;,\t])(?=[\s"]*[=+@-])', r"\1'", cell)


def summary_markdown(report: Json) -> str:
    """For a chat or a CI page. It repeats nothing that the product sent."""
    counts = ", ".join(f"{count} {verdict}" for verdict, count in report["counts"].items() if count)
    lines = [f"**as4cert: {report['result']}** ({counts or 'no rule'})", ""]
    for target in report["targets"]:
        product = _escaped(f"{target['product']['name']} {target['product']['version']}")
        lines.append(
            f"- {product}: {target['profile']} {target['edition']},"
            f" {' and '.join(target['roles'])}, {target['environment']}, {target['started'][:10]}"
            + (", interrupted" if target["interrupted"] else "")
        )
        lines += [f"- {_escaped(warning.partition(': ')[0])}" for warning in target["warnings"]]
        stale = (w for w in target["waivers"] if w["state"] in ("expired", "matches no failure"))
        lines += [f"- The waiver for {_escaped(w['rule'])}: {w['state']}" for w in stale]
    found = [r for v in ("fail", "error", "warn") for r in report["rules"] if r["verdict"] == v]
    if found:
        lines += ["", "| Verdict | Rule | Role | Statement |", "|---|---|---|---|"]
    for rule in found[:_FINDINGS_SHOWN]:
        verdict = rule["verdict"] + (" (waived)" if rule["waived"] else "")
        row = f"| {verdict} | {rule['id']} | {rule['role']} | {_escaped(rule['statement'])} |"
        lines.append(row)
    if len(found) > _FINDINGS_SHOWN:
        lines += ["", f"And {len(found) - _FINDINGS_SHOWN} more; see report.html."]
    return "\n".join(lines) + "\n"


def _escaped(text: str) -> str:
    return re.sub(r"[\\`*_\[\]<>|&~@#]", lambda match: f"\\{match[0]}", text)
