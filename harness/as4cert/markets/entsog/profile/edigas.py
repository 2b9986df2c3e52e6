"""Nominations and their responses, in the manner of Edig@s 5.1."""

from copy import deepcopy
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from lxml import etree

from as4cert.ebms import xml
from as4cert.ebms.codes import MessageError
from as4cert.profiles.eic import eic

_NAMESPACE = "urn:easeegas.eu:edigas:nominationandmatching:{}:5:1"
_RESPONSES = ("07G", "08G", "AND")
_BY_EIC = {"codingScheme": "305"}
_POINTS = (eic("21Z-AS4CERT-IP1"), eic("21Z-AS4CERT-IP2"))
_HOUR = timedelta(hours=1)


@dataclass(frozen=True)
class MarketParticipant:
    id: str
    role: str


@dataclass(frozen=True)
class Heading:
    """What the top of an Edig@s document says."""

    type: str
    issuer: MarketParticipant
    recipient: MarketParticipant


def document(
    code: str, issuer: MarketParticipant, recipient: MarketParticipant, reference: str
) -> bytes:
    """Hourly quantities at two connection points, for the next gas day."""
    now, responds = datetime.now(UTC), code in _RESPONSES
    start = (now + timedelta(days=1)).replace(hour=5, minute=0)
    name = "NominationResponse" if responds else "Nomination"
    namespace = _NAMESPACE.format(f"{name.lower()}document")
    root = etree.Element(f"{{{namespace}}}{name}_Document", {"release": "3"}, {None: namespace})
    _add(root, "identification", f"{'NOMRES' if responds else 'NOMINT'}{start:%Y%m%d}{reference}")
    _add(root, "version", "1")
    _add(root, "type", code)
    _add(root, "creationDateTime", f"{now:%Y-%m-%dT%H:%M:%SZ}")
    _add(root, "validityPeriod", _interval(start, start + 24 * _HOUR))
    _add(root, "contractReference", "AS4CERT-TEST")
    _add(root, "contractType", "CT")
    for side, participant in (("issuer", issuer), ("recipient", recipient)):
        _add(root, f"{side}_MarketParticipant.identification", participant.id, **_BY_EIC)
        _add(root, f"{side}_MarketParticipant.marketRole.code", participant.role)
    for point, direction in zip(_POINTS, ("Z02", "Z03"), strict=True):
        _add_point(root, point, direction, start, responds)
    return etree.tostring(root, encoding="UTF-8", xml_declaration=True, pretty_print=True)


def read_heading(content: bytes) -> Heading | None:
    """None when the content is no Edig@s document."""
    try:
        root = xml.parse(content)
    except MessageError:
        return None
    top = {xml.local_name(child): xml.text_of(child) for child in xml.children(root)[:30]}
    issuer, recipient = (
        MarketParticipant(
            top.get(f"{side}_MarketParticipant.identification", ""),
            top.get(f"{side}_MarketParticipant.marketRole.code", ""),
        )
        for side in ("issuer", "recipient")
    )
    return Heading(top["type"], issuer, recipient) if "type" in top and issuer.id else None


def with_issuer(content: bytes, field: str, value: str) -> bytes:
    root = xml.parse(content)
    for element in root.iterfind(f"{{*}}issuer_MarketParticipant.{field}"):
        element.text = value
    return etree.tostring(root, encoding="UTF-8", xml_declaration=True)


def enlarged(content: bytes, size: int) -> bytes:
    """The same document with as many accounts as make it exactly `size` bytes long."""
    root = xml.parse(content)
    account = next(root.iter("{*}Account"))
    room = size - len(content)
    for number in range(room // len(etree.tostring(account))):
        account.addnext(copy := deepcopy(account))
        copy[1].text = f"A{number:09}"
    text = etree.tostring(root, encoding="UTF-8", xml_declaration=True)
    return text + b"\n" * (size - len(text))


def _add_point(
    root: xml.Element, point: str, direction: str, start: datetime, responds: bool
) -> None:
    parent = _add(root, "ConnectionPoint")
    _add(parent, "identification", point, **_BY_EIC)
    _add(parent, "measureUnit.code", "KW1")
    parent = _add(parent, "NominationType")
    _add(parent, "type", "A02")
    parent = _add(parent, "Account")
    _add(parent, "internalAccount", "AS4CERT-IN", codingScheme="ZSO")
    _add(parent, "externalAccount", "AS4CERT-EX", codingScheme="ZSO")
    if responds:
        parent = _add(parent, "InformationOrigin_TimeSeries")
        _add(parent, "type", "16G")
    for hour in range(24):
        period, begin = _add(parent, "Period"), start + hour * _HOUR
        _add(period, "timeInterval", _interval(begin, begin + _HOUR))
        _add(period, "direction.code", direction)
        _add(period, "quantity.amount", str(120_000 + 2_500 * (hour * 7 % 24)))


def _interval(start: datetime, end: datetime) -> str:
    return f"{start:%Y-%m-%dT%H:%MZ}/{end:%Y-%m-%dT%H:%MZ}"


def _add(parent: xml.Element, name: str, text: str | None = None, **attributes: str) -> xml.Element:
    child = etree.SubElement(parent, etree.QName(parent.nsmap[None], name), attributes)
    child.text = text
    return child
