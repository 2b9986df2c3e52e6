"""Reading the user's files, as people really save them."""

import codecs
import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from difflib import get_close_matches
from itertools import islice
from pathlib import Path
from typing import Any, BinaryIO
from unicodedata import normalize

from as4cert.errors import UsageError

TITLE_LINES = 50
"""How many may stand above a table's heading."""

_SEPARATORS = ",;\t|"
_NOT_UNICODE = "not Unicode text. Save it as UTF-8"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


@contextmanager
def reading(path: Path) -> Iterator[BinaryIO]:
    try:
        with path.open("rb") as file:
            yield file
    except FileNotFoundError as error:
        raise UsageError(no_such_file(path)) from error
    except OSError as error:
        raise UsageError(f"cannot read {path}: {error.strerror}") from error


def read_bytes(path: Path) -> bytes:
    with reading(path) as file:
        return file.read()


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


def read_text(path: Path, errors: str = "strict") -> str:
    """The text with LF line ends. A code page cannot be told from the bytes, so it is refused."""
    data = read_bytes(path)
    try:
        text = data.decode(encoding_of(data), errors)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise UsageError(f"{path}, line {line}: {_NOT_UNICODE}") from error
    return re.sub(r"\r+\n?", "\n", text).lstrip("\ufeff").rstrip("\x1a")


def read_table(path: Path, columns: Sequence[str]) -> list[dict[str, str]]:
    """The named columns of a CSV file. A code page does no harm in the others."""
    text, rows = read_text(path, "replace"), []
    if (found := csv_rows(text, columns)) is None:
        raise UsageError(_no_heading(path, text, columns))
    for line, row in found:
        rows.append({name: row.get(column_key(name), "") for name in columns})
        for name, cell in rows[-1].items():
            if problem := _damage(cell):
                raise UsageError(f"{path}, line {line}: {name}: {problem}")
    return rows


def csv_rows(text: str, needed: Sequence[str]) -> list[tuple[int, dict[str, str]]] | None:
    """Each row with its line and its cells by `column_key`, whatever the separator or title.

    None if no row has the needed headings.
    """
    for separator in _SEPARATORS:
        reader = csv.reader(io.StringIO(text, None), delimiter=separator, skipinitialspace=True)
        with suppress(csv.Error):
            for row in islice(reader, TITLE_LINES + 1):
                heading = [column_key(cell) for cell in row]
                if all(column_key(name) in heading for name in needed):
                    return list(_below(heading, reader))
    return None


def _below(heading: list[str], reader: Any) -> Iterator[tuple[int, dict[str, str]]]:
    for row in reader:
        if any(cells := [cell.strip() for cell in row]):
            # Of two columns with one name, the first counts.
            yield reader.line_num, dict(reversed(list(zip(heading, cells, strict=False))))


def column_key(name: str) -> str:
    """Letter case, spaces and punctuation do not tell columns apart."""
    return re.sub(r"[\W_]+", "", name).casefold()


def _damage(cell: str) -> str | None:
    if re.fullmatch(r"\d([.,]\d+)?E\+\d+", cell, re.IGNORECASE):
        return f"a spreadsheet has rounded this to {cell}. Export the column again, as text"
    if "\ufffd" in cell:
        return _NOT_UNICODE
    return None if cell else "this cell is empty. Fill it in, or remove the row"


def _no_heading(path: Path, text: str, columns: Sequence[str]) -> str:
    need = f"needs a heading row with the columns {', '.join(columns)}"
    for number, line in enumerate(text.split("\n")[: TITLE_LINES + 1], 1):
        cells = {column_key(cell): cell.strip('" ') for cell in re.split(f"[{_SEPARATORS}]", line)}
        for name in (name for name in columns if column_key(name) not in cells):
            if close := get_close_matches(column_key(name), cells, 1, 0.8):
                return f"{path}, line {number}: it {need}. Is {cells[close[0]]} meant to be {name}?"
    return f"{path} {need}"


def suggestion(word: str, choices: Iterable[str]) -> str:
    """A sentence that names the nearest valid spelling, or the choices if there are few."""
    known = {choice.casefold(): choice for choice in choices}
    if close := get_close_matches(normalize("NFKC", word).casefold(), known, 1):
        return f"Did you mean {known[close[0]]}?"
    return f"Choose from: {', '.join(known.values())}." if 0 < len(known) <= 16 else ""
