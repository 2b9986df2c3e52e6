"""The checks for the answer to a message that was sent."""

from as4cert.ebms.codes import Code, MessageError
from as4cert.ebms.header import Receipt
from as4cert.ebms.packaging import unpack
from as4cert.reference.msh import checks
from as4cert.reference.msh.checks import Check, on_signature, require
from as4cert.reference.msh.subjects import Inbound
from as4cert.wss.receipts import receipt_faults, signed_digests
from as4cert.wss.verify import Verification


def _no_error(inbound: Inbound) -> None:
    for error in inbound.message.errors:
        code = next((code for code in Code if code.error_code == error.error_code), Code.OTHER)
        require(error.severity == "warning", code, f"the partner answered {error}")


def _has_receipt(inbound: Inbound) -> None:
    require(inbound.message.units(Receipt), Code.MISSING_RECEIPT, "the answer holds no receipt")


def _refers_to_message(inbound: Inbound) -> None:
    assert inbound.entry
    for receipt in inbound.message.units(Receipt):
        fits = receipt.ref_to_message_id == inbound.entry.message_id
        require(fits, Code.INVALID_RECEIPT, "the receipt is for another message")


def _signed(inbound: Inbound) -> None:
    require(inbound.verification, Code.INVALID_RECEIPT, "the receipt is not signed")


@on_signature
def _signature_valid(inbound: Inbound, result: Verification) -> None:
    sound = not result.faults and result.covers(inbound.message.messaging)
    require(sound, Code.INVALID_RECEIPT, "the receipt's signature is not valid")


@on_signature
def _signer_trusted(inbound: Inbound, result: Verification) -> None:
    assert inbound.entry
    try:
        checks.trusted(inbound, "answer signer", result.token.chain, inbound.entry.partner["id"])
    except MessageError as error:
        raise MessageError(Code.INVALID_RECEIPT, str(error)) from error


def _digests_match(inbound: Inbound) -> None:
    assert inbound.entry
    sent = signed_digests(unpack(inbound.entry.wire))
    for receipt in inbound.message.units(Receipt) if sent else ():
        faults = receipt_faults(receipt, sent)
        require(not faults, Code.INVALID_RECEIPT, f"the receipt does not fit: {'; '.join(faults)}")


ANSWER: dict[str, Check] = {
    "no error": _no_error,
    "receipt": _has_receipt,
    "reference": _refers_to_message,
    "verification": checks.verification,
    "signed": _signed,
    "signature": _signature_valid,
    "signer": _signer_trusted,
    "digests": _digests_match,
}
