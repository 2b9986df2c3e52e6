"""The limits on what a peer may send, from the constants that enforce them."""

from as4cert.ebms import limits
from as4cert.markets.csire.profile.operations import SIZE_LIMIT
from as4cert.markets.gaz_system.reference.product import _LIMITS as GAZ_SERVER
from as4cert.transport.hello import MAX_HELLO
from as4cert.transport.http import Limits
from as4cert.transport.records import MAX_FLIGHT


def size(count: int) -> str:
    return f"{count >> 20} MiB" if count >= limits.MIB else f"{count >> 10} KiB"


def table() -> str:
    rows = {
        "HTTP body": size(Limits.max_body),
        "HTTP body, to the reference of GAZ-SYSTEM": size(GAZ_SERVER.max_body),
        "HTTP body, to the reference hub of CSIRE": size(SIZE_LIMIT * 3 // 2),
        "HTTP request or status line, with all headers": size(Limits.max_head),
        "A message in a file, or once its Content-Encoding is undone": size(limits.MESSAGE_SIZE),
        "All payloads of a message, decompressed": size(limits.DECOMPRESSED_SIZE),
        "Members of one gzip stream": f"{limits.GZIP_MEMBERS:,}",
        "Attachments": limits.PARTS,
        "Headers of one MIME part": size(limits.PART_HEADER_SIZE),
        "Lines of content that begin with the MIME boundary": f"{limits.BOUNDARY_LOOKALIKES:,}",
        "Depth of XML": limits.XML_DEPTH,
        "Attributes of one element": limits.XML_ATTRIBUTES,
        "Tags and attributes of one document, counted as `<` and `=`": f"{limits.XML_MARKUP:,}",
        "Elements in the SOAP header": f"{limits.HEADER_ELEMENTS:,}",
        "Signatures": limits.SIGNATURES,
        "Signed references": limits.SIGNED_REFERENCES,
        "Signed XML, in canonical form": size(limits.CANONICAL_SIZE),
        "Certificates in a security token": limits.CHAIN_LENGTH,
        "A security token": size(limits.TOKEN_SIZE),
        "A TLS ClientHello": size(MAX_HELLO),
        "A server's answer to a TLS probe": size(MAX_FLIGHT),
    }
    lines = (f"| {what} | {most} |" for what, most in rows.items())
    return "\n".join(["| What | At most |", "|---|---|", *lines])
