"""The header of an Edig@s message, beside its document and the mapping table."""

import re

from as4cert.ebms import xml
from as4cert.ebms.header import TEST_SERVICE, UserMessage
from as4cert.ebms.payload import Payload
from as4cert.markets.entsog.profile.edigas import Heading, read_heading
from as4cert.markets.entsog.profile.names import CERTIFICATE_UPDATE, DOCUMENT_TYPE
from as4cert.markets.entsog.tester.cppa_documents import CppaDocuments
from as4cert.tester.context import ScenarioContext
from as4cert.tester.outcomes import NotExercised, NotTested, expect
from as4cert.tester.received import Received

from ...delivery import fingerprint
from ...packaging import part_infos
from ...words import listed, then, when

_LARGEST = 32 << 20
_SIGNS = ("eb:Property[@name='EDIGASDocumentType']", "eb:Service[contains(@type, 'edigas')]")
_COLUMNS = {"Service": ("service",), "Action": ("action",), "roles": ("from_role", "to_role")}


def _payloads(received: Received) -> list[Payload]:
    part_infos(received)
    _ = received.clear
    if not received.payloads:
        raise NotTested("The payloads cannot be unpacked", "Fix the packaging first.")
    return received.payloads


def _heading_of(payload: Payload) -> Heading | None:
    return read_heading(payload.content.read()) if payload.content.size <= _LARGEST else None


def _heading(received: Received) -> Heading:
    heading = next(filter(None, map(_heading_of, _payloads(received))), None)
    if heading is None:
        raise NotExercised("No payload is an Edig@s document", "")
    return heading


@when(r"only Edig@s messages are examined")
def edigas_only(context: ScenarioContext) -> None:
    """Where the producer's order is not known, only the message can tell."""
    received = context.subject
    if context.submissions:
        leading = context.submission.payloads[:1]
        typed = (payload for payload in leading if DOCUMENT_TYPE in payload.properties)
        if not any(b"MarketParticipant" in payload.content.read(1 << 12) for payload in typed):
            raise NotExercised("The producer submitted no Edig@s document", "")
        return
    marked = any(received.values_at(path) for path in _SIGNS)
    if received.header.service.value in (TEST_SERVICE, CERTIFICATE_UPDATE):
        raise NotExercised("The message is a test or a certificate update", "")
    if not (marked or re.fullmatch(r"A\d\d", received.header.service.value)):
        _heading(received)


@then(r'every PartyId has the type "(?P<wanted>[^"]+)", and not its known slip "(?P<slip>.+)"')
def party_type(context: ScenarioContext, wanted: str, slip: str) -> None:
    for user in (received.header for received in context.messages):
        for party in (*user.sender.ids, *user.receiver.ids):
            hint = ", a known slip: it must say entsoe, not entsog" if party.type == slip else ""
            expect(party.type == wanted, f"the type {wanted}", f"{party.type or 'no type'}{hint}")


def _cells(user: UserMessage) -> dict[str, str]:
    roles = {"from_role": user.sender.role, "to_role": user.receiver.role}
    return {"service": user.service.value, "action": user.action, **roles}


@then(r"the mapping table has its (?P<what>Service|Action|roles) for that type of document")
def as_mapped(context: ScenarioContext, what: str) -> None:
    submission, table = context.submission, CppaDocuments(context.tester).table("mapping table")
    if "from_role" in submission.terms:
        raise NotExercised("The document is a customer's", "See ENTSOG-2.3.1.2.4-a.")
    ordered, found = _cells(submission.draft.user_message), _cells(context.subject.header)
    code = submission.payloads[0].properties[DOCUMENT_TYPE]
    rows = [row.cells for row in table or () if row["document_type"] == code]
    if rows and not any(ordered.items() <= row.items() for row in rows):
        remedy = "Fix service, sends and the two roles under [entsog]."
        raise NotTested(f"The target's own exchange of {code} is not in the mapping table", remedy)
    wanted, seen = ([cells[column] for column in _COLUMNS[what]] for cells in (ordered, found))
    expect(seen == wanted, f"the {what} {' to '.join(wanted)} for {code}", " to ".join(seen))
    context.note(
        "That is a row of the mapping table."
        if rows
        else f"No mapping table lists {code}, so it was compared with the target's settings only."
    )


@then(r"From has the role of the document's issuer, and To that of its recipient")
def business_roles(context: ScenarioContext) -> None:
    heading, user = _heading(context.subject), context.subject.header
    wanted = heading.issuer.role, heading.recipient.role
    if not all(wanted):
        raise NotExercised("The document does not give both roles", "")
    found = user.sender.role, user.receiver.role
    for submission in context.submissions:
        if "from_role" in submission.terms and found[0] != wanted[0]:
            submission.require_passed_on("from_role")
    expect(found == wanted, f"the roles {' to '.join(wanted)}", " to ".join(found))


@then(r'the Edig@s document has the part property "(?P<name>\w+)", with its own type')
def type_repeated(context: ScenarioContext, name: str) -> None:
    heading = _heading(context.subject)
    payload = next(filter(_heading_of, context.subject.payloads))
    found = payload.properties.get(name)
    expect(found == heading.type, f'{name} "{heading.type}"', found or "there is none")


@then(r'only Edig@s documents have the part property "(?P<name>\w+)"')
def only_on_edigas(context: ScenarioContext, name: str) -> None:
    for payload in _payloads(context.subject):
        misplaced = name in payload.properties and not _heading_of(payload)
        expect(not misplaced, f"no {name} on an annex", f"cid:{payload.content_id} has one")


@then(
    r"the PartInfo elements name every submitted payload,"
    r" (?P<order>in any order|in the order of submission)"
)
def all_payloads(context: ScenarioContext, order: str) -> None:
    sent, found = (
        [fingerprint(payload.content.read()) for payload in payloads]
        for payloads in (context.submission.payloads, _payloads(context.subject))
    )
    fits = sorted(sent) == sorted(found) if "any" in order else sent == found
    expect(fits, listed(sent), listed(found))


@then(
    r"a part that the product has compressed has a CompressionType"
    r' and the content type "(?P<wanted>.+)"'
)
def compression_told(context: ScenarioContext, wanted: str) -> None:
    """What was submitted is not gzip, so whatever is gzip now was made so by the product."""
    received = context.subject
    for info in part_infos(received):
        part = received.clear.attachment(info.href or "")
        if part and part.content.read(2) == b"\x1f\x8b":
            expect("CompressionType" in info.properties, "that property", "there is none")
            stated = [
                data.get("MimeType")
                for data in xml.find_all(received.message.envelope, ".//xenc:EncryptedData")
                if part.is_named(xml.attribute_at(data, ".//xenc:CipherReference", "URI") or "")
            ]
            # Encryption hides the type, unless EncryptedData gives it.
            if stated != [None]:
                found = part.content_type.media_type
                expect(found == wanted, f"the content type {wanted}", found)
            return context.note("The compressed part says so.")
    return context.note("Nothing was compressed.")
