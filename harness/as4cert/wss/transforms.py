"""What a ds:Reference digests: canonical XML, or an attachment (SwA profile 5.3 and 5.4)."""

import hashlib
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from lxml import etree

from as4cert.ebms import limits, xml
from as4cert.ebms.codes import Code, MessageError
from as4cert.ebms.mime import ContentType, Part
from as4cert.ebms.payload import is_xml_type
from as4cert.ebms.xml import Element
from as4cert.wss.algorithms import ATTACHMENT_COMPLETE, C14N, C14N11, DIGESTS, EXC_C14N

CANONICALIZATIONS = {
    EXC_C14N,
    EXC_C14N + "WithComments",
    *(base + suffix for base in (C14N, C14N11) for suffix in ("", "#WithComments")),
}


def digest(method: str, chunks: Iterable[bytes]) -> bytes:
    state = hashlib.new(DIGESTS[method].name)
    for chunk in chunks:
        state.update(chunk)
    return state.digest()


def canonicalize(
    element: Element,
    algorithm: str = EXC_C14N,
    prefixes: Sequence[str] = (),
    *,
    comments: bool = False,
) -> bytes:
    """`comments` says whether the input has any: a reference by id does not."""
    exclusive = algorithm.startswith(EXC_C14N)
    if prefixes or not exclusive:
        element = _standalone(element, inherit=not exclusive)
    output = _BoundedOutput()
    etree.ElementTree(element).write(
        output,
        method="c14n",
        exclusive=exclusive,
        with_comments=comments and algorithm.endswith("WithComments"),
        inclusive_ns_prefixes=list(dict.fromkeys(prefixes)) if exclusive else None,
    )
    return output.getvalue()


class _BoundedOutput(io.BytesIO):
    def write(self, data: Any) -> int:
        if self.tell() > limits.CANONICAL_SIZE:
            raise too_much_to_digest()
        return super().write(data)


def too_much_to_digest() -> MessageError:
    detail = f"the signed XML comes to more than {limits.CANONICAL_SIZE} bytes"
    return MessageError(Code.FAILED_AUTHENTICATION, detail)


def _standalone(element: Element, *, inherit: bool) -> Element:
    """The element as a freshly parsed document, with every namespace that was in scope.

    On an inner element lxml undeclares default namespaces wrongly. It also drops from a prefix
    list each name that the document's parser has not met, as in a tree that was built or copied.
    """
    copy = xml.parse(etree.tostring(element, encoding="UTF-8", with_tail=False))
    for ancestor in element.iterancestors() if inherit else ():
        for name in map(xml.qname, ("xml:lang", "xml:space", "xml:base")):
            if (value := ancestor.get(name)) is not None and copy.get(name) is None:
                copy.set(name, value)
    return copy


def prefix_list(method: Element) -> list[str]:
    return (xml.attribute_at(method, ".//ec:InclusiveNamespaces", "PrefixList") or "").split()


def attachment_octets(part: Part, transform: str) -> Iterator[bytes]:
    if transform == ATTACHMENT_COMPLETE:
        yield _canonical_headers(part)
    media_type = part.content_type.media_type
    if is_xml_type(media_type):
        try:
            yield canonicalize(xml.parse(part.content.read()))
        except (MessageError, etree.C14NError):
            yield from part.content.chunks()
    elif media_type.startswith("text/"):
        yield from _with_crlf(part.content.chunks())
    else:
        yield from part.content.chunks()


def _with_crlf(chunks: Iterable[bytes]) -> Iterator[bytes]:
    after_cr = False
    for chunk in chunks:
        yield re.sub(rb"\r\n|\r|\n", b"\r\n", chunk.removeprefix(b"\n") if after_cr else chunk)
        after_cr = chunk.endswith(b"\r")


def _canonical_headers(part: Part) -> bytes:
    lines = []
    for name in ("Description", "Disposition", "ID", "Location", "Type"):
        default = "text/plain; charset=us-ascii" if name == "Type" else None
        value = part.header(f"Content-{name}") or default
        if value and name in ("Disposition", "Type"):
            parsed = ContentType.parse(value)
            value = parsed.media_type + "".join(
                f';{key}="{text.lower() if key == "charset" else text}"'
                for key, text in sorted(parsed.parameters.items())
            )
        if value:
            lines.append(f"Content-{name}:{value}\r\n")
    return "".join(lines).encode()
