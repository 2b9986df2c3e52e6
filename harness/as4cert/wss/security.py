"""The wsse:Security header block, element ids and base64 values."""

import base64
import binascii
import os
from collections import defaultdict
from collections.abc import Iterable

from lxml import etree

from as4cert.ebms import xml
from as4cert.ebms.message import Message
from as4cert.ebms.xml import Element, qname

_ID_ATTRIBUTES = (qname("wsu:Id"), qname("xml:id"), "Id", "ID", "id")
_WITH_ID = etree.XPath(
    "descendant-or-self::*[@*][@wsu:Id or @xml:id or @Id or @ID or @id]",
    namespaces={"wsu": xml.NAMESPACES["wsu"]},
)
_ADDRESSEES = (qname("S12:role"), qname("S11:actor"))


def security_blocks(message: Message) -> list[Element]:
    """The blocks for the MSH itself come before those for a role such as "ebms"."""
    blocks = message.header_blocks("wsse:Security")
    if len(blocks) > 1:
        blocks.sort(key=lambda block: any(map(block.get, _ADDRESSEES)))
    return blocks


def security_block(message: Message) -> Element:
    """The block to write into, made if there is none."""
    if blocks := security_blocks(message):
        return blocks[0]
    soap12 = message.soap == xml.SOAP12
    understand = {"S12:mustUnderstand": "true"} if soap12 else {"S11:mustUnderstand": "1"}
    block = xml.new("wsse:Security", None, {**understand})
    message.header.insert(0, block)
    return block


def in_security(message: Message, path: str) -> list[Element]:
    return [found for block in security_blocks(message) for found in xml.find_all(block, path)]


def fresh_id(prefix: str) -> str:
    return f"{prefix}-{os.urandom(16).hex()}"


def ensure_id(element: Element) -> str:
    if (existing := element.get(qname("wsu:Id"))) is None:
        element.set(qname("wsu:Id"), existing := fresh_id("id"))
    return existing


def index_ids(message: Message) -> dict[str, list[Element]]:
    """Every element under each id, so that a duplicate is seen and not passed over."""
    return ids_within([message.envelope])


def ids_within(roots: Iterable[Element]) -> dict[str, list[Element]]:
    index: dict[str, list[Element]] = defaultdict(list)
    for root in roots:
        for element in _WITH_ID(root):
            for value in ids_of(element):
                index[value].append(element)
    return dict(index)


def ids_of(element: Element) -> set[str]:
    return {value for name in _ID_ATTRIBUTES if (value := element.get(name)) is not None}


def to_base64(data: bytes) -> str:
    return base64.b64encode(data).decode()


def from_base64(text: str | None) -> bytes | None:
    """None when the text is absent or is not base64."""
    if text is None:
        return None
    try:
        return binascii.a2b_base64("".join(text.split()), strict_mode=True)
    except ValueError:
        return None
