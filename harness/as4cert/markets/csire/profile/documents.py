"""Business documents in the frame that all TSKB messages share, and the queues of table 7."""

import re
import uuid
from collections.abc import Iterable
from dataclasses import dataclass
from xml.sax.saxutils import escape

from lxml import etree

from as4cert.ebms import xml
from as4cert.ebms.header import timestamp
from as4cert.markets.csire.profile.operations import named, serialised, texts

_GROUPS = (
    *("AGREEMENTS", "MPUPDATES", "MPNOTIFICATIONS", "MPREQUESTS", "BRPCHANGE", "DATALOAD"),
    *("DATASHARE", "CONNECTIONUPDATES", "PARTIESINFOEXCHANGE", "FACILITIESUPDATES"),
    "HISTORYDATALOAD",
)
QUEUES = (*_GROUPS, "DAILYPROFILES", "SOFTVALIDATIONS")
ORDINARY = "2.1"
"""The process of the TSSI's own example of a SendMessage."""
_ROOTS = {ORDINARY: "MeteringPointCreationNotification"}


@dataclass(frozen=True)
class BusinessDocument:
    id: str
    """The MessageId of its own header, which a result repeats as SenderMessageId."""
    content: bytes


def queue_of(process: str) -> str | None:
    if process in ("6.1", "7.1"):
        return "DAILYPROFILES"
    return {str(group): name for group, name in enumerate(_GROUPS, 1)}.get(process.split(".")[0])


def process_for(queue: str) -> str:
    """Some process whose messages go to this queue."""
    known = (f"{group}.{number}" for group in range(1, 12) for number in (1, 2))
    return next((process for process in known if queue_of(process) == queue), ORDINARY)


def field_of(document: xml.Element | None, path: str) -> str:
    return next(iter(texts(document, path)), "")


def process_of(document: xml.Element) -> str:
    """Such as 8.1: from its context, or else from its type or its namespace."""
    stated = (
        field_of(document, "ProcessEnergyContext/BusinessProcess"),
        field_of(document, "Header/MessageType"),
        str(document.tag).partition("unk_")[2],
    )
    matches = (re.match(r"(\d{1,2})[._](\d{1,2})", text) for text in stated)
    return next((f"{match[1]}.{match[2]}" for match in matches if match), "")


def request(sender: str, to: str, process: str, entries: Iterable[str]) -> BusinessDocument:
    """The first message of a process. Only its frame is the TSKB's: the entries stand in."""
    body = "".join(f"<m:Entry>{entry}</m:Entry>" for entry in entries)
    return message(f"{process}.1.1", _ROOTS.get(process, "Request"), sender, to, body)


def message(
    step: str, root: str, sender: str, to: str, body: str, answers: str | None = None
) -> BusinessDocument:
    """`step` is the message's number in its process, such as 8.1.1.4."""
    namespace = f"urn:pl:oire:unk_{step.replace('.', '_')}:v1"
    return _framed(root, namespace, f"{step.rsplit('.', 2)[0]}_1", step, sender, to, body, answers)


def result(sender: str, to: str, step: str, answers: str | None, note: str) -> BusinessDocument:
    """R_1, with which the hub accepts a request."""
    body = (
        f"<m:Result><m:ProcessInstanceId>{uuid.uuid4()}</m:ProcessInstanceId>"
        f"<m:ResultCode>CA001</m:ResultCode>"
        f"<m:ResultDescription>{escape(note)}</m:ResultDescription></m:Result>"
    )
    namespace = "urn:pl:oire:message_R_1:v1"
    return _framed("OperationResult", namespace, "R_1", step, sender, to, body, answers)


def renewed(sample: xml.Element, marker: str) -> BusinessDocument:
    """A user's own document under a fresh MessageId. No field is free, so a comment marks it."""
    copy, document_id = xml.parse(serialised(sample)), str(uuid.uuid4())
    for element in named(copy, "Header/MessageId"):
        element.text = document_id
    copy.append(etree.Comment(marker))
    return BusinessDocument(document_id, serialised(copy))


def _framed(
    root: str,
    namespace: str,
    kind: str,
    step: str,
    sender: str,
    to: str,
    body: str,
    answers: str | None,
) -> BusinessDocument:
    document_id = str(uuid.uuid4())
    head = {
        "MessageId": document_id,
        "SenderMessageId": answers,
        "MessageType": kind,
        "MessageTypeResponsibleOrganization": "x",
        "MessageTimestamp": timestamp(),
    }
    for end, party_id in (("Sender", sender), ("Recipient", to)):
        for name in (f"Physical{end}Id", f"Juridical{end}Id"):
            head |= {name: party_id, f"{name}ResponsibleOrganization": "305"}
    context: dict[str, str | None] = {
        "BusinessProcess": step.rsplit(".", 2)[0] + ".",
        "BusinessProcessResponsibleOrganization": "x",
        "SenderBusinessRoleIdentifier": "CK0088" if step.endswith(".1.1") else "CK0094",
        "SenderBusinessRoleResponsibleOrganization": "x",
        "IndustryClassificationId": "23",
        "BusinessProcessMessageType": step + ".",
    }
    text = (
        f'<m:{root} xmlns:m="{namespace}" xmlns:t="urn:pl:oire:technical:v1">'
        f"<m:Header>{_fields(head)}</m:Header>"
        f"<m:ProcessEnergyContext>{_fields(context)}</m:ProcessEnergyContext>"
        f"<m:Payload>{body}</m:Payload></m:{root}>"
    )
    return BusinessDocument(document_id, text.encode())


def _fields(values: dict[str, str | None]) -> str:
    return "".join(f"<t:{name}>{escape(v)}</t:{name}>" for name, v in values.items() if v)
