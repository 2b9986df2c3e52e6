"""Variations of the ebMS header and of the other header blocks."""

import re
from dataclasses import replace
from datetime import UTC, datetime, timedelta, timezone

from lxml import etree

from as4cert.ebms import xml
from as4cert.ebms.header import PartInfo, Typed, new_id
from as4cert.ebms.message import Message
from as4cert.profiles.draft import Draft
from as4cert.profiles.variations.table import alteration, aspect, each, edit, for_each

_RELIABLE_MESSAGING = "http://docs.oasis-open.org/ws-rx/wsrm/200702"

aspect("MessageId")(lambda draft, value: draft.change(message_id=value))
aspect("RefToMessageId")(lambda draft, value: draft.change(ref_to_message_id=value))
aspect("Service")(lambda draft, value: draft.change(service=Typed(value)))
aspect("Action")(lambda draft, value: draft.change(action=value))
aspect("AgreementRef")(lambda draft, value: draft.change(agreement=Typed(value)))
aspect("pmode attribute")(lambda draft, value: draft.change(pmode=value))
aspect("ConversationId")(lambda draft, value: draft.change(conversation_id=value))
aspect("mpc")(lambda draft, value: draft.change(mpc=value))
alteration("has no mpc")(lambda draft: draft.change(mpc=None))
alteration("has no pmode attribute")(lambda draft: draft.change(pmode=None))
alteration("has no AgreementRef")(lambda draft: draft.change(agreement=None))
alteration("has no message properties")(lambda draft: draft.change(properties={}))
alteration("has no RefToMessageId")(lambda draft: draft.change(ref_to_message_id=None))
alteration("refers to another MessageId")(lambda draft: draft.change(ref_to_message_id=new_id()))


@aspect("MessageId form")
def _message_id_form(draft: Draft, form: str) -> None:
    """`form` holds {id} for a fresh UUID."""
    draft.change(message_id=form.format(id=new_id().partition("@")[0]))


@aspect("From role")
def _from_role(draft: Draft, value: str) -> None:
    draft.change(sender=replace(draft.user_message.sender, role=value))


@aspect("To role")
def _to_role(draft: Draft, value: str) -> None:
    draft.change(receiver=replace(draft.user_message.receiver, role=value))


@aspect("From party type")
def _from_type(draft: Draft, value: str) -> None:
    sender = draft.user_message.sender
    draft.change(sender=replace(sender, ids=(Typed(sender.id, value or None),)))


@aspect("To party type")
def _to_type(draft: Draft, value: str) -> None:
    receiver = draft.user_message.receiver
    draft.change(receiver=replace(receiver, ids=(Typed(receiver.id, value or None),)))


@aspect("To party")
def _to_party(draft: Draft, value: str) -> None:
    receiver = draft.user_message.receiver
    draft.change(receiver=replace(receiver, ids=(replace(receiver.ids[0], value=value),)))


alteration("has a From PartyId without a type")(lambda draft: _from_type(draft, ""))


@aspect("has the message property")
def _message_property(draft: Draft, pair: str) -> None:
    name, _, value = pair.partition("=")
    draft.change(properties=draft.user_message.properties | {name: value})


@aspect("Timestamp form")
def _timestamp_form(draft: Draft, form: str) -> None:
    """`form` is the ending after the seconds, with an s for each digit of their fraction."""
    offset = re.search(r"\+(\d\d):00", form)
    now = datetime.now(timezone(timedelta(hours=int(offset[1]))) if offset else UTC)
    digits = iter(f"{now.microsecond:06}123456")
    ending = re.sub("s", lambda _: next(digits), form.removeprefix("hh:mm:ss"))
    draft.change(timestamp=f"{now:%Y-%m-%dT%H:%M:%S}{ending}")


@alteration("holds two user messages")
def _two_user_messages(draft: Draft) -> None:
    draft.units.append(replace(draft.user_message, message_id=new_id()))


@alteration("holds its signal twice")
def _two_signals(draft: Draft) -> None:
    draft.units.append(replace(draft.units[0], message_id=new_id()))


@aspect("has a further PartInfo with the href")
def _further_part(draft: Draft, href: str) -> None:
    draft.change(parts=(PartInfo(href, {"MimeType": "application/octet-stream"}),))


@aspect("lacks the element")
def _missing_element(draft: Draft, name: str) -> None:
    for_each(draft, "built", name, xml.remove)


@edit("built", "has no mustUnderstand on eb:Messaging")
def _no_must_understand(message: Message) -> None:
    message.messaging.attrib.pop(f"{{{message.soap}}}mustUnderstand")


@edit("built", "has an id attribute on MessageId")
def _id_on_message_id(message: Message) -> None:
    each(message, "eb:MessageId")[0].set(xml.qname("wsu:Id"), "message-id")


@edit("built", "has white space around its header values")
def _padded_values(message: Message) -> None:
    for name in ("eb:Service", "eb:Action", "eb:AgreementRef", "eb:Role", "eb:RefToMessageId"):
        for element in each(message, name):
            element.text = f"\n  {element.text}\n"


@edit("built", "has a WS-ReliableMessaging header")
def _reliable_messaging(message: Message) -> None:
    block = etree.SubElement(message.header, f"{{{_RELIABLE_MESSAGING}}}AckRequested")
    etree.SubElement(block, f"{{{_RELIABLE_MESSAGING}}}Identifier").text = f"mid:{new_id()}"
