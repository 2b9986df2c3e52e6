"""Messages whose header, wrapper or packaging is wrong."""

import uuid
from dataclasses import replace
from urllib.parse import urlsplit

from as4cert.ebms import xml
from as4cert.ebms.header import Typed
from as4cert.markets.csire.profile import operations
from as4cert.markets.csire.profile.operations import DEQUEUE, NAMESPACE, PEEK, SEND, OperationDraft
from as4cert.markets.csire.profile.variations import rewrite
from as4cert.markets.csire.reference.defects.changes import (
    calls,
    in_both_roles,
    participant,
    replies,
    signals,
)
from as4cert.markets.csire.target.settings import with_user
from as4cert.profiles.variations.edits import for_each, set_part_header
from as4cert.reference.changes import Shape, makes
from as4cert.reference.defect import Defect, defect


def both(name: str, description: str, variation: Shape, rules: str, **more: str) -> Defect:
    """The same fault in the participant's calls and in the hub's replies."""
    changes = calls(variation), replies(variation)
    return in_both_roles(name, description, rules, *changes).breaking(**more)


def _other_namespace(draft: OperationDraft) -> None:
    draft.content = (draft.content or b"").replace(NAMESPACE.encode(), b"urn:cms:b2b:v02")


def _bare_document(draft: OperationDraft) -> None:
    held = operations.named(xml.parse(draft.content or b""), "MessageContainer/Payload/*")
    draft.content = operations.serialised(held[0])


def _miswritten_organisation(draft: OperationDraft) -> None:
    header = draft.user_message
    end = "receiver" if header.action.endswith(".reply") else "sender"
    party = getattr(header, end)
    wrong = party.id[:-1] + ("1" if party.id.endswith("0") else "0")
    draft.change(**{end: replace(party, ids=(Typed(wrong),))})


def _other_hub(draft: OperationDraft) -> None:
    end = "sender" if draft.user_message.action.endswith(".reply") else "receiver"
    party = getattr(draft.user_message, end)
    draft.change(**{end: replace(party, ids=(Typed("19XAS4CERT-0003P"),))})


def _marks_body_as_compressed(draft: OperationDraft) -> None:
    def mark(info: xml.Element) -> None:
        properties = xml.add(info, "eb:PartProperties")
        xml.add(properties, "eb:Property", "application/gzip", {"name": "CompressionType"})

    if draft.in_body:
        for_each(draft, "built", "eb:PartInfo", mark)


def _number(text: str) -> Shape:
    def change(draft: OperationDraft) -> None:
        for path in ("DocumentReferenceNumber", "MessageContainer/DocumentReferenceNumber"):
            rewrite(draft, path, lambda e: setattr(e, "text", text.format(e.text, uuid.uuid4())))

    return change


def _empty_domains(draft: OperationDraft) -> None:
    draft.content = operations.peek_request(["DATALOAD"])
    rewrite(draft, "MessageDomains/MessageDomain", xml.remove)


def _extra_element(draft: OperationDraft) -> None:
    rewrite(draft, "MessageContainer", lambda e: e.append(e.makeelement(f"{{{NAMESPACE}}}Note")))


def _same_id(draft: OperationDraft) -> None:
    draft.change(message_id="d7c3eccf-0781-4789-a456-035b39e8bb20")


def _as_html(draft: OperationDraft) -> None:
    draft.wire_edits.append(lambda wire: replace(wire, content_type="text/html"))


def _swapped(draft: OperationDraft) -> None:
    draft.change(sender=draft.user_message.receiver, receiver=draft.user_message.sender)


def _ascii(content: bytes) -> bytes:
    return content.decode().encode("ascii", "replace")


DEFECTS = [
    both(
        "no-conversation-id",
        "Leaves out ConversationId",
        'it lacks the element "eb:ConversationId"',
        "TSSI-5.1-a",
    ),
    both(
        "other-wrapper-namespace",
        "Has the wrapper in another namespace",
        _other_namespace,
        "TSSI-5.2.1-a",
        participant="TSSI-5.4.4-b TSSI-5.4.5.3-a TSSI-5.4.5.5-a",
        hub="TSSI-5.4.5.3-b",
    ),
    both(
        "two-business-messages",
        "Puts two business messages in one Payload",
        "it holds two business messages",
        "TSSI-5.2.1-b",
    ),
    both(
        "stray-element-in-container",
        "Adds an element of its own to MessageContainer",
        _extra_element,
        "",
        participant="TSSI-5.4.4-b",
        hub="TSSI-5.4.5.3-b",
    ),
    defect(
        "attaches-bare-document",
        "Attaches the business message without its SendMessageRequest",
        makes(SEND, _bare_document),
        participant="TSSI-5.2.1-e TSSI-5.2.1-a",
    ),
    both("no-agreement", "Leaves out AgreementRef", "it has no AgreementRef", "TSSI-5.3-a"),
    both(
        "unlisted-agreement",
        "Names an agreement that is not listed",
        'its AgreementRef is "urn:example:agreement"',
        "TSSI-5.3.1-h",
        hub="TSSI-5.3-c",
    ),
    both("other-service", "Misspells the Service", 'its Service is "Messaging"', "TSSI-5.3.1-b"),
    in_both_roles(
        "capital-in-action",
        "Writes PeekMessage.Request and PeekMessage.Reply",
        "TSSI-5.3.1-c",
        makes(PEEK, 'its Action is "PeekMessage.Request"'),
        replies('its Action is "PeekMessage.Reply"'),
    ),
    defect(
        "ebms-default-role",
        "Gives the ebMS default role in place of its market role",
        calls(f'its From role is "{xml.EB}initiator"'),
        participant="TSSI-5.3.1-a",
    ),
    both("soap-1.1", "Speaks SOAP 1.1", 'its SOAP version is "1.1"', "TSSI-5.3.2-a"),
    defect(
        "errors-in-soap-1.1",
        "Sends errors in SOAP 1.1",
        signals('its SOAP version is "1.1"'),
        hub="TSSI-5.3.2-a",
    ),
    both(
        "wrong-check-character",
        "Miswrites the last character of the organisation's EIC code",
        _miswritten_organisation,
        "TSSI-8.2-a IRIESP-6.1-a TSSI-5.3.1-a",
        participant="TSSI-8.2-b",
    ),
    both(
        "other-hub-id",
        "Has another EIC code for OIRE",
        _other_hub,
        "TSSI-8.2.1-a TSSI-5.3.1-a",
    ),
    defect(
        "sends-under-own-code",
        "Puts its own EIC code on a customer's message",
        participant(sends_as=lambda own, customer: own),
        participant="TSSI-8.2-b",
    ),
    defect(
        "unknown-queue",
        "Polls a queue that table 7 does not have",
        participant(queues=("METERDATA",)),
        participant="TSSI-5.4.5.1-d",
    ),
    defect(
        "empty-message-domains",
        "Sends a MessageDomains that holds none",
        makes(PEEK, _empty_domains),
        participant="TSSI-5.4.5.3-a",
    ),
    defect(
        "dequeues-other-number",
        "Dequeues under a number of its own",
        makes(DEQUEUE, _number("{1}")),
        participant="TSSI-5.4.5.5-a",
    ),
    both(
        "never-compresses",
        "Puts every payload in the SOAP body",
        "it has its payload in the SOAP body",
        "TSSI-7-a",
        hub="TSSI-5.2.1-d TSSI-5.3-c TSSI-5.3.1-d",
    ),
    defect(
        "compresses-dequeue",
        "Compresses DequeueMessage, whose P-Mode has no compression",
        makes(DEQUEUE, "it has its payload in a gzip attachment"),
        participant="TSSI-7-a",
    ),
    defect(
        "always-compresses",
        "Compresses replies whatever the P-Mode says",
        replies("it has its payload in a gzip attachment"),
        hub="TSSI-5.2.1-d TSSI-5.3-c",
    ),
    both(
        "no-mime-type-property",
        "Leaves out the part property MimeType",
        'it lacks the part property "MimeType"',
        "TSSI-7-b",
    ),
    both(
        "compressed-body",
        "Marks a payload in the SOAP body as compressed",
        _marks_body_as_compressed,
        "TSSI-7-c",
        participant="TSSI-7-a",
        hub="TSSI-5.3-c",
    ),
    both(
        "gzip-as-octet-stream",
        "Labels a compressed attachment application/octet-stream",
        lambda draft: set_part_header(draft, "built", "Content-Type", "application/octet-stream"),
        "TSSI-7-d",
    ),
    both(
        "wrong-multipart-type",
        "Has a type parameter that is not that of the root part",
        'its multipart type parameter is "text/xml"',
        "TSSI-7-e TSSI-5.1-b",
    ),
    defect(
        "posts-elsewhere",
        "Posts to another path than the hub's",
        participant(address=lambda url: urlsplit(url)._replace(path="/services/msh").geturl()),
        participant="TSSI-5.2-d",
    ),
    defect(
        "names-no-user",
        "Leaves organisationuser out of the address",
        participant(address=lambda url: with_user(url, None)),
        participant="TSSI-8.2-g",
    ),
    defect(
        "one-message-id",
        "Uses one MessageId for all calls, and one for all replies",
        calls(_same_id),
        replies(_same_id),
        participant="TSSI-5.3.2-i",
        hub="TSSI-5.1-c",
    ),
    defect(
        "one-id-for-dequeue",
        "Uses one MessageId for every DequeueMessage",
        makes(DEQUEUE, _same_id),
        participant="TSSI-5.3.2-i",
    ),
    in_both_roles(
        "labelled-as-html",
        "Labels its polls, and its errors, text/html",
        "TSSI-5.1-b",
        makes((PEEK, "error"), _as_html),
    ),
    defect(
        "swaps-parties",
        "Has From and To of the request in its reply",
        replies(_swapped),
        hub="TSSI-5.3.1-a TSSI-8.2.1-a",
    ),
    defect(
        "reply-to-another-call",
        "Refers to another call in its reply",
        replies('its RefToMessageId is "other@example.com"'),
        hub="TSSI-5.1-c",
    ),
    defect(
        "loses-polish-letters",
        "Turns letters beyond ASCII into question marks",
        makes(SEND, lambda draft: setattr(draft, "content", _ascii(draft.content))),
        participant(handed_over=_ascii),
        participant="TSSI-5.2.1-a TSSI-5.4.5-g",
    ),
]
