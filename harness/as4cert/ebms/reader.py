"""eb:Messaging to values. Lenient: whether a header is valid is the schema's to say."""

from typing import TypedDict

from as4cert.ebms.header import (
    Error,
    ErrorSignal,
    PartInfo,
    Party,
    PullRequest,
    Receipt,
    Typed,
    Unit,
    UserMessage,
)
from as4cert.ebms.xml import (
    Element,
    attribute_at,
    children,
    find,
    find_all,
    qname,
    text_at,
    text_of,
)


class _MessageInfo(TypedDict):
    message_id: str
    timestamp: str
    ref_to_message_id: str | None


def read_units(messaging: Element) -> list[Unit]:
    units: list[Unit] = []
    for child in children(messaging):
        if child.tag == qname("eb:UserMessage"):
            units.append(_user_message(child))
        elif child.tag == qname("eb:SignalMessage"):
            units += _signals(child)
    return units


def _info(unit: Element) -> _MessageInfo:
    return {
        "message_id": text_at(unit, "eb:MessageInfo/eb:MessageId") or "",
        "timestamp": text_at(unit, "eb:MessageInfo/eb:Timestamp") or "",
        "ref_to_message_id": text_at(unit, "eb:MessageInfo/eb:RefToMessageId"),
    }


def _user_message(unit: Element) -> UserMessage:
    agreement = find(unit, "eb:CollaborationInfo/eb:AgreementRef")
    service = find(unit, "eb:CollaborationInfo/eb:Service")
    return UserMessage(
        **_info(unit),
        sender=_party(unit, "eb:PartyInfo/eb:From"),
        receiver=_party(unit, "eb:PartyInfo/eb:To"),
        service=Typed("") if service is None else _typed(service),
        action=text_at(unit, "eb:CollaborationInfo/eb:Action") or "",
        agreement=None if agreement is None else _typed(agreement),
        pmode=None if agreement is None else agreement.get("pmode"),
        conversation_id=text_at(unit, "eb:CollaborationInfo/eb:ConversationId") or "",
        properties=_properties(unit, "eb:MessageProperties"),
        parts=tuple(
            PartInfo(attribute_at(part, ".", "href"), _properties(part, "eb:PartProperties"))
            for part in find_all(unit, "eb:PayloadInfo/eb:PartInfo")
        ),
        mpc=attribute_at(unit, ".", "mpc"),
    )


def _typed(element: Element) -> Typed:
    return Typed(text_of(element), attribute_at(element, ".", "type"))


def _party(unit: Element, path: str) -> Party:
    ids = tuple(map(_typed, find_all(unit, path + "/eb:PartyId")))
    return Party(ids, text_at(unit, path + "/eb:Role") or "")


def _properties(parent: Element, name: str) -> dict[str, str]:
    return {p.get("name", "").strip(): text_of(p) for p in find_all(parent, name + "/eb:Property")}


def _signals(unit: Element) -> list[Unit]:
    info = _info(unit)
    signals: list[Unit] = [
        PullRequest(**info, mpc=attribute_at(pull, ".", "mpc"))
        for pull in find_all(unit, "eb:PullRequest")
    ]
    signals += [Receipt(**info, content=tuple(children(r))) for r in find_all(unit, "eb:Receipt")]
    if errors := tuple(map(_error, find_all(unit, "eb:Error"))):
        signals.append(ErrorSignal(**info, errors=errors))
    return signals


def _error(error: Element) -> Error:
    return Error(
        error_code=attribute_at(error, ".", "errorCode") or "",
        severity=attribute_at(error, ".", "severity") or "",
        short_description=attribute_at(error, ".", "shortDescription"),
        category=attribute_at(error, ".", "category"),
        ref_to_message_in_error=attribute_at(error, ".", "refToMessageInError"),
        description=text_at(error, "eb:Description"),
        detail=text_at(error, "eb:ErrorDetail"),
    )
