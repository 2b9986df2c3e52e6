"""A receiver that accepts what it must refuse, or delivers what it must not."""

import time
from contextlib import suppress
from dataclasses import replace

from as4cert.ebms.codes import Code, MessageError
from as4cert.ebms.compression import decompress
from as4cert.ebms.header import TEST_SERVICE, new_id
from as4cert.ebms.mime import Part
from as4cert.reference.changes import before, instead, skips
from as4cert.reference.defect import defect
from as4cert.reference.msh import checks
from as4cert.reference.msh.checks import deliver, header, on_signature, require
from as4cert.reference.msh.policy import MshPolicy
from as4cert.reference.msh.subjects import Inbound
from as4cert.wss.references import Status
from as4cert.wss.verify import Verification


@on_signature
def all_but_attachments(inbound: Inbound, result: Verification) -> None:
    wrong = [r for r in result.references if r.status is not Status.MATCHES]
    sound = result.signed_info == "verifies" and all(isinstance(r.target, Part) for r in wrong)
    require(sound, Code.FAILED_AUTHENTICATION, "the signature is not valid")


def ignore_bad_gzip(inbound: Inbound) -> None:
    with suppress(MessageError):
        checks.decompression(inbound)


def _inflate_again(inbound: Inbound) -> None:
    inbound.payloads = [
        replace(p, content=decompress(p.content)) if p.content.read(2) == b"\x1f\x8b" else p
        for p in inbound.payloads
    ]


def remember_on_arrival(inbound: Inbound) -> None:
    message_id = header(inbound).message_id
    inbound.is_new = inbound.context.store.accept(f"seen {message_id}", message_id, None)


def _deliver_if_new(inbound: Inbound) -> None:
    if inbound.is_new:
        deliver()(inbound)


def _delivers_tests(policy: MshPolicy) -> None:
    policy.withheld = tuple(service for service in policy.withheld if service != TEST_SERVICE)


def _delivers_tests_late(policy: MshPolicy) -> None:
    due: dict[str, float] = {}

    def note(inbound: Inbound) -> None:
        if header(inbound).service.value == TEST_SERVICE:
            # Three quarters of the quiet time: 1.5 s with the default of a target.
            delay = 0.75 * inbound.context.target.timeouts.quiet
            due[header(inbound).message_id] = time.monotonic() + delay

    _delivers_tests(policy)
    before("delivery", note)(policy)
    policy.deliveries = lambda message_id, found: (
        found * (due.get(message_id, 0) < time.monotonic())
    )


def _forgets_file_names(inbound: Inbound) -> None:
    inbound.payloads = [replace(payload, file_name=None) for payload in inbound.payloads]


def _remembers_last_id_only(policy: MshPolicy) -> None:
    latest = {"id": "", "identity": ""}

    def identity(inbound: Inbound) -> str:
        if header(inbound).message_id != latest["id"]:
            latest.update(id=header(inbound).message_id, identity=new_id())
        return latest["identity"]

    instead("delivery", deliver(identity))(policy)


DEFECTS = [
    defect(
        "accepts-unsigned",
        "Does not insist on a signature",
        skips("signed"),
        receiver="EBMS-6.7.2-a",
    ),
    defect(
        "accepts-unencrypted",
        "Does not insist on encryption",
        skips("encrypted"),
        receiver="AS4-5.1.6-a",
    ),
    defect(
        "accepts-changed-attachments",
        "Does not check the digests of attachments",
        instead("signature", all_but_attachments),
        receiver="AS4-5.1.5-a",
    ),
    defect(
        "accepts-wrapped-header",
        "Does not check that the header it reads is the one that is signed",
        skips("header signed"),
    ),
    defect("accepts-any-role", "Does not check the roles", skips("From role", "To role")),
    defect(
        "accepts-untyped-party",
        "Accepts a PartyId that has no type and is no URI",
        skips("untyped values"),
        receiver="EBMS-5.2.2.4-a",
    ),
    defect(
        "acknowledges-bad-gzip",
        "Acknowledges a payload that it cannot decompress",
        instead("decompression", ignore_bad_gzip),
        receiver="AS4-3.1-d",
    ),
    defect(
        "delivers-duplicates",
        "Has no duplicate detection",
        instead("delivery", deliver(lambda inbound: None)),
        receiver="AS4-3.2-c",
    ),
    defect(
        "delivers-test-messages",
        "Hands test messages to the application",
        _delivers_tests,
        receiver="EBMS-5.2.2.8-a",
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
        before("decryption", remember_on_arrival),
        instead("delivery", _deliver_if_new),
        receiver="AS4-3.4-a",
    ),
    defect(
        "delivers-test-messages-late",
        "Hands test messages to the application a moment after their receipt",
        _delivers_tests_late,
        receiver="EBMS-5.2.2.8-a",
    ),
    defect(
        "accepts-any-addressee",
        "Delivers a message that is addressed to another party",
        skips("addressee"),
        receiver="EBMS-4-a",
    ),
    defect(
        "ignores-content-disposition",
        "Never reads the file name of an attachment",
        before("delivery", _forgets_file_names),
        receiver="AS4-5.1.9-a",
    ),
    defect(
        "remembers-last-id-only",
        "Detects a duplicate only if no other message came in between",
        _remembers_last_id_only,
        receiver="AS4-3.2-c",
    ),
]
