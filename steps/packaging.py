"""The encoding, MIME package and payloads of the product's messages."""

import codecs

from as4cert.ebms import xml
from as4cert.ebms.header import PartInfo
from as4cert.ebms.mime import ContentType, is_cid
from as4cert.tester.context import ScenarioContext
from as4cert.tester.outcomes import NotExercised, NotTested, expect
from as4cert.tester.received import Received

from .words import VALUES, quoted, then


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


@then(r'the envelope is in "(?P<encoding>[^"]+)"')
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


@then(rf"each payload has the part property \"(?P<name>\w+)\"(?: with the value {VALUES})?")
def part_property(context: ScenarioContext, name: str, values: str | None) -> None:
    for received in context.messages:
        parts = received.user_message.parts if received.user_message else ()
        for info in (part for part in parts if part.href and received.holds(part.href)):
            found = info.properties.get(name)
            fits = found in quoted(values) if values else found
            expect(fits, f"the property {name} {values or ''}".strip(), found or "there is none")


@then(r"the payload is byte for byte the one that was submitted")
def payload_intact(context: ScenarioContext) -> None:
    _ = context.subject.clear
    expect(context.subject.header.parts, "a PartInfo that names the payload", "there is none")
    if not context.subject.payloads:
        raise NotTested("The payload cannot be unpacked", "Mend the packaging first.")
    got = context.subject.payloads[0].content.read()
    sent = context.submission.payloads[0].content.read()
    expect(got == sent, *(f"{len(data)} bytes, {data[:20]!r}..." for data in (sent, got)))
