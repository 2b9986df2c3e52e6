"""Validation of eb:Messaging against our own rendering of the ebMS header schema."""

import threading
from pathlib import Path

from lxml import etree

from as4cert.ebms.xml import EB, Element

_FOLDER = Path(__file__).with_name("schemas")
# A validator keeps its error log, so threads cannot share one.
_thread = threading.local()


def header_faults(messaging: Element) -> list[str]:
    """Why the header is not valid; empty when it is."""
    if not hasattr(_thread, "schema"):
        _thread.schema = etree.XMLSchema(etree.parse(_FOLDER / "messaging.xsd"))
    schema: etree.XMLSchema = _thread.schema
    if schema.validate(messaging):
        return []
    return [entry.message.replace(f"{{{EB}}}", "eb:") for entry in schema.error_log][:10]
