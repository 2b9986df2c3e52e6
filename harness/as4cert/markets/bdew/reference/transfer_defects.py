"""A sender that goes wrong in getting a message across, or in telling how that went."""

import codecs
from functools import partial

from as4cert.ebms.codes import Code
from as4cert.ebms.header import Receipt, timestamp
from as4cert.ebms.packaging import unpack
from as4cert.markets.bdew import profile as bdew
from as4cert.reference.changes import also, instead, refuses, setting, skips
from as4cert.reference.defect import defect
from as4cert.reference.msh.answers import ANSWER
from as4cert.reference.msh.checks import require, values
from as4cert.reference.msh.defects import adopt, in_both_roles
from as4cert.reference.msh.defects.acceptance import other_timestamp
from as4cert.reference.msh.defects.messages import declines, of_service
from as4cert.reference.msh.defects.transfer import resends_with_new
from as4cert.reference.msh.subjects import Inbound, SubmittedMessage
from as4cert.reference.product import Json
from as4cert.target.keys import chain_from
from as4cert.target.model import Target
from as4cert.wss.receipts import receipt_faults, signed_digests

_refuses_receipt = partial(refuses, of="answer", code=Code.INVALID_RECEIPT)


def _receipt_has_bom(inbound: Inbound) -> bool:
    return inbound.wire.body.read(3) == codecs.BOM_UTF8


def _digests_if_any(inbound: Inbound) -> None:
    if values(inbound, "ebbp:NonRepudiationInformation"):
        ANSWER["digests"](inbound)


def _fixed_address(order: SubmittedMessage) -> None:
    order.partner["url"] = order.context.target.tester.url


def _stored_certificate(order: SubmittedMessage) -> None:
    tester = order.context.target.tester
    if order.partner["id"] == tester.party_id:
        order.draft.recipient = chain_from(tester.encrypt)


def _attachment_digests_only(inbound: Inbound) -> None:
    assert inbound.entry
    sent = signed_digests(unpack(inbound.entry.wire))
    for receipt in inbound.message.units(Receipt):
        faults = [f for f in receipt_faults(receipt, sent) if not f.startswith("its digest of #")]
        require(not faults, Code.INVALID_RECEIPT, "; ".join(faults))


def _two_routes(target: Target) -> list[Json]:
    addresses = (target.tester.url, "mailto:edifact@example.com")
    return [{"partner_id": target.tester.party_id, "address": a} for a in addresses]


DEFECTS = [
    adopt("sends-by-put", sender="BDEW-2.2.1-a"),
    adopt("no-pull", sender="BDEW-2.2.2-a", receiver="BDEW-2.2.2-a"),
    defect("no-retries", "Gives up after one attempt", setting(retries=0), sender="BDEW-2.2.5-c"),
    adopt("retries-under-new-id", sender="BDEW-2.2.5-c"),
    defect(
        "retries-with-new-timestamp",
        "Stamps each attempt anew, which changes its digests",
        resends_with_new("eb:Timestamp", timestamp),
        sender="AS4-3.2-a",
    ),
    defect(
        "retries-after-receipt",
        "Goes on sending a message that was acknowledged",
        setting(
            is_final=lambda failure: (
                failure is not None and failure.code is not Code.MISSING_RECEIPT
            )
        ),
        sender="BDEW-2.2.5-c BDEW-2.2.3-b BDEW-2.2.3.2-a EBMS-5.2.2.1-a",
    ).breaking(sender="BDEW-2.3.2-d RZU-2-d RZU-5.3-b"),
    defect(
        "http-200-is-success",
        "Needs no receipt",
        skips("receipt", "signed", of="answer"),
        sender="RZU-7.4-a BDEW-2.2.5-c",
    ),
    adopt("ignores-receipt-digests", sender="RZU-7.4-a"),
    defect(
        "accepts-receipt-without-proof",
        "Compares digests only if the receipt has NonRepudiationInformation",
        instead("digests", _digests_if_any, of="answer"),
        sender="RZU-7.4-a",
    ),
    defect(
        "compares-only-attachment-digests",
        "Does not compare the receipt's digest of the header with its own",
        instead("digests", _attachment_digests_only, of="answer"),
        sender="RZU-7.4-a",
    ),
    defect(
        "ignores-receipt-reference",
        "Does not check which message a receipt is for",
        skips("reference", of="answer"),
        sender="RZU-7.4-a",
    ),
    defect(
        "accepts-unsigned-receipts",
        "Does not insist on a signed receipt",
        skips("signed", of="answer"),
        sender="RZU-7.4-a",
    ),
    defect(
        "accepts-any-receipt-signer",
        "Does not check who signed the receipt",
        skips("signer", of="answer"),
        sender="RZU-7.4-a RZU-5.2-b RZU-5.4-b BDEW-2.3.4.4-c BDEW-2.3.4.4-d BDEW-2.3.7-a",
    ),
    defect(
        "refuses-receipt-with-bom",
        "Cannot read a receipt with a byte order mark",
        _refuses_receipt(_receipt_has_bom),
        sender="BDEW-2.2.3-b",
    ),
    defect(
        "refuses-multipart-receipt",
        "Cannot read a receipt in a multipart",
        _refuses_receipt(lambda inbound: inbound.wire.content_type.startswith("multipart/")),
        sender="BDEW-2.2.3.2-a",
    ),
    defect(
        "needs-millisecond-receipts",
        "Reads a receipt's Timestamp only with three digits of fraction and a Z",
        _refuses_receipt(other_timestamp),
        sender="EBMS-5.2.2.1-a",
    ),
    adopt("hides-missing-receipt", sender="BDEW-2.2.5-f"),
    adopt("hides-partner-errors", sender="BDEW-3-c"),
    defect(
        "falls-back-to-clear",
        "Sends in the clear when it has no certificate",
        skips("recipient known", of="submission"),
        sender="RZU-9-a BDEW-2.2.6.2-a BDEW-2.2.6.2.2-b",
    ),
    defect(
        "ignores-submitted-address",
        "Sends everything to the configured address",
        also(_fixed_address, of="submission"),
        sender="BDEW-2.3.2-d",
    ),
    defect(
        "ignores-submitted-certificate",
        "Encrypts to the certificate that it has stored for a partner, whichever is submitted",
        also(_stored_certificate, of="submission"),
        sender="BDEW-2.3.2-d",
    ),
    defect(
        "cannot-request-switch",
        "Cannot send path switch messages",
        declines(of_service(bdew.PATH_SWITCH)),
        sender="BDEW-2.2.8-a",
    ),
    defect(
        "no-test-before-first-file",
        "Does not test a new partner",
        setting(introduction=("path switch request",)),
        sender="RZU-7.1-a",
    ),
    defect(
        "no-introduction",
        "Sends a new partner its first file straight away",
        setting(introduction=()),
        sender="RZU-7.1-a RZU-7.2-a RZU-7.2-c",
    ),
    in_both_roles(
        "two-paths",
        "Reaches one partner by AS4 and by e-mail",
        "RZU-4-a",
        setting(routes=_two_routes),
    ),
    defect(
        "calls-over-ipv4-only",
        "Cannot send over IPv6",
        setting(family=4),
        sender="BDEW-2.2.7-b",
    ),
    adopt("calls-over-ipv6-only", sender="BDEW-2.2.7-a BDEW-2.2.7-c"),
    adopt("no-fallback-from-ipv4", sender="BDEW-2.2.7-c"),
]
