import csv
import io
from datetime import UTC, datetime, timedelta

import pytest

from as4cert.ebms import xml
from as4cert.markets.gaz_system.profile import documents, measurements, names
from as4cert.markets.gaz_system.profile.documents import REQUEST, RESPONSE, TEST, Query
from as4cert.markets.gaz_system.tester.reading import rows_of

START = datetime(2026, 1, 15, 6, tzinfo=UTC)
DAY = timedelta(days=1)


def faults(payload, name, old="", new=""):
    text = payload.content.read().decode()
    assert old in text
    return documents.schema_faults(xml.parse(text.replace(old, new).encode()), name)


@pytest.mark.parametrize("data_type", names.DATA_TYPES)
def test_a_request_is_valid_and_reads_back(data_type):
    query = Query(data_type, ("1", "2"), START, START + DAY, ("TIME",))
    payload = documents.request(query)
    assert faults(payload, REQUEST) == []
    assert documents.read_query(documents.parse(payload)) == query
    assert (b"<deviceSetIds>" in payload.content.read()) == data_type.startswith("AKDG")


@pytest.mark.parametrize(
    ("old", "new", "named"),
    [
        ("ARCH_COR", "ARCH", "dataType"),
        ("<name>TIME</name>", "", "name"),
        ("2026-01-15T06:00:00Z", "2026-01-15", "dateFrom"),
        ("gaz-system.pl", "GAZ-SYSTEM.pl", "root element"),
    ],
)
def test_the_schema_names_what_is_wrong_with_a_request(old, new, named):
    payload = documents.request(Query("ARCH_COR", ("1",), START, START + DAY, ("TIME",)))
    assert named in " ".join(faults(payload, REQUEST, old, new))


@pytest.mark.parametrize(
    ("code", "valid"), [("ERR0000", True), ("ERR9999", True), ("ERR12", False), ("FAILED", False)]
)
def test_result_codes(code, valid):
    assert (not faults(documents.refusal(code, "why", ["a\0b"]), RESPONSE)) == valid


def test_what_the_tables_require_of_a_file_is_required():
    file = measurements.data_file(Query("ARCH_SRC", ("1",), START, START + DAY), "UTF-8", ";", True)
    metadata, _ = documents.result(file)
    assert faults(metadata, RESPONSE) == []
    assert "noOfFiles" in faults(metadata, RESPONSE, ' noOfFiles="1"')[0]
    assert "type" in faults(metadata, RESPONSE, "<type>DATE</type>")[0]


def test_a_test_message_needs_its_ping():
    assert faults(documents.ping("a"), TEST) == faults(documents.ping("a", "b"), TEST) == []
    assert faults(documents.ping("a", "b"), TEST, "<pingText>a</pingText>")


@pytest.mark.parametrize("header", [True, False])
@pytest.mark.parametrize("data_type", names.DATA_TYPES)
def test_the_metadata_is_true_of_the_file(data_type, header):
    query = Query(data_type, ("1", "2"), START, START + 3 * DAY)
    metadata, data = documents.result(measurements.data_file(query, "windows-1250", ",", header))
    root, content = documents.parse(metadata), data.content.read()
    described = documents.select(root, "dataFile")[0].attrib
    rows = list(csv.reader(io.StringIO(content.decode("windows-1250"), newline="")))
    entries = rows[int(described["firstEntryLine"]) :]
    assert described["href"] == f"cid:{data.content_id}"
    assert int(described["fileSize"]) == len(content)
    assert int(described["noOfEntries"]) == len(entries) == (24 if "ALRM" in data_type else 144)
    assert len({row[0] for row in entries}) == len(entries)
    assert (rows[0] == documents.values(root, "dataField/name")) == header
    readers = {"INT": int, "NUM": float, "DATE": datetime.fromisoformat, "STRING": str}
    for row in entries:
        for kind, cell in zip(documents.values(root, "dataField/type"), row, strict=True):
            assert readers[kind](cell)


def test_overlapping_ranges_agree():
    short, long = (
        measurements.data_file(Query("ARCH_COR", ("1",), start, START + DAY), "UTF-8", ";", False)
        for start in (START, START - DAY)
    )
    assert long.content.endswith(short.content)
    assert short.entries == 24


@pytest.mark.parametrize(
    "text", ["2026-01-16T00:00:00", "2026-01-16T01:00:00+01:00", "2026-01-15T24:00:00Z"]
)
def test_the_forms_of_a_date_time(text):
    assert documents.read_time(text) == datetime(2026, 1, 16, tzinfo=UTC)


def test_rows_are_counted_as_csv_and_not_as_lines():
    rows = rows_of('_KEY;TEXT;\r\n1;"two\nlines; one cell";\r\n\r\n', ";")
    assert (rows.count, rows.first, rows.widest, rows.filled) == (2, ["_KEY", "TEXT", ""], 3, 2)
