"""The parts of the product's message, and the values in its XML document."""

from collections.abc import Callable
from datetime import timedelta

from as4cert.ebms import xml
from as4cert.ebms.codes import MessageError
from as4cert.ebms.header import PullRequest
from as4cert.ebms.mime import ContentType
from as4cert.ebms.payload import Payload
from as4cert.markets.gaz_system.profile import documents, names
from as4cert.markets.gaz_system.tester.exchange import two_way
from as4cert.markets.gaz_system.tester.request_spec import second_client, settings_of
from as4cert.tester.context import ScenarioContext
from as4cert.tester.outcomes import NotExercised, NotTested, expect

from ...words import PATH, VALUES, Claim, claim_about, listed, quoted, shown, then
from .files import character_set_of_file, content_id_of_file, kind_of_file
from .state import message_of, query_of, spec_of


def _kind_of_document(context: ScenarioContext) -> str:
    part = message_of(context).xml_part
    if part.content.size > documents.LARGEST:
        _ = message_of(context).root
    try:
        documents.parse(part)
    except MessageError as error:
        return f"{part.content.read(40)!r}...: {error}"
    return "well-formed XML"


def _data_type(context: ScenarioContext) -> str:
    stated = documents.value(message_of(context).root, "dataFile/dataType")
    asked = query_of(context).data_type
    return "the one that was asked for" if stated == asked else f"{stated or 'none'}, for {asked}"


def _type_of_part(part: Payload) -> str:
    return ContentType.parse(part.properties.get("MimeType") or "none").media_type


_SUBJECTS: dict[str, Callable[[ScenarioContext], object]] = {
    "Content-ID of its document": lambda context: message_of(context).xml_part.content_id,
    "number of its payloads": lambda context: len(message_of(context).parts),
    "MimeType of its document": lambda context: _type_of_part(message_of(context).xml_part),
    "MimeType of its data file": lambda context: _type_of_part(message_of(context).data_file),
    "CharacterSet of its document": lambda context: (
        message_of(context).xml_part.properties.get("CharacterSet", "").upper() or "none"
    ),
    "CharacterSet of its data file": character_set_of_file,
    "data type in its metadata": _data_type,
    "kind of its document": _kind_of_document,
    "kind of its data file": kind_of_file,
    "Content-ID of its data file": content_id_of_file,
}


@then(claim_about(*_SUBJECTS))
def of_parts(context: ScenarioContext, claim: str) -> None:
    wanted = Claim(claim)
    wanted.judge([str(_SUBJECTS[wanted.subject](context))])


@then(r"its SOAP body is empty, and its payloads are exactly its attachments")
def only_attachments(context: ScenarioContext) -> None:
    received = context.subject
    message, user = received.message, received.user_message
    # Encrypting an empty body leaves an element in it.
    if xml.find(message.body, "xenc:EncryptedData") is not None:
        message = received.clear
    content = [xml.local_name(child) for child in xml.children(message.body)]
    expect(not content and not xml.text_of(message.body), "an empty body", listed(content, "text"))
    hrefs = [part.href or "" for part in user.parts] if user else []
    expect(hrefs, "a PartInfo", "there is none")
    for href in hrefs:
        expect(received.holds(href), "a MIME part for each", f'href="{href}"')
    unnamed = [p.content_id for p in message.attachments if not any(map(p.is_named, hrefs))]
    expect(not unnamed, "a PartInfo for each attachment", f"none for {listed(unnamed)}")


@then(r'its document is a valid "(?P<name>\w+)" in the namespace "(?P<namespace>.+)"')
def valid(context: ScenarioContext, name: str, namespace: str) -> None:
    root = message_of(context).root
    expect(root.tag == f"{{{namespace}}}{name}", f"the root {{{namespace}}}{name}", str(root.tag))
    faults = documents.schema_faults(root, name)
    expect(not faults, f"a valid {name}", " ".join(faults[:3]))


@then(rf"each {PATH} has an? {VALUES}")
def each_has(context: ScenarioContext, path: str, values: str) -> None:
    elements = documents.select(message_of(context).root, path)
    if not elements:
        raise NotExercised(f"The document has no {path}", "")
    for number, element in enumerate(elements, 1):
        for name in quoted(values):
            found = element.get(name[1:]) if name[0] == "@" else documents.value(element, name)
            expect(found, f"{name} in each {path}", f"number {number} has none")


@then(r'its (?P<name>AgreementRef|mpc) is "(?P<template>.+)"')
def as_agreed(context: ScenarioContext, name: str, template: str) -> None:
    """The template has the client's name and the pattern of the exchange."""
    settings, unit = settings_of(context.tester), context.subject.unit
    if isinstance(unit, PullRequest):
        wanted = template.format(client=settings.client_name)
        return expect(unit.mpc == wanted, f"the {name} {wanted}", unit.mpc or "there is none")
    user, spec = context.subject.header, spec_of(context)
    found = user.mpc if name == "mpc" else user.agreement and user.agreement.value
    client = second_client(settings) if spec.by_second_client else settings
    is_pushed_back = context.exchanges and two_way(context.exchange).pushed_back
    pattern = names.PUSH_BACK if is_pushed_back else spec.pattern
    wanted = template.format(client=client.client_name, pattern=pattern)
    return expect(found == wanted, f"the {name} {wanted}", found or "there is none")


@then(r'the range of its "dataFile" runs forward, and meets the one that was asked for')
def range_as_asked(context: ScenarioContext) -> None:
    message, query = message_of(context), query_of(context)
    texts = [message.value(f"dataFile/{name}") or "" for name in ("dateFrom", "dateTo")]
    try:
        start, end = map(documents.read_time, texts)
    except ValueError as error:
        raise NotTested(f"A date cannot be read: {error}", "See the rule on the schema.") from error
    slack = timedelta(days=1)  # for a time without a zone, and for whole gas days
    fits = start <= end and start <= query.end + slack and end >= query.start - slack
    asked = " to ".join(map(documents.write_time, (query.start, query.end)))
    expect(fits, f"a range that meets {asked}", " to ".join(texts))


@then(r'its "dataFile" names ids that were asked for as "(?P<name>\w+)", and no others')
def ids_as_asked(context: ScenarioContext, name: str) -> None:
    message, query = message_of(context), query_of(context)
    expect(documents.select(message.root, f"dataFile/{name}s"), f"{name}s", "there is none")
    found = documents.values(message.root, f"dataFile/{name}s/{name}")
    # The list is of what the file holds, which may be nothing.
    fits = set(found) <= set(query.ids) and (found or message.value("dataFile/@noOfEntries") == "0")
    expect(fits, f"{name} {shown(list(query.ids))}", shown(found))
