"""Reading the user's files, as people really save them."""

import codecs
import csv
import io
import re
from collections.abc import Iterable
from contextlib import suppress
from difflib import get_close_matches
from pathlib import Path

from as4cert.errors import UsageError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except FileNotFoundError as error:
        raise UsageError(no_such_file(path)) from error
    except OSError as error:
        raise UsageError(f"cannot read {path}: {error.strerror}") from error


def no_such_file(path: Path) -> str:
    """Says so, with the nearest spelling of the first part of the path that does not exist."""
    missing, close = path, []
    with suppress(OSError):
        missing = next((p for p in reversed(path.parents) if not p.exists()), path)
        names = {entry.name.casefold(): entry for entry in missing.parent.iterdir()}
        close = [names[name] for name in get_close_matches(missing.name.casefold(), names, 1, 0.8)]
    hint = f". Did you mean {close[0] / path.relative_to(missing)}?" if close else ""
    return f"cannot read {path}: there is no such file{hint}"


def encoding_of(data: bytes) -> str:
    """The Unicode encoding that the first bytes show; UTF-8 if they show none."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if re.match(rb"(?:[\t-~]\0){4}", data):
        return "utf-16-le"
    return "utf-16-be" if re.match(rb"(?:\0[\t-~]){4}", data) else "utf-8-sig"


def read_text(path: Path) -> str:
    """The text with LF line ends. A code page cannot be told from the bytes, so it is refused."""
    data = read_bytes(path)
    try:
        text = data.decode(encoding_of(data))
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise UsageError(f"{path}, line {line}: not Unicode text. Save it as UTF-8") from error
    return re.sub(r"\r+\n?", "\n", text).lstrip("\ufeff").rstrip("\x1a")


def read_table(path: Path, columns: Iterable[str]) -> list[dict[str, str]]:
    """The named columns of a CSV file, whatever its separator, letter case or title lines."""
    text, wanted = read_text(path), list(columns)
    for separator in ",;\t|":
        try:
            rows = list(csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True))
        except csv.Error:
            continue
        for number, row in enumerate(rows):
            heading = [_squeeze(cell) for cell in row]
            if all(_squeeze(name) in heading for name in wanted):
                places = {name: heading.index(_squeeze(name)) for name in wanted}
                return [
                    {name: r[at].strip() if at < len(r) else "" for name, at in places.items()}
                    for r in rows[number + 1 :]
                    if any(cell.strip() for cell in r)
                ]
    raise UsageError(f"{path} needs a heading row with the columns {', '.join(wanted)}")


def _squeeze(name: str) -> str:
    return re.sub(r"[\W_]+", "", name).casefold()


def suggestion(word: str, choices: Iterable[str]) -> str:
    """A sentence that names the nearest valid spelling, or the choices if there are few."""
    known = {choice.casefold(): choice for choice in choices}
    if close := get_close_matches(word.casefold(), known, 1):
        return f"Did you mean {known[close[0]]}?"
    return f"Choose from: {', '.join(known.values())}." if 0 < len(known) <= 16 else ""
