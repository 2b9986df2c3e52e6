"""The data file of a result, and whether its metadata is true."""

import codecs
import csv
import json
import re
from contextlib import suppress

from as4cert.ebms import xml
from as4cert.ebms.charsets import codec_named
from as4cert.ebms.codes import MessageError
from as4cert.markets.gaz_system.profile import documents
from as4cert.markets.gaz_system.target.settings import Csv
from as4cert.markets.gaz_system.tester.reading import Rows, content_of, rows_of, text_of
from as4cert.markets.gaz_system.tester.request_spec import second_client, settings_of
from as4cert.tester.context import ScenarioContext
from as4cert.tester.outcomes import NotExercised, NotTested, Violation, expect

from ...words import listed, shown, then
from .state import message_of, query_of, spec_of

_NUMBER = re.compile(r"[+-]?[0-9]{1,18}")


def _format(context: ScenarioContext) -> Csv:
    settings = settings_of(context.tester)
    client = second_client(settings) if spec_of(context).by_second_client else settings
    return client.format_of(query_of(context).data_type)


def _structure(text: str) -> str | None:
    """What the text is, if it is no flat file."""
    start = text.lstrip()[:1]
    with suppress(MessageError):
        if start == "<" and xml.parse(text.encode("utf-8", "replace"), "utf-8") is not None:
            return "XML"
    with suppress(ValueError, RecursionError):
        if start in ("{", "[") and json.loads(text) is not None:
            return "JSON"
    return "binary" if text.startswith(("PK\3\4", "\x1f")) or "\0\0\0\0" in text else None


def kind_of_file(context: ScenarioContext) -> str:
    text = text_of(message_of(context).data_file, _format(context).encoding)
    return _structure(text) or "flat text"


def _text(context: ScenarioContext) -> str:
    text = text_of(message_of(context).data_file, _format(context).encoding)
    if kind := _structure(text):
        raise NotTested(f"The data file is {kind}", "Make it a flat file first.")
    return text


def _rows(context: ScenarioContext) -> Rows:
    try:
        return rows_of(_text(context), _format(context).separator)
    except csv.Error as error:
        raise NotTested(f"The data file is no CSV: {error}", "Mend that first.") from error


def _described(context: ScenarioContext) -> xml.Element:
    """The dataFile that is about the data file."""
    found = documents.select(message_of(context).root, "dataFile")
    if not found:
        raise NotExercised("The result describes no file", "See the rule that demands one.")
    return found[0]


def _number(element: xml.Element, name: str) -> int:
    text = element.get(name, "").strip()
    expect(_NUMBER.fullmatch(text), f"a number as {name}", shown([text] if text else []))
    return int(text)


def _names(context: ScenarioContext) -> list[str]:
    return documents.values(_described(context), "dataField/name")


@then(r"each href names an attached file, whose size in bytes is fileSize")
def files_attached(context: ScenarioContext) -> None:
    message, _ = message_of(context), _described(context)
    for described in documents.select(message.root, "dataFile"):
        href = described.get("href", "").strip()
        file = message.file_named(href)
        attached = listed(f"<{part.content_id}>" for part in message.files)
        if file is None:
            raise Violation(f'an attachment for href="{href[:200]}"', f"the files are {attached}")
        size = _number(described, "fileSize")
        expect(size == file.content.size, f"fileSize {file.content.size}", str(size))


@then(r"noOfFiles counts the files, and fileNo numbers them from 0")
def files_counted(context: ScenarioContext) -> None:
    message = message_of(context)
    described, count = documents.select(message.root, "dataFile"), len(message.files)
    for stated in (_number(file, "noOfFiles") for file in described):
        expect(stated == count, f"noOfFiles {count}", str(stated))
    numbers = sorted(_number(file, "fileNo") for file in described)
    expect(numbers == list(range(count)), f"fileNo {listed(range(count))}", listed(numbers))


@then(r"the data begin at firstEntryLine, and noOfEntries counts their rows")
def rows_counted(context: ScenarioContext) -> None:
    described, rows = _described(context), _rows(context)
    first, entries = _number(described, "firstEntryLine"), _number(described, "noOfEntries")
    is_header = rows.count and set(filter(None, rows.first)) == set(_names(context))
    expect(first or not is_header, "firstEntryLine 1, after the header row", "0")
    actual = max(0, rows.count - first)
    expect(entries == actual, f"noOfEntries {actual}, from line {first} on", str(entries))
    context.note(f"The file has {actual} entries.")


@then(
    r'each field has a column of its own, and column 0 is "(?P<name>\w+)" of type "(?P<kind>\w+)"'
)
def columns(context: ScenarioContext, name: str, kind: str) -> None:
    found: dict[int, tuple[str | None, str | None]] = {}
    for field in documents.select(_described(context), "dataField"):
        href = field.get("href", "").strip()
        number = re.search(r"(?<![0-9])[0-9]{1,6}$", href)
        expect(number, "a column number in href", shown([href]))
        assert number
        expect(int(number[0]) not in found, "one field in a column", f"two in column {number[0]}")
        found[int(number[0])] = documents.value(field, "name"), documents.value(field, "type")
    expect(found.get(0) == (name, kind), f"{name}, {kind} in column 0", listed(found.get(0, ())))
    rows = _rows(context)
    if rows.widest < len(found):  # no rows, or another separator: another rule's matter
        return
    expect(max(found) < rows.widest, f"columns below {rows.widest}", str(max(found)))
    for column, (label, _) in found.items():
        if rows.first[0] == name and label in rows.first:
            place = rows.first.index(label)
            expect(place == column, f"{label} in column {place}, as in the header row", str(column))


@then(r'besides "(?P<key>\w+)", the metadata and the file have exactly the fields asked for')
def fields_as_asked(context: ScenarioContext, key: str) -> None:
    wanted = [name for name in query_of(context).fields if name != key]
    found = [name for name in _names(context) if name != key]
    expect(set(found) == set(wanted), f"the fields {shown(wanted)}", shown(found))
    filled = _rows(context).filled
    expect(filled <= len(wanted) + 1, f"{len(wanted) + 1} columns", f"a row has {filled}")


def character_set_of_file(context: ScenarioContext) -> str:
    label = message_of(context).data_file.properties.get("CharacterSet")
    fits = label and codec_named(label) == codec_named(_format(context).encoding)
    return "the configured encoding" if fits else label or "none"


def content_id_of_file(context: ScenarioContext) -> str:
    file = message_of(context).data_file
    fits = file.file_name in (None, file.content_id)
    return "its file name" if fits else f"<{file.content_id}>, for the file {file.file_name}"


@then(r"its data file is in the encoding that is configured for the data type")
def encoded(context: ScenarioContext) -> None:
    content, encoding = content_of(message_of(context).data_file), _format(context).encoding
    # Single-byte encodings decode nearly anything, but their text is next to never valid UTF-8.
    is_utf8 = not content.isascii() and content.decode("utf-8", "ignore").encode() == content
    expect(codecs.lookup(encoding).name.startswith("utf") or not is_utf8, encoding, "UTF-8")
    try:
        text = content.decode(encoding)
    except UnicodeError as error:
        raise Violation(encoding, str(error)) from error
    expect("\0" not in text, encoding, "zero bytes, as in UTF-16")
    if content.isascii():
        context.note("The file is all ASCII.")


@then(r"its data file is CSV with the separator that is configured for the data type")
def separated(context: ScenarioContext) -> None:
    separator, fields = _format(context).separator, len(_names(context))
    try:
        rows = rows_of(_text(context), separator)
    except csv.Error as error:
        raise Violation("CSV", str(error)) from error
    if not rows.count or fields < 2:
        remedy = "Set day under [gaz_system.sample] to one with data."
        raise NotExercised("The file has no row with two fields", remedy)
    observed = f"no row has more than {rows.widest}; the first begins {shown(rows.first[:1])}"
    expect(rows.widest >= fields, f"{fields} columns, split at {separator!r}", observed)
