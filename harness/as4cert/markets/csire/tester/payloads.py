"""Reading the payloads of the product's messages."""

from contextlib import suppress

from as4cert.ebms import xml
from as4cert.ebms.blob import Blob
from as4cert.ebms.codes import MessageError
from as4cert.markets.csire.profile import operations
from as4cert.tester.outcomes import NotTested
from as4cert.tester.received import Received

PARSED = 16 << 20
"""A larger payload is only measured, and known by its beginning."""


def contents(received: Received) -> list[Blob]:
    try:
        return operations.contents(received.clear)
    except MessageError as error:
        raise NotTested(f"The payload cannot be had: {error}", "Mend that first.") from error


def element_of(received: Received) -> xml.Element | None:
    """The root of the first payload; None if that cannot be read."""
    with suppress(MessageError, NotTested):
        for content in contents(received):
            return xml.parse(content.read())
    return None
