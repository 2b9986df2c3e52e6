"""The encoding, MIME package and payloads of the product's messages."""

import codecs

from as4cert.ebms import xml
from as4cert.ebms.codes import MessageError
from as4cert.ebms.compression import decompress
from as4cert.ebms.header import PartInfo
from as4cert.ebms.mime import ContentType, is_cid
from as4cert.markets.bdew.profile.edifact import read_envelope
from as4cert.tester.context import ScenarioContext
from as4cert.tester.outcomes import NotExercised, NotTested, Violation, expect
from as4cert.tester.received import Received

from .words import VALUES, listed, quoted, then


def part_infos(received: Received) -> list[PartInfo]:
    """Those that name an attachment, provided that the attachments are at hand."""
    parts = received.user_message.parts if received.user_message else ()
    named = [part for part in parts if part.href and is_cid(part.href)]
    if named and received.capture and not received.message.attachments:
        raise NotTested("The file holds the envelope alone", "Save the whole HTTP request.")
    return named


@then(r'it came as an HTTP "(?P<method>\w+)" request that holds an ebMS user message')
def pushed(context: ScenarioContext, method: str) -> None:
    arrival = context.submission.arrivals[0]
    expect(arrival.request.method == method, method, arrival.request.method)
    expect(arrival.received.user_message, "a user message", arrival.received.summary())


@then(r'the envelope is in "(?P<encoding>.+)"')
def encoded(context: ScenarioContext, encoding: str) -> None:
    for received in context.messages:
        root = received.message.root
        if root is None or (received.capture and received.capture.oddities):
            raise NotExercised("The file was not saved as it was sent", "")
        content = root.content.read()
        labels = [root.content_type.parameters.get("charset"), xml.declared_encoding(content)]
        for label in filter(None, labels):
            expect(_codec(label) == _codec(encoding), f"the label {encoding}", label)
        try:
            fits = "\0" not in content.decode(encoding)
        except UnicodeDecodeError:
            fits = False
        expect(fits, encoding, f"bytes that are not, beginning {content[:8].hex(' ')}")


def _codec(label: str) -> str:
    try:
        return codecs.lookup(label).name
    except (LookupError, ValueError):
        return label


@then(r'the envelope has the namespace "(?P<namespace>.+)"')
def soap_version(context: ScenarioContext, namespace: str) -> None:
    for received in context.messages:
        expect(received.message.soap == namespace, namespace, received.message.soap)


@then(r"it is plain SOAP, or a multipart/related whose type parameter is that of its root part")
def package(context: ScenarioContext) -> None:
    for received in context.messages:
        if received.capture and not received.capture.labelled:
            raise NotTested("The file has no Content-Type", "Save the whole HTTP request.")
        expect(received.parsed, "a SOAP message", received.problem or "")
        outer, root = ContentType.parse(received.wire.content_type), received.message.root
        if root and outer.media_type.startswith("multipart/"):
            expect(outer.media_type == "multipart/related", "multipart/related", outer.media_type)
            stated, actual = outer.parameters.get("type", "none"), root.content_type.media_type
            expect(stated.lower() == actual, f"the type parameter {actual}", stated)


@then(r"every cid: URL of a PartInfo names a MIME part, whose Content-ID has no white space")
def hrefs_resolve(context: ScenarioContext) -> None:
    for received in context.messages:
        for info in part_infos(received):
            part = received.message.attachment(info.href or "")
            present = listed(f"<{p.content_id}>" for p in received.message.attachments)
            expect(part, f"a part for {info.href}", f"the parts are {present}")
            assert part
            expect(len(part.content_id.split()) == 1, "no white space", f"<{part.content_id}>")


@then(rf"each payload is a MIME part of its own, with the Content-Type {VALUES}")
def parts_typed(context: ScenarioContext, values: str) -> None:
    for received in context.messages:
        hrefs = [info.href for info in part_infos(received)]
        expect(len(set(hrefs)) == len(hrefs), "a part for each payload", listed(hrefs))
        for part in received.message.attachments:
            found = part.content_type.media_type
            expect(found in quoted(values), f"the Content-Type {values}", found)


@then(rf"each payload has the part property \"(?P<name>\w+)\"(?: with the value {VALUES})?")
def part_property(context: ScenarioContext, name: str, values: str | None) -> None:
    for received in context.messages:
        parts = received.user_message.parts if received.user_message else ()
        for info in (part for part in parts if part.href and received.holds(part.href)):
            found = info.properties.get(name)
            fits = found in quoted(values) if values else found
            expect(fits, f"the property {name} {values or ''}".strip(), found or "there is none")


@then(r"each payload that is marked as compressed is gzip once it is decrypted")
def gzip_inside(context: ScenarioContext) -> None:
    for received in context.messages:
        for info in part_infos(received):
            part = received.clear.attachment(info.href or "")
            if part and "CompressionType" in info.properties:
                try:
                    decompress(part.content)
                except MessageError as error:
                    raise Violation("gzip", str(error)) from error


@then(r"the payload is byte for byte the one that was submitted")
def payload_intact(context: ScenarioContext) -> None:
    _ = context.subject.clear
    if not context.subject.payloads:
        raise NotTested("The payload cannot be unpacked", "Mend the packaging first.")
    got = context.subject.payloads[0].content.read()
    sent = context.submission.payloads[0].content.read()
    expect(
        got == sent, f"{len(sent)} bytes, {sent[:20]!r}...", f"{len(got)} bytes, {got[:20]!r}..."
    )


@then(r'a Content-Disposition header of the attachment has the file name "(?P<name>.+)"')
def file_name(context: ScenarioContext, name: str) -> None:
    headers = [part.header("Content-Disposition") for part in context.subject.message.attachments]
    names = [ContentType.parse(header).parameters.get("filename") for header in headers]
    expect(name in names, f"the file name {name}", listed(filter(None, headers), "no such header"))


@then(r'the part property "(?P<name>\w+)" equals (?P<field>UNH 0065|UNB 0020|UNB 0026) of the file')
def property_matches_file(context: ScenarioContext, name: str, field: str) -> None:
    for received in context.messages:
        part_infos(received)
        _ = received.clear
        envelope = (
            read_envelope(received.payloads[0].content.read(4096)) if received.payloads else None
        )
        if envelope is None:
            raise NotExercised("The payload is no EDIFACT interchange", "Mend the packaging first.")
        wanted = {
            "UNH 0065": envelope.message_type,
            "UNB 0020": envelope.reference,
            "UNB 0026": envelope.application_reference,
        }[field]
        found = received.payloads[0].properties.get(name, "")
        expect(found == wanted, f'{name} "{wanted}"', f'"{found}"' if found else "there is none")
        context.note(f'Both are "{wanted}".')
