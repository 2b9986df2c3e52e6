"""The three operations: their headers, their wrapper elements and their place in a message."""

import uuid
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, fields, replace
from xml.sax.saxutils import escape

from lxml import etree

from as4cert.ebms import xml
from as4cert.ebms.blob import Blob
from as4cert.ebms.codes import Code, MessageError
from as4cert.ebms.header import DEFAULT_MPC, PartInfo, Party, Typed, Unit, UserMessage
from as4cert.ebms.message import Message
from as4cert.ebms.payload import Payload, extract
from as4cert.profiles.draft import Composed, Draft
from as4cert.wss.algorithms import RSA_OAEP_MGF1P
from as4cert.wss.credential import Chain, Credential
from as4cert.wss.encrypt import Encryption
from as4cert.wss.sign import Signing

NAMESPACE = "urn:cms:b2b:v01"
SERVICE = "MarketMessaging"
HUB_ID = "19VPL-348177312M"
SEND, PEEK, DEQUEUE = "SendMessage", "PeekMessage", "DequeueMessage"
PEEK_REQUEST, PEEK_REPLY = "PeekMessage.request", "PeekMessage.reply"
ACTIONS = {SEND: SEND, PEEK: PEEK_REQUEST, DEQUEUE: DEQUEUE}
SIZE_LIMIT = 100 << 20
# Assumptions: annex 2 is not public, and the roles are announced apart from the TSSI.
AGREEMENT = "urn:pl:oire:as4:agreement:"
HUB_ROLE, PARTICIPANT_ROLE = "OIRE", "SE"

SIGNING = Signing()
ENCRYPTION = Encryption(key_encryption=RSA_OAEP_MGF1P, oaep_digest=None)


@dataclass
class OperationDraft(Draft):
    """A draft whose one payload is an operation element, in the body or in an attachment."""

    content: bytes | None = None
    in_body: bool = True

    def compose(self) -> Composed:
        draft = Draft(**{field.name: getattr(self, field.name) for field in fields(Draft)})
        draft.units = list(self.units)
        draft.edits = defaultdict(list, {stage: [*edits] for stage, edits in self.edits.items()})
        if (content := self.content) is not None and self.in_body:
            draft.change(parts=(PartInfo(None), *self.user_message.parts))
            draft.edits["built"].insert(0, lambda message: message.body.append(xml.parse(content)))
        elif content is not None:
            draft.payloads = [Payload(Blob(content), "application/xml"), *self.payloads]
        return draft.compose()


def letter(
    unit: Unit,
    content: bytes | None = None,
    signer: Credential | None = None,
    recipient: Chain = (),
    *,
    compressed: bool = False,
) -> OperationDraft:
    made = OperationDraft([unit], signer, recipient, SIGNING, ENCRYPTION, compressed=compressed)
    return replace(made, content=content, in_body=not compressed)


def party(party_id: str, role: str) -> Party:
    return Party((Typed(party_id),), role)


def header(agreement: str, action: str, sender: Party, receiver: Party) -> UserMessage:
    return UserMessage(
        sender=sender,
        receiver=receiver,
        service=Typed(SERVICE),
        action=action,
        agreement=Typed(agreement),
        conversation_id=str(uuid.uuid4()),
    )


def reply_header(
    agreement: str, request: Unit, hub: Party, organisation: Party, mpc: str | None = None
) -> UserMessage:
    reply = replace(header(agreement, PEEK_REPLY, hub, organisation), mpc=mpc)
    if not isinstance(request, UserMessage):
        return reply
    return replace(
        reply, ref_to_message_id=request.message_id, conversation_id=request.conversation_id
    )


def _tag(name: str, *content: bytes) -> bytes:
    declaration = f' xmlns:b2b="{NAMESPACE}"' if name.endswith(("Request", "Response")) else ""
    return b"".join([f"<b2b:{name}{declaration}>".encode(), *content, f"</b2b:{name}>".encode()])


def _number(reference: str) -> bytes:
    return _tag("DocumentReferenceNumber", escape(reference).encode())


def send_request(document: bytes) -> bytes:
    return _tag("SendMessageRequest", _tag("MessageContainer", _tag("Payload", document)))


def peek_request(queues: Iterable[str] = ()) -> bytes:
    domains = [_tag("MessageDomain", escape(queue).encode()) for queue in queues]
    return _tag("PeekMessageRequest", _tag("MessageDomains", *domains) if domains else b"")


def peek_response(reference: str | None = None, document: bytes = b"") -> bytes:
    held = _tag("MessageContainer", _number(reference or ""), _tag("Payload", document))
    return _tag("PeekMessageResponse", held if reference else b"")


def dequeue_request(reference: str) -> bytes:
    return _tag("DequeueMessageRequest", _number(reference))


def queues_in(mpc: str | None) -> list[str]:
    """TSSI 10.1. None are named by the default MPC, which stands for all."""
    return [] if mpc in (None, DEFAULT_MPC) else [name.strip() for name in str(mpc).split(";")]


def contents(clear: Message) -> list[Blob]:
    """The payloads of a decrypted message. The TSSI's examples name no PartInfo for the body."""
    user = clear.user_message
    infos = user.parts if user else ()
    attached = []
    if any(info.href and not info.href.startswith("#") for info in infos):
        pairs = zip(infos, extract(clear), strict=True)
        attached = [p.content for info, p in pairs if info.href and not info.href.startswith("#")]
    return [Blob(serialised(element)) for element in xml.children(clear.body)] + attached


def parse_payload(content: bytes) -> xml.Element:
    try:
        return xml.parse(content)
    except MessageError as error:
        raise MessageError(Code.OTHER, f"the payload cannot be read: {error}") from error


def serialised(element: xml.Element) -> bytes:
    return etree.tostring(element, encoding="UTF-8", xml_declaration=False, with_tail=False)


def named(element: xml.Element | None, path: str) -> list[xml.Element]:
    """By local names: whether the namespace is right is a question of its own."""
    steps = "/".join(step if step == "*" else f"{{*}}{step}" for step in path.split("/"))
    return [] if element is None else element.findall(steps)


def texts(element: xml.Element | None, path: str) -> list[str]:
    return [xml.text_of(found) for found in named(element, path)]
