"""getDataForPartner, in the order of 4.1. The text lists no ERR codes, so these are our own."""

import time
from datetime import timedelta

from as4cert.ebms.codes import MessageError
from as4cert.markets.gaz_system.profile import documents, measurements
from as4cert.markets.gaz_system.reference.policy import Enquiry, Refusal
from as4cert.reference.msh.policy import Steps

INVALID, FORBIDDEN, BEYOND_SLA, UNKNOWN_FIELD, TOO_LARGE = (f"ERR000{n}" for n in range(1, 6))
_MOST_RECORDS = 200_000
_MOST_DETAILS = 20


def service_steps() -> Steps[Enquiry]:
    return Steps(
        {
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
            "data": _fetch,
        }
    )


def _one_part(enquiry: Enquiry) -> None:
    if [payload.content_id for payload in enquiry.payloads] != [documents.REQUEST]:
        raise Refusal(INVALID, f"A request has one part, with the Content-ID {documents.REQUEST}")


def _well_formed(enquiry: Enquiry) -> None:
    try:
        enquiry.document = documents.parse(enquiry.payloads[0])
    except MessageError as error:
        raise Refusal(INVALID, "The request is not XML", str(error)) from error


def _valid(enquiry: Enquiry) -> None:
    if faults := documents.schema_faults(enquiry.document, documents.REQUEST):
        raise Refusal(INVALID, "The request is not valid", *faults)


def _read(enquiry: Enquiry) -> None:
    try:
        enquiry.query = documents.read_query(enquiry.document)
    except ValueError as error:
        raise Refusal(INVALID, "A date cannot be used", str(error)) from error
    if enquiry.query.end < enquiry.query.start:
        raise Refusal(INVALID, "dateTo lies before dateFrom")


def _ids_named(enquiry: Enquiry) -> None:
    data_type = enquiry.query.data_type
    if not enquiry.query.ids:
        raise Refusal(INVALID, f"{data_type} needs {documents.id_element(data_type)}s")


def _type_permitted(enquiry: Enquiry) -> None:
    if enquiry.query.data_type not in enquiry.client.account.rights.data_types:
        raise Refusal(FORBIDDEN, f"The client has no right to {enquiry.query.data_type}")


def _ids_permitted(enquiry: Enquiry) -> None:
    # Both lists count, also the one that this data type does not use.
    rights, document = enquiry.client.account.rights, enquiry.document
    others = [
        f"{name} {identifier}"
        for name, permitted in (("deviceId", rights.devices), ("deviceSetId", rights.device_sets))
        for identifier in documents.values(document, name)
        if identifier not in permitted
    ]
    if others:
        raise Refusal(FORBIDDEN, "The client has no right to these data", *others[:_MOST_DETAILS])


def _within_days(enquiry: Enquiry) -> None:
    days = enquiry.client.account.sla.max_days
    if days and enquiry.query.end - enquiry.query.start > timedelta(days):
        raise Refusal(BEYOND_SLA, f"The SLA allows a range of {days} days")


def _within_ids(enquiry: Enquiry) -> None:
    most = enquiry.client.account.sla.max_ids
    if most and len(enquiry.query.ids) > most:
        raise Refusal(BEYOND_SLA, f"The SLA allows {most} ids in a request")


def _fields_known(enquiry: Enquiry) -> None:
    known = measurements.fields_of(enquiry.query.data_type)
    if unknown := [name for name in enquiry.query.fields if name not in known]:
        description = f"The fields of {enquiry.query.data_type} are {', '.join(known)}"
        raise Refusal(UNKNOWN_FIELD, description, *unknown[:_MOST_DETAILS])


def _within_size(enquiry: Enquiry) -> None:
    if measurements.size_of(enquiry.query) > _MOST_RECORDS:
        raise Refusal(TOO_LARGE, f"The result would have more than {_MOST_RECORDS} records")


def _count(enquiry: Enquiry) -> None:
    """Last of the checks: only a request that is served uses up the quota."""
    sla, station = enquiry.client.account.sla, enquiry.station
    if sla.max_requests is None:
        return
    with station.counting:
        served, now = station.requests[enquiry.client.party.value], time.monotonic()
        while served and served[0] <= now - sla.period:
            served.popleft()
        if len(served) >= sla.max_requests:
            description = f"The SLA allows {sla.max_requests} requests in {sla.period:g} s"
            raise Refusal(BEYOND_SLA, description)
        served.append(now)


def _fetch(enquiry: Enquiry) -> None:
    csv = enquiry.client.account.format_of(enquiry.query.data_type)
    enquiry.file = measurements.data_file(enquiry.query, csv.encoding, csv.separator, csv.header)
