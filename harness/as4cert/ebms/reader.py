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
from as4cert.ebms.xml import EB, Element, children, text_of

_EB = f"{{{EB}}}"
_ANY = _EB + "*"  # a foreign tag is never read: its namespace name may be very long


class _MessageInfo(TypedDict):
    message_id: str
    timestamp: str
    ref_to_message_id: str | None


class _Content:
    """The ebMS children of some elements, by name. One pass costs less than a search for each."""

    def __init__(self, *parents: Element) -> None:
        self._by_tag: dict[object, list[Element]] = {}
        for parent in parents:
            for child in parent.iterchildren(_ANY):
                self._by_tag.setdefault(child.tag, []).append(child)

    def all(self, name: str) -> list[Element]:
        return self._by_tag.get(_EB + name, [])

    def inside(self, name: str) -> "_Content":
        return _Content(*self.all(name))

    def text(self, name: str) -> str | None:
        found = self.all(name)
        return text_of(found[0]) if found else None


def read_units(messaging: Element) -> list[Unit]:
    units: list[Unit] = []
    for child in messaging.iterchildren(_ANY):
        if child.tag == _EB + "UserMessage":
            units.append(_user_message(_Content(child), _attribute(child, "mpc")))
        elif child.tag == _EB + "SignalMessage":
            units += _signals(_Content(child))
    return units


def _attribute(element: Element, name: str) -> str | None:
    value = element.get(name)
    return value and value.strip()


def _info(unit: _Content) -> _MessageInfo:
    info = unit.inside("MessageInfo")
    return {
        "message_id": info.text("MessageId") or "",
        "timestamp": info.text("Timestamp") or "",
        "ref_to_message_id": info.text("RefToMessageId"),
    }


def _user_message(unit: _Content, mpc: str | None) -> UserMessage:
    parties, collaboration = unit.inside("PartyInfo"), unit.inside("CollaborationInfo")
    agreements, services = collaboration.all("AgreementRef"), collaboration.all("Service")
    return UserMessage(
        **_info(unit),
        sender=_party(parties.inside("From")),
        receiver=_party(parties.inside("To")),
        service=_typed(services[0]) if services else Typed(""),
        action=collaboration.text("Action") or "",
        agreement=_typed(agreements[0]) if agreements else None,
        pmode=agreements[0].get("pmode") if agreements else None,
        conversation_id=collaboration.text("ConversationId") or "",
        properties=_properties(unit.inside("MessageProperties")),
        parts=tuple(map(_part, unit.inside("PayloadInfo").all("PartInfo"))),
        mpc=mpc,
    )


def _typed(element: Element) -> Typed:
    return Typed(text_of(element), _attribute(element, "type"))


def _party(party: _Content) -> Party:
    return Party(tuple(map(_typed, party.all("PartyId"))), party.text("Role") or "")


def _part(part: Element) -> PartInfo:
    return PartInfo(_attribute(part, "href"), _properties(_Content(part).inside("PartProperties")))


def _properties(content: _Content) -> dict[str, str]:
    return {p.get("name", "").strip(): text_of(p) for p in content.all("Property")}


def _signals(unit: _Content) -> list[Unit]:
    info = _info(unit)
    signals: list[Unit] = [
        PullRequest(**info, mpc=_attribute(pull, "mpc")) for pull in unit.all("PullRequest")
    ]
    signals += [Receipt(**info, content=tuple(children(r))) for r in unit.all("Receipt")]
    if errors := tuple(map(_error, unit.all("Error"))):
        signals.append(ErrorSignal(**info, errors=errors))
    return signals


def _error(error: Element) -> Error:
    content = _Content(error)
    return Error(
        error_code=_attribute(error, "errorCode") or "",
        severity=_attribute(error, "severity") or "",
        short_description=_attribute(error, "shortDescription"),
        category=_attribute(error, "category"),
        ref_to_message_in_error=_attribute(error, "refToMessageInError"),
        description=content.text("Description"),
        detail=content.text("ErrorDetail"),
    )
