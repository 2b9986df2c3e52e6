"""Reading a participant's own event log, and finding this run in it."""

import base64
import io
import ipaddress
import json
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from pathlib import Path

from as4cert.files import TITLE_LINES, column_key, csv_rows, encoding_of, suggestion
from as4cert.markets.csire.target.settings import EventLogSettings
from as4cert.markets.csire.tester.hub_simulator import AnsweredCall
from as4cert.tester.outcomes import NotTested

Event = dict[str, str]
"""By our names of the fields."""

_TAIL = 32 << 20
_FILES = 5
_SKEW = timedelta(minutes=2)
# A time without a zone may be UTC, or Polish winter or summer time.
_OFFSETS = tuple(timedelta(hours=hours) for hours in (0, 1, 2))


@dataclass(frozen=True)
class Log:
    text: str
    events: list[Event]
    unread: dict[str, str]
    """The lines that are not JSON, by file and line."""

    @property
    def damaged(self) -> list[str]:
        """Those of them that may have been an event, unlike a banner."""
        return [place for place, line in self.unread.items() if "{" in line or "}" in line]

    @property
    def remark(self) -> str:
        places = self.damaged or list(self.unread)
        more = f", nor are {len(self.unread) - 1} more lines" if len(self.unread) > 1 else ""
        return f"{places[-1]} is not JSON{more}." if places else ""


def read_log(settings: EventLogSettings) -> Log:
    """The end of the newest files: a run's own events are the latest."""
    pattern = settings.path
    try:
        found = [pattern] if pattern.is_file() else list(pattern.parent.glob(pattern.name))
        files = sorted(filter(Path.is_file, found), key=lambda path: path.stat().st_mtime)[-_FILES:]
        tails = [_tail(path, headed=settings.format == "csv") for path in files]
    except (OSError, ValueError) as error:
        raise NotTested(f"The event log cannot be read: {error}", "Mend its path.") from error
    if not files:
        raise NotTested(f"There is no file {pattern}", "Mend the path of event_log under [csire].")
    columns = settings.columns.model_dump()
    rows: list[dict[str, str]] = []
    unread: dict[str, str] = {}
    for path, (text, is_whole) in zip(files, tails, strict=True):
        if settings.format == "csv":
            rows += _csv(text, columns["operation"])
            continue
        lines = re.split(r"\r\n?|\n", text.rstrip("\r\n"))
        records, broken = _json(text, lines)
        rows += records
        for index in broken:
            number = index + 1 if is_whole else f"{len(lines) - index} from the end"
            unread[f"{path}, line {number}"] = lines[index]
    whole = "\n".join(text for text, _ in tails)
    _require_mapped(pattern, columns, {key for row in rows for key in row}, "\ufffd" in whole)
    events = [{name: row.get(column_key(key), "") for name, key in columns.items()} for row in rows]
    return Log(whole, events, unread)


def _require_mapped(log: Path, columns: dict[str, str], found: set[str], garbled: bool) -> None:
    """A column that the target names and no event has is a slip of the set-up, not of the log."""
    for name, column in columns.items():
        if column == name or column_key(column) in found:
            continue
        problem = f"{log} has no column {column!r}"
        if garbled and not column.isascii():
            raise NotTested(f"{problem}, and is not Unicode text", "Have it written as UTF-8.")
        if found:
            remedy = f"{suggestion(column_key(column), found)} Mend columns under event_log."
            raise NotTested(problem, remedy.strip())


def _tail(path: Path, *, headed: bool) -> tuple[str, bool]:
    """With whether that is the whole file."""
    with path.open("rb") as file:
        head = file.read(1 << 16)
        encoding, size = encoding_of(head), file.seek(0, io.SEEK_END)
        start = file.seek(max(0, size - _TAIL) // 4 * 4)
        text = file.read(_TAIL + 4).decode(encoding, "replace")
    if not start:
        return text, True
    heading = head.decode(encoding, "replace").split("\n")[:-1][: TITLE_LINES + 1] if headed else []
    return "\n".join([*heading, text.partition("\n")[2]]), False


def _csv(text: str, needed: str) -> Iterator[dict[str, str]]:
    return (row for _, row in csv_rows(text.replace("\0", ""), [needed]) or ())


def _json(text: str, lines: list[str]) -> tuple[list[dict[str, str]], list[int]]:
    """The records, and the indexes of the lines that hold none."""
    with suppress(ValueError, RecursionError):  # one array, as some products export their log
        if isinstance(whole := json.loads(text), list):
            return [dict(_flattened(event)) for event in whole], []
    records, broken = [], []
    for index, line in enumerate(lines):
        try:
            records.append(dict(_flattened(json.loads(line))))
        except (ValueError, RecursionError):
            broken += [index] if line.strip() else []
    return records, broken


def _flattened(value: object, prefix: str = "") -> Iterator[tuple[str, str]]:
    """A nested key is named with dots."""
    if isinstance(value, dict):
        for key, item in value.items():
            yield from _flattened(item, f"{prefix}.{key}" if prefix else str(key))
    elif value is not None:
        yield column_key(prefix), str(value).strip()


def moments(event: Event, time_format: str | None) -> list[datetime]:
    """What the event's timestamp may mean; nothing if it cannot be read."""
    stamp = event["timestamp"]
    if re.fullmatch(r"\d{10}(\d{3}|\.\d+)?", stamp):
        return [datetime.fromtimestamp(int(stamp[:10]), UTC)]
    for text in (f"{event['date']} {stamp}", stamp):
        with suppress(ValueError, OverflowError, re.error):
            if time_format:
                moment = datetime.strptime(text, time_format)  # noqa: DTZ007 - seen to below
            else:
                moment = datetime.fromisoformat(_as_iso(text))
            if moment.tzinfo:
                return [moment]
            return [moment.astimezone(), *(moment.replace(tzinfo=UTC) - o for o in _OFFSETS)]
    return []


def _as_iso(text: str) -> str:
    """31.01.2030 and 2030/01/31 have one reading. 01/02/2030 has two, and needs time_format."""
    text = re.sub(r"^(\d\d)\.(\d\d)\.(\d{4})", r"\3-\2-\1", text)
    return re.sub(r"^(\d{4})[/.](\d\d)[/.](\d\d)", r"\1-\2-\3", text)


def names_operation(event: Event, operation: str) -> bool:
    """The TSSI itself once writes DequeMessage."""
    return operation.lower() in event["operation"].lower().replace("dequemessage", "dequeuemessage")


def events_of(log: Log, entries: list[AnsweredCall], time_format: str | None) -> list[Event]:
    """The events that can be these exchanges, which are all of one operation."""
    first, last = entries[0].when - _SKEW, entries[-1].when + _SKEW
    return [
        event
        for event in log.events
        if names_operation(event, entries[0].operation)
        and any(first <= moment <= last for moment in moments(event, time_format))
    ]


def faults_of(event: Event, fields: list[str], entries: list[AnsweredCall]) -> list[str]:
    faults = [f"no {name}" for name in fields if not event[name]]
    for name in ("source_ip", "target_ip"):
        if name in fields and event[name] and not _has_address(event[name]):
            faults.append(f"{event[name][:60]!r} as {name}")
    given = {word for entry in entries for word in re.findall(r"\d{3,4}", entry.answer)}
    given |= {"200" for entry in entries if "HTTP" not in entry.answer}
    # The text has codes only for errors, so a success may be logged as a word.
    if (codes := re.findall(r"\d+", event["status"])) and not given.intersection(codes):
        faults.append(f"the status {event['status'][:60]!r}, which the tester did not give")
    return faults


def _has_address(text: str) -> bool:
    """With or without a port or a host name."""
    for word in re.findall(r"[0-9A-Fa-f:.]+", text):
        for candidate in (word, word.rpartition(":")[0]):
            with suppress(ValueError):
                ipaddress.ip_address(candidate)
                return True
    return False


def holds_marker(text: str, marker: str) -> bool:
    """As it is, or in base64 at any of the three alignments."""
    encoded = (base64.b64encode(marker[shift:].encode()).decode()[:12] for shift in range(3))
    return any(form in text for form in (marker, *encoded))
