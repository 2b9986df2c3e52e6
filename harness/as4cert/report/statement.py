"""The conformance statement, as a PDF."""

import io
from functools import cache
from importlib.resources import files
from typing import Any
from xml.sax.saxutils import escape

from reportlab.lib import colors
from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import mm
from reportlab.lib.utils import simpleSplit
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Flowable, LongTable, Paragraph, SimpleDocTemplate, TableStyle

from as4cert.report.document import Json

_REGULAR, _BOLD = "SourceSansPro-Regular", "SourceSansPro-Bold"
_TEXT = ParagraphStyle("text", fontName=_REGULAR, fontSize=10, leading=13.5, spaceAfter=5)
_TITLE = ParagraphStyle("title", _TEXT, fontName=_BOLD, fontSize=20, leading=25, spaceAfter=8)
_HEADING = ParagraphStyle(
    "heading", _TEXT, fontName=_BOLD, fontSize=13, leading=17, spaceBefore=12, keepWithNext=False
)
_SIZE, _PADDING, _LONGEST_CELL = 8, 3, 600
_MISSES = ("fail", "error", "warn", "not-conformant")
_NOTICE = (
    "This statement is a self-assessment by whoever ran the tests. It is not an approval by a"
    " market operator, and replaces no step of theirs. It holds for the product version and the"
    " date above. A rule marked attested was declared, and not tested."
)


def statement_pdf(report: Json) -> bytes:
    _register_fonts()
    output = io.BytesIO()
    margins: dict[str, Any] = dict.fromkeys(
        ("leftMargin", "rightMargin", "topMargin", "bottomMargin"), 16 * mm
    )
    document = SimpleDocTemplate(
        output,
        pagesize=A4,
        title="AS4 conformance statement",
        author="",
        creator=f"as4cert {report['tool']['version']}, report format {report['format']}",
        initialFontName=_REGULAR,
        **margins,
    )

    def footer(canvas: Canvas, _: object) -> None:
        canvas.setFont(_REGULAR, _SIZE)
        text = f"as4cert {report['tool']['version']} · self-assessment · {report['result']}"
        canvas.drawString(18 * mm, 9 * mm, text)
        canvas.drawRightString(A4[0] - 18 * mm, 9 * mm, f"Page {canvas.getPageNumber()}")

    document.build([*_summary(report), *_tables(report)], onFirstPage=footer, onLaterPages=footer)
    return output.getvalue()


@cache
def _register_fonts() -> None:
    """The standard PDF fonts have no Polish letters."""
    for name in (_REGULAR, _BOLD):
        data = (files("font_source_sans_pro") / "files" / f"{name}.ttf").read_bytes()
        pdfmetrics.registerFont(TTFont(name, io.BytesIO(data)))


def _say(text: str, style: ParagraphStyle = _TEXT) -> Paragraph:
    return Paragraph(escape(text), style)


def _summary(report: Json) -> list[Flowable]:
    counts = ", ".join(f"{count} {verdict}" for verdict, count in report["counts"].items() if count)
    targets = report["targets"]
    rows = [
        [
            f"{target['product']['name']} {target['product']['version']}",
            f"{target['profile']} {target['edition']}",
            ", ".join(target["roles"]),
            target["environment"] + (" (field)" if target["mode"] == "field" else ""),
            target["started"][:16].replace("T", " "),
            target["result"],
        ]
        for target in targets
    ]
    heading = ["Product", "Profile, edition", "Roles", "Environment", "Date (UTC)", "Result"]
    caveats = dict.fromkeys(caveat for target in targets for caveat in target["caveats"])
    return [
        _say("AS4 conformance statement", _TITLE),
        _say(f"Result: {report['result']} ({counts or 'no rule'})", _HEADING),
        _table(heading, rows, [42, 26, 28, 28, 26, 24]),
        _say(_NOTICE, ParagraphStyle("notice", _TEXT, spaceBefore=10)),
        *map(_say, caveats),
    ]


def _tables(report: Json) -> list[Flowable]:
    story: list[Flowable] = []
    for target in report["targets"]:
        rules = [rule for rule in report["rules"] if rule["profile"] == target["profile"]]
        heading = ["Rule", "Role", "Level", "Method", "Verdict", "Statement, and any finding"]
        story.append(_say(f"Rules of {target['profile']} {target['edition']}", _HEADING))
        story.append(_table(heading, list(map(_rule_row, rules)), [28, 17, 14, 14, 21, 80]))
        if waivers := target["waivers"]:
            keys = ["rule", "state", "owner", "expires", "reason"]
            rows = [[waiver[key] for key in keys] for waiver in waivers]
            story.append(_say("Waivers, which change no verdict", _HEADING))
            story.append(_table([key.title() for key in keys], rows, [28, 26, 34, 18, 68]))
    return story


def _rule_row(rule: Json) -> list[str]:
    finding = "" if rule["verdict"] == "pass" and not rule["unexercised"] else f"\n{rule['reason']}"
    keys = ("id", "role", "level", "method", "verdict")
    return [*(rule[key] for key in keys), f"{rule['statement']}.{finding}"]


def _table(heading: list[str], rows: list[list[str]], widths: list[int]) -> LongTable:
    """Cells are plain strings, wrapped here: no markup is read in them, and it is much faster."""
    points = [width * mm for width in widths]
    wrapped = [list(map(_wrapped, row, points)) for row in (heading, *rows)]
    style = TableStyle(
        [
            ("FONT", (0, 0), (-1, -1), _REGULAR, _SIZE, _SIZE + 2),
            ("FONT", (0, 0), (-1, 0), _BOLD, _SIZE, _SIZE + 2),
            ("VALIGN", (0, 0), (-1, -1), "TOP"),
            ("LEFTPADDING", (0, 0), (-1, -1), _PADDING),
            ("LINEBELOW", (0, 0), (-1, -1), 0.25, colors.lightgrey),
            ("LINEBELOW", (0, 0), (-1, 0), 0.8, colors.black),
        ]
    )
    for at, row in enumerate(rows, 1):
        for column in (column for column, cell in enumerate(row) if cell in _MISSES):
            style.add("BACKGROUND", (0, at), (-1, at), colors.HexColor("#f3e2e2"))
            style.add("FONT", (column, at), (column, at), _BOLD, _SIZE, _SIZE + 2)
    return LongTable(wrapped, points, style=style, repeatRows=1)


def _wrapped(text: str, width: float) -> str:
    text = text if len(text) <= _LONGEST_CELL else text[:_LONGEST_CELL] + "..."
    room = width - 2 * _PADDING
    lines: list[str] = []
    for line in simpleSplit(text, _REGULAR, _SIZE, room):
        # A URI has no space to break at.
        pieces = int(pdfmetrics.stringWidth(line, _REGULAR, _SIZE) // (room + _PADDING)) + 1
        step = -(-len(line) // pieces) or 1
        lines += [line[at : at + step] for at in range(0, len(line), step)]
    return "\n".join(lines)
