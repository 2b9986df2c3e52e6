"""What BDEW alone asks of a message: party types, addressing and the metadata of EDIFACT."""

import re

from cryptography import x509

from as4cert.markets.bdew.profile.edifact import read_envelope
from as4cert.pki.validation import describe
from as4cert.tester.context import ScenarioContext
from as4cert.tester.outcomes import NotExercised, NotTested, expect
from as4cert.wss.decrypt import recipient_of
from as4cert.wss.security import in_security

from ...content import require_two
from ...packaging import part_infos
from ...words import Table, then

_UUID = re.compile(r"[0-9a-f]{8}(?:-?[0-9a-f]{4}){3}-?[0-9a-f]{12}", re.IGNORECASE)


@then(r"each MessageId holds a UUID, or the two differ in at least (?P<places>\d+) places")
def universally_unique(context: ScenarioContext, places: str) -> None:
    ids = [received.unit.message_id for received in context.messages if received.unit]
    require_two(ids)
    first, second = ids
    different = sum(a != b for a, b in zip(first, second, strict=False))
    holds = all(map(_UUID.search, (first, second))) or different >= int(places)
    expect(holds, "ids with a UUID or a long random part", f"{first} and {second}")


@then(r"each PartyId has the type that its first digits call for:")
def party_types(context: ScenarioContext, datatable: Table) -> None:
    """Of the rows with the first pattern that fits, any type will do."""
    for received in context.messages:
        user = received.user_message
        for party in (*user.sender.ids, *user.receiver.ids) if user else ():
            pattern = next(row[0] for row in datatable[1:] if re.match(row[0], party.value))
            allowed = [row[1] for row in datatable[1:] if row[0] == pattern]
            wanted = f"the type {' or '.join(allowed)} for {party.value}"
            expect(party.type in allowed, wanted, party.type or "no type")


@then(r"it went to the address, party and encryption certificate that the producer named")
def as_ordered(context: ScenarioContext) -> None:
    submission, received = context.submission, context.subject
    path, user = submission.arrivals[0].request.target, received.user_message

    def require(holds: bool, key: str, expected: str, observed: str) -> None:
        if not holds:
            submission.require_passed_on(f"partner.{key}")
        expect(holds, expected, observed)

    require(submission.partner.url.endswith(path), "url", submission.partner.url, path)
    to = user.receiver.id if user else "no user message"
    require(to == submission.partner.id, "id", f"To {submission.partner.id}", to)
    pem = submission.partner.encryption_certificate or ""
    wanted = x509.load_pem_x509_certificate(pem.encode())
    for key in in_security(received.message, "xenc:EncryptedKey"):
        named = recipient_of(received.message, key, received.keys).chain[:1]
        if not named:
            remedy = "Mend that reference first."
            raise NotTested("The message names an unknown certificate", remedy)
        expected, used = f"encryption to {_numbered(wanted)}", _numbered(named[0])
        require(named == (wanted,), "encryption_certificate", expected, used)


def _numbered(certificate: x509.Certificate) -> str:
    """A certificate and its successor have the same subject."""
    return f"{describe(certificate)} (serial number {certificate.serial_number:x})"


@then(r'the part property "(?P<name>\w+)" equals (?P<field>UNH 0065|UNB 0020|UNB 0026) of the file')
def property_matches_file(context: ScenarioContext, name: str, field: str) -> None:
    for received in context.messages:
        part_infos(received)
        _ = received.clear
        envelope = received.payloads and read_envelope(received.payloads[0].content.read(4096))
        if not envelope:
            raise NotExercised("The payload is no EDIFACT interchange", "Mend the packaging first.")
        wanted = {
            "UNH 0065": envelope.message_type,
            "UNB 0020": envelope.reference,
            "UNB 0026": envelope.application_reference,
        }[field]
        found = received.payloads[0].properties.get(name, "")
        expect(found == wanted, f'{name} "{wanted}"', f'"{found}"' if found else "there is none")
        context.note(f'Both are "{wanted}".')
