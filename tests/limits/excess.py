"""Messages that each go past one limit, at its real size."""

import gzip
from dataclasses import dataclass

from as4cert.ebms import limits
from as4cert.ebms.blob import Blob
from as4cert.ebms.xml import SOAP12
from as4cert.transport.http import Limits

SOAP = (("Content-Type", "application/soap+xml"),)
MULTIPART = (("Content-Type", "multipart/related; boundary=b"),)
_MIB = bytes(limits.MIB)


@dataclass(frozen=True)
class Excess:
    headers: tuple
    body: Blob
    cause: str
    """Words of the refusal."""
    status: int = 400


def envelope(body=b""):
    return b'<e:Envelope xmlns:e="%s"><e:Body>%s</e:Body></e:Envelope>' % (SOAP12.encode(), body)


def multipart(*attachments):
    parts = (b"Content-Type: application/soap+xml\r\n\r\n" + envelope(), *attachments)
    return Blob(*(b"--b\r\n%s\r\n" % part for part in parts), b"--b--\r\n")


def nested(depth):
    return Blob(envelope(b"<a>" * depth + b"</a>" * depth))


EXCESSES = {
    "size": Excess(
        SOAP,
        Blob(*[_MIB] * (Limits.max_body // limits.MIB + 1)),
        f"Too Large|more than {Limits.max_body} bytes",
        413,
    ),
    "HTTP head": Excess(
        (*SOAP, ("X", "x" * Limits.max_head)),
        Blob(envelope()),
        f"Too Large|more than {Limits.max_head} bytes of headers",
        431,
    ),
    "inflated size": Excess(
        (*SOAP, ("Content-Encoding", "gzip")),
        Blob(gzip.compress(_MIB) * 2048),
        f"inflates to more than {limits.MESSAGE_SIZE} bytes",
    ),
    "parts": Excess(
        MULTIPART,
        multipart(*[b"\r\nx"] * (limits.PARTS + 1)),
        f"more than {limits.PARTS} attachments",
    ),
    "part head": Excess(
        MULTIPART,
        multipart(b"X: %s\r\n\r\nx" % (b"x" * limits.PART_HEADER_SIZE)),
        f"headers do not end within {limits.PART_HEADER_SIZE} bytes",
    ),
    "depth": Excess(SOAP, nested(limits.XML_DEPTH), f"nests deeper than {limits.XML_DEPTH}"),
    "markup": Excess(
        SOAP, Blob(envelope(b"<a/>" * limits.XML_MARKUP)), f"more than {limits.XML_MARKUP} tags"
    ),
    "entity": Excess(
        SOAP,
        Blob(b'<!DOCTYPE e [<!ENTITY x SYSTEM "target.toml">]>' + envelope(b"&x;")),
        "has a DOCTYPE",
    ),
}
