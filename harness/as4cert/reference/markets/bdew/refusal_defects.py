"""A receiver that accepts what it must refuse, or delivers what it must not."""

import hashlib
from contextlib import suppress
from dataclasses import replace

from as4cert.ebms import xml
from as4cert.ebms.codes import Code, MessageError
from as4cert.ebms.compression import compress, decompress
from as4cert.ebms.header import TEST_SERVICE
from as4cert.ebms.mime import Part
from as4cert.profiles.markets import bdew
from as4cert.reference.defect import defect
from as4cert.reference.markets.bdew.policy import WITHHELD
from as4cert.reference.msh import checks
from as4cert.reference.msh.changes import before, instead, skips
from as4cert.reference.msh.checks import deliver, header, on_signature, require
from as4cert.reference.msh.policy import Inbound, Policy
from as4cert.wss.algorithms import ECDH_ES
from as4cert.wss.references import Status
from as4cert.wss.verify import Verification


@on_signature
def _all_but_attachments(inbound: Inbound, result: Verification) -> None:
    wrong = [r for r in result.references if r.status is not Status.MATCHES]
    sound = result.signed_info == "verifies" and all(isinstance(r.target, Part) for r in wrong)
    require(sound, Code.FAILED_AUTHENTICATION, "the signature is not valid")


def _any_part_encrypted(inbound: Inbound) -> None:
    if not checks.values(inbound, "xenc:EncryptedData"):
        checks.encrypted(inbound)


def _assume_ecdh(inbound: Inbound) -> None:
    for method in xml.find_all(inbound.message.header, ".//xenc:AgreementMethod"):
        method.set("Algorithm", ECDH_ES)


def _ignore_bad_gzip(inbound: Inbound) -> None:
    with suppress(MessageError):
        checks.decompression(inbound)


def _inflate_again(inbound: Inbound) -> None:
    inbound.payloads = [
        replace(p, content=decompress(p.content)) if p.content.read(2) == b"\x1f\x8b" else p
        for p in inbound.payloads
    ]


def _leave_compressed(inbound: Inbound) -> None:
    inbound.payloads = [replace(p, content=compress(p.content)) for p in inbound.payloads]


def _deliver_early(inbound: Inbound) -> None:
    checks.decompression(inbound)
    if header(inbound).service.value not in WITHHELD:
        inbound.node.store.record(
            header(inbound).message_id, "delivery", checks.delivery_of(inbound)
        )


def _deliver_on_bad_signature(inbound: Inbound) -> None:
    if inbound.verification and inbound.verification.signed_info != "verifies":
        _deliver_early(inbound)


def _remember_on_arrival(inbound: Inbound) -> None:
    message_id = header(inbound).message_id
    inbound.is_new = inbound.node.store.accept(f"seen {message_id}", message_id, None)


def _deliver_if_new(inbound: Inbound) -> None:
    if inbound.is_new:
        deliver(WITHHELD)(inbound)


def _remembers_refused(policy: Policy) -> None:
    policy.inbound.before("decryption", _remember_on_arrival)
    policy.inbound.replace("delivery", _deliver_if_new)


def _refuse_if_seen(inbound: Inbound) -> None:
    _remember_on_arrival(inbound)
    require(inbound.is_new, Code.OTHER, "this MessageId has been used")


DEFECTS = [
    defect(
        "accepts-unsigned",
        "Does not insist on a signature",
        skips("signed"),
        receiver="RZU-9-c BDEW-2.2.6.2-a EBMS-6.7.2-a",
    ),
    defect(
        "accepts-unencrypted",
        "Does not insist on encryption",
        skips("encrypted"),
        receiver="RZU-9-g BDEW-2.2.6.2-a AS4-5.1.6-a",
    ),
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
    defect(
        "accepts-changed-attachments",
        "Does not check the digests of attachments",
        instead("signature", _all_but_attachments),
        receiver="RZU-9-e AS4-5.1.5-a",
    ),
    defect(
        "accepts-wrapped-header",
        "Does not check that the header it reads is the one that is signed",
        skips("header signed"),
        receiver="RZU-9-e BDEW-2.2.6.2.1-c",
    ),
    defect(
        "accepts-unsigned-attachments",
        "Does not check that attachments are signed",
        skips("attachments signed"),
        receiver="BDEW-2.2.6.2.1-c",
    ),
    defect(
        "acknowledges-undecryptable",
        "Acknowledges a message before it tries to decrypt it",
        instead("decryption", lambda inbound: None),
        instead("signature", _all_but_attachments),
        instead("decompression", _ignore_bad_gzip),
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
        receiver="BDEW-2.3.1.2.1-a",
    ),
    defect(
        "accepts-any-action",
        "Does not check the Action",
        skips("action"),
        receiver="BDEW-2.3.1.2.2-a",
    ),
    defect(
        "accepts-any-role",
        "Does not check the roles",
        skips("From role", "To role"),
        receiver="BDEW-2.3.1.2.3-a",
    ),
    defect(
        "accepts-any-agreement",
        "Does not check the AgreementRef",
        skips("agreement"),
        receiver="BDEW-2.3.2-a",
    ),
    defect(
        "accepts-untyped-party",
        "Accepts a PartyId that has no type and is no URI",
        skips("untyped values"),
        receiver="EBMS-5.2.2.4-a",
    ),
    defect(
        "accepts-any-client",
        "Does not tie the TLS certificate to the From party",
        skips("client is sender"),
        receiver="BDEW-2.3.4.4-d",
    ),
    defect(
        "acknowledges-bad-gzip",
        "Acknowledges a payload that it cannot decompress",
        instead("decompression", _ignore_bad_gzip),
        receiver="AS4-3.1-d",
    ),
    defect(
        "delivers-duplicates",
        "Has no duplicate detection",
        instead("delivery", deliver(WITHHELD, lambda inbound: None)),
        receiver="BDEW-2.2.5-d AS4-3.2-c",
    ),
    defect(
        "detects-duplicates-by-bytes",
        "Knows a duplicate only if every byte is the same",
        instead(
            "delivery", deliver(WITHHELD, lambda i: hashlib.sha256(i.wire.body.read()).hexdigest())
        ),
        receiver="AS4-3.2-c",
    ),
    defect(
        "delivers-test-messages",
        "Hands test messages to the application",
        instead("delivery", deliver((bdew.PATH_SWITCH,))),
        receiver="BDEW-2.3.6-b",
    ),
    defect(
        "delivers-path-switch-payloads",
        "Hands the payload of a path switch to the application",
        instead("delivery", deliver((TEST_SERVICE,))),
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
        "inflates-gzip-files",
        "Also decompresses a payload that was a gzip file to begin with",
        before("delivery", _inflate_again),
        receiver="AS4-3.1-c",
    ),
    defect(
        "takes-mended-message-for-duplicate",
        "Remembers a refused MessageId, and then acknowledges it without delivering",
        _remembers_refused,
        receiver="AS4-3.4-a",
    ),
    defect(
        "refuses-mended-message",
        "Remembers a refused MessageId, and refuses it for ever",
        before("decryption", _refuse_if_seen),
        receiver="RZU-8-b",
    ),
]
