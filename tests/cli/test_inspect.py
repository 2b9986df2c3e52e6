import json

import pytest

from as4cert.ebms.packaging import unpack
from as4cert.profiles.variations import vary
from as4cert.target.loading import load_target
from as4cert.tester.stimulus import Stimulus
from as4cert.tester.tester import new_tester
from as4cert.wss.receipts import receipt_for
from labs import as4cert, make_lab

KEY = ("--key", "certs/product/encrypt.key")


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    return new_tester(load_target(make_lab(tmp_path_factory.mktemp("lab"))))


def inspect(lab, draft, *options):
    wire, folder = draft.compose().wire, lab.target.folder
    head = f"POST /as4 HTTP/1.1\r\nContent-Type: {wire.content_type}\r\n\r\n".encode()
    (folder / "message.http").write_bytes(head + wire.body.read())
    ran = as4cert("inspect", "message.http", "--json", "--profile", "bdew", *options, cwd=folder)
    found = json.loads(ran.out)
    return ran.status, found, {rule["id"]: rule["verdict"] for rule in found["rules"]}


def message(lab, *variations):
    return lab.prepare(Stimulus("business message", variations)).draft


def test_with_the_key_a_sound_message_passes_all_that_it_can_settle(lab):
    status, found, verdicts = inspect(lab, message(lab), *KEY)
    assert (status, found["kind"], found["signature"], found["result"]) == (
        0,
        "user",
        "valid",
        "incomplete",
    )
    assert set(verdicts.values()) == {"pass"}
    assert {"RZU-6-a", "BDEW-2.2.6.2.2-h", "BDEW-2.2.6.2-c"} <= set(verdicts)
    assert not {"BDEW-2.2.5-c", "BDEW-2.2.6.2.2-e"} & set(verdicts)  # they need a second message


def test_without_the_key_what_is_hidden_is_not_tested(lab):
    status, found, verdicts = inspect(lab, message(lab))
    assert (status, found["signature"]) == (3, "undecidable")
    assert (verdicts["RZU-6-a"], verdicts["BDEW-2.3.2-a"]) == ("not-tested", "pass")
    assert "fail" not in verdicts.values()


@pytest.mark.parametrize(
    ("variation", "rule"),
    [
        ('its AlgorithmID is "0000"', "BDEW-2.2.6.2.2-h"),
        ('it has the part property "BDEWDocumentNo=1"', "RZU-6-b"),
        ("it has a payload that was changed after signing", "BDEW-2.2.6.2-a"),
    ],
)
def test_one_fault_is_one_finding(lab, variation, rule):
    status, _, verdicts = inspect(lab, message(lab, variation), *KEY)
    assert status == 1
    assert [rule_id for rule_id, verdict in verdicts.items() if verdict == "fail"] == [rule]


def test_a_receipt_is_judged_by_the_receivers_rules(lab):
    receipt = receipt_for(unpack(message(lab).compose().wire))
    draft = lab.target.market.draft(receipt, lab.keys.tester["sign"])
    vary(draft, "it has a DER-encoded signature value")
    status, found, verdicts = inspect(lab, draft)
    assert (status, found["kind"], found["signature"]) == (1, "receipt", "invalid")
    assert [rule for rule, verdict in verdicts.items() if verdict != "pass"] == ["BDEW-2.2.6.2.1-f"]
