"""A sender that goes wrong in getting a message across, or in telling how that went."""

from collections.abc import Callable
from dataclasses import replace

from as4cert.ebms.blob import Blob
from as4cert.ebms.codes import Code
from as4cert.ebms.header import new_id
from as4cert.ebms.packaging import Wire
from as4cert.reference.changes import setting, skips
from as4cert.reference.defect import defect
from as4cert.reference.msh.store import OutboxEntry
from as4cert.reference.product import Json


def _under_new_id(entry: OutboxEntry) -> Wire:
    body = entry.wire.body.read().replace(entry.message_id.encode(), new_id().encode())
    return replace(entry.wire, body=Blob(body))


def _to_producer(change: Callable[[Json], Json | None]) -> Callable[[str, Json], Json | None]:
    return lambda audience, report: change(report) if audience == "producer" else report


def _hides(code: Code) -> Callable[[str, Json], Json | None]:
    return _to_producer(lambda r: None if r.get("error_code") == code.error_code else r)


DEFECTS = [
    defect("sends-by-put", "Sends with HTTP PUT", setting(method="PUT")),
    defect("no-pull", "Has no Pull", setting(pulls=False)),
    defect(
        "retries-under-new-id",
        "Gives each attempt a new MessageId",
        setting(resend=_under_new_id),
        sender="AS4-3.2-a",
    ),
    defect(
        "ignores-receipt-digests",
        "Does not compare the receipt with what it signed",
        skips("digests", of="answer"),
    ),
    defect(
        "hides-missing-receipt",
        "Does not tell the producer that no receipt came",
        setting(notify=_hides(Code.MISSING_RECEIPT)),
    ),
    defect(
        "hides-partner-errors",
        "Does not tell the producer of the partner's error",
        setting(notify=_hides(Code.OTHER)),
    ),
    defect(
        "reports-without-codes",
        "Tells the producer of errors without their codes",
        setting(notify=_to_producer(lambda report: {"kind": report["kind"]})),
        sender="AS4-3.2-b",
    ),
    defect("calls-over-ipv6-only", "Cannot send over IPv4", setting(family=6)),
    defect(
        "no-fallback-from-ipv4",
        "Tries IPv4 first, and IPv6 only if that is refused",
        setting(prefers_ipv6=False, head_start=3600),
    ),
]
