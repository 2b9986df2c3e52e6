"""getDataForPartner, in the order of 4.1. The text lists no ERR codes, so these are our own."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import timedelta

from as4cert.ebms import xml
from as4cert.ebms.codes import MessageError
from as4cert.ebms.payload import Payload
from as4cert.markets.gaz_system.profile import documents, measurements
from as4cert.markets.gaz_system.profile.documents import DataFile, Query
from as4cert.markets.gaz_system.reference.context import GazSystemContext
from as4cert.markets.gaz_system.reference.policy import ImportedPartner, ServiceRefusal

INVALID, FORBIDDEN, BEYOND_SLA, UNKNOWN_FIELD, TOO_LARGE = (f"ERR000{n}" for n in range(1, 6))
_MOST_RECORDS = 200_000
_MOST_DETAILS = 20


@dataclass
class MeasurementRequest:
    """A measurement request on its way through the checks of 4.1."""

    context: GazSystemContext
    client: ImportedPartner
    payloads: list[Payload]
    document: xml.Element = field(init=False)
    query: Query = field(init=False)
    file: DataFile = field(init=False)


def _one_part(request: MeasurementRequest) -> None:
    if [payload.content_id for payload in request.payloads] != [documents.REQUEST]:
        description = f"A request has one part, with the Content-ID {documents.REQUEST}"
        raise ServiceRefusal(INVALID, description)


def _well_formed(request: MeasurementRequest) -> None:
    try:
        request.document = documents.parse(request.payloads[0])
    except MessageError as error:
        raise ServiceRefusal(INVALID, "The request is not XML", str(error)) from error


def _valid(request: MeasurementRequest) -> None:
    if faults := documents.schema_faults(request.document, documents.REQUEST):
        raise ServiceRefusal(INVALID, "The request is not valid", *faults)


def _read(request: MeasurementRequest) -> None:
    try:
        request.query = documents.read_query(request.document)
    except ValueError as error:
        raise ServiceRefusal(INVALID, "A date cannot be used", str(error)) from error
    if request.query.end < request.query.start:
        raise ServiceRefusal(INVALID, "dateTo lies before dateFrom")


def _ids_named(request: MeasurementRequest) -> None:
    data_type = request.query.data_type
    if not request.query.ids:
        raise ServiceRefusal(INVALID, f"{data_type} needs {documents.id_element(data_type)}s")


def _type_permitted(request: MeasurementRequest) -> None:
    if request.query.data_type not in request.client.account.rights.data_types:
        raise ServiceRefusal(FORBIDDEN, f"The client has no right to {request.query.data_type}")


def _ids_permitted(request: MeasurementRequest) -> None:
    # Both lists count, also the one that this data type does not use.
    rights, document = request.client.account.rights, request.document
    others = [
        f"{name} {identifier}"
        for name, permitted in (("deviceId", rights.devices), ("deviceSetId", rights.device_sets))
        for identifier in documents.values(document, name)
        if identifier not in permitted
    ]
    if others:
        description = "The client has no right to these data"
        raise ServiceRefusal(FORBIDDEN, description, *others[:_MOST_DETAILS])


def _within_days(request: MeasurementRequest) -> None:
    days = request.client.account.sla.max_days
    if days and request.query.end - request.query.start > timedelta(days):
        raise ServiceRefusal(BEYOND_SLA, f"The SLA allows a range of {days} days")


def _within_ids(request: MeasurementRequest) -> None:
    most = request.client.account.sla.max_ids
    if most and len(request.query.ids) > most:
        raise ServiceRefusal(BEYOND_SLA, f"The SLA allows {most} ids in a request")


def _fields_known(request: MeasurementRequest) -> None:
    known = measurements.fields_of(request.query.data_type)
    if unknown := [name for name in request.query.fields if name not in known]:
        description = f"The fields of {request.query.data_type} are {', '.join(known)}"
        raise ServiceRefusal(UNKNOWN_FIELD, description, *unknown[:_MOST_DETAILS])


def _within_size(request: MeasurementRequest) -> None:
    if measurements.size_of(request.query) > _MOST_RECORDS:
        raise ServiceRefusal(TOO_LARGE, f"The result would have more than {_MOST_RECORDS} records")


def _count(request: MeasurementRequest) -> None:
    """Last of the checks: only a request that is served uses up the quota."""
    sla, context = request.client.account.sla, request.context
    if sla.max_requests is None:
        return
    with context.counting:
        served, now = context.requests[request.client.party.value], time.monotonic()
        while served and served[0] <= now - sla.period:
            served.popleft()
        if len(served) >= sla.max_requests:
            description = f"The SLA allows {sla.max_requests} requests in {sla.period:g} s"
            raise ServiceRefusal(BEYOND_SLA, description)
        served.append(now)


def fetch(request: MeasurementRequest, **csv_changes: object) -> None:
    csv = request.client.account.format_of(request.query.data_type).model_copy(update=csv_changes)
    request.file = measurements.data_file(request.query, csv.encoding, csv.separator, csv.header)


SERVICE: dict[str, Callable[[MeasurementRequest], object]] = {
    "one part": _one_part,
    "XML": _well_formed,
    "schema": _valid,
    "query": _read,
    "ids named": _ids_named,
    "data type permitted": _type_permitted,
    "ids permitted": _ids_permitted,
    "days": _within_days,
    "number of ids": _within_ids,
    "fields": _fields_known,
    "size": _within_size,
    "quota": _count,
    "data": fetch,
}
