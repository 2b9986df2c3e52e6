"""A receiver that accepts what it must refuse, or delivers what it must not."""

import hashlib
from dataclasses import replace

from as4cert.ebms import xml
from as4cert.ebms.codes import Code
from as4cert.ebms.compression import compress
from as4cert.ebms.header import TEST_SERVICE
from as4cert.reference.changes import before, instead, setting, skips
from as4cert.reference.defect import defect
from as4cert.reference.msh import checks
from as4cert.reference.msh.checks import deliver, require
from as4cert.reference.msh.defects import adopt
from as4cert.reference.msh.defects.refusal import (
    all_but_attachments,
    ignore_bad_gzip,
    remember_on_arrival,
)
from as4cert.reference.msh.policy import MshPolicy
from as4cert.reference.msh.subjects import Inbound
from as4cert.transport.soap import NOTHING, response_with
from as4cert.wss.algorithms import ECDH_ES

_USED = "this MessageId has been used"


def _any_part_encrypted(inbound: Inbound) -> None:
    if not checks.values(inbound, "xenc:EncryptedData"):
        checks.encrypted(inbound)


def _assume_ecdh(inbound: Inbound) -> None:
    for method in xml.find_all(inbound.message.header, ".//xenc:AgreementMethod"):
        method.set("Algorithm", ECDH_ES)


def _leave_compressed(inbound: Inbound) -> None:
    inbound.payloads = [replace(p, content=compress(p.content)) for p in inbound.payloads]


def _deliver_on_bad_signature(inbound: Inbound) -> None:
    if inbound.verification and inbound.verification.signed_info != "verifies":
        checks.decompression(inbound)
        deliver(lambda inbound: None)(inbound)


def _refuse_if_seen(inbound: Inbound) -> None:
    remember_on_arrival(inbound)
    require(inbound.is_new, Code.OTHER, _USED)


def _silent_about_known_ids(policy: MshPolicy) -> None:
    refuse = policy.respond["error"]
    policy.respond["error"] = lambda wire: (
        response_with(NOTHING, 202) if _USED.encode() in wire.body.read() else refuse(wire)
    )


DEFECTS = [
    adopt("accepts-unsigned", receiver="RZU-9-c BDEW-2.2.6.2-a"),
    adopt("accepts-unencrypted", receiver="RZU-9-g BDEW-2.2.6.2-a"),
    defect(
        "accepts-partly-encrypted",
        "Is content if one payload is encrypted",
        instead("encrypted", _any_part_encrypted),
        receiver="AS4-5.1.6-a",
    ),
    defect(
        "accepts-bad-signatures",
        "Does not verify signatures",
        skips("signature"),
        receiver="RZU-9-e AS4-5.1.5-a EBMS-6.7.2-a",
    ),
    adopt("accepts-changed-attachments", receiver="RZU-9-e"),
    adopt("accepts-wrapped-header", receiver="RZU-9-e BDEW-2.2.6.2.1-c"),
    defect(
        "accepts-unsigned-attachments",
        "Does not check that attachments are signed",
        skips("attachments signed"),
        receiver="BDEW-2.2.6.2.1-c",
    ),
    defect(
        "acknowledges-undecryptable",
        "Acknowledges a message before it tries to decrypt it",
        skips("decryption"),
        instead("signature", all_but_attachments),
        instead("decompression", ignore_bad_gzip),
        receiver="RZU-9-f RZU-9-e BDEW-2.2.6.2.2-i EBMS-6.7.2-a AS4-3.1-c AS4-3.1-d AS4-5.1.5-a",
    ),
    defect(
        "accepts-any-digest", "Accepts SHA-1 digests", skips("digest"), receiver="BDEW-2.2.6.2.1-d"
    ),
    defect(
        "accepts-any-signature-algorithm",
        "Accepts ECDSA with SHA-1",
        skips("signature algorithm"),
        receiver="BDEW-2.2.6.2.1-e",
    ),
    defect(
        "accepts-cbc",
        "Accepts content in CBC mode",
        skips("content encryption"),
        receiver="BDEW-2.2.6.2.2-c",
    ),
    defect(
        "ignores-agreement-algorithm",
        "Uses ECDH-ES whatever the message names",
        instead("key agreement", _assume_ecdh),
        receiver="BDEW-2.2.6.2.2-e",
    ),
    defect(
        "accepts-two-user-messages",
        "Passes over a second UserMessage",
        skips("one user message"),
        receiver="BDEW-2.2.3.1-a",
    ),
    defect(
        "accepts-any-service",
        "Does not check the Service",
        skips("service"),
        receiver="BDEW-2.3.1.2.1-a EBMS-5.2.2.7-a",
    ),
    defect(
        "accepts-any-action",
        "Does not check the Action",
        skips("action"),
        receiver="BDEW-2.3.1.2.2-a EBMS-5.2.2.7-a",
    ),
    adopt("accepts-any-role", receiver="BDEW-2.3.1.2.3-a"),
    defect(
        "accepts-any-agreement",
        "Does not check the AgreementRef",
        skips("agreement"),
        receiver="BDEW-2.3.2-a EBMS-5.2.2.7-a",
    ),
    defect(
        "accepts-any-client",
        "Does not tie the TLS certificate to the From party",
        skips("client is sender"),
        receiver="BDEW-2.3.4.4-d",
    ),
    adopt("accepts-any-addressee", receiver="BDEW-2.3.1.1-c"),
    adopt("accepts-untyped-party", receiver="BDEW-2.2.4-c"),
    adopt("takes-mended-message-for-duplicate", receiver="RZU-8-b"),
    defect(
        "drops-resent-message",
        "Remembers a refused MessageId, and answers its sound resend with an empty 202",
        before("decryption", _refuse_if_seen),
        _silent_about_known_ids,
        receiver="RZU-8-b",
    ),
    adopt("delivers-duplicates", receiver="BDEW-2.2.5-d"),
    defect(
        "detects-duplicates-by-bytes",
        "Knows a duplicate only if every byte is the same",
        instead("delivery", deliver(lambda i: hashlib.sha256(i.wire.body.read()).hexdigest())),
        receiver="AS4-3.2-c",
    ),
    adopt("delivers-test-messages", receiver="BDEW-2.3.6-b"),
    defect(
        "delivers-path-switch-payloads",
        "Hands the payload of a path switch to the application",
        setting(withheld=(TEST_SERVICE,)),
        receiver="BDEW-2.3.7-d",
    ),
    defect(
        "delivers-before-verifying",
        "Delivers a message although it answers that its signature is wrong",
        before("signature", _deliver_on_bad_signature),
        receiver="RZU-8-b RZU-9-e",
    ),
    defect(
        "delivers-compressed",
        "Delivers payloads without decompressing them",
        before("delivery", _leave_compressed),
        receiver="AS4-3.1-c",
    ),
    defect(
        "refuses-mended-message",
        "Remembers a refused MessageId, and refuses it for ever",
        before("decryption", _refuse_if_seen),
        receiver="RZU-8-b",
    ),
]
