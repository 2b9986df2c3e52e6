"""Variations of a message that only the scenarios and defects of this market use."""

import os
from dataclasses import replace

from as4cert.ebms.blob import Blob
from as4cert.ebms.compression import compress
from as4cert.ebms.header import Typed
from as4cert.ebms.message import Message
from as4cert.ebms.payload import Payload
from as4cert.markets.entsog.profile import edigas
from as4cert.profiles.draft import Draft, Stage
from as4cert.profiles.variations import vary
from as4cert.profiles.variations.edits import for_each
from as4cert.profiles.variations.security import set_agreement
from as4cert.profiles.variations.table import variation


def _leading(draft: Draft, content: bytes, **properties: str) -> None:
    first = draft.payloads[0]
    merged = first.properties | properties
    draft.payloads[0] = replace(first, content=Blob(content), properties=merged)


variation('its HKDF Salt is "<value>"')(
    lambda draft, value: set_agreement(draft, salt=value.encode())
)
variation('its HKDF Info is "<value>"')(
    lambda draft, value: set_agreement(draft, info=value.encode())
)


@variation('it gives its Service the type "<value>"')
def _service_type(draft: Draft, value: str) -> None:
    draft.change(service=Typed(draft.user_message.service.value, value or None))


@variation("it has its two roles the other way round")
def _swapped_roles(draft: Draft) -> None:
    sender, receiver = draft.user_message.sender, draft.user_message.receiver
    draft.change(
        sender=replace(sender, role=receiver.role), receiver=replace(receiver, role=sender.role)
    )


@variation('it claims to come from "<value>"')
def _other_sender(draft: Draft, party_id: str) -> None:
    sender = draft.user_message.sender
    draft.change(sender=replace(sender, ids=(replace(sender.ids[0], value=party_id),)))


@variation('its Edig@s issuer is "<value>"')
def _issuer(draft: Draft, party_id: str) -> None:
    _leading(
        draft, edigas.with_issuer(draft.payloads[0].content.read(), "identification", party_id)
    )


@variation('its issuer has the role "<value>"')
def _issuer_role(draft: Draft, role: str) -> None:
    _leading(draft, edigas.with_issuer(draft.payloads[0].content.read(), "marketRole.code", role))
    draft.change(sender=replace(draft.user_message.sender, role=role))


@variation('its Edig@s document\'s size in bytes is "<value>"')
def _size(draft: Draft, size: str) -> None:
    _leading(draft, edigas.enlarged(draft.payloads[0].content.read(), int(size)))


@variation('its Edig@s document\'s encoding is "<value>"')
def _encoding(draft: Draft, name: str) -> None:
    text = draft.payloads[0].content.read().decode().replace("UTF-8", name, 1)
    _leading(draft, text.encode(name), CharacterSet=name)


@variation("it has an XML annex and two binary annexes")
def _annexes(draft: Draft) -> None:
    note = f'<note xmlns="urn:example:as4cert">{os.urandom(8).hex()}</note>'
    draft.payloads.append(Payload(Blob(note.encode()), "application/xml"))
    draft.payloads += [Payload(Blob(b"\0\r\n" + os.urandom(size))) for size in (3000, 200)]


@variation('it gives a type to the property "<value>"')
def _typed_property(draft: Draft, name: str) -> None:
    path = f"eb:Property[@name='{name}']"
    for_each(draft, "built", path, lambda element: element.set("type", "urn:example:as4cert:text"))


@variation('it is compressed only after it is "<state>"', state=("signed", "encrypted"))
def _compressed_late(draft: Draft, state: str) -> None:
    def pack_parts(message: Message) -> None:
        for part in message.attachments:
            part.content = compress(part.content)

    vary(draft, "it is not compressed")
    vary(draft, 'its CompressionType is "application/gzip"')
    stages: dict[str, Stage] = {"signed": "signed", "encrypted": "secured"}
    draft.edits[stages[state]].append(pack_parts)


@variation('its OAEP mask and digest is "<value>"')
def _oaep(draft: Draft, pair: str) -> None:
    mask, digest = pair.split(", ")
    draft.encryption = replace(draft.encryption, oaep_mask=mask, oaep_digest=digest)
