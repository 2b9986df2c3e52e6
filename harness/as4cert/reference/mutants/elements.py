"""Changes to one element or attribute of a SOAP envelope."""

import re
from collections.abc import Callable, Iterator
from functools import partial

from lxml import etree

from as4cert.ebms import xml
from as4cert.ebms.message import Message
from as4cert.profiles.draft import Draft, Stage
from as4cert.profiles.variations.edits import damage
from as4cert.wss.sign import seal

Place = tuple[str, ...]
"""The labels of the elements that lead to one, from below the envelope."""
Edit = Callable[[xml.Element], object]

_PREFIXES = {uri: prefix for prefix, uri in xml.NAMESPACES.items()}
_IDS = ("Id", "wsu:Id")
_BASE64 = re.compile(r"[A-Za-z0-9+/]{20,}={0,2}")
_OTHER_SIDE = {"eb:From": "eb:To", "eb:To": "eb:From"}
_OTHER_VALUES = {
    r"true|1": "false",
    r"\d{4}-\d\d-\d\dT.*": "2001-01-01T00:00:00Z",
    r"#.*": "#other",
    r"cid:.*": "cid:other@example.com",
    r"EBMS:0004": "EBMS:0001",
    r"EBMS:\d+": "EBMS:0004",
    r"failure": "warning",
    r"warning": "failure",
    r"(S1\d):(Sender|Client)": r"\1:VersionMismatch",
    r"[a-z]+:\S+": "urn:example:other",
    r"\S+@\S+": "other@example.com",
    r"[a-z]+/\S+": "image/png",
    r"[0-9A-Fa-f]*": r"\g<0>01",
    r"other": "another",
}


def element_changes(
    built: Message, secured: Message
) -> Iterator[tuple[str, Callable[[Draft], None]]]:
    """Given a message before and after it is protected."""
    early, final = _places(built), _places(secured)
    used = {uri[1:] for uri in secured.envelope.xpath("//@URI")}
    for place, element in final.items():
        name, before = _name(place, list(final)), early.get(place)
        # Nothing can be signed without a SOAP Header and Body.
        stage: Stage = "built" if before is not None and len(place) > 1 else "secured"
        yield f"remove/{name}", partial(_at, stage, place, xml.remove)
        if edit := _other_content(place, element, final):
            yield f"replace/{name}", partial(_at, stage, place, edit)
        for key, value in ((str(key), str(value)) for key, value in element.items()):
            if _prefixed(key) in _IDS and value not in used:
                continue  # nothing refers to it, so it means nothing
            stage = "built" if before is not None and key in before.attrib else "secured"
            for verb, other in (("remove", None), ("replace", other_value(value))):
                edit = partial(_set_attribute, key, other)
                yield f"{verb}/{name}/@{_prefixed(key)}", partial(_at, stage, place, edit)


def other_value(value: str) -> str:
    """Of the same form, so that a check of the form alone does not catch it."""
    for pattern, other in _OTHER_VALUES.items():
        if found := re.fullmatch(pattern, value):
            return found.expand(other)
    return "other"


def _other_content(
    place: Place, element: xml.Element, places: dict[Place, xml.Element]
) -> Edit | None:
    text = xml.text_of(element)
    if len(element) or not (text or place[-1] == "eb:ConversationId"):
        return None
    if _BASE64.fullmatch(text) and not place[-1].startswith("eb:"):
        return damage
    # Any other well-formed id would do as well as this one.
    other = "no message id" if place[-1] == "eb:MessageId" else other_value(text)
    mirrored = places.get(tuple(_OTHER_SIDE.get(label, label) for label in place))
    if mirrored is not None and xml.text_of(mirrored) != text:
        other = xml.text_of(mirrored)
    return lambda found: setattr(found, "text", other)


def _set_attribute(key: str, value: str | None, element: xml.Element) -> None:
    if value is None:
        element.attrib.pop(key, "")
    else:
        element.set(key, value)


def _at(stage: Stage, place: Place, edit: Edit, draft: Draft) -> None:
    def change(message: Message) -> None:
        places = _places(message)
        if place in places:
            edit(places[place])
            if draft.signer and "ds:SignedInfo" in place[:-1]:
                seal(places[place[: place.index("ds:SignedInfo")]], draft.signer, draft.signing)

    draft.edits[stage].append(change)


def _places(message: Message) -> dict[Place, xml.Element]:
    """Of elements with the same label the last counts, since a lax check looks at the first."""

    def below(place: Place, parent: xml.Element) -> Iterator[tuple[Place, xml.Element]]:
        known = (child for child in xml.children(parent) if _is_protocol(parent, child))
        for label, child in {_label(child, message): child for child in known}.items():
            yield (*place, label), child
            yield from below((*place, label), child)

    return dict(below((), message.envelope))


def _is_protocol(parent: xml.Element, child: xml.Element) -> bool:
    """A payload in the body is not."""
    return xml.local_name(parent) != "Body" or etree.QName(child).namespace in _PREFIXES


def _label(element: xml.Element, message: Message) -> str:
    """Its name, and what tells it from others of that name, as in eb:Property.MimeType."""
    name, role = _prefixed(str(element.tag)), None
    if name == "eb:Property":
        role = element.get("name")
    elif name == "wsse:BinarySecurityToken":
        pointers = xml.find_all(message.envelope, ".//ds:Signature/ds:KeyInfo//wsse:Reference")
        signs = any(p.get("URI") == f"#{element.get(xml.qname('wsu:Id'))}" for p in pointers)
        role = "signer" if signs else "recipient"
    elif name == "ds:Reference" and not element.xpath("ancestor::*[local-name()='Receipt']"):
        uri = element.get("URI", "")
        targets = message.envelope.xpath("//*[@*[local-name()='Id']=$id]", id=uri[1:])
        role = xml.local_name(targets[0]) if targets else "attachment"
    return f"{name}.{role}" if role else name


def _prefixed(tag: str) -> str:
    name = etree.QName(tag)
    prefix = _PREFIXES.get(name.namespace or "")
    return f"{prefix}:{name.localname}" if prefix else name.localname


def _name(place: Place, places: list[Place]) -> str:
    """Its block, and then as few labels as tell it from the other elements of that block."""
    block = _block(place)
    own = place[len(block) :]
    others = [p[len(block) :] for p in places if p != place and _block(p) == block]
    ends = (own[-count:] for count in range(1, len(own)))
    end = next((end for end in ends if all(o[-len(end) :] != end for o in others)), own)
    return "/".join((*block[-1:], *end))


def _block(place: Place) -> Place:
    for depth, label in enumerate(place, 1):
        if label in ("eb:Receipt", "S11:Body", "S12:Body"):
            return place[:depth]
        if label == "wsse:Security":
            return place[: depth + 1]
    return ()
