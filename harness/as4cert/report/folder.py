"""The folder of a run, and the files in it."""

import json
import shutil
from collections.abc import Sequence
from datetime import UTC, datetime
from itertools import count
from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined

from as4cert.errors import UsageError
from as4cert.report.document import Json, evidence_path, report_document
from as4cert.report.junit import junit_xml
from as4cert.suite.verdicts import Certification, judgements_of

_FILES = ("report.json", "report.html", "junit.xml")
_FOLDERS = ("allure-results", "evidence")


def prepare_folder(folder: Path | None) -> Path:
    """By default a new folder under reports/. A named one is cleared of an earlier report."""
    try:
        if folder is None:
            folder = _new_folder(Path("reports"))
        folder.mkdir(parents=True, exist_ok=True)
        _clear(folder)
        (folder / "allure-results").mkdir()
    except OSError as error:
        where = error.filename or folder
        raise UsageError(f"cannot write to {where}: {error.strerror}. Try --out") from error
    return folder


def _new_folder(parent: Path) -> Path:
    stamp = f"{datetime.now(UTC):%Y-%m-%dT%H%M%SZ}"
    parent.mkdir(exist_ok=True)
    for number in count(1):
        folder = parent / (stamp if number == 1 else f"{stamp}-{number}")
        try:
            folder.mkdir()
        except FileExistsError:
            continue
        break
    return folder


def _clear(folder: Path) -> None:
    present = [folder / name for name in (*_FILES, *_FOLDERS) if (folder / name).exists()]
    present = [path for path in present if path.is_file() or any(path.iterdir())]
    if present and not _holds_our_report(folder):
        raise UsageError(f"{present[0]} is not from as4cert and would be lost. Try another --out")
    for name in _FILES:
        (folder / name).unlink(missing_ok=True)
    for name in _FOLDERS:
        if (folder / name).exists():
            shutil.rmtree(folder / name)
    # Marks the folder as ours, should the run be killed before it has a report.
    (folder / "report.json").write_text(json.dumps(report_document([])), "utf-8")


def _holds_our_report(folder: Path) -> bool:
    try:
        return bool(json.loads((folder / "report.json").read_bytes())["tool"]["name"] == "as4cert")
    except (OSError, ValueError, LookupError, TypeError):
        return False


def write_reports(folder: Path, run: Sequence[Certification]) -> Json:
    report = report_document(run)
    (folder / "evidence").mkdir(exist_ok=True)
    outcomes = (outcome for judgement in judgements_of(run) for outcome in judgement.outcomes)
    for item in {item for outcome in outcomes for item in outcome.evidence}:
        (folder / evidence_path(item)).write_bytes(item.content)
    (folder / "report.json").write_text(json.dumps(report, indent=1) + "\n", "utf-8")
    (folder / "junit.xml").write_bytes(junit_xml(report))
    (folder / "report.html").write_text(report_html(report), "utf-8")
    return report


def report_html(report: Json) -> str:
    templates = Environment(
        loader=PackageLoader("as4cert.report", "."),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return templates.get_template("report.html.jinja").render(report=report)
