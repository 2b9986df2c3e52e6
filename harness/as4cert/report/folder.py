"""The folder of a run: making it, finding the run before it, and removing old ones."""

import json
import re
import shutil
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from itertools import count
from pathlib import Path

from as4cert.errors import UsageError
from as4cert.report.allure_report import HISTORY
from as4cert.report.document import report_document
from as4cert.report.manifest import MANIFEST, SIGNATURE, SIGNER

RUNS = Path("reports")
OVERVIEW = "overview.json"
_OURS = (
    *("report.json", "report.html", "junit.xml", "rules.csv", "summary.md", "statement.pdf"),
    *("allure.html", HISTORY, MANIFEST, SIGNATURE, SIGNER),
    *("allure-results", "evidence", "features"),
)
_DATED = re.compile(r"(\d{4}-\d\d-\d\dT\d{6}Z)(?:-(\d+))?")


@dataclass(frozen=True)
class RunFolder:
    path: Path
    history: bytes = b""
    """Allure's record of the earlier runs of the same product."""


def prepare_folder(path: Path, products: list[str], earlier: list[Path]) -> RunFolder:
    """Clear `path` of an earlier report. The trend goes on from there, or from one of `earlier`."""
    try:
        path.mkdir(parents=True, exist_ok=True)
        history = _history([path, *earlier], products)
        _clear(path)
        (path / "allure-results").mkdir()
    except OSError as error:
        raise _unwritable(error, path) from error
    return RunFolder(path, history)


def new_dated_folder(parent: Path) -> Path:
    stamp = f"{datetime.now(UTC):%Y-%m-%dT%H%M%SZ}"
    names = (stamp if number == 1 else f"{stamp}-{number}" for number in count(1))
    while True:
        try:
            (folder := parent / next(names)).mkdir(parents=True)
        except FileExistsError as error:
            if not parent.is_dir():
                raise _unwritable(error, parent) from error
        except OSError as error:
            raise _unwritable(error, parent) from error
        else:
            return folder


def beside(path: Path) -> list[Path]:
    try:
        return [other for other in path.resolve().parent.iterdir() if other != path.resolve()]
    except OSError:
        return []


def remove_old_runs(parent: Path, keep: int) -> None:
    """Only dated folders that hold a report of ours are ever removed."""
    dated = [
        (match[1], int(match[2] or 1), folder)
        for folder in parent.iterdir()
        if (match := _DATED.fullmatch(folder.name)) and not folder.is_symlink()
        if holds_ours(folder / "report.json") or holds_ours(folder / OVERVIEW)
    ]
    for *_, folder in sorted(dated)[:-keep]:
        shutil.rmtree(folder)


def holds_ours(file: Path) -> bool:
    try:
        return bool(json.loads(file.read_bytes())["tool"]["name"] == "as4cert")
    except (OSError, ValueError, LookupError, TypeError):
        return False


def _unwritable(error: OSError, path: Path) -> UsageError:
    return UsageError(f"cannot write to {error.filename or path}: {error.strerror}. Try --out")


def _history(folders: list[Path], products: list[str]) -> bytes:
    """`products` has the profile and the product's name of each target."""
    found = []
    for folder in folders:
        with suppress(OSError):
            found.append(((folder / HISTORY).stat().st_mtime, folder))
    for _, folder in sorted(found, reverse=True):
        if holds_ours(folder / "report.json"):
            targets = json.loads((folder / "report.json").read_bytes())["targets"]
            if [f"{t['profile']} {t['product']['name']}" for t in targets] == products:
                return (folder / HISTORY).read_bytes()
    return b""


def _clear(folder: Path) -> None:
    present = [folder / name for name in _OURS if (folder / name).exists()]
    at_risk = [path for path in present if path.is_file() or any(path.iterdir())]
    if at_risk and not holds_ours(folder / "report.json"):
        raise UsageError(f"{at_risk[0]} is not from as4cert and would be lost. Try another --out")
    for path in present:
        shutil.rmtree(path) if path.is_dir() else path.unlink()
    # Marks the folder as ours, should the run be killed before it has a report.
    (folder / "report.json").write_text(json.dumps(report_document([])), "utf-8")
