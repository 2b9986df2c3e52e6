"""Variations of the XML part, which is the first payload of every message of this market."""

from collections.abc import Callable
from dataclasses import replace

from lxml import etree

from as4cert.ebms import xml
from as4cert.markets.gaz_system.profile import documents
from as4cert.profiles.draft import Draft
from as4cert.profiles.variations.table import variation


def edit_document(draft: Draft, change: Callable[[xml.Element], object]) -> None:
    root = documents.parse(draft.payloads[0])
    change(root)
    draft.payloads[0] = replace(draft.payloads[0], content=documents.payload_of(root).content)


def _for_each(draft: Draft, path: str, change: Callable[[xml.Element], object]) -> None:
    edit_document(draft, lambda root: list(map(change, documents.select(root, path))))


@variation('it has an XML part without "<value>"')
def _without(draft: Draft, path: str) -> None:
    _for_each(draft, path, xml.remove)


@variation('it has an XML part that sets "<value>"')
def _set(draft: Draft, assignment: str) -> None:
    path, _, value = assignment.partition("=")
    elements, _, attribute = path.partition("/@")
    if attribute:
        _for_each(draft, elements, lambda element: element.set(attribute, value))
    else:
        _for_each(draft, elements, lambda element: setattr(element, "text", value))


@variation('it has an XML part with the further element "<value>"')
def _further(draft: Draft, name: str) -> None:
    edit_document(draft, lambda root: documents.add(root, name))


@variation('it has an XML part with the Content-ID "<value>"')
def _content_id(draft: Draft, content_id: str) -> None:
    draft.payloads[0] = replace(draft.payloads[0], content_id=content_id)


@variation("it has an XML part with a namespace prefix")
def _prefixed(draft: Draft) -> None:
    plain = documents.parse(draft.payloads[0])
    root = etree.Element(plain.tag, nsmap={"m": etree.QName(plain).namespace or ""})
    root.extend(list(plain))
    draft.payloads[0] = replace(draft.payloads[0], content=documents.payload_of(root).content)


@variation("it has deviceIds and deviceSetIds the wrong way round")
def _other_list(draft: Draft) -> None:
    def swap(root: xml.Element) -> None:
        tags = "{*}deviceIds", "{*}deviceId", "{*}deviceSetIds", "{*}deviceSetId"
        for element in root.iter(*tags):
            tag = str(element.tag)
            old, new = ("SetId", "Id") if "}deviceSet" in tag else ("Id", "SetId")
            element.tag = tag.replace(f"}}device{old}", f"}}device{new}")

    edit_document(draft, swap)
