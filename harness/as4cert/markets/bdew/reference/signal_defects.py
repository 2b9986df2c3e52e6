"""A receiver whose receipts, errors or confirmations are wrong."""

import os
from itertools import count

from cryptography.hazmat.primitives.asymmetric import ec

from as4cert.ebms.blob import Blob
from as4cert.ebms.codes import Code
from as4cert.ebms.header import Receipt
from as4cert.ebms.packaging import Wire
from as4cert.ebms.payload import Payload
from as4cert.markets.bdew import profile as bdew
from as4cert.profiles.draft import Draft
from as4cert.profiles.variations.security import set_agreement
from as4cert.reference.changes import makes, recodes
from as4cert.reference.defect import defect
from as4cert.reference.msh.defects import adopt
from as4cert.reference.msh.defects.signals import (
    errors,
    receipts,
    replies_with_user_message,
    responds,
)
from as4cert.wss import algorithms as alg

_EPHEMERAL = ec.generate_private_key(ec.BrainpoolP256R1())
_NUMBERS = count(int.from_bytes(os.urandom(3)) * 10_000)


def counted_id(draft: Draft) -> None:
    draft.change(message_id=f"{next(_NUMBERS)}@example.com")


def _reuse_request_id(draft: Draft) -> None:
    assert isinstance(draft.units[0], Receipt)
    draft.change(message_id=draft.units[0].ref_to_message_id)


def with_payload(draft: Draft) -> None:
    draft.payloads = [Payload(Blob(b"This payload is to be ignored."))]


def one_ephemeral_key(draft: Draft) -> None:
    set_agreement(draft, ephemeral=_EPHEMERAL)


DEFECTS = [
    adopt("no-synchronous-receipt", receiver="BDEW-2.2.5-b"),
    replies_with_user_message(bdew.PROFILE, bdew.PATH_SWITCH).breaking(
        receiver="BDEW-2.2.1-a BDEW-2.3.1.2.2-a"
    ),
    adopt("unknown-value-as-404", receiver="BDEW-2.2.4-a"),
    adopt("receipt-with-http-500", receiver="BDEW-2.2.5-b"),
    adopt("receipt-as-web-page", receiver="BDEW-2.2.5-b"),
    adopt("receipt-without-content-type", receiver="BDEW-2.2.5-b"),
    defect(
        "receipt-counted-ids",
        "Counts the MessageIds of receipts up",
        receipts(counted_id),
        receiver="BDEW-2.2.3.1-d",
    ),
    defect(
        "receipt-unsigned",
        "Does not sign receipts",
        receipts("it is not signed"),
        receiver="BDEW-2.2.5-a BDEW-2.2.6.2-a AS4-5.1.8-a",
    ),
    defect(
        "receipt-cites-attachment",
        "Has the request's attachment among the references of the receipt's own signature",
        receipts("it cites an attachment of the request in its own signature"),
        receiver="BDEW-2.2.5-a BDEW-2.2.6.2-a AS4-5.1.8-a",
    ),
    adopt("receipt-wrong-digest", receiver="BDEW-2.2.5-a"),
    defect(
        "receipt-utf-16",
        "Encodes receipts in UTF-16",
        receipts('its encoding is "UTF-16"'),
        receiver="BDEW-2.2.3-a",
    ),
    adopt("receipt-soap-1.1", receiver="BDEW-3-a"),
    adopt("receipt-bare-uuid", receiver="BDEW-2.2.3.1-c"),
    defect(
        "receipt-reuses-id",
        "Gives a receipt the MessageId of the message",
        receipts(_reuse_request_id),
        receiver="BDEW-2.2.3.1-c EBMS-5.2.2.1-b",
    ),
    defect(
        "receipt-local-time",
        "Stamps receipts in local time",
        receipts('its Timestamp form is "hh:mm:ss+01:00"'),
        receiver="EBMS-5.2.2.1-a",
    ),
    defect(
        "receipt-x509v3",
        "Signs receipts with a single certificate as the token",
        receipts('its signing token is "X509v3"'),
        receiver="BDEW-2.2.6.2.1-b",
    ),
    defect(
        "receipt-without-token",
        "Names its certificate in receipts without sending it",
        receipts('its signing token is "X509IssuerSerial"'),
        receiver="BDEW-2.2.6.2.1-b",
    ),
    defect(
        "receipt-header-unsigned",
        "Signs only the body of receipts",
        receipts('it has a signature that leaves out "eb:Messaging"'),
        receiver="BDEW-2.2.6.2.1-c AS4-5.1.4-a",
    ),
    adopt("receipt-body-unsigned", receiver="BDEW-2.2.6.2.1-g"),
    adopt("receipt-sha512-digests", receiver="BDEW-2.2.6.2.1-d"),
    defect(
        "receipt-ecdsa-sha384",
        "Signs receipts with ecdsa-sha384",
        receipts(f'its signature algorithm is "{alg.MORE}ecdsa-sha384"'),
        receiver="BDEW-2.2.6.2.1-e",
    ),
    defect(
        "receipt-der-signature",
        "Writes the signature value of receipts in DER",
        receipts("it has a DER-encoded signature value"),
        receiver="BDEW-2.2.6.2.1-f",
    ),
    defect(
        "errors-as-text",
        "Refuses with HTTP 400 and plain text",
        responds("error", Wire("text/plain", Blob(b"Bad request")), 400),
        receiver="BDEW-2.2.4-a RZU-9-c RZU-9-d RZU-9-e RZU-9-f RZU-9-g"
        " EBMS-5.2.2.4-a EBMS-5.2.2.7-a EBMS-6.7.1-a EBMS-6.7.2-a AS4-3.1-d",
    ),
    adopt("errors-as-bare-faults", receiver="BDEW-2.2.4-a RZU-9-c RZU-9-d RZU-9-e RZU-9-f RZU-9-g"),
    defect(
        "error-soap-1.1-fault-code",
        "Has the fault code Client in SOAP 1.2",
        errors('its fault code is "Client"'),
        receiver="EBMS-6.6-a EBMS-6.7.2-a",
    ),
    defect(
        "error-unsigned",
        "Does not sign errors",
        errors("it is not signed"),
        receiver="BDEW-2.2.6.2-d",
    ),
    defect(
        "error-severity-upper-case",
        "Writes the severity as FAILURE",
        errors('its severity is "FAILURE"'),
        receiver="EBMS-6.2-a",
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
    adopt("keeps-errors-from-consumer", receiver="BDEW-2.2.4-b"),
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
        makes("confirmation", with_payload, one_ephemeral_key),
        receiver="BSI-2.4-b",
    ),
]
