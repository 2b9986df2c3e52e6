"""A product whose documents or data files are wrong."""

from dataclasses import replace
from datetime import timedelta
from functools import partial
from typing import Any

from as4cert.ebms import xml
from as4cert.ebms.blob import Blob
from as4cert.markets.gaz_system.profile import documents
from as4cert.markets.gaz_system.reference.policy import MEASUREMENTS, ServiceRefusal, in_both_roles
from as4cert.markets.gaz_system.reference.service import INVALID, MeasurementRequest, fetch
from as4cert.profiles.draft import Draft
from as4cert.reference.changes import also, before, instead, makes, refuses, skips
from as4cert.reference.defect import Change, defect
from as4cert.reference.msh.subjects import Inbound


def formats(**changes: Any) -> Change:
    """Write data files otherwise than the client's configuration says."""
    return instead("data", partial(fetch, **changes), of="service")


def _as_json(draft: Draft) -> None:
    draft.payloads[0] = replace(draft.payloads[0], content=Blob(b'{"dataType": "ARCH_COR"}'))


def _file_as_xml(request: MeasurementRequest) -> None:
    content = b"<rows><![CDATA[" + request.file.content.strip() + b"]]></rows>"
    request.file = replace(request.file, content=content)


def _no_prefixes(request: MeasurementRequest) -> None:
    if request.document.prefix:
        raise ServiceRefusal(INVALID, "The root element is unknown")


def _devices_only(request: MeasurementRequest) -> None:
    if not documents.values(request.document, "deviceId"):
        raise ServiceRefusal(INVALID, "deviceIds is missing")


def _open_ended(request: MeasurementRequest) -> None:
    root = request.document
    if (start := documents.value(root, "dateFrom")) and not documents.value(root, "dateTo"):
        end = documents.read_time(start) + timedelta(days=1)
        element = documents.add(root, "dateTo", documents.write_time(end))
        documents.select(root, "dateFrom")[0].addnext(element)


def _all_fields(request: MeasurementRequest) -> None:
    request.query = replace(request.query, fields=())


def _lacks_a_file(inbound: Inbound) -> bool:
    root = documents.parse(inbound.payloads[0])
    return xml.local_name(root) == documents.RESPONSE and not documents.select(root, "dataFile")


DEFECTS = [
    in_both_roles(
        "speaks-json",
        "Writes its requests and metadata as JSON",
        "GAZ-2-b",
        makes(MEASUREMENTS, _as_json),
    ),
    defect(
        "data-as-xml",
        "Wraps the measurements in XML",
        also(_file_as_xml, of="service"),
        server="GAZ-2-b",
    ),
    defect(
        "own-schema",
        "Adds an element to its documents, and takes no request with a namespace prefix",
        makes(MEASUREMENTS, 'it has an XML part with the further element "comment"'),
        before("schema", _no_prefixes, of="service"),
        client="GAZ-4.1.1-a",
        server="GAZ-4.1.1-a GAZ-4.1.2-a",
    ),
    in_both_roles(
        "confuses-devices-and-sets",
        "As a client, names the wrong list of ids; as a server, demands deviceIds for any type",
        "GAZ-4.1.1-b",
        makes("request", "it has deviceIds and deviceSetIds the wrong way round"),
        instead("ids named", _devices_only, of="service"),
    ),
    defect(
        "open-ended-ranges",
        "Sends and serves requests without dateTo",
        makes("request", 'it has an XML part without "dateTo"'),
        before("schema", _open_ended, of="service"),
        client="GAZ-4.1.1-a GAZ-4.1.1-c",
        server="GAZ-4.1.1-c",
    ),
    defect(
        "mishandles-err-results",
        "As a server, writes ERR and one digit; as a client, takes no result without a file",
        makes("refusal", 'it has an XML part that sets "resultCode=ERR2"'),
        refuses(_lacks_a_file, of="answer"),
        client="GAZ-4.1.2-b",
        server="GAZ-4.1.2-a GAZ-4.1.2-b",
    ),
    defect(
        "miscounts-the-file",
        "States a wrong number of entries",
        makes("result", 'it has an XML part that sets "dataFile/@noOfEntries=1"'),
        server="GAZ-4.1.2-c",
    ),
    defect(
        "key-is-an-integer",
        "Gives every field, the key too, the type INT",
        makes("result", 'it has an XML part that sets "dataField/type=INT"'),
        server="GAZ-4.1.2-d",
    ),
    defect(
        "returns-all-fields",
        "Ignores the list of fields in a request",
        skips("fields", of="service"),
        before("data", _all_fields, of="service"),
        server="GAZ-4.1.2-e",
    ),
    defect(
        "numbers-files-from-one",
        "Gives its one file the number 1",
        makes("result", 'it has an XML part that sets "dataFile/@fileNo=1"'),
        server="GAZ-4.1.2-c GAZ-4.1.2-f",
    ),
    defect(
        "wrong-separator",
        "Separates with a vertical bar, whatever is configured",
        formats(separator="|"),
        server="GAZ-4.1.2-g",
    ),
    defect(
        "wrong-encoding",
        "Writes ISO-8859-2, whatever is configured",
        formats(encoding="ISO-8859-2"),
        server="GAZ-4.1.2-g GAZ-3.2.3-f",
    ),
]
