"""A receiver that refuses what it must accept."""

from as4cert.markets.bdew import profile as bdew
from as4cert.reference.changes import instead, refuses, setting
from as4cert.reference.defect import defect
from as4cert.reference.msh import checks
from as4cert.reference.msh.checks import has, header, lacks, only, values
from as4cert.reference.msh.defects import adopt
from as4cert.reference.msh.defects.messages import of_service
from as4cert.reference.msh.subjects import Inbound
from as4cert.wss import algorithms as alg
from as4cert.wss.decrypt import Reading
from as4cert.wss.security import from_base64


def _short_r(inbound: Inbound) -> bool:
    return (from_base64("".join(values(inbound, "ds:SignatureValue"))) or b"").startswith(b"\0")


DEFECTS = [
    adopt("refuses-bom", receiver="BDEW-2.2.3-b"),
    adopt("needs-pmode-attribute", receiver="BDEW-2.2.3.1-b"),
    adopt("refuses-message-properties", receiver="BDEW-2.2.3.1-e"),
    defect(
        "refuses-plain-soap",
        "Takes only multipart messages",
        refuses(lambda inbound: not inbound.wire.content_type.startswith("multipart/")),
        receiver="BDEW-2.2.3.2-a BDEW-2.2.8-a BDEW-2.3.7-d",
        sender="RZU-7.2-c BDEW-2.3.7-c",
    ),
    defect(
        "refuses-charset-parameter",
        "Refuses a charset on the multipart header",
        refuses(lambda i: i.message.attachments and "charset" in i.wire.content_type),
        receiver="EBMS-5.1.1-a",
    ),
    adopt("refuses-gzip", receiver="BDEW-2.2.3.3-a"),
    adopt("refuses-pki-path", receiver="BDEW-2.2.6.2.1-b"),
    adopt("refuses-prefix-lists", receiver="BDEW-2.2.6.2-a"),
    defect(
        "refuses-leading-zero-in-signature",
        "Cannot verify a signature whose r begins with a zero byte",
        refuses(_short_r),
        receiver="BDEW-2.2.6.2.1-f",
    ),
    defect(
        "needs-signed-body",
        "Refuses a message whose empty body is not signed",
        refuses(lambda i: i.verification and not i.verification.covers(i.clear.body)),
        receiver="BDEW-2.2.6.2.1-g",
    ),
    defect(
        "needs-complete-transform",
        "Verifies attachments only with the transform that includes their headers",
        refuses(has(f"ds:Transform[@Algorithm='{alg.ATTACHMENT_CONTENT}']")),
        receiver="AS4-5.1.5-a",
    ),
    defect(
        "refuses-x509-ski",
        "Finds its key only by a KeyIdentifier",
        refuses(has("ds:X509SKI")),
        receiver="BDEW-2.2.6.2.2-a",
    ),
    adopt("needs-aes256-gcm", receiver="BDEW-2.2.6.2.2-c"),
    adopt("needs-kw-aes256", receiver="BDEW-2.2.6.2.2-d"),
    defect(
        "needs-hkdf",
        "Derives keys only by HKDF",
        instead("key derivation", only(checks.DERIVATION, alg.HKDF)),
        receiver="BDEW-2.2.6.2.2-f",
    ),
    defect(
        "needs-algorithm-id",
        "Refuses an empty AlgorithmID",
        refuses(has("xenc11:ConcatKDFParams[@AlgorithmID='']")),
        receiver="BDEW-2.2.6.2.2-h",
    ),
    defect(
        "trims-shared-secret",
        "Drops the leading zero bytes of the shared secret",
        setting(reading=Reading(slip="trimmed secret")),
        receiver="BDEW-2.2.6.2.2-i",
    ),
    defect(
        "unwraps-with-rightmost-bits",
        "Takes the wrapping key from the wrong end of the KDF output",
        setting(reading=Reading(slip="rightmost bits")),
        receiver="BSI-9.2-b",
    ),
    defect(
        "one-decryption-key",
        "Cannot hold a second decryption key",
        setting(decryption_keys=("encrypt",)),
        receiver="RZU-5.3-d",
    ),
    defect(
        "no-path-switch",
        "Has no path switch service",
        refuses(of_service(bdew.PATH_SWITCH)),
        receiver="BDEW-2.2.8-a BDEW-2.3.7-d",
        sender="RZU-7.2-c BDEW-2.3.7-c",
    ),
    defect(
        "path-switch-needs-payload",
        "Refuses a path switch without a payload",
        refuses(lambda inbound: not inbound.payloads),
        receiver="BDEW-2.2.8-a BDEW-2.3.7-d",
        sender="RZU-7.2-c BDEW-2.3.7-c",
    ),
    defect(
        "no-mp-service",
        "Has no MP service",
        refuses(lambda inbound: header(inbound).service.value.endswith("/MP")),
        receiver="RZU-7.3-a BDEW-2.3.1.2.1-a",
    ),
    adopt("test-service-takes-only-text", receiver="BDEW-2.3.6-a"),
    defect(
        "knows-only-bdew-parties",
        "Refuses parties with a GLN or a DVGW code",
        refuses(lacks("eb:From/eb:PartyId[contains(@type, ':BDEW')]")),
        receiver="BDEW-2.3.1.1-b",
    ),
    defect(
        "knows-only-configured-parties",
        "Refuses a party that it was not told of",
        refuses(lambda inbound: not inbound.context.partner(header(inbound).sender.id)),
        receiver="BDEW-2.3.2-c",
    ),
    adopt("needs-conversation-id", receiver="BDEW-2.3.1.3-a"),
    adopt("refuses-named-mpc", receiver="BDEW-2.3.3-b BDEW-2.2.2-a"),
    defect(
        "refuses-schedule-properties",
        "Does not know BDEWFulfillmentDate",
        refuses(has("eb:Property[@name='BDEWFulfillmentDate']")),
        receiver="BDEW-2.3.5-a",
    ),
    adopt("needs-username-token", receiver="BDEW-3-d"),
    defect(
        "ip-allow-list",
        "Lets in only the addresses that it was told of",
        setting(admits=lambda address: address in ("127.0.0.1", "::1")),
        receiver="RZU-4-b",
    ),
    defect(
        "listens-on-ipv6-only",
        "Does not listen on IPv4",
        setting(listens_on=lambda address: ":" in address),
        receiver="BDEW-2.2.7-a",
    ),
    adopt("listens-on-ipv4-only", receiver="BDEW-2.2.7-b"),
]
