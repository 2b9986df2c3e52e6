"""What a step can name in a CSIRE message, often by comparing it with its circumstances."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from datetime import UTC, datetime
from functools import partial

from as4cert.ebms import xml
from as4cert.ebms.codes import MessageError
from as4cert.ebms.header import ErrorSignal
from as4cert.ebms.mime import ContentType
from as4cert.markets.csire.profile import operations
from as4cert.markets.csire.profile.operations import ACTIONS, named, texts
from as4cert.markets.csire.target.settings import users_in
from as4cert.markets.csire.tester import payloads
from as4cert.markets.csire.tester.circumstances import (
    current,
    known_pmode,
    order_of,
)
from as4cert.markets.csire.tester.parties import settings
from as4cert.markets.csire.tester.submission import DocumentSubmission
from as4cert.pki.storage import load_chain
from as4cert.pki.validation import describe
from as4cert.profiles.eic import eic_fault
from as4cert.tester.context import ScenarioContext
from as4cert.tester.outcomes import NotApplicable, NotExercised, NotTested, Violation, expect
from as4cert.tester.received import Received
from as4cert.transport.http import Request

from ...security import signature_of
from ...subjects import compressed
from ...words import Claim, Table, claim_about, then

_DOMAINS = "MessageDomains/MessageDomain"


def payload_of(received: Received) -> xml.Element:
    for content in payloads.contents(received)[:1]:
        with suppress(MessageError):
            if content.size <= payloads.PARSED:
                return xml.parse(content.read())
    raise NotExercised("There is no readable payload", "See the rule on its form.")


def _namespace(context: ScenarioContext) -> Iterator[str]:
    found = payloads.contents(context.subject)
    expect(found, "a payload", "there is none")
    if found[0].size > payloads.PARSED:
        raise NotExercised("The payload is too large to be read", "")
    try:
        yield str(xml.parse(found[0].read()).tag).rpartition("}")[0].removeprefix("{")
    except MessageError as error:
        raise Violation("well-formed XML", str(error)) from error


def _attached_root(context: ScenarioContext) -> Iterator[str]:
    if not context.subject.message.attachments:
        raise NotApplicable("No payload came as an attachment.")
    yield xml.local_name(payload_of(context.subject))


def _action_of(root: str, context: ScenarioContext) -> Iterator[str]:
    element = payloads.element_of(context.subject)
    if element is not None and xml.local_name(element) == root:
        yield context.subject.header.action


def given_document(order: DocumentSubmission) -> xml.Element:
    if order.size:
        raise NotExercised("The document was too large to keep", "")
    return xml.parse(order.document.content)


def _given_texts(context: ScenarioContext) -> Iterator[str]:
    """Those beyond ASCII, or with our marker. A product may write numbers and times anew."""
    order = order_of(context)
    if order is None or order.answer == "HTTP 413":
        raise NotExercised("No whole document that the participant was given has come", "")
    found = "".join(payload_of(context.subject).itertext())
    for part in named(given_document(order), "Payload"):
        for text in map(str.strip, part.itertext()):
            if order.marker in text or not text.isascii():
                yield "intact" if text in found else f"{text}, which is changed or lost"


def _party_ids(context: ScenarioContext) -> Iterator[str]:
    header = context.subject.header
    for code in (header.sender.id, header.receiver.id):
        fault = eic_fault(code)
        yield f"{code}: {fault}" if fault else "an EIC code with the right check character"


def _sender(context: ScenarioContext) -> Iterator[str]:
    user, customer = context.subject.user_message, settings(context.tester).customer_id
    if user:
        yield "the customer's EIC code" if user.sender.id == customer else repr(user.sender.id)


def _agreement(context: ScenarioContext) -> Iterator[str]:
    asked = known_pmode(context).agreement
    if found := context.subject.header.agreement:
        yield "that of its request" if found.value == asked else f"{found.value}, for {asked}"


def _compression(context: ScenarioContext) -> Iterator[str]:
    pmode = known_pmode(context)
    if compressed(context.subject):
        yield "one that compresses" if pmode.compress else pmode.agreement


def _queue_places(context: ScenarioContext) -> Iterator[str]:
    received = context.subject
    places = {
        "mpc": operations.queues_in(getattr(received.unit, "mpc", None)),
        "the payload": texts(payloads.element_of(received), _DOMAINS),
    }
    if used := [place for place, queues in places.items() if queues]:
        yield " and ".join(used)


def _references(context: ScenarioContext) -> Iterator[str]:
    """Any MessageId in the call will do, since a faulty one may have two."""
    received, call = context.subject, context.exchange.sent.wire.body.read(1 << 17)
    units = [*received.message.units(ErrorSignal), *filter(None, [received.user_message])]
    found = [unit.ref_to_message_id for unit in units]
    for name in filter(None, found + [error.ref_to_message_in_error for error in received.errors]):
        yield "the call that it answers" if f">{name}<".encode() in call else name


def _timestamp_offset(context: ScenarioContext) -> Iterator[str]:
    seen = current(context)
    if seen.kind == operations.SEND and order_of(context) is None:
        return  # it may have waited in the outbox since before this run
    with suppress(ValueError, OverflowError):  # its form is the schema's affair
        for unit in filter(None, [seen.received.unit]):
            moment = datetime.fromisoformat(unit.timestamp)
            offset = abs(seen.when - moment.replace(tzinfo=moment.tzinfo or UTC))
            yield f"{offset.days} days ({unit.timestamp})"


def _is_own(context: ScenarioContext) -> bool:
    """A customer has a user and a system identity of its own, which the target does not name."""
    user, own = context.subject.user_message, settings(context.tester)
    others = {context.tester.target.product.party_id, own.hub_id}
    return not (user and own.customer_id and user.sender.id not in others)


def _users(context: ScenarioContext) -> Iterator[str]:
    request, own = current(context).received.http, settings(context.tester)
    assert isinstance(request, Request)
    found, order = users_in(request.target), order_of(context)
    given = users_in(context.tester.listener.url)
    given = given or ([own.user] if "user" in own.model_fields_set else [])
    if not (given or found):
        raise NotTested("The target states no organisation user", "Set user under [csire].")
    if order and "partner.url" in order.confirmed and not (found or users_in(order.partner.url)):
        remedy = "Make the driver add organisationuser to partner.url."
        raise NotExercised("The call went to the address of its order, which has no user", remedy)
    for name in found:
        fits = name in (*given, own.user) or not (given and _is_own(context))
        yield "that of its organisation" if fits else name


def _client_certificate(context: ScenarioContext) -> Iterator[str]:
    tls, path = current(context).tls, settings(context.tester).client_certificate
    if path is None:
        remedy = "Set client_certificate under [csire]."
        raise NotTested("The participant's registered certificate is not known", remedy)
    context.tester.listener.require_tls()
    registered = context.tester.once("client certificate", lambda: load_chain(path)[0])
    for shown in tls.peer_chain[:1] if tls else ():
        if shown != registered and not _is_own(context):
            raise NotExercised("A customer's call may come with the customer's certificate", "")
        other = f"{describe(shown)}, serial {shown.serial_number:x}"
        yield "the registered one" if shown == registered else other


def _decrypting_key(context: ScenarioContext) -> Iterator[str]:
    received = current(context).received
    yield "the hub's" if received.opened else f"none: {received.undecryptable}"


def _signed_form(context: ScenarioContext) -> Iterator[str]:
    received = context.subject
    _ = received.clear
    yield "the ciphertext" if signature_of(received)[0] is received.message else "the plaintext"


def _envelope_type(received: Received) -> ContentType:
    root = received.message.root
    if root is None or (received.capture and not received.capture.labelled):
        raise NotExercised("The file has no Content-Type", "Save the whole HTTP request.")
    return root.content_type


def _media_type(context: ScenarioContext) -> Iterator[str]:
    found = _envelope_type(context.subject).media_type
    due = "application/soap+xml" if context.subject.message.soap == xml.SOAP12 else "text/xml"
    yield "that of its SOAP version" if found == due else found


_SUBJECTS: dict[str, Callable[[ScenarioContext], Iterable[str]]] = {
    "PartyId in From and To": _party_ids,
    "PartyId in From": _sender,
    "AgreementRef of a reply": _agreement,
    "P-Mode of a compressed message": _compression,
    "place where a poll names its queues": _queue_places,
    "payload's XML namespace": _namespace,
    "attachment's root element": _attached_root,
    "MessageDomain": lambda context: texts(payload_of(context.subject), _DOMAINS),
    **{f"Action of a {name}Request": partial(_action_of, f"{name}Request") for name in ACTIONS},
    "text of the given document": _given_texts,
    "message that it refers to": _references,
    "distance of the Timestamp from its arrival": _timestamp_offset,
    "organisationuser in the address": _users,
    "TLS client certificate": _client_certificate,
    "form that its signature covers": _signed_form,
    "label of the envelope": _media_type,
    "kind of the message": lambda context: [current(context).kind],
    "key that decrypts it": _decrypting_key,
}


@then(claim_about(*_SUBJECTS))
def has_value(context: ScenarioContext, claim: str, datatable: Table | None = None) -> None:
    wanted = Claim(claim, datatable)
    context.note(wanted.judge(_SUBJECTS[wanted.subject](context)))
