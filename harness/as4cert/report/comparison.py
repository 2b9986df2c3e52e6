"""What has changed between two runs."""

import json
from dataclasses import dataclass
from pathlib import Path

from as4cert.errors import UsageError
from as4cert.files import encoding_of, read_bytes
from as4cert.report.manifest import opened, read

_FORMAT = 1
_MISSES = {"fail": 2, "warn": 1}
_UNKNOWN = ("not-tested", "error", "absent")
_Key = tuple[str, str, str, str]


@dataclass(frozen=True)
class Change:
    target: str
    """The folder of the target in a run of several; otherwise empty."""
    id: str
    profile: str
    role: str
    old: str
    new: str
    reason: str


def compare(old_path: Path, new_path: Path) -> dict[str, list[Change]]:
    old, new = _verdicts(old_path), _verdicts(new_path)
    changes: dict[str, list[Change]] = {"regressed": [], "fixed": [], "newly_untested": []}
    for key in new | old:
        (before, _), (after, reason) = (run.get(key, ("absent", "")) for run in (old, new))
        if kind := _kind(before, after):
            changes[kind].append(Change(*key, before, after, reason))
    return changes


def _kind(before: str, after: str) -> str | None:
    if after in _UNKNOWN:
        return None if before in (*_UNKNOWN, "not-applicable") else "newly_untested"
    worse = _MISSES.get(after, 0) - _MISSES.get(before, 0)
    return "regressed" if worse > 0 else "fixed" if worse < 0 else None


def _verdicts(path: Path) -> dict[_Key, tuple[str, str]]:
    """From a report.json, or a run's folder or ZIP."""
    if path.suffix.lower() == ".json" or not path.exists():
        documents = {"": read_bytes(path)}
    else:
        with opened(path) as files:
            names = [n for n in files if n.rpartition("/")[2] == "report.json" and n.count("/") < 2]
            several = "index.html" in files
            documents = {
                n.rpartition("/")[0]: read(files, n) for n in names if ("/" in n) == several
            }
    if not documents:
        raise UsageError(f"{path} holds no report.json. Name the folder of one run")
    verdicts = {}
    for target, data in documents.items():
        try:
            report = json.loads(data.decode(encoding_of(data)))
            if report["format"] > _FORMAT:
                raise UsageError(f"{path} has format {report['format']}. It needs a newer as4cert")
            for rule in report["rules"]:
                key = target, str(rule["id"]), str(rule["profile"]), str(rule["role"])
                verdicts[key] = str(rule["verdict"]), str(rule["reason"])
        except (ValueError, LookupError, TypeError, RecursionError) as error:
            raise UsageError(f"{path} is not an as4cert report: {error!r}") from error
    return verdicts
