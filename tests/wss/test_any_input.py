"""Whatever a security header holds, reading it gives a value or a MessageError."""

from copy import deepcopy
from functools import cache

import pytest
from hypothesis import given
from hypothesis import strategies as st

from as4cert.ebms import xml
from as4cert.ebms.blob import Blob
from as4cert.ebms.capture import read_capture
from as4cert.ebms.codes import MessageError
from as4cert.ebms.packaging import pack
from as4cert.report.explanation import explain
from as4cert.wss import algorithms as alg
from as4cert.wss.agreement import Agreement
from as4cert.wss.security import from_base64, in_security, index_ids, to_base64
from as4cert.wss.tokens import Reference
from ebms.samples import as_file, outcome, seeded, spliced, splices, user_message
from wss.parties import BRAINPOOL, RSA, encrypted, recipient, signed

KINDS = {
    "ConcatKDF": (BRAINPOOL, Reference.PKI_PATH, {"reference": Reference.KEY_IDENTIFIER}),
    "HKDF": (BRAINPOOL, Reference.X509_CERTIFICATE, {"agreement": Agreement(alg.HKDF)}),
    "RSA": (RSA, Reference.X509V3, {"content": alg.XENC + "aes128-cbc"}),
}
VALUES = [
    *("", "#", "cid:", "cid:p1@example.com", "AA==", "0", "-1", "ü", alg.X509 + "PKCS7"),
    *(value for name, value in vars(alg).items() if name.isupper() and isinstance(value, str)),
]
numbers = st.integers(0, 9999)
changes = st.lists(st.tuples(st.integers(0, 6), numbers, numbers, splices), min_size=1, max_size=3)


@cache
def sample(kind):
    key, form, choices = KINDS[kind]
    return encrypted(signed(user_message(body=b"<a/>"), key, reference=form), key, **choices)


def pick(items, number):
    return items[number % len(items)]


def change(message, how, first, second, edits):
    elements = [*in_security(message, ".//*"), *message.envelope.iterfind("{*}Body//*")]
    if not elements:
        return
    element, other = pick(elements, first), pick(elements, second)
    value = pick([*VALUES, *(f"#{name}" for name in index_ids(message))], second)
    if how == 0:
        xml.remove(element)
    elif how == 1:
        other.append(deepcopy(element))
    elif how == 2:
        element.tag = other.tag
    elif how == 3:
        element.attrib.clear()
    elif how == 4 and (encoded := [e for e in elements if from_base64(e.text)]):
        element = pick(encoded, first)
        element.text = to_base64(spliced(from_base64(element.text), edits))
    elif element.attrib:
        element.set(pick(element.keys(), first), value)
    else:
        element.text = value


def inspect(data, keys):
    explanation = explain(read_capture(Blob(data)), keys)
    return explanation.as_json(), explanation.lines()


@pytest.mark.parametrize("kind", KINDS)
@seeded
@given(changes)
def test_changed_security_headers(kind, steps):
    message = sample(kind).copy()
    for step in steps:
        change(message, *step)
    result = outcome(inspect, as_file(pack(message)), [recipient(KINDS[kind][0])])
    assert isinstance(result, tuple | MessageError)


@seeded
@given(splices)
def test_damaged_files(edits):
    data = spliced(as_file(pack(sample("ConcatKDF"))), edits)
    assert isinstance(outcome(inspect, data, [recipient()]), tuple | MessageError)
