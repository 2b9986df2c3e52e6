"""Writing the files of a finished run."""

import json
import shutil
from collections.abc import Sequence

from as4cert.bundle import FEATURES
from as4cert.errors import As4certError
from as4cert.report import allure_report
from as4cert.report.document import report_document
from as4cert.report.folder import RunFolder
from as4cert.report.junit import junit_xml
from as4cert.report.manifest import seal
from as4cert.report.pages import report_page
from as4cert.report.statement import statement_pdf
from as4cert.report.tables import rules_csv, summary_markdown
from as4cert.suite.unattended import undisturbed
from as4cert.suite.verdicts import Certification, evidence_path, judgements_of, plain
from as4cert.wss.credential import Credential


def write_report(
    folder: RunFolder, run: Sequence[Certification], signer: Credential | None
) -> list[str]:
    """Returns the lines that tell where the reports are."""
    path, report = folder.path, report_document(run)
    with undisturbed():
        _write_evidence(folder, run)
        (path / "report.json").write_text(json.dumps(report, indent=1) + "\n", "utf-8")
        (path / "junit.xml").write_bytes(junit_xml(report))
        (path / "report.html").write_text(report_page(report, path), "utf-8")
        (path / "rules.csv").write_bytes(rules_csv(report))
        (path / "summary.md").write_text(summary_markdown(report), "utf-8")
        (path / "statement.pdf").write_bytes(statement_pdf(report))
        allure_report.complete_results(path, report)
        interrupted = not run or any(certification.interrupted for certification in run)
        allure = [] if interrupted else _render_allure(folder)
        seal(path, signer)
    return [*allure, f"Report: {path / 'report.html'}"]


def _write_evidence(folder: RunFolder, run: Sequence[Certification]) -> None:
    judgements = judgements_of(run)
    (folder.path / "evidence").mkdir(exist_ok=True)
    for item in {item for j in judgements for outcome in j.outcomes for item in outcome.evidence}:
        (folder.path / evidence_path(item)).write_bytes(item.content)
    for file in {judgement.rule.file for judgement in judgements}:
        copy = folder.path / "features" / file.relative_to(FEATURES)
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(file, copy)


def _render_allure(folder: RunFolder) -> list[str]:
    generator = allure_report.find_generator()
    if generator is None:
        return [
            "Allure: only its results were written. For its report, run: as4cert install-allure"
        ]
    try:
        allure_report.render(folder.path, generator, folder.history)
    except As4certError as error:
        return [plain(f"Allure: only its results were written, since {error}")]
    return [f"Allure: {folder.path / 'allure.html'}"]
