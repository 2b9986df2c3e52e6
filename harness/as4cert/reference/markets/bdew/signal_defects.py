"""A receiver whose receipts, errors or confirmations are wrong."""

from dataclasses import replace
from functools import partial

from cryptography.hazmat.primitives.asymmetric import ec

from as4cert.ebms.blob import Blob
from as4cert.ebms.codes import Code
from as4cert.ebms.header import Receipt, Typed
from as4cert.ebms.packaging import Wire
from as4cert.ebms.payload import Payload
from as4cert.profiles.draft import Draft
from as4cert.profiles.markets import bdew
from as4cert.reference.defect import defect
from as4cert.reference.msh.changes import Change, makes, recodes, setting
from as4cert.reference.msh.policy import Outgoing, Policy
from as4cert.transport.soap import NOTHING, response_with
from as4cert.wss import algorithms as alg

_receipts = partial(makes, "receipt")
_errors = partial(makes, "error")


def _responds(kind: str, body: Wire, status: int) -> Change:
    return lambda policy: policy.respond.update({kind: lambda _: response_with(body, status)})


def _with_reply(draft: Draft) -> None:
    us, them = (bdew.PROFILE.party(i) for i in (bdew.PROFILE.product_id, bdew.PROFILE.tester_id))
    draft.units.append(bdew.PROFILE.user_message(Typed(bdew.PATH_SWITCH), "reply", us, them))


def _reuse_request_id(draft: Draft) -> None:
    assert isinstance(draft.units[0], Receipt)
    draft.change(message_id=draft.units[0].ref_to_message_id)


def with_payload(draft: Draft) -> None:
    draft.payloads = [Payload(Blob(b"This payload is to be ignored."))]


def one_ephemeral_key(kind: Outgoing) -> Change:
    def change(policy: Policy) -> None:
        key = ec.generate_private_key(ec.BrainpoolP256R1())

        def reuse(draft: Draft) -> None:
            agreement = replace(draft.encryption.agreement, ephemeral=key)
            draft.encryption = replace(draft.encryption, agreement=agreement)

        policy.shape[kind].append(reuse)

    return change


DEFECTS = [
    defect(
        "no-synchronous-receipt",
        "Answers with an empty 202",
        _responds("receipt", NOTHING, 202),
        receiver="BDEW-2.2.5-b",
    ),
    defect(
        "replies-with-user-message",
        "Answers a push as if it were a two-way exchange",
        _receipts(_with_reply),
        receiver="BDEW-2.2.1-a",
    ),
    defect(
        "receipt-unsigned",
        "Does not sign receipts",
        _receipts("it is not signed"),
        receiver="BDEW-2.2.5-a BDEW-2.2.6.2-a AS4-5.1.8-a",
    ),
    defect(
        "receipt-cites-attachment",
        "Has the request's attachment among the references of the receipt's own signature",
        _receipts("it cites an attachment of the request in its own signature"),
        receiver="BDEW-2.2.5-a BDEW-2.2.6.2-a AS4-5.1.8-a",
    ),
    defect(
        "receipt-wrong-digest",
        "Repeats a digest wrongly",
        _receipts("it has a wrong digest"),
        receiver="BDEW-2.2.5-a AS4-5.1.8-a",
    ),
    defect(
        "receipt-wrong-reference",
        "Refers to another MessageId in receipts",
        _receipts("it refers to another MessageId"),
        receiver="EBMS-5.2.3.3-a",
    ),
    defect(
        "receipt-with-vendor-element",
        "Adds an element of its own to receipts",
        _receipts("it has a vendor's element beside its proof"),
        receiver="EBMS-5.2.3.3-b",
    ),
    defect(
        "receipt-twice",
        "Puts two receipts into one response",
        _receipts("it holds its signal twice"),
        receiver="EBMS-5.2.4-a",
    ),
    defect(
        "receipt-utf-16",
        "Encodes receipts in UTF-16",
        _receipts('its encoding is "UTF-16"'),
        receiver="BDEW-2.2.3-a",
    ),
    defect(
        "receipt-soap-1.1",
        "Answers in SOAP 1.1",
        _receipts('its SOAP version is "1.1"'),
        receiver="BDEW-3-a",
    ),
    defect(
        "receipt-bare-uuid",
        "Gives receipts a MessageId without an @",
        _receipts('its MessageId form is "{id}"'),
        receiver="BDEW-2.2.3.1-c EBMS-5.2.2.1-b",
    ),
    defect(
        "receipt-reuses-id",
        "Gives a receipt the MessageId of the message",
        _receipts(_reuse_request_id),
        receiver="BDEW-2.2.3.1-c EBMS-5.2.2.1-b",
    ),
    defect(
        "receipt-local-time",
        "Stamps receipts in local time",
        _receipts('its Timestamp form is "hh:mm:ss+01:00"'),
        receiver="EBMS-5.2.2.1-a",
    ),
    defect(
        "receipt-x509v3",
        "Signs receipts with a single certificate as the token",
        _receipts('its signing token is "X509v3"'),
        receiver="BDEW-2.2.6.2.1-b",
    ),
    defect(
        "receipt-without-token",
        "Names its certificate in receipts without sending it",
        _receipts('its signing token is "X509IssuerSerial"'),
        receiver="BDEW-2.2.6.2.1-b",
    ),
    defect(
        "receipt-header-unsigned",
        "Signs only the body of receipts",
        _receipts('it has a signature that leaves out "eb:Messaging"'),
        receiver="BDEW-2.2.6.2.1-c AS4-5.1.4-a",
    ),
    defect(
        "receipt-body-unsigned",
        "Does not sign the body of receipts",
        _receipts('it has a signature that leaves out "the SOAP body"'),
        receiver="BDEW-2.2.6.2.1-g AS4-5.1.4-a",
    ),
    defect(
        "receipt-sha512-digests",
        "Uses SHA-512 digests in receipts",
        _receipts(f'its digest algorithm is "{alg.SHA512}"'),
        receiver="BDEW-2.2.6.2.1-d",
    ),
    defect(
        "receipt-ecdsa-sha384",
        "Signs receipts with ecdsa-sha384",
        _receipts(f'its signature algorithm is "{alg.MORE}ecdsa-sha384"'),
        receiver="BDEW-2.2.6.2.1-e",
    ),
    defect(
        "receipt-der-signature",
        "Writes the signature value of receipts in DER",
        _receipts("it has a DER-encoded signature value"),
        receiver="BDEW-2.2.6.2.1-f",
    ),
    defect(
        "errors-as-text",
        "Refuses with HTTP 400 and plain text",
        _responds("error", Wire("text/plain", Blob(b"Bad request")), 400),
        receiver="BDEW-2.2.4-a RZU-9-c RZU-9-d RZU-9-e RZU-9-f RZU-9-g",
    ),
    defect(
        "errors-as-bare-faults",
        "Refuses with a SOAP Fault and no ebMS error",
        _errors('it lacks the element "eb:Error"'),
        receiver="EBMS-6.6-a BDEW-2.2.4-a RZU-9-c RZU-9-d RZU-9-e RZU-9-f RZU-9-g",
    ),
    defect(
        "error-soap-1.1-fault-code",
        "Has the fault code Client in SOAP 1.2",
        _errors('its fault code is "Client"'),
        receiver="EBMS-6.6-a",
    ),
    defect(
        "error-unsigned",
        "Does not sign errors",
        _errors("it is not signed"),
        receiver="BDEW-2.2.6.2-d",
    ),
    defect(
        "error-without-must-understand",
        "Leaves mustUnderstand off the header of errors",
        _errors("it has no mustUnderstand on eb:Messaging"),
        receiver="EBMS-5.2.1-a",
    ),
    defect(
        "error-severity-upper-case",
        "Writes the severity as FAILURE",
        _errors('its severity is "FAILURE"'),
        receiver="EBMS-6.2-a",
    ),
    defect(
        "error-severity-error",
        "Writes the severity as error",
        _errors('its severity is "error"'),
        receiver="EBMS-6.2-a",
    ),
    defect(
        "error-blames-another-message",
        "Names another message in refToMessageInError",
        _errors("it blames another message"),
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
        "bad-signature-as-decryption",
        "Reports a wrong signature as EBMS:0102",
        recodes(Code.FAILED_AUTHENTICATION, Code.FAILED_DECRYPTION),
        receiver="EBMS-6.7.2-a",
    ),
    defect(
        "bad-gzip-as-other",
        "Reports a payload that does not decompress as EBMS:0004",
        recodes(Code.DECOMPRESSION_FAILURE, Code.OTHER),
        receiver="AS4-3.1-d",
    ),
    defect(
        "keeps-errors-from-consumer",
        "Does not tell its application of errors",
        setting(notify=lambda audience, report: None if audience == "consumer" else report),
        receiver="BDEW-2.2.4-b",
    ),
    defect(
        "echoes-path-switch",
        "Answers requestSwitch with requestSwitch",
        makes("confirmation", f'its Action is "{bdew.REQUEST_SWITCH}"'),
        receiver="RZU-7.2-b BDEW-2.3.7-c",
        sender="BDEW-2.3.7-c",
    ),
    defect(
        "confirmation-reuses-ephemeral-key",
        "Encrypts every confirmation with the same ephemeral key",
        makes("confirmation", with_payload),
        one_ephemeral_key("confirmation"),
        receiver="BSI-2.4-b",
    ),
]
