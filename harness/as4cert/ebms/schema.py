"""Validation of eb:Messaging against our own rendering of the ebMS header schema."""

import threading
from copy import deepcopy
from functools import cache
from pathlib import Path

from lxml import etree

from as4cert.ebms.xml import EB, Element

_FOLDER = Path(__file__).with_name("schemas")
# A validator keeps its error log, so threads must take turns. One for each thread would be
# compiled again for every connection.
_turn = threading.Lock()


def header_faults(messaging: Element) -> list[str]:
    """Why the header is not valid; empty when it is."""
    with _turn:
        schema = _schema()
        if schema.validate(messaging) or schema.validate(_trimmed(messaging)):
            return []
        return [entry.message.replace(f"{{{EB}}}", "eb:") for entry in schema.error_log][:10]


def _trimmed(messaging: Element) -> Element:
    """White space around a dateTime is valid, yet libxml2 objects to it."""
    copy = deepcopy(messaging)
    for element in copy.iter(f"{{{EB}}}Timestamp"):
        element.text = (element.text or "").strip(" \t\r\n")
    return copy


@cache
def _schema() -> etree.XMLSchema:
    return etree.XMLSchema(etree.parse(_FOLDER / "messaging.xsd"))
