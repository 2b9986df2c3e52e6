"""A changed message is either not valid, or is seen not to be covered."""

from copy import deepcopy
from dataclasses import replace

import pytest
from lxml import etree

from as4cert.ebms import limits, xml
from as4cert.ebms.blob import Blob
from as4cert.ebms.codes import Code
from as4cert.wss import algorithms as alg
from as4cert.wss.references import Status
from as4cert.wss.security import ensure_id, in_security, security_block, to_base64
from as4cert.wss.sign import Signing, seal
from as4cert.wss.transforms import canonicalize, digest
from as4cert.wss.verify import verify, verify_all
from ebms.samples import refused, user_message
from wss.parties import credential, sent, signed

WSU_ID = xml.qname("wsu:Id")


@pytest.fixture
def message():
    return signed(user_message(body=b"<order>1</order>"))


def statuses(message):
    return [reference.status for reference in verify(sent(message)).references]


def signature_of(message):
    return in_security(message, "ds:Signature")[0]


def reseal(message):
    seal(signature_of(message), credential(), Signing(alg.ECDSA_SHA256))


def wrap(message, original):
    """Hide the signed element in the security header, and put a changed one in its place."""
    forged = deepcopy(original)
    forged.set("forged", "yes")
    original.addprevious(forged)
    xml.add(security_block(message), "ds:Object").append(original)
    return forged


def test_each_change_is_laid_at_its_own_reference(message):
    message.attachments[0].content = Blob(b"other")
    assert verify(message).faults == ["cid:p1@example.com does not match"]
    message.body[0].text = "2"
    assert statuses(message) == [Status.MATCHES, Status.DIFFERS, Status.DIFFERS]
    xml.find(message.messaging, ".//eb:Action").text = "Other"
    assert statuses(message) == [Status.DIFFERS] * 3


@pytest.mark.parametrize("name", ["messaging", "body"])
def test_a_wrapped_element_does_not_vouch_for_its_replacement(message, name):
    del wrap(message, getattr(message, name)).attrib[WSU_ID]
    received = sent(message)
    verification = verify(received)
    assert verification.state == "valid"
    assert not verification.covers(getattr(received, name))


@pytest.mark.parametrize("attribute", ["wsu:Id", "xml:id", "Id", "ID", "id"])
def test_a_duplicate_id_is_wrong_under_any_name(message, attribute):
    forged = wrap(message, message.messaging)
    forged.set(xml.qname(attribute), forged.attrib.pop(WSU_ID))
    assert statuses(message)[0] is Status.AMBIGUOUS
    assert verify(message).state == "invalid"


@pytest.mark.parametrize("name", ["header", "messaging", "body"])
def test_a_doubled_element_is_refused(message, name):
    element = getattr(message, name)
    element.addnext(deepcopy(element))
    with refused(Code.INVALID_HEADER, "has 2"):
        getattr(message, name)
    assert verify(message).state == "invalid"


@pytest.mark.parametrize("content_id", ["<p1@example.com>", "p1@example.com"])
def test_a_duplicate_content_id_is_wrong(message, content_id):
    twin = replace(message.attachments[0], headers=[("content-id", content_id)])
    message.attachments.append(twin)
    assert statuses(message)[-1] is Status.AMBIGUOUS


def test_an_added_attachment_is_not_covered(message):
    extra = replace(message.attachments[0], headers=[("Content-ID", "<p2@example.com>")])
    message.attachments.append(extra)
    assert not verify(message).covers(extra)


def test_a_removed_attachment_leaves_it_undecidable(message):
    message.attachments.clear()
    assert verify(message).state == "undecidable"


def test_a_comment_does_not_shorten_a_signed_value(message):
    party = xml.find(message.messaging, ".//eb:PartyId")
    party.append(etree.Comment("cut"))
    party.text, party[0].tail = party.text[:5], party.text[5:]
    received = sent(message)
    assert verify(received).state == "valid"
    assert received.user_message.sender.id == "9900000000001"


def test_a_digest_in_a_comment_is_not_read(message):
    message.body[0].text = "2"
    value = in_security(message, ".//ds:DigestValue")[1]
    value.append(etree.Comment(to_base64(digest(alg.SHA256, [canonicalize(message.body)]))))
    value.text, value[0].tail = None, value.text
    assert verify(sent(message)).faults == ["Body does not match"]


def test_a_second_signed_info_is_wrong(message):
    signature_of(message).append(deepcopy(signature_of(message)[0]))
    assert verify(message).state == "invalid"


def test_a_signature_over_nothing_is_wrong(message):
    del signature_of(message)[0][2:]
    reseal(message)
    assert verify(message).state == "invalid"


def test_a_signed_token_reference_vouches_for_no_other_element(message):
    [pointer] = in_security(message, ".//wsse:SecurityTokenReference")
    [token] = in_security(message, "wsse:BinarySecurityToken")
    reference = signature_of(message)[0][2]
    reference.set("URI", f"#{ensure_id(pointer)}")
    reference[0][0].set("Algorithm", alg.STR_TRANSFORM)
    octets = canonicalize(token).replace(b"Token ", b'Token xmlns="" ', 1)
    reference[-1].text = to_base64(digest(alg.SHA256, [octets]))
    reseal(message)
    assert verify(message).state == "valid"
    message.messaging.set(WSU_ID, pointer.attrib.pop(WSU_ID))
    message.messaging.append(deepcopy(pointer[0]))
    assert verify(message).state == "invalid"


def test_an_outside_uri_is_not_followed(message, tmp_path):
    (file := tmp_path / "body").write_bytes(canonicalize(message.body))
    signature_of(message)[0][3].set("URI", file.as_uri())
    assert statuses(message)[1] is Status.MISSING


def test_an_unknown_transform_is_not_passed_over(message):
    transforms = signature_of(message)[0][2][0]
    xml.add(transforms, "ds:Transform", None, {"Algorithm": "urn:example:transform"})
    reseal(message)
    assert verify(message).state == "undecidable"


def test_references_and_signatures_are_bounded(message):
    for _ in range(limits.SIGNATURES):
        security_block(message).append(deepcopy(signature_of(message)))
    with refused(Code.FAILED_AUTHENTICATION, "signatures"):
        verify_all(message)
    signed_info = signature_of(message)[0]
    signed_info.extend([deepcopy(signed_info[2]) for _ in range(limits.SIGNED_REFERENCES)])
    with refused(Code.FAILED_AUTHENTICATION, "references"):
        verify_all(message)


def test_many_references_to_one_element_are_bounded(message, monkeypatch):
    monkeypatch.setattr(limits, "CANONICAL_SIZE", 20_000)
    assert verify(message).state == "valid"
    signed_info = signature_of(message)[0]
    signed_info.extend([deepcopy(signed_info[2]) for _ in range(20)])
    with refused(Code.FAILED_AUTHENTICATION, "signed XML"):
        verify(message)


def test_a_namespace_repeated_by_canonicalisation_is_bounded(monkeypatch):
    monkeypatch.setattr(limits, "CANONICAL_SIZE", 100_000)
    element = xml.parse(b'<a xmlns:n="urn:%s">%s</a>' % (b"x" * 1000, b"<n:b/>" * 1000))
    with refused(Code.FAILED_AUTHENTICATION, "signed XML"):
        canonicalize(element)
