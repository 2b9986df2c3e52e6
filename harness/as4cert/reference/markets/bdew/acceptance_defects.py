"""A receiver that refuses what it must accept."""

import codecs
import re

from as4cert.ebms.header import TEST_SERVICE
from as4cert.profiles.markets import bdew
from as4cert.reference.defect import defect
from as4cert.reference.markets.bdew import policy as rules
from as4cert.reference.msh.changes import has, instead, lacks, refuses, setting
from as4cert.reference.msh.checks import header, only, values
from as4cert.reference.msh.policy import Inbound
from as4cert.wss import algorithms as alg
from as4cert.wss.decrypt import Reading
from as4cert.wss.security import from_base64


def _has_bom(inbound: Inbound) -> bool:
    return bool(inbound.message.root and inbound.message.root.content.read(3) == codecs.BOM_UTF8)


def _has_unknown_header(inbound: Inbound) -> bool:
    parts = inbound.message.attachments
    return any(not name.lower().startswith("content-") for p in parts for name, _ in p.headers)


def _other_timestamp(inbound: Inbound) -> bool:
    return not re.search(r"\.\d{3}Z$", header(inbound).timestamp)


def _short_r(inbound: Inbound) -> bool:
    return (from_base64("".join(values(inbound, "ds:SignatureValue"))) or b"").startswith(b"\0")


def _test_not_text(inbound: Inbound) -> bool:
    is_test = header(inbound).service.value == TEST_SERVICE
    return is_test and any(not payload.content.read().isascii() for payload in inbound.payloads)


DEFECTS = [
    defect(
        "refuses-bom",
        "Refuses an envelope with a byte order mark",
        refuses(_has_bom),
        receiver="BDEW-2.2.3-b",
    ),
    defect(
        "needs-pmode-attribute",
        "Finds its P-Mode only by the pmode attribute",
        refuses(lacks("eb:AgreementRef/@pmode")),
        receiver="BDEW-2.2.3.1-b",
    ),
    defect(
        "refuses-message-properties",
        "Refuses MessageProperties",
        refuses(has("eb:MessageProperties")),
        receiver="BDEW-2.2.3.1-e",
    ),
    defect(
        "refuses-plain-soap",
        "Takes only multipart messages",
        refuses(lambda inbound: not inbound.wire.content_type.startswith("multipart/")),
        receiver="BDEW-2.2.3.2-a BDEW-2.2.8-a BDEW-2.3.7-d",
        sender="RZU-7.2-c BDEW-2.3.7-c",
    ),
    defect(
        "needs-start-parameter",
        "Finds the root part only by the start parameter",
        refuses(lambda i: i.message.attachments and "start=" not in i.wire.content_type),
        receiver="EBMS-5.1.1-a",
    ),
    defect(
        "refuses-charset-parameter",
        "Refuses a charset on the multipart header",
        refuses(lambda i: i.message.attachments and "charset" in i.wire.content_type),
        receiver="EBMS-5.1.1-a",
    ),
    defect(
        "refuses-unknown-mime-headers",
        "Refuses a part with a header that it does not know",
        refuses(_has_unknown_header),
        receiver="EBMS-5.1.2.1-a",
    ),
    defect(
        "refuses-file-names",
        "Refuses a part with Content-Disposition",
        refuses(lambda inbound: any(payload.file_name for payload in inbound.payloads)),
        receiver="AS4-5.1.9-a",
    ),
    defect(
        "refuses-escaped-cid",
        "Does not decode cid: URLs",
        refuses(has("eb:PartInfo[contains(@href, '%')]")),
        receiver="EBMS-5.2.2.13-a",
    ),
    defect(
        "needs-millisecond-timestamps",
        "Reads a Timestamp only with three digits of fraction and a Z",
        refuses(_other_timestamp),
        receiver="EBMS-5.2.2.1-a",
    ),
    defect(
        "refuses-gzip",
        "Cannot decompress",
        refuses(has("eb:Property[@name='CompressionType']")),
        receiver="BDEW-2.2.3.3-a",
    ),
    defect(
        "refuses-pki-path",
        "Reads only single certificates as tokens",
        refuses(has("wsse:BinarySecurityToken[contains(@ValueType, 'PKIPath')]")),
        receiver="BDEW-2.2.6.2.1-b",
    ),
    defect(
        "refuses-prefix-lists",
        "Cannot canonicalise with a PrefixList",
        refuses(has("ec:InclusiveNamespaces")),
        receiver="BDEW-2.2.6.2-a",
    ),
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
    defect(
        "needs-aes256-gcm",
        "Decrypts only AES-256-GCM",
        instead("content encryption", only(rules.CONTENT, alg.XENC11 + "aes256-gcm")),
        receiver="BDEW-2.2.6.2.2-c",
    ),
    defect(
        "needs-kw-aes256",
        "Unwraps only with AES-256",
        instead("key wrap", only(rules.KEY_WRAP, alg.XENC + "kw-aes256")),
        receiver="BDEW-2.2.6.2.2-d",
    ),
    defect(
        "needs-hkdf",
        "Derives keys only by HKDF",
        instead("key derivation", only(rules.DERIVATION, alg.HKDF)),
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
        refuses(lambda inbound: header(inbound).service.value == bdew.PATH_SWITCH),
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
    defect(
        "test-service-takes-only-text",
        "Refuses a test message with binary content",
        refuses(_test_not_text),
        receiver="BDEW-2.3.6-a",
    ),
    defect(
        "knows-only-bdew-parties",
        "Refuses parties with a GLN or a DVGW code",
        refuses(lacks("eb:From/eb:PartyId[contains(@type, ':BDEW')]")),
        receiver="BDEW-2.3.1.1-b",
    ),
    defect(
        "knows-only-configured-parties",
        "Refuses a party that it was not told of",
        refuses(lambda inbound: not inbound.node.partner(header(inbound).sender.id)),
        receiver="BDEW-2.3.2-c",
    ),
    defect(
        "needs-conversation-id",
        "Refuses an empty ConversationId",
        refuses(lambda inbound: not header(inbound).conversation_id),
        receiver="BDEW-2.3.1.3-a",
    ),
    defect(
        "refuses-named-mpc",
        "Refuses a pushed message that names the default MPC",
        refuses(has("eb:UserMessage/@mpc")),
        receiver="BDEW-2.3.3-b BDEW-2.2.2-a",
    ),
    defect(
        "refuses-schedule-properties",
        "Does not know BDEWFulfillmentDate",
        refuses(has("eb:Property[@name='BDEWFulfillmentDate']")),
        receiver="BDEW-2.3.5-a",
    ),
    defect(
        "needs-username-token",
        "Demands P-Mode authorization",
        refuses(lacks("wsse:UsernameToken")),
        receiver="BDEW-3-d",
    ),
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
    defect(
        "listens-on-ipv4-only",
        "Does not listen on IPv6",
        setting(listens_on=lambda address: ":" not in address),
        receiver="BDEW-2.2.7-b",
    ),
]
