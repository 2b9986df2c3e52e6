"""The XML documents of chapter 4 and of 5.3, written and read."""

import threading
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from pathlib import Path

from lxml import etree

from as4cert.ebms import xml
from as4cert.ebms.blob import Blob
from as4cert.ebms.codes import Code, MessageError
from as4cert.ebms.payload import Payload
from as4cert.markets.gaz_system.profile import names

REQUEST, RESPONSE, TEST = "measurementDataRequest", "measurementDataResponse", "testMessage"
LARGEST = 8 << 20


@dataclass(frozen=True)
class Schema:
    namespace: str
    location: str
    """What eb:Schema says. It is never fetched."""
    file: str

    @property
    def attributes(self) -> dict[str, str]:
        return {"location": self.location, "namespace": self.namespace, "version": "1.0"}


_QUERY = Schema(
    f"{names.BASE}MeasurementAPI/query/1.0",
    f"{names.BASE}MeasurementAPI/schema/query-1.0.xsd",
    "query.xsd",
)
_TEST = Schema(
    f"{names.BASE}TestService/message/1.0", f"{names.BASE}TestService/message-1.0.xsd", "test.xsd"
)
SCHEMAS = {REQUEST: _QUERY, RESPONSE: _QUERY, TEST: _TEST}
"""By the name of the root element, which is also the Content-ID."""
# A validator keeps its error log, so threads take turns.
_validating = threading.Lock()
_validators: dict[Schema, etree.XMLSchema] = {}


@dataclass(frozen=True)
class Query:
    data_type: str
    ids: tuple[str, ...]
    """Of devices or of device sets, as the data type demands."""
    start: datetime
    end: datetime
    fields: tuple[str, ...] = ()
    """Empty asks for all."""


@dataclass(frozen=True)
class DataFile:
    name: str
    query: Query
    columns: tuple[tuple[str, str], ...]
    """The name and type of each."""
    entries: int
    has_header: bool
    content: bytes
    encoding: str


def id_element(data_type: str) -> str:
    return "deviceSetId" if names.names_sets(data_type) else "deviceId"


def request(query: Query) -> Payload:
    root = _root(REQUEST)
    _add_query(root, query)
    if query.fields:
        fields = add(root, "dataFields")
        for name in query.fields:
            add(add(fields, "dataField"), "name", name)
    return payload_of(root)


def result(file: DataFile) -> list[Payload]:
    root = _root(RESPONSE)
    described = add(add(root, "dataFiles"), "dataFile")
    facts = {
        "href": f"cid:{file.name}",
        "fileNo": 0,
        "noOfFiles": 1,
        "noOfEntries": file.entries,
        "firstEntryLine": int(file.has_header),
        "fileSize": len(file.content),
    }
    described.attrib.update({name: str(value) for name, value in facts.items()})
    _add_query(described, file.query)
    fields = add(described, "dataFields")
    for column, (name, kind) in enumerate(file.columns):
        field = add(fields, "dataField")
        field.set("href", str(column))
        add(field, "name", name)
        add(field, "type", kind)
    add(add(root, "result"), "resultCode", "OK")
    properties = {"CharacterSet": file.encoding}
    return [payload_of(root), Payload(Blob(file.content), "text/csv", properties, None, file.name)]


def refusal(code: str, description: str, details: Sequence[str] = ()) -> Payload:
    root = _root(RESPONSE)
    outcome = add(root, "result")
    add(outcome, "resultCode", code)
    add(outcome, "errorDescription", description)
    if details:
        listed = add(outcome, "errorDetails")
        for detail in details:
            add(listed, "errorDetail", detail)
    return payload_of(root)


def ping(text: str, pong: str | None = None) -> Payload:
    root = _root(TEST)
    add(root, "pingText", text)
    if pong is not None:
        add(root, "pongText", pong)
    return payload_of(root)


def payload_of(root: xml.Element) -> Payload:
    text = etree.tostring(root, encoding="UTF-8", xml_declaration=True)
    name, properties = xml.local_name(root), {"CharacterSet": "UTF-8"}
    schema = SCHEMAS[name].attributes if name in SCHEMAS else None
    return Payload(Blob(text), "application/xml", properties, content_id=name, schema=schema)


def add(parent: xml.Element, name: str, text: str | None = None) -> xml.Element:
    child = etree.SubElement(parent, etree.QName(etree.QName(parent).namespace, name))
    child.text = text and xml.new("text", text).text  # without what XML cannot hold
    return child


def parse(payload: Payload) -> xml.Element:
    """Raises MessageError."""
    if payload.content.size > LARGEST:
        raise MessageError(Code.OTHER, f"the XML is larger than {LARGEST} bytes")
    return xml.parse(payload.content.read())


def select(root: xml.Element, path: str) -> list[xml.Element]:
    """Elements by local names, at any depth: a wrong namespace is the schema's finding alone."""
    return list(root.iterfind(".//" + "/".join(f"{{*}}{name}" for name in path.split("/"))))


def values(root: xml.Element, path: str) -> list[str]:
    """`path` may end in an attribute, as in dataFile/@href."""
    elements, _, attribute = path.partition("/@")
    found = select(root, elements)
    if attribute:
        return [value.strip() for e in found if (value := e.get(attribute)) is not None]
    return [xml.text_of(element) for element in found]


def value(root: xml.Element, path: str) -> str | None:
    return next(iter(values(root, path)), None)


def schema_faults(root: xml.Element, name: str) -> list[str]:
    """Why this is no valid document of that name; empty when it is one."""
    schema = SCHEMAS[name]
    if root.tag != (wanted := f"{{{schema.namespace}}}{name}"):
        return [f"The root element is {root.tag!s}, not {wanted}."]
    with _validating:
        if schema not in _validators:
            file = Path(__file__).with_name("schemas") / schema.file
            _validators[schema] = etree.XMLSchema(etree.parse(file))
        validator = _validators[schema]
        errors = [] if validator.validate(root) else list(validator.error_log)[:5]
    return [error.message.replace(f"{{{schema.namespace}}}", "") for error in errors]


def read_query(root: xml.Element) -> Query:
    """Raises ValueError for a date that is missing or cannot be used."""
    data_type = value(root, "dataType") or ""
    return Query(
        data_type,
        tuple(dict.fromkeys(values(root, id_element(data_type)))),
        read_time(value(root, "dateFrom") or ""),
        read_time(value(root, "dateTo") or ""),
        tuple(dict.fromkeys(values(root, "dataField/name"))),
    )


def read_time(text: str) -> datetime:
    """The text does not say what a time without a zone means. We take it as UTC."""
    end_of_day = "T24:00:00" in text
    moment = datetime.fromisoformat(text.replace("T24:", "T00:") if end_of_day else text)
    try:
        return moment.replace(tzinfo=moment.tzinfo or UTC).astimezone(UTC) + timedelta(end_of_day)
    except OverflowError as error:
        raise ValueError(f"{text} is out of range") from error


def write_time(moment: datetime) -> str:
    return moment.astimezone(UTC).isoformat().replace("+00:00", "Z")


def _root(name: str) -> xml.Element:
    return xml.parse(f'<{name} xmlns="{SCHEMAS[name].namespace}"/>'.encode())


def _add_query(parent: xml.Element, query: Query) -> None:
    add(parent, "dataType", query.data_type)
    name = id_element(query.data_type)
    listed = add(parent, f"{name}s")
    for identifier in query.ids:
        add(listed, name, identifier)
    add(parent, "dateFrom", write_time(query.start))
    add(parent, "dateTo", write_time(query.end))
