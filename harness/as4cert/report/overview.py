"""The page, the summary and the manifest over the reports of several targets."""

import json
from pathlib import Path

from as4cert import __version__
from as4cert.errors import UsageError
from as4cert.report.document import FORMAT, Json
from as4cert.report.folder import OVERVIEW, holds_ours
from as4cert.report.manifest import MANIFEST, SIGNATURE, SIGNER, seal
from as4cert.report.pages import overview_page
from as4cert.report.tables import summary_markdown
from as4cert.wss.credential import Credential

_NOT_RUN = "**as4cert: a target was not run**\n"
_OURS = (OVERVIEW, "index.html", "summary.md", MANIFEST, SIGNATURE, SIGNER)


def folder_names(targets: list[Path]) -> list[str]:
    """Stable from night to night: the file's name, or its folder's for a target.toml."""
    paths = [target.resolve() for target in targets]
    names = [path.parent.name if path.stem == "target" else path.stem for path in paths]
    if len(set(paths)) < len(paths):
        raise UsageError("a target is named twice")
    return [n if names.count(n) == 1 else f"{n}-{at + 1}" for at, n in enumerate(names)]


def prepare_overview(folder: Path) -> None:
    present = [folder / name for name in _OURS if (folder / name).exists()]
    if present and not holds_ours(folder / OVERVIEW):
        raise UsageError(f"{present[0]} would be lost. Try another --out")
    for path in present:
        path.unlink()
    folder.mkdir(parents=True, exist_ok=True)
    _write_index(folder, [])


def write_overview(folder: Path, ends: dict[str, Json], signer: Credential | None) -> int:
    """Returns the exit status of the whole: a failure outweighs what could not be tested."""
    rows, summaries = [], []
    for name, end in ends.items():
        status, problem = end["status"], end["problem"]
        report = None if problem else json.loads((folder / name / "report.json").read_bytes())
        rows.append({"name": name, "status": status, "problem": problem, "report": report})
        summaries.append(summary_markdown(report) if report else _NOT_RUN)
    (folder / "index.html").write_text(overview_page(rows), "utf-8")
    (folder / "summary.md").write_text("\n".join(summaries), "utf-8")
    _write_index(folder, rows)
    seal(folder, signer)
    statuses = {row["status"] for row in rows}
    return 1 if 1 in statuses else max(statuses)


def _write_index(folder: Path, rows: list[Json]) -> None:
    targets = [
        {
            "folder": row["name"],
            "result": row["report"]["result"] if row["report"] else "incomplete",
            "exit_status": row["status"],
            "problem": row["problem"],
        }
        for row in rows
    ]
    tool = {"name": "as4cert", "version": __version__}
    index = {"format": FORMAT, "tool": tool, "targets": targets}
    (folder / OVERVIEW).write_text(json.dumps(index, indent=1) + "\n", "utf-8")
