"""A product that goes wrong in what is the gas market's own: parties, services and payloads."""

from dataclasses import replace

from as4cert.ebms.blob import Blob
from as4cert.ebms.header import TEST_ACTION, TEST_SERVICE
from as4cert.markets.entsog.profile import PROFILE, names
from as4cert.profiles.draft import Draft
from as4cert.reference.changes import before, instead, makes, refuses, skips
from as4cert.reference.defect import defect
from as4cert.reference.msh import checks
from as4cert.reference.msh.checks import has, only
from as4cert.reference.msh.defects import adopt, in_both_roles
from as4cert.reference.msh.defects.messages import declines, of_service, sends
from as4cert.reference.msh.defects.signals import replies_with_user_message
from as4cert.reference.msh.subjects import Inbound

_SLIP = names.PARTY_TYPE.replace("entsoe", "entsog")
_LIMIT = 5_000_000
_is_update = of_service(names.CERTIFICATE_UPDATE)
_RECEIPTS = [
    (
        "with-bare-ski",
        "Names the signer of a receipt by a bare X509SKI",
        'its signing token is "X509SKI"',
        "ENTSOG-2.3.4.3-a EBMS-7.1-a",
    ),
    ("in-utf-16", "Writes its receipts in UTF-16", 'its encoding is "UTF-16"', "ENTSOG-2.2.3-a"),
    (
        "with-body",
        "Has content in the body of a receipt",
        "it has content in its SOAP body",
        "ENTSOG-2.2.3.2-a",
    ),
    (
        "with-username",
        "Has a UsernameToken in a receipt",
        "it carries a UsernameToken",
        "ENTSOG-2.2.6.2-b",
    ),
]


def _signed_unless_test(inbound: Inbound) -> None:
    if checks.header(inbound).service.value != TEST_SERVICE:
        checks.signed(inbound)


def _is_business(draft: Draft) -> bool:
    return bool(draft.user_message.service.type)


def _as_text(draft: Draft) -> None:
    draft.payloads = [
        replace(p, content=Blob(b"Update: ", p.content.read())) for p in draft.payloads
    ]


def _is_large(message: Inbound | Draft) -> bool:
    return any(payload.content.size > _LIMIT for payload in message.payloads)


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


DEFECTS = [
    replies_with_user_message(PROFILE, names.DEFAULT_SERVICE).breaking(receiver="ENTSOG-2.2.1-a"),
    defect(
        "refuses-replies",
        "Refuses a message that refers to another",
        refuses(has("eb:UserMessage//eb:RefToMessageId")),
        receiver="ENTSOG-2.2.1-b",
    ),
    in_both_roles(
        "party-type-entsog",
        "Has entsog.eu in the type of a PartyId",
        "ENTSOG-2.3.1.1-a",
        makes("message", f'its From party type is "{_SLIP}"', f'its To party type is "{_SLIP}"'),
        instead("party types", only("eb:PartyId/@type", _SLIP)),
    ),
    defect(
        "accepts-any-party",
        "Does not check who a message is from or for",
        skips("partner", "addressee"),
        receiver="ENTSOG-2.3.1.1-b EBMS-4-a",
    ),
    adopt("accepts-any-addressee", receiver="ENTSOG-2.3.1.1-b"),
    adopt("swaps-from-and-to", sender="ENTSOG-2.3.1.1-a"),
    defect(
        "accepts-unsigned-tests",
        "Insists on a signature, except for a test message",
        instead("signed", _signed_unless_test),
        receiver="ENTSOG-2.2.6.2-a",
    ),
    defect(
        "confirms-in-the-clear",
        "Does not encrypt its answer to a certificate update",
        makes("confirmation", "it is not encrypted"),
        sender="ENTSOG-2.2.6.2-a ENTSOG4-2.4.1-a",
        receiver="ENTSOG-2.4.1-a",
    ),
    *(
        defect(f"receipt-{name}", description, makes("receipt", variation), receiver=rule)
        for name, description, variation, rule in _RECEIPTS
    ),
    defect(
        "fixed-roles",
        "Sends a customer's document under its own role",
        skips("role", of="submission"),
        sender="ENTSOG-2.3.1.2.4-a",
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
        'it gives its Service the type "edigas"',
        "ENTSOG-2.3.1.2.1-a",
        when=_is_business,
    ),
    sends(
        "sends-documents-as-tests",
        "Sends business documents with the test action",
        f'its Action is "{TEST_ACTION}"',
        "ENTSOG-2.3.1.2.1-b ENTSOG-2.3.1.2.2-a EBMS-5.2.2.9-a",
        when=_is_business,
    ),
    sends(
        "wrong-document-type",
        "Calls every Edig@s document an acknowledgement",
        f'it has the part property "{names.DOCUMENT_TYPE}=294"',
        "ENTSOG-2.3.6-b ENTSOG-2.3.6-c",
        when=_is_business,
    ),
    sends(
        "document-type-on-tests",
        "Gives the payload of a test message an EDIGASDocumentType",
        f'it has the part property "{names.DOCUMENT_TYPE}=01G"',
        "ENTSOG-2.3.6-c",
        when=of_service(TEST_SERVICE),
    ),
    sends(
        "leaves-payload-in-clear",
        "Adds a payload that it does not encrypt",
        "it has one encrypted payload and one in the clear",
        "AS4-5.1.6-a ENTSOG-2.2.6.2-a ENTSOG-2.3.6-a ENTSOG4-2.2.6.2.3-d",
        when=_is_business,
    ),
    defect(
        "labels-all-as-utf-8",
        "Calls every XML document UTF-8",
        skips("character set", of="submission"),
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
    in_both_roles(
        "mishandles-annexes",
        "Sends annexes before the document, and delivers none",
        "ENTSOG-2.3.6-a",
        makes("message", _annexes_first),
        before("delivery", _without_annexes),
    ),
    in_both_roles(
        "stops-at-5-mb",
        "Handles no payload of more than 5 MB",
        "ENTSOG-2.3.6-d",
        refuses(_is_large),
        declines(_is_large),
    ),
    defect(
        "cannot-send-tests",
        "Cannot send a test message",
        declines(of_service(TEST_SERVICE)),
        sender="ENTSOG-2.3.7-a",
    ),
    defect(
        "no-certificate-update",
        "Has no P-Mode for certificate updates",
        refuses(_is_update),
        declines(_is_update),
        sender="ENTSOG-2.4.1-a",
        receiver="ENTSOG-2.4.1-a ENTSOG-2.3.1.2.1-b ENTSOG-2.3.1.2.2-a",
    ),
    in_both_roles(
        "updates-are-not-xml",
        "Puts a word of its own before an Agreement Update document",
        "ENTSOG-2.3.6-f",
        makes(("message", "confirmation"), _as_text, when=_is_update),
    ),
]
