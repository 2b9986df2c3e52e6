"""Made-up measurements as CSV. The same device and hour always give the same values.

GAZ-SYSTEM hands its real field names to each partner, so those here are our own.
"""

import csv
import hashlib
import io
import math
import uuid
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from as4cert.markets.gaz_system.profile.documents import DataFile, Query, write_time

KEY = "_KEY"
_HOUR = 3600
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)  # on Windows, fromtimestamp knows no earlier time
# Polish letters, so that a wrong encoding shows.
_STATIONS = ("Łódź", "Świnoujście", "Włocławek", "Jarosław")
_ALARMS = ("Ciśnienie za niskie", "Błąd przelicznika", 'Czujnik "T1"; brak odczytu, sprawdź')


@dataclass(frozen=True)
class _Record:
    id: str
    time: datetime
    source: str

    def draw(self, what: str, low: float, high: float) -> float:
        return low + (high - low) * _chance(self.source, self.id, self.time.timestamp(), what)


_Field = tuple[str, Callable[[_Record], str]]


def _number(name: str, low: float, high: float) -> _Field:
    return "NUM", lambda record: f"{record.draw(name, low, high):.3f}"


def _alarm(record: _Record) -> int:
    return int(record.draw("alarm", 0, len(_ALARMS)))


_COMMON: dict[str, _Field] = {
    "ID": ("STRING", lambda record: record.id),
    "STATION": ("STRING", lambda record: _STATIONS[int(_chance(record.id) * len(_STATIONS))]),
    "TIME": ("DATE", lambda record: write_time(record.time)),
}
_FAMILIES: dict[str, dict[str, _Field]] = {
    "ARCH": {
        "PRESSURE": _number("pressure", 4200, 5500),
        "TEMPERATURE": _number("temperature", 2, 14),
        "VOLUME": _number("volume", 800, 2400),
    },
    "ALRM": {
        "CODE": ("INT", lambda record: str(100 + _alarm(record))),
        "TEXT": ("STRING", lambda record: _ALARMS[_alarm(record)]),
    },
    "AKDG": {
        "VOLUME": _number("volume", 5000, 9000),
        "ENERGY": ("INT", lambda record: str(round(11.4 * record.draw("volume", 5000, 9000)))),
    },
}


def fields_of(data_type: str) -> tuple[str, ...]:
    return (KEY, *_COMMON, *_FAMILIES[data_type[:4]])


def size_of(query: Query) -> int:
    """The number of records, without making them."""
    return len(query.ids) * len(_times(query))


def data_file(
    query: Query, encoding: str, separator: str, has_header: bool, key_prefix: str = ""
) -> DataFile:
    """A field that we do not know is an empty column: a partner may use the real names."""
    known = _COMMON | _FAMILIES[query.data_type[:4]]
    key: _Field = "STRING", lambda r: f"{key_prefix}{r.id}/{r.time:%Y%m%d%H}"
    fields = {KEY: key} | {
        name: known.get(name, ("STRING", lambda _: ""))
        for name in query.fields or known
        if name != KEY
    }
    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator)
    if has_header:
        writer.writerow(fields)
    writer.writerows([make(record) for _, make in fields.values()] for record in _records(query))
    return DataFile(
        f"{query.data_type.lower()}-{uuid.uuid4().hex[:12]}.csv",
        query,
        tuple((name, kind) for name, (kind, _) in fields.items()),
        size_of(query),
        has_header,
        text.getvalue().encode(encoding, "replace"),
        encoding,
    )


def _times(query: Query) -> range:
    """From dateFrom up to, and not including, dateTo."""
    step = 6 * _HOUR if query.data_type.startswith("ALRM") else _HOUR
    first = math.ceil(query.start.timestamp() / step) * step
    return range(first, math.ceil(query.end.timestamp()), step)


def _records(query: Query) -> Iterator[_Record]:
    for identifier in query.ids:
        for seconds in _times(query):
            yield _Record(identifier, _EPOCH + timedelta(seconds=seconds), query.data_type)


def _chance(*facts: object) -> float:
    return int.from_bytes(hashlib.blake2s(repr(facts).encode(), digest_size=4).digest()) / 2**32
