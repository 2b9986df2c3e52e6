"""Namespaces, and XML parsing that is safe on what a peer sends."""

import re
import threading
from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import TypeAlias, cast

from lxml import etree

from as4cert.ebms import limits
from as4cert.ebms.charsets import to_utf8
from as4cert.ebms.codes import Code, MessageError

Element: TypeAlias = etree._Element
_Axis = Callable[[Element, str], Iterator[Element]]

SOAP11 = "http://schemas.xmlsoap.org/soap/envelope/"
SOAP12 = "http://www.w3.org/2003/05/soap-envelope"
EB = "http://docs.oasis-open.org/ebxml-msg/ebms/v3.0/ns/core/200704/"
NAMESPACES = {
    "S11": SOAP11,
    "S12": SOAP12,
    "eb": EB,
    "ebbp": "http://docs.oasis-open.org/ebxml-bp/ebbp-signals-2.0",
    "ds": "http://www.w3.org/2000/09/xmldsig#",
    "dsig11": "http://www.w3.org/2009/xmldsig11#",
    "ec": "http://www.w3.org/2001/10/xml-exc-c14n#",
    "more": "http://www.w3.org/2021/04/xmldsig-more#",
    "xenc": "http://www.w3.org/2001/04/xmlenc#",
    "xenc11": "http://www.w3.org/2009/xmlenc11#",
    "wsse": "http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-secext-1.0.xsd",
    "wsse11": "http://docs.oasis-open.org/wss/oasis-wss-wssecurity-secext-1.1.xsd",
    "wsu": "http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-utility-1.0.xsd",
    "xml": "http://www.w3.org/XML/1998/namespace",
}

# lxml then declares each of them, under this prefix, where a new element first needs it.
for _prefix, _uri in NAMESPACES.items():
    etree.register_namespace(_prefix, _uri)

_DOCTYPE = re.compile(rb"(?:\xef\xbb\xbf)*+(?>\s+|<\?.*?\?>|<!--.*?-->)*+<!DOCTYPE", re.DOTALL)
_CROWDED_TAG = re.compile(
    rb"""<[^\s<>]++(?:\s++[^\s<>=]++\s*+=\s*+(?:"[^"<]*+"|'[^'<]*+')){%d}"""
    % (limits.XML_ATTRIBUTES + 1)
)
_TOO_DEEP = etree.XPath("boolean(" + "/*" * (limits.XML_DEPTH + 1) + ")")
_NOT_XML = re.compile("[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")
_NAME = re.compile(r"(?:\{[^}]+\}|\w+:)?[A-Za-z][\w-]*")
_NAMES_ONLY = re.compile(rf"(?:\.//)?{_NAME.pattern}(?:/{_NAME.pattern})*")
_thread = threading.local()


def _parser() -> etree.XMLParser:
    if not hasattr(_thread, "parser"):
        # huge_tree lifts the 10 MB bound on a text node, which a body payload can exceed.
        _thread.parser = etree.XMLParser(
            encoding="utf-8", resolve_entities=False, no_network=True, huge_tree=True
        )
        # lxml drops "#default" from a C14N prefix list unless the parser has met that name.
        etree.fromstring(b'<a xmlns:x="#default"/>', _thread.parser)
    return cast(etree.XMLParser, _thread.parser)


def _screen(data: bytes) -> None:
    """Refuse what must not even reach the parser."""
    if _DOCTYPE.match(data):
        detail = "the XML has a DOCTYPE, which SOAP forbids"
    elif len(data) > limits.XML_MARKUP and data.count(b"<") + data.count(b"=") > limits.XML_MARKUP:
        detail = f"the XML has more than {limits.XML_MARKUP} tags and attributes"
    elif data.count(b"=") > limits.XML_ATTRIBUTES and _CROWDED_TAG.search(data):
        detail = f"an XML element has more than {limits.XML_ATTRIBUTES} attributes"
    else:
        return
    raise MessageError(Code.INVALID_HEADER, detail)


def parse(data: bytes, encoding: str | None = None) -> Element:
    """Parse a document. `encoding` overrules its XML declaration."""
    data = to_utf8(data, encoding)
    _screen(data)
    try:
        root = etree.fromstring(data, _parser())
    except etree.XMLSyntaxError as error:
        if error.code == etree.ErrorTypes.ERR_NO_MEMORY:  # which is no fault of the sender's
            raise MemoryError from None
        detail = f"the XML is not well-formed: {error.msg}"
        if "Excessive depth" in str(error.msg):  # libxml2 stops first, and advises an option
            detail = f"the XML nests deeper than {limits.XML_DEPTH}"
        raise MessageError(Code.INVALID_HEADER, detail) from error
    if root.getroottree().docinfo.doctype:
        raise MessageError(Code.INVALID_HEADER, "the XML has a DOCTYPE, which SOAP forbids")
    if _TOO_DEEP(root):
        raise MessageError(Code.INVALID_HEADER, f"the XML nests deeper than {limits.XML_DEPTH}")
    return root


def declared_encoding(data: bytes) -> str | None:
    """What the XML declaration says, if it can be read as ASCII."""
    match = re.match(rb"(?:\xef\xbb\xbf)?<\?xml[^>]*?encoding\s*=\s*[\"']([\w.-]+)", data[:200])
    return match[1].decode() if match else None


@lru_cache(maxsize=1024)
def qname(name: str) -> str:
    """Turn `eb:Service` into the name that lxml uses."""
    prefix, colon, local = name.partition(":")
    return f"{{{NAMESPACES[prefix]}}}{local}" if colon else name


def local_name(element: Element) -> str:
    return str(element.tag).rpartition("}")[2]


def new(
    name: str, text: str | None = None, attributes: dict[str, str | None] | None = None
) -> Element:
    """Make an element. Attributes whose value is None are left out."""
    return _filled(etree.Element(qname(name)), text, attributes)


def add(
    parent: Element,
    name: str,
    text: str | None = None,
    attributes: dict[str, str | None] | None = None,
) -> Element:
    element = etree.SubElement(parent, qname(name))
    return element if text is None and not attributes else _filled(element, text, attributes)


def _filled(
    element: Element, text: str | None, attributes: dict[str, str | None] | None
) -> Element:
    for key, value in attributes.items() if attributes else ():
        if value is not None:
            element.set(qname(key), _legal(value))
    if text is not None:
        element.text = _legal(text)
    return element


def _legal(text: str) -> str:
    return text if text.isprintable() else _NOT_XML.sub("\ufffd", text)


def remove(element: Element) -> None:
    """Take an element out of its tree, leaving the text that follows it."""
    parent, previous = element.getparent(), element.getprevious()
    if parent is None:
        return
    if element.tail and previous is not None:
        previous.tail = (previous.tail or "") + element.tail
    elif element.tail:
        parent.text = (parent.text or "") + element.tail
    element.tail = None
    parent.remove(element)


def find(element: Element, path: str) -> Element | None:
    found = find_all(element, path)
    return found[0] if found else None


def find_all(element: Element, path: str) -> list[Element]:
    steps = _steps(path)
    if steps is None:
        return element.findall(path, NAMESPACES)
    found = [element]
    for axis, tag in steps:
        if len(found) == 1:
            found = list(axis(found[0], tag))
        else:
            found = [match for parent in found for match in axis(parent, tag)]
    return found


@lru_cache(maxsize=1024)
def _steps(path: str) -> tuple[tuple[_Axis, str], ...] | None:
    """The steps of a path that only names elements. lxml's own search costs far more."""
    if not _NAMES_ONLY.fullmatch(path):
        return () if path == "." else None
    tags = [name if name[0] == "{" else qname(name) for name in _NAME.findall(path)]
    first = Element.iterdescendants if path.startswith(".//") else Element.iterchildren
    return ((first, tags[0]), *((Element.iterchildren, tag) for tag in tags[1:]))


def children(element: Element) -> list[Element]:
    """Child elements, without comments and processing instructions."""
    return list(element.iterchildren(etree.Element))


def text_of(element: Element) -> str:
    """All the text inside, trimmed. A comment in the middle hides nothing."""
    if len(element) == 0:
        return (element.text or "").strip()
    return cast(str, element.xpath("string()", smart_strings=False)).strip()


def text_at(element: Element, path: str) -> str | None:
    found = find(element, path)
    return None if found is None else text_of(found)


def attribute_at(element: Element, path: str, name: str) -> str | None:
    found = find(element, path)
    value = None if found is None else found.get(qname(name))
    return value and value.strip()
