"""A receiver that refuses what it must accept."""

import codecs
import re

from as4cert.ebms.header import TEST_SERVICE, Unit
from as4cert.reference.changes import instead, refuses, setting
from as4cert.reference.defect import defect
from as4cert.reference.msh import checks
from as4cert.reference.msh.checks import has, header, lacks, only
from as4cert.reference.msh.subjects import Inbound
from as4cert.wss import algorithms as alg


def _has_bom(inbound: Inbound) -> bool:
    return bool(inbound.message.root and inbound.message.root.content.read(3) == codecs.BOM_UTF8)


def _has_unknown_header(inbound: Inbound) -> bool:
    parts = inbound.message.attachments
    return any(not name.lower().startswith("content-") for p in parts for name, _ in p.headers)


def other_timestamp(inbound: Inbound) -> bool:
    return any(not re.search(r"\.\d{3}Z$", unit.timestamp) for unit in inbound.message.units(Unit))


def _test_not_text(inbound: Inbound) -> bool:
    is_test = header(inbound).service.value == TEST_SERVICE
    return is_test and any(not payload.content.read().isascii() for payload in inbound.payloads)


DEFECTS = [
    defect("refuses-bom", "Refuses an envelope with a byte order mark", refuses(_has_bom)),
    defect(
        "needs-pmode-attribute",
        "Finds its P-Mode only by the pmode attribute",
        refuses(lacks("eb:AgreementRef/@pmode")),
    ),
    defect(
        "refuses-message-properties",
        "Refuses MessageProperties",
        refuses(has("eb:MessageProperties")),
    ),
    defect(
        "needs-start-parameter",
        "Finds the root part only by the start parameter",
        refuses(lambda i: i.message.attachments and "start=" not in i.wire.content_type),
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
        refuses(other_timestamp),
        receiver="EBMS-5.2.2.1-a",
    ),
    defect(
        "refuses-gzip", "Cannot decompress", refuses(has("eb:Property[@name='CompressionType']"))
    ),
    defect(
        "refuses-pki-path",
        "Reads only single certificates as tokens",
        refuses(has("wsse:BinarySecurityToken[contains(@ValueType, 'PKIPath')]")),
    ),
    defect(
        "refuses-prefix-lists",
        "Cannot canonicalise with a PrefixList",
        refuses(has("ec:InclusiveNamespaces")),
    ),
    defect(
        "needs-aes256-gcm",
        "Decrypts only AES-256-GCM",
        instead("content encryption", only(checks.CONTENT, alg.XENC11 + "aes256-gcm")),
    ),
    defect(
        "needs-kw-aes256",
        "Unwraps only with AES-256",
        instead("key wrap", only(checks.KEY_WRAP, alg.XENC + "kw-aes256")),
    ),
    defect(
        "test-service-takes-only-text",
        "Refuses a test message with binary content",
        refuses(_test_not_text),
    ),
    defect(
        "needs-conversation-id",
        "Refuses an empty ConversationId",
        refuses(lambda inbound: not header(inbound).conversation_id),
    ),
    defect(
        "refuses-named-mpc",
        "Refuses a pushed message that names the default MPC",
        refuses(has("eb:UserMessage/@mpc")),
    ),
    defect(
        "needs-username-token", "Demands P-Mode authorization", refuses(lacks("wsse:UsernameToken"))
    ),
    defect(
        "listens-on-ipv4-only",
        "Does not listen on IPv6",
        setting(listens_on=lambda address: ":" not in address),
    ),
]
