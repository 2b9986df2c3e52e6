"""Our RSA messages against the PyPI package as4, which shares no code with phase4 or with us."""

import base64
import json
import subprocess
from pathlib import Path

import pytest
from lxml import etree

from as4cert.ebms.blob import Blob
from as4cert.ebms.header import Receipt
from as4cert.ebms.packaging import Wire, unpack
from as4cert.ebms.payload import extract
from as4cert.markets.entsog.profile import PROFILE
from as4cert.pki.storage import load_chain, load_credential
from as4cert.profiles.variations import vary
from as4cert.wss.decrypt import decrypt
from as4cert.wss.receipts import receipt_faults
from as4cert.wss.verify import verify
from interop import peers
from labs import make_lab

PROJECT = Path(__file__).with_name("pypi_as4")
FAULTS = {
    "it has a damaged signature value": "SignatureVerificationFailedException",
    "it has a header that was changed after signing": "DigestMismatchException",
    "it has a payload that was changed after signing": "DigestMismatchException",
    "it has damaged ciphertext": "DecryptionFailedException",
}


@pytest.fixture(scope="module")
def peer():
    python = peers.require_pypi_as4()

    def call(*calls):
        done = subprocess.run(
            [python, "-I", PROJECT / "peer.py"],
            input=json.dumps(calls, default=str),
            capture_output=True,
            text=True,
            timeout=120,
        )
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout)

    return call


@pytest.fixture(scope="module")
def certs(tmp_path_factory):
    return make_lab(tmp_path_factory.mktemp("lab"), profile="entsog").parent / "certs"


def credential(stem):
    return load_credential(stem.with_suffix(".pem"), stem.with_suffix(".key"))


def nomination(certs, *variations, conversation="1"):
    kind, parties = PROFILE.kinds["business message"], (PROFILE.tester_id, PROFILE.product_id)
    header = PROFILE.user_message(kind.service, kind.action, *map(PROFILE.party, parties))
    recipient = load_chain(certs / "product/encrypt.pem")
    draft = PROFILE.draft(header, credential(certs / "tester/sign"), recipient)
    draft.payloads = [PROFILE.document(*parties, "A4CINTEROP", "3.6")]
    for variation in (f'its ConversationId is "{conversation}"', *variations):
        vary(draft, variation)
    return draft


def to_receive(certs, wire):
    return {
        "operation": "receive",
        "content_type": wire.content_type,
        "body": base64.b64encode(wire.body.read()).decode(),
        "signer": certs / "tester/sign.pem",
        "own": certs / "product/encrypt",
        "own_signing": certs / "product/sign",
    }


def message_in(answer):
    return unpack(Wire(answer["content_type"], Blob(base64.b64decode(answer["body"]))))


def test_it_verifies_and_decrypts_ours_and_its_receipt_proves_that(peer, certs):
    drafts = [nomination(certs), nomination(certs, "it has an XML annex and two binary annexes")]
    sent = [draft.compose() for draft in drafts]
    answers = peer(*(to_receive(certs, composed.wire) for composed in sent))
    for draft, composed, answer in zip(drafts, sent, answers, strict=True):
        assert "error" not in answer, answer
        received = [base64.b64decode(payload) for payload in answer["payloads"]]
        assert received == [payload.content.read() for payload in draft.payloads]
        receipt = message_in(answer)
        assert verify(receipt).state == "valid"
        assert receipt_faults(receipt.units(Receipt)[0], composed.digests) == []


def test_it_refuses_the_empty_conversation_id_that_the_profile_demands(peer, certs):
    """Which is why the other messages here have one."""
    (answer,) = peer(to_receive(certs, nomination(certs, conversation="").compose().wire))
    assert answer["error"] == "BaseValueInconsistentException"
    assert "ConversationId" in answer["detail"]


def test_it_notices_each_kind_of_damage(peer, certs):
    answers = peer(*(to_receive(certs, nomination(certs, f).compose().wire) for f in FAULTS))
    assert [answer.get("error") for answer in answers] == list(FAULTS.values())


def test_we_verify_and_decrypt_its(peer, certs):
    document = nomination(certs).payloads[0].content.read()
    call = {
        "operation": "send",
        "document": base64.b64encode(document).decode(),
        "own": certs / "product/sign",
        "recipient": certs / "tester/encrypt.pem",
    }
    message = message_in(peer(call)[0])
    assert verify(message).state == "undecidable"  # the payload is still encrypted
    clear = decrypt(message, [credential(certs / "tester/encrypt")]).message
    result = verify(clear)
    assert result.state == "valid"
    assert result.token.chain[0] == load_chain(certs / "product/sign.pem")[0]
    assert all(map(result.covers, (clear.messaging, clear.body, *clear.attachments)))
    inside = etree.fromstring(extract(clear)[0].content.read()).find("{*}Nomination_Document")
    assert (
        "".join(inside.itertext()).split() == "".join(etree.fromstring(document).itertext()).split()
    )
