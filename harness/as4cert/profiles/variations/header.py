"""Variations of the ebMS header and of the other header blocks."""

import re
from dataclasses import replace
from datetime import UTC, datetime, timedelta, timezone

from lxml import etree

from as4cert.ebms import xml
from as4cert.ebms.header import PartInfo, Typed, new_id
from as4cert.ebms.message import Message
from as4cert.profiles.draft import Draft
from as4cert.profiles.variations.edits import each, for_each, sets
from as4cert.profiles.variations.table import variation

_RELIABLE_MESSAGING = "http://docs.oasis-open.org/ws-rx/wsrm/200702"

variation('its RefToMessageId is "<value>"')(sets(Draft.change, "ref_to_message_id"))
variation('its Service is "<value>"')(lambda draft, value: draft.change(service=Typed(value)))
variation('its Action is "<value>"')(sets(Draft.change, "action"))
variation('its AgreementRef is "<value>"')(
    lambda draft, value: draft.change(agreement=Typed(value))
)
variation('its pmode attribute is "<value>"')(sets(Draft.change, "pmode"))
variation('its ConversationId is "<value>"')(sets(Draft.change, "conversation_id"))
variation('its mpc is "<value>"')(sets(Draft.change, "mpc"))
variation("it has no mpc")(lambda draft: draft.change(mpc=None))
variation("it has no pmode attribute")(lambda draft: draft.change(pmode=None))
variation("it has no AgreementRef")(lambda draft: draft.change(agreement=None))
variation("it has no message properties")(lambda draft: draft.change(properties={}))
variation("it has no RefToMessageId")(lambda draft: draft.change(ref_to_message_id=None))
variation("it refers to another MessageId")(lambda draft: draft.change(ref_to_message_id=new_id()))


@variation('its MessageId form is "<value>"')
def _message_id_form(draft: Draft, form: str) -> None:
    """`form` holds {id} for a fresh UUID."""
    draft.change(message_id=form.format(id=new_id().partition("@")[0]))


@variation('its From role is "<value>"')
def _from_role(draft: Draft, value: str) -> None:
    draft.change(sender=replace(draft.user_message.sender, role=value))


@variation('its To role is "<value>"')
def _to_role(draft: Draft, value: str) -> None:
    draft.change(receiver=replace(draft.user_message.receiver, role=value))


@variation('its From party type is "<value>"')
def _from_type(draft: Draft, value: str) -> None:
    sender = draft.user_message.sender
    draft.change(sender=replace(sender, ids=(Typed(sender.id, value or None),)))


@variation('its To party type is "<value>"')
def _to_type(draft: Draft, value: str) -> None:
    receiver = draft.user_message.receiver
    draft.change(receiver=replace(receiver, ids=(Typed(receiver.id, value or None),)))


@variation('its To party is "<value>"')
def _to_party(draft: Draft, value: str) -> None:
    receiver = draft.user_message.receiver
    draft.change(receiver=replace(receiver, ids=(replace(receiver.ids[0], value=value),)))


@variation("it names its sender as its receiver too")
def _to_itself(draft: Draft) -> None:
    header = draft.user_message
    draft.change(receiver=replace(header.receiver, ids=header.sender.ids))


variation("it has a From PartyId without a type")(lambda draft: _from_type(draft, ""))


@variation('it has the message property "<value>"')
def _message_property(draft: Draft, pair: str) -> None:
    name, _, value = pair.partition("=")
    draft.change(properties=draft.user_message.properties | {name: value})


@variation('its Timestamp form is "<value>"')
def _timestamp_form(draft: Draft, form: str) -> None:
    """`form` is the ending after the seconds, with an s for each digit of their fraction."""
    offset = re.search(r"\+(\d\d):00", form)
    now = datetime.now(timezone(timedelta(hours=int(offset[1]))) if offset else UTC)
    digits = iter(f"{now.microsecond:06}123456")
    ending = re.sub("s", lambda _: next(digits), form.removeprefix("hh:mm:ss"))
    draft.change(timestamp=f"{now:%Y-%m-%dT%H:%M:%S}{ending}")


@variation("it holds two user messages")
def _two_user_messages(draft: Draft) -> None:
    draft.units.append(replace(draft.user_message, message_id=new_id()))


@variation("it holds its signal twice")
def _two_signals(draft: Draft) -> None:
    draft.units.append(replace(draft.units[0], message_id=new_id()))


@variation('it has a further PartInfo with the href "<value>"')
def _further_part(draft: Draft, href: str) -> None:
    draft.change(parts=(PartInfo(href, {"MimeType": "application/octet-stream"}),))


@variation('it lacks the element "<value>"')
def _missing_element(draft: Draft, name: str) -> None:
    for_each(draft, "built", name, xml.remove)


@variation("it has no mustUnderstand on eb:Messaging", at="built")
def _no_must_understand(message: Message) -> None:
    message.messaging.attrib.pop(f"{{{message.soap}}}mustUnderstand")


@variation("it has an id attribute on MessageId", at="built")
def _id_on_message_id(message: Message) -> None:
    each(message, "eb:MessageId")[0].set(xml.qname("wsu:Id"), "message-id")


@variation("it has white space around its header values", at="built")
def _padded_values(message: Message) -> None:
    for name in ("eb:Service", "eb:Action", "eb:AgreementRef", "eb:Role", "eb:RefToMessageId"):
        for element in each(message, name):
            element.text = f"\n  {element.text}\n"


@variation("it has a WS-ReliableMessaging header", at="built")
def _reliable_messaging(message: Message) -> None:
    block = etree.SubElement(message.header, f"{{{_RELIABLE_MESSAGING}}}AckRequested")
    etree.SubElement(block, f"{{{_RELIABLE_MESSAGING}}}Identifier").text = f"mid:{new_id()}"
