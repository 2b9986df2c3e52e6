"""A receiver whose receipts or errors are wrong."""

from dataclasses import replace
from functools import partial

from as4cert.ebms import xml
from as4cert.ebms.codes import Code
from as4cert.ebms.header import Typed
from as4cert.ebms.packaging import Wire
from as4cert.profiles.draft import Draft
from as4cert.profiles.profile import Profile
from as4cert.profiles.variations.edits import for_each
from as4cert.reference.changes import makes, recodes, setting
from as4cert.reference.defect import Change, Defect, defect
from as4cert.reference.msh.policy import MshPolicy
from as4cert.transport.http import Response
from as4cert.transport.soap import NOTHING, response_with
from as4cert.wss import algorithms as alg

receipts = partial(makes, "receipt")
errors = partial(makes, "error")


def responds(kind: str, body: Wire, status: int) -> Change:
    return lambda policy: policy.respond.update({kind: lambda _: response_with(body, status)})


def _receipts_labelled(content_type: str) -> Change:
    def respond(wire: Wire) -> Response:
        return response_with(replace(wire, content_type=content_type))

    return lambda policy: policy.respond.update(receipt=respond)


def _bare_404_for(code: Code) -> Change:
    def change(policy: MshPolicy) -> None:
        usual, mark = policy.respond["error"], code.error_code.encode()
        policy.respond["error"] = lambda wire: (
            response_with(NOTHING, 404) if mark in wire.body.read() else usual(wire)
        )

    return change


def _names_parts_twice(draft: Draft) -> None:
    def identify(part: xml.Element) -> None:
        part.insert(0, xml.new("ebbp:MessagePartIdentifier", part[0].get("URI")))

    for_each(draft, "built", "ebbp:MessagePartNRInformation", identify)


def replies_with_user_message(market: Profile, service: str) -> Defect:
    def add_reply(draft: Draft) -> None:
        parties = map(market.party, (market.product_id, market.tester_id))
        draft.units.append(market.user_message(Typed(service), "reply", *parties))

    description = "Answers a push as if it were a two-way exchange"
    return defect("replies-with-user-message", description, receipts(add_reply))


DEFECTS = [
    defect(
        "no-synchronous-receipt", "Answers with an empty 202", responds("receipt", NOTHING, 202)
    ),
    defect(
        "receipt-wrong-digest",
        "Repeats a digest wrongly",
        receipts("it has a wrong digest"),
        receiver="AS4-5.1.8-a",
    ),
    defect(
        "receipt-wrong-reference",
        "Refers to another MessageId in receipts",
        receipts("it refers to another MessageId"),
        receiver="EBMS-5.2.3.3-a",
    ),
    defect(
        "receipt-with-vendor-element",
        "Adds an element of its own to receipts",
        receipts("it has a vendor's element beside its proof"),
        receiver="EBMS-5.2.3.3-b",
    ),
    defect(
        "receipt-twice",
        "Puts two receipts into one response",
        receipts("it holds its signal twice"),
        receiver="EBMS-5.2.4-a",
    ),
    defect("receipt-soap-1.1", "Answers in SOAP 1.1", receipts('its SOAP version is "1.1"')),
    defect(
        "receipt-bare-uuid",
        "Gives receipts a MessageId without an @",
        receipts('its MessageId form is "{id}"'),
        receiver="EBMS-5.2.2.1-b",
    ),
    defect(
        "receipt-body-unsigned",
        "Does not sign the body of receipts",
        receipts('it has a signature that leaves out "the SOAP body"'),
        receiver="AS4-5.1.4-a",
    ),
    defect(
        "receipt-sha512-digests",
        "Uses SHA-512 digests in receipts",
        receipts(f'its digest algorithm is "{alg.SHA512}"'),
    ),
    defect(
        "errors-as-bare-faults",
        "Refuses with a SOAP Fault and no ebMS error",
        errors('it lacks the element "eb:Error"'),
        receiver="EBMS-6.6-a EBMS-5.2.1-a EBMS-5.2.2.4-a EBMS-5.2.2.7-a EBMS-6.7.1-a EBMS-6.7.2-a"
        " AS4-3.1-d",
    ),
    defect(
        "error-without-must-understand",
        "Leaves mustUnderstand off the header of errors",
        errors("it has no mustUnderstand on eb:Messaging"),
        receiver="EBMS-5.2.1-a",
    ),
    defect(
        "error-severity-error",
        "Writes the severity as error",
        errors('its severity is "error"'),
        receiver="EBMS-6.2-a",
    ),
    defect(
        "error-blames-another-message",
        "Names another message in refToMessageInError",
        errors("it blames another message"),
        receiver="EBMS-6.3-a",
    ),
    defect(
        "unknown-value-as-other",
        "Reports an unknown value as EBMS:0004",
        recodes(Code.VALUE_NOT_RECOGNIZED, Code.OTHER),
        receiver="EBMS-5.2.2.7-a",
    ),
    defect(
        "invalid-header-as-other",
        "Reports an invalid header as EBMS:0004",
        recodes(Code.INVALID_HEADER, Code.OTHER),
        receiver="EBMS-6.7.1-a",
    ),
    defect(
        "keeps-errors-from-consumer",
        "Does not tell its application of errors",
        setting(notify=lambda audience, report: None if audience == "consumer" else report),
    ),
    defect(
        "receipt-with-http-500",
        "Sends receipts with HTTP 500",
        lambda policy: policy.respond.update(receipt=partial(response_with, status=500)),
        receiver="AS4-2.1.2-a",
    ),
    defect(
        "receipt-as-web-page",
        "Labels receipts text/html",
        _receipts_labelled("text/html"),
        receiver="EBMS-5.1.4-a",
    ),
    defect(
        "receipt-without-content-type",
        "Sends receipts without a Content-Type",
        _receipts_labelled(""),
        receiver="EBMS-5.1.4-a",
    ),
    defect(
        "receipt-names-parts-twice",
        "Has a MessagePartIdentifier beside each ds:Reference of a receipt",
        receipts(_names_parts_twice),
        receiver="AS4-5.1.8-a",
    ),
    defect(
        "receipt-without-reference",
        "Leaves the RefToMessageId out of receipts",
        receipts("it has no RefToMessageId"),
        receiver="EBMS-5.2.3.3-a",
    ),
    defect(
        "unknown-value-as-404",
        "Answers an unknown AgreementRef, Service or Action with a bare HTTP 404",
        _bare_404_for(Code.VALUE_NOT_RECOGNIZED),
        receiver="EBMS-5.2.2.7-a",
    ),
    defect(
        "bad-gzip-as-404",
        "Answers a part that does not inflate with a bare HTTP 404",
        _bare_404_for(Code.DECOMPRESSION_FAILURE),
        receiver="AS4-3.1-d",
    ),
]
