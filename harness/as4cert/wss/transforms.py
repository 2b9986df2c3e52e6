"""What a ds:Reference digests: canonical XML, or an attachment (SwA profile 5.3 and 5.4)."""

import hashlib
import re
from collections.abc import Iterable, Iterator, Sequence

from lxml import etree

from as4cert.ebms import xml
from as4cert.ebms.codes import MessageError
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
    if not exclusive:
        # On an inner element, lxml's inclusive form undeclares default namespaces wrongly.
        element = xml.parse(etree.tostring(element, with_tail=False))
    return etree.tostring(
        element,
        method="c14n",
        exclusive=exclusive,
        with_comments=comments and algorithm.endswith("WithComments"),
        inclusive_ns_prefixes=list(prefixes) if exclusive else None,
    )


def prefix_list(method: Element) -> list[str]:
    return (xml.attribute_at(method, ".//ec:InclusiveNamespaces", "PrefixList") or "").split()


def attachment_octets(part: Part, transform: str) -> Iterator[bytes]:
    if transform == ATTACHMENT_COMPLETE:
        yield _canonical_headers(part)
    media_type = part.content_type.media_type
    if is_xml_type(media_type):
        try:
            tree = xml.parse(part.content.read()).getroottree()
            yield etree.tostring(tree, method="c14n", exclusive=True, with_comments=False)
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
