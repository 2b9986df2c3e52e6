"""A product that goes wrong in what is the gas market's own: parties, services and payloads."""

from collections.abc import Callable
from dataclasses import replace

from as4cert.ebms.blob import Blob
from as4cert.ebms.header import TEST_ACTION, TEST_SERVICE
from as4cert.markets.entsog.profile import PROFILE, names
from as4cert.markets.entsog.reference.changes import declines
from as4cert.profiles.draft import Draft
from as4cert.profiles.variations import vary
from as4cert.reference.defect import defect
from as4cert.reference.msh import checks
from as4cert.reference.msh.changes import before, has, instead, makes, refuses, skips
from as4cert.reference.msh.checks import header, only
from as4cert.reference.msh.defects.messages import of_service, sends
from as4cert.reference.msh.defects.signals import replies_with_user_message
from as4cert.reference.msh.policy import Inbound

_SLIP = names.PARTY_TYPE.replace("entsoe", "entsog")
_LIMIT = 5_000_000


def _business(variation: str) -> Callable[[Draft], None]:
    def shape(draft: Draft) -> None:
        if draft.user_message.service.type:
            vary(draft, variation)

    return shape


def _annexes_first(draft: Draft) -> None:
    draft.payloads.reverse()


def _without_annexes(inbound: Inbound) -> None:
    del inbound.payloads[1:]


def _pass_over_links(inbound: Inbound) -> None:
    inbound.clear = inbound.clear.copy()
    for link in inbound.clear.header.xpath(".//*[starts-with(@href, 'http')]"):
        link.getparent().remove(link)
    checks.decompression(inbound)


def _parts_present(inbound: Inbound) -> None:
    if not checks.values(inbound, "eb:PartInfo[starts-with(@href, 'http')]"):
        checks.parts_present(inbound)


def _as_text(draft: Draft) -> None:
    if draft.user_message.service.value == names.CERTIFICATE_UPDATE:
        draft.payloads = [
            replace(p, content=Blob(b"Update: ", p.content.read())) for p in draft.payloads
        ]


def _is_update(inbound: Inbound) -> bool:
    return header(inbound).service.value == names.CERTIFICATE_UPDATE


DEFECTS = [
    replies_with_user_message(PROFILE, names.DEFAULT_SERVICE).breaking(receiver="ENTSOG-2.2.1-a"),
    defect(
        "refuses-replies",
        "Refuses a message that refers to another",
        refuses(has("eb:UserMessage//eb:RefToMessageId")),
        receiver="ENTSOG-2.2.1-b",
    ),
    defect(
        "party-type-entsog",
        "Has entsog.eu in the type of a PartyId",
        makes("message", f'its From party type is "{_SLIP}"', f'its To party type is "{_SLIP}"'),
        instead("party types", only("eb:PartyId/@type", _SLIP)),
        sender="ENTSOG-2.3.1.1-a",
        receiver="ENTSOG-2.3.1.1-a",
    ),
    defect(
        "accepts-any-party",
        "Does not check who a message is from or for",
        skips("partner", "addressee"),
        receiver="ENTSOG-2.3.1.1-b",
    ),
    defect(
        "no-edigas-p-mode",
        "Has a P-Mode for the test service only",
        refuses(has("eb:Service/@type")),
        receiver="ENTSOG-2.3.1.2.1-a ENTSOG-2.3.1.2.2-a ENTSOG-2.3.1.2.3-a",
    ),
    sends(
        "wrong-service-type",
        "Gives the Service a type of its own",
        _business('it gives its Service the type "edigas"'),
        "ENTSOG-2.3.1.2.1-a",
    ),
    sends(
        "sends-documents-as-tests",
        "Sends business documents with the test action",
        _business(f'its Action is "{TEST_ACTION}"'),
        "ENTSOG-2.3.1.2.2-a EBMS-5.2.2.9-a",
    ),
    sends(
        "wrong-document-type",
        "Calls every Edig@s document an acknowledgement",
        _business(f'it has the part property "{names.DOCUMENT_TYPE}=294"'),
        "ENTSOG-2.3.6-b ENTSOG-2.3.6-c",
    ),
    sends(
        "document-type-on-tests",
        "Gives the payload of a test message an EDIGASDocumentType",
        of_service(TEST_SERVICE, f'it has the part property "{names.DOCUMENT_TYPE}=01G"'),
        "ENTSOG-2.3.6-c",
    ),
    sends(
        "leaves-payload-in-clear",
        "Adds a payload that it does not encrypt",
        _business("it has one encrypted payload and one in the clear"),
        "AS4-5.1.6-a ENTSOG-2.2.6.2-a ENTSOG-2.3.6-a ENTSOG4-2.2.6.2.3-d",
    ),
    defect(
        "labels-all-as-utf-8",
        "Calls every XML document UTF-8",
        lambda policy: policy.submission.drop("character set"),
        sender="ENTSOG-2.2.3.3-d",
    ),
    defect(
        "accepts-any-part-properties",
        "Does not check how a compressed part is described",
        skips("part properties"),
        receiver="ENTSOG-2.2.3.3-b",
    ),
    defect(
        "passes-over-hyperlinks",
        "Acknowledges a message with an external payload",
        instead("parts present", _parts_present),
        instead("decompression", _pass_over_links),
        receiver="ENTSOG-2.2.3.2-b",
    ),
    defect(
        "mishandles-annexes",
        "Sends annexes before the document, and delivers none",
        makes("message", _annexes_first),
        before("delivery", _without_annexes),
        sender="ENTSOG-2.3.6-a",
        receiver="ENTSOG-2.3.6-a",
    ),
    defect(
        "stops-at-5-mb",
        "Handles no payload of more than 5 MB",
        refuses(lambda inbound: any(p.content.size > _LIMIT for p in inbound.payloads)),
        declines(lambda order: any(p.content.size > _LIMIT for p in order.draft.payloads)),
        sender="ENTSOG-2.3.6-d",
        receiver="ENTSOG-2.3.6-d",
    ),
    defect(
        "cannot-send-tests",
        "Cannot send a test message",
        declines(lambda order: order.draft.user_message.service.value == TEST_SERVICE),
        sender="ENTSOG-2.3.7-a",
    ),
    defect(
        "no-certificate-update",
        "Has no P-Mode for certificate updates",
        refuses(_is_update),
        declines(lambda order: order.draft.user_message.service.value == names.CERTIFICATE_UPDATE),
        sender="ENTSOG-2.4.1-a",
        receiver="ENTSOG-2.4.1-a ENTSOG-2.3.1.2.1-b ENTSOG-2.3.1.2.2-a",
    ),
    defect(
        "updates-are-not-xml",
        "Puts a word of its own before an Agreement Update document",
        makes("message", _as_text),
        makes("confirmation", _as_text),
        sender="ENTSOG-2.3.6-f",
        receiver="ENTSOG-2.3.6-f",
    ),
]
