from dataclasses import replace

import pytest

from as4cert.ebms import xml
from as4cert.ebms.header import Receipt
from as4cert.ebms.message import Message
from as4cert.ebms.schema import header_faults
from as4cert.ebms.writer import write_envelope
from as4cert.wss.receipts import receipt_faults, receipt_for, signed_digests
from as4cert.wss.verify import verify
from ebms.samples import MESSAGE_ID, user_message
from wss.parties import signed


@pytest.fixture
def message():
    return signed()


def test_a_signed_receipt_proves_what_was_signed(message):
    answer = signed(Message(write_envelope([receipt_for(message)])))
    [receipt] = answer.units(Receipt)
    assert receipt.ref_to_message_id == MESSAGE_ID
    assert receipt_faults(receipt, signed_digests(message)) == []
    assert header_faults(answer.messaging) == []
    assert verify(answer).state == verify(message).state == "valid"


def test_an_unsigned_message_is_repeated_and_that_proves_nothing(message):
    receipt = receipt_for(user_message())
    assert receipt_faults(receipt, signed_digests(message)) == [
        "eb:Receipt holds UserMessage, not one NonRepudiationInformation"
    ]


def test_a_missing_reference_is_named(message):
    receipt = receipt_for(message)
    del receipt.content[0][-1]
    assert receipt_faults(receipt, signed_digests(message)) == [
        "it has no reference to cid:p1@example.com"
    ]


def test_a_reference_too_many_is_named(message):
    assert receipt_faults(receipt_for(message), signed_digests(message)[:-1]) == [
        "it cites cid:p1@example.com, which was not signed"
    ]


@pytest.mark.parametrize("change", [{"value": b"other"}, {"method": "urn:example:digest"}])
def test_another_digest_is_named(message, change):
    *others, last = signed_digests(message)
    [fault] = receipt_faults(receipt_for(message), [*others, replace(last, **change)])
    assert fault.startswith("its digest of cid:p1@example.com")


def test_order_escaping_and_line_breaks_do_not_matter(message):
    receipt = receipt_for(message)
    [information] = receipt.content
    information.insert(0, information[-1])
    information[0][0].set("URI", "cid:p1%40example.com")
    value = xml.find(information, ".//ds:DigestValue")
    value.text = f"\n{value.text[:20]}\r\n {value.text[20:]}"
    assert receipt_faults(receipt, signed_digests(message)) == []
