"""A sender that goes wrong in getting a message across, or in telling how that went."""

from collections import deque
from collections.abc import Callable

from as4cert.ebms.codes import Code
from as4cert.ebms.header import new_id
from as4cert.ebms.packaging import Wire, pack, unpack
from as4cert.profiles.draft import Draft
from as4cert.profiles.variations.edits import each
from as4cert.reference.changes import makes, setting, skips
from as4cert.reference.defect import Change, defect
from as4cert.reference.msh.policy import MshPolicy
from as4cert.reference.msh.store import OutboxEntry
from as4cert.reference.product import Json
from as4cert.wss.algorithms import SHA256
from as4cert.wss.security import to_base64
from as4cert.wss.sign import seal
from as4cert.wss.transforms import canonicalize, digest


def resends_with_new(element: str, value: Callable[[], str]) -> Change:
    """Each further attempt has a new value in this element of its header, and is signed again."""

    def change(policy: MshPolicy) -> None:
        latest: deque[Draft] = deque(maxlen=1)

        def resend(entry: OutboxEntry) -> Wire:
            message = unpack(entry.wire)
            each(message, element)[0].text = value()
            for signature in each(message, "ds:Signature"):
                header = digest(SHA256, [canonicalize(message.messaging)])
                each(message, "ds:DigestValue")[0].text = to_base64(header)
                if latest and latest[0].signer:
                    seal(signature, latest[0].signer, latest[0].signing)
            return pack(message)

        makes("message", latest.append)(policy)
        policy.resend = resend

    return change


def _to_producer(change: Callable[[Json], Json | None]) -> Callable[[str, Json], Json | None]:
    return lambda audience, report: change(report) if audience == "producer" else report


def _hides(code: Code) -> Callable[[str, Json], Json | None]:
    return _to_producer(lambda r: None if r.get("error_code") == code.error_code else r)


DEFECTS = [
    defect("sends-by-put", "Sends with HTTP PUT", setting(method="PUT"), sender="AS4-2.1.2-a"),
    defect("no-pull", "Has no Pull", setting(pulls=False)),
    defect(
        "retries-under-new-id",
        "Gives each attempt a new MessageId",
        resends_with_new("eb:MessageId", new_id),
        sender="AS4-3.2-a",
    ),
    defect(
        "ignores-receipt-digests",
        "Does not compare the receipt with what it signed",
        skips("digests", of="answer"),
        sender="AS4-3.2-b",
    ),
    defect(
        "hides-missing-receipt",
        "Does not tell the producer that no receipt came",
        setting(notify=_hides(Code.MISSING_RECEIPT)),
        sender="AS4-3.2-b",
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
