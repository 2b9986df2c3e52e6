"""The party list, the delegation table and the mapping table, as people save them from sheets."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from difflib import get_close_matches
from pathlib import Path

from as4cert.errors import UsageError
from as4cert.files import column_key, read_text
from as4cert.markets.entsog.profile.cppa.document import parse_date

Columns = Mapping[str, tuple[str, ...]]
"""Each column's other headings. One whose name ends in ? may be missing."""

TABLES: dict[str, Columns] = {
    "mapping table": {
        "service": ("service value",),
        "action": ("action value",),
        "from_role": ("sender role", "from role code"),
        "to_role": ("receiver role", "to role code"),
        "document_type": (
            *("document type element code", "document type code", "type code"),
            "EDIGASDocumentType",
        ),
    },
    "delegation table": {
        "delegating_party": ("delegating party profile", "customer"),
        "delegated_party": ("delegated party profile", "service provider", "provider"),
        "roles?": ("role", "delegating party role"),
        "activation_date?": ("from",),
        "expiration_date?": ("until",),
        "mode?": (),
        "profile?": ("profile identifier",),
    },
    "party list": {
        "eic": ("party identifier", "party id", "eic code"),
        "name": ("party name",),
        "roles?": ("role", "party role"),
        "contacts?": ("contact", "party contact"),
        "counterparties?": ("counter party identifier",),
        "profiles?": (),
    },
}


@dataclass(frozen=True)
class Row:
    where: str
    """The file and line."""
    cells: dict[str, str]

    def __getitem__(self, column: str) -> str:
        return self.cells[column]

    def words(self, column: str) -> list[str]:
        return re.findall(r"[^\s,;|]+", self[column])

    def entries(self, column: str) -> list[tuple[str, str]]:
        """A cell of the form `key = value; key = value`."""
        parts = (part.partition("=") for part in re.split(r"[;\n]", self[column]) if part.strip())
        return [(key.strip(), value.strip()) for key, _, value in parts]

    def date(self, column: str) -> datetime | None:
        """In ISO form or as 31.01.2030. With slashes, day and month cannot be told apart."""
        try:
            return datetime.strptime(self[column], "%d.%m.%Y").replace(tzinfo=UTC)
        except ValueError:
            return parse_date(self[column])


def load_table(path: Path, kind: str) -> list[Row]:
    rows = _rows(path, read_text(path), TABLES[kind])
    if rows is None:
        raise UsageError(f"{path} is no {kind}: it needs a heading row with {_needed(kind)}")
    return rows


def kind_of_table(path: Path) -> str:
    text = read_text(path)
    for kind, columns in TABLES.items():
        if _rows(path, text, columns) is not None:
            return kind
    wanted = "; ".join(f"a {kind} has {_needed(kind)}" for kind in TABLES)
    raise UsageError(f"{path} is no CPP or CPA, and no table with known headings: {wanted}")


def csv_text(heading: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    out = io.StringIO()
    writer = csv.writer(out, lineterminator="\n")
    writer.writerow(heading)
    # A partner wrote these values, and a spreadsheet would run one that looks like a formula.
    writer.writerows([re.sub(r"^(?=[=+@\t\r-])", "'", cell) for cell in row] for row in rows)
    return out.getvalue()


def _needed(kind: str) -> str:
    return ", ".join(name for name in TABLES[kind] if not name.endswith("?"))


def _rows(path: Path, text: str, columns: Columns) -> list[Row] | None:
    for separator in ",;\t|":
        reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
        places, rows, line = None, [], 1
        try:
            for record in reader:
                cells = [cell.strip() for cell in record]
                if places is None:
                    _refuse_misspelt(f"{path}:{line}", cells, columns)
                    places = _places(cells, columns)
                elif any(cells) and not cells[0].startswith("#"):
                    found = {n: "".join(cells[at : at + 1]) if at >= 0 else "" for n, at in places}
                    rows.append(Row(f"{path}:{line}", found))
                line = reader.line_num + 1
        except csv.Error:
            continue
        if places is not None:
            return rows
    return None


def _refuse_misspelt(where: str, heading: list[str], columns: Columns) -> None:
    """A misspelt optional column would be passed over in silence."""
    found = {column_key(cell): cell for cell in heading}
    names = {name.rstrip("?"): {*map(column_key, (name, *more))} for name, more in columns.items()}
    missing = [name for name, spellings in names.items() if spellings.isdisjoint(found)]
    if len(names) - len(missing) < 2:
        return  # a title, or another kind of table
    unknown = found.keys() - set[str]().union(*names.values())
    for name in missing:
        if close := get_close_matches(column_key(name), unknown, 1, 0.85):
            raise UsageError(f"{where}: unknown column {found[close[0]]}. Did you mean {name}?")


def _places(heading: list[str], columns: Columns) -> list[tuple[str, int]] | None:
    found, places = [column_key(cell) for cell in heading], []
    for name, others in columns.items():
        at = next((found.index(n) for n in map(column_key, (name, *others)) if n in found), -1)
        if at < 0 and not name.endswith("?"):
            return None
        places.append((name.rstrip("?"), at))
    return places
