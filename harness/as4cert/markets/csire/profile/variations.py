"""The variations that only a CSIRE message can have. All others are the common ones."""

import re
import uuid
from collections.abc import Callable
from copy import deepcopy
from dataclasses import replace
from datetime import datetime, timedelta, timezone
from functools import partial

from as4cert.ebms import xml
from as4cert.ebms.blob import Blob
from as4cert.ebms.header import PartInfo
from as4cert.ebms.message import Message
from as4cert.markets.csire.profile.operations import NAMESPACE, OperationDraft, named, serialised
from as4cert.profiles.variations import variation, vary
from as4cert.profiles.variations.edits import damage, for_each, with_one_bit_flipped

_own = partial(variation, of=OperationDraft)
_HELD = {
    "business messages": "MessageContainer/Payload/*",
    "MessageContainers": "MessageContainer",
    "Payloads": "MessageContainer/Payload",
}


def rewrite(draft: OperationDraft, path: str, change: Callable[[xml.Element], object]) -> None:
    """Change the elements at this path below the operation element."""
    if draft.content is not None:
        root = xml.parse(draft.content)
        for element in named(root, path):
            change(element)
        draft.content = serialised(root)


@_own("it has its payload in the SOAP body")
def _in_body(draft: OperationDraft) -> None:
    draft.in_body = True


@_own("it has its payload in a <kind> attachment", kind=("plain", "gzip"))
def _attached(draft: OperationDraft, kind: str) -> None:
    draft.in_body, draft.compressed = False, kind == "gzip"


@_own("it has an attached payload that is not well-formed")
def _cut_off(draft: OperationDraft) -> None:
    draft.in_body, draft.content = False, (draft.content or b"")[:-10]


@_own("it names a payload that lies outside the message")
def _external(draft: OperationDraft) -> None:
    draft.content = None
    # A URN, so that no hub is led to fetch anything.
    draft.change(parts=(PartInfo("urn:example:as4cert:absent", {"MimeType": "application/xml"}),))


@_own("it has an envelope that is not well-formed")
def _broken_envelope(draft: OperationDraft) -> None:
    draft.in_body = True
    draft.wire_edits.append(lambda w: replace(w, body=w.body.slice(0, w.body.size - 10)))


@_own("it has a Timestamp with a zone offset")
def _local_time(draft: OperationDraft) -> None:
    draft.change(timestamp=datetime.now(timezone(timedelta(hours=2))).isoformat("T", "seconds"))


@_own("it has its payload in the SOAP body, and no PayloadInfo")
def _no_payload_info(draft: OperationDraft) -> None:
    draft.in_body = True
    for_each(draft, "built", "eb:PayloadInfo", xml.remove)


@_own("it has a payload that was changed after signing")
def _changed_payload(draft: OperationDraft) -> None:
    def change(message: Message) -> None:
        for element in xml.children(message.body):  # white space leaves it valid
            element.text = f"{element.text or ''} "
        for part in message.attachments:
            is_gzip = part.content.read(2) == b"\x1f\x8b"
            flipped = with_one_bit_flipped(part.content, at=4)  # in the time stamp of gzip
            part.content = flipped if is_gzip else Blob(part.content.read(), b" ")

    draft.edits["signed"].append(change)


@_own("it has a signature that leaves out its payload")
def _unsigned_payload(draft: OperationDraft) -> None:
    place = "the SOAP body" if draft.in_body else "the attachments"
    vary(draft, f'it has a signature that leaves out "{place}"')


@_own("it has damaged ciphertext")
def _damaged_ciphertext(draft: OperationDraft) -> None:
    def change(message: Message) -> None:
        for value in xml.find_all(message.body, ".//xenc:CipherValue"):
            damage(value)
        for part in message.attachments:
            part.content = with_one_bit_flipped(part.content)

    draft.edits["secured"].append(change)


@_own("it has an operation element of another name")
def _other_root(draft: OperationDraft) -> None:
    draft.content = re.sub(rb"(?<=b2b:)\w+Request\b", b"OtherRequest", draft.content or b"")


@_own("it has an element of its own in the operation element")
def _stray_element(draft: OperationDraft) -> None:
    root = xml.parse(draft.content or b"")
    root.append(root.makeelement(f"{{{NAMESPACE}}}Note"))
    draft.content = serialised(root)


@_own("it claims to be compressed with bzip2")
def _other_compression(draft: OperationDraft) -> None:
    path = "eb:Property[@name='CompressionType']"
    for_each(draft, "built", path, lambda element: setattr(element, "text", "application/x-bzip2"))


@_own("it holds two <things>", things=_HELD)
def _twice(draft: OperationDraft, things: str) -> None:
    rewrite(draft, _HELD[things], lambda element: element.addnext(deepcopy(element)))


_own("it has a bare UUID as its MessageId")(lambda it: it.change(message_id=str(uuid.uuid4())))

_own("it holds no MessageContainer")(lambda it: rewrite(it, "MessageContainer", xml.remove))
_own("it holds an empty MessageDomains")(
    lambda it: rewrite(it, "MessageDomains/MessageDomain", xml.remove)
)
