"""A product whose documents or data files are wrong."""

from dataclasses import replace
from datetime import timedelta

from as4cert.ebms import xml
from as4cert.ebms.codes import Code
from as4cert.markets.gaz_system.profile import documents
from as4cert.markets.gaz_system.reference.changes import (
    MEASUREMENTS,
    file_becomes,
    first_part_becomes,
    formats,
    service_before,
    service_instead,
    service_skips,
    writes,
)
from as4cert.markets.gaz_system.reference.policy import Enquiry, Refusal
from as4cert.markets.gaz_system.reference.service import INVALID
from as4cert.reference.defect import defect
from as4cert.reference.msh.changes import objection
from as4cert.reference.msh.policy import Inbound


def _no_prefixes(enquiry: Enquiry) -> None:
    if enquiry.document.prefix:
        raise Refusal(INVALID, "The root element is unknown")


def _devices_only(enquiry: Enquiry) -> None:
    if not documents.values(enquiry.document, "deviceId"):
        raise Refusal(INVALID, "deviceIds is missing")


def _open_ended(enquiry: Enquiry) -> None:
    root = enquiry.document
    if (start := documents.value(root, "dateFrom")) and not documents.value(root, "dateTo"):
        end = documents.read_time(start) + timedelta(days=1)
        element = documents.add(root, "dateTo", documents.write_time(end))
        documents.select(root, "dateFrom")[0].addnext(element)


def _all_fields(enquiry: Enquiry) -> None:
    enquiry.query = replace(enquiry.query, fields=())


def _lacks_a_file(inbound: Inbound) -> bool:
    root = documents.parse(inbound.payloads[0])
    return xml.local_name(root) == documents.RESPONSE and not documents.select(root, "dataFile")


DEFECTS = [
    defect(
        "speaks-json",
        "Writes its requests and metadata as JSON",
        writes(MEASUREMENTS, first_part_becomes(b'{"dataType": "ARCH_COR"}')),
        client="GAZ-2-b",
        server="GAZ-2-b",
    ),
    defect(
        "data-as-xml",
        "Wraps the measurements in XML",
        file_becomes(lambda content: b"<rows><![CDATA[" + content.strip() + b"]]></rows>"),
        server="GAZ-2-b",
    ),
    defect(
        "own-schema",
        "Adds an element to its documents, and takes no request with a namespace prefix",
        writes(MEASUREMENTS, 'it has an XML part with the further element "comment"'),
        service_before("schema", _no_prefixes),
        client="GAZ-4.1.1-a",
        server="GAZ-4.1.1-a GAZ-4.1.2-a",
    ),
    defect(
        "confuses-devices-and-sets",
        "As a client, names the wrong list of ids; as a server, demands deviceIds for any type",
        writes(("request",), "it has deviceIds and deviceSetIds the wrong way round"),
        service_instead("ids named", _devices_only),
        client="GAZ-4.1.1-b",
        server="GAZ-4.1.1-b",
    ),
    defect(
        "open-ended-ranges",
        "Sends and serves requests without dateTo",
        writes(("request",), 'it has an XML part without "dateTo"'),
        service_before("schema", _open_ended),
        client="GAZ-4.1.1-a GAZ-4.1.1-c",
        server="GAZ-4.1.1-c",
    ),
    defect(
        "mishandles-err-results",
        "As a server, writes ERR and one digit; as a client, takes no result without a file",
        writes(("refusal",), 'it has an XML part that sets "resultCode=ERR2"'),
        lambda policy: policy.answer.add("file", objection(_lacks_a_file, Code.OTHER)),
        client="GAZ-4.1.2-b",
        server="GAZ-4.1.2-a GAZ-4.1.2-b",
    ),
    defect(
        "miscounts-the-file",
        "States a wrong number of entries",
        writes(("result",), 'it has an XML part that sets "dataFile/@noOfEntries=1"'),
        server="GAZ-4.1.2-c",
    ),
    defect(
        "key-is-an-integer",
        "Gives every field, the key too, the type INT",
        writes(("result",), 'it has an XML part that sets "dataField/type=INT"'),
        server="GAZ-4.1.2-d",
    ),
    defect(
        "returns-all-fields",
        "Ignores the list of fields in a request",
        service_skips("fields"),
        service_before("data", _all_fields),
        server="GAZ-4.1.2-e",
    ),
    defect(
        "numbers-files-from-one",
        "Gives its one file the number 1",
        writes(("result",), 'it has an XML part that sets "dataFile/@fileNo=1"'),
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
        server="GAZ-4.1.2-g",
    ),
]
