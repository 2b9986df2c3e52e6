"""Products that break ebMS or AS4, each found out by the rule that it breaks."""

import json
from pathlib import Path

import pytest

from as4cert.ebms import xml
from as4cert.profiles.variations.edits import for_each
from as4cert.reference.changes import makes, setting
from as4cert.reference.defect import defect
from as4cert.reference.launch import defects_of, reference_hooks
from as4cert.suite.job import Job
from as4cert.suite.proof import verdicts_of
from as4cert.suite.selection import Selection
from labs import as4cert, make_lab, run, serving

SAVED = Path(__file__).with_name("saved")
FAULTS = {
    "receipt-with-http-500": ("AS4-2.1.2-a", "receiver", "fail"),
    "receipt-as-web-page": ("EBMS-5.1.4-a", "receiver", "fail"),
    "receipt-without-content-type": ("EBMS-5.1.4-a", "receiver", "fail"),
    "receipt-names-parts-twice": ("AS4-5.1.8-a", "receiver", "fail"),
    "receipt-without-reference": ("EBMS-5.2.3.3-a", "receiver", "fail"),
    "encrypts-before-signing": ("EBMS-7.6-a", "sender", "fail"),
    "unknown-value-as-404": ("EBMS-5.2.2.7-a", "receiver", "fail"),
    "bad-gzip-as-404": ("AS4-3.1-d", "receiver", "fail"),
    "ignores-receipt-digests": ("AS4-3.2-b", "sender", "warn"),
    "ignores-content-disposition": ("AS4-5.1.9-a", "receiver", "fail"),
    "accepts-any-addressee": ("EBMS-4-a", "receiver", "fail"),
    "swaps-from-and-to": ("EBMS-4-b", "sender", "fail"),
    "remembers-last-id-only": ("AS4-3.2-c", "receiver", "fail"),
}


def judge(name, rule, role):
    job = Job(Selection("bdew", "1.1", (role,), (rule,)), defects=(name,))
    return verdicts_of(job)[rule, role]


@pytest.fixture
def judge_own(monkeypatch):
    def judge_change(change, rule, role):
        monkeypatch.setitem(reference_hooks("bdew").defects, "own", defect("own", "", change))
        return judge("own", rule, role)

    return judge_change


@pytest.mark.parametrize("name", FAULTS)
def test_a_fault_is_found_by_its_rule(name):
    rule, role, expected = FAULTS[name]
    assert (rule, role) in defects_of("bdew")[name].breaks
    verdict, reason = judge(name, rule, role)
    assert verdict == expected, reason


@pytest.mark.parametrize("rule", ["EBMS-7.6-a", "BDEW-2.2.6.2-c"])
def test_a_message_in_the_clear_does_not_show_the_order_of_signing_and_encrypting(rule):
    verdict, reason = judge("sends-unencrypted", rule, "sender")
    assert verdict == "not-tested", reason


def test_a_test_message_that_is_delivered_after_a_second_and_a_half_is_seen(tmp_path):
    make_lab(tmp_path, "receiver")
    with serving(tmp_path, "--defect", "delivers-test-messages-late"):
        ran = run(tmp_path, "EBMS-5.2.2.8-a")
    assert ran.having("fail") == {("EBMS-5.2.2.8-a", "receiver")}, ran


def test_a_file_name_that_the_driver_does_not_tell_is_not_tested(judge_own):
    def nameless(message_id, found):
        return [{"payloads": [{"content": p["content"]} for p in d["payloads"]]} for d in found]

    verdict, reason = judge_own(setting(deliveries=nameless), "AS4-5.1.9-a", "receiver")
    assert (verdict, "[[declarations]]" in reason) == ("not-tested", True), reason


def test_local_time_with_a_z_is_not_utc(judge_own):
    def local_time(draft):
        def relabel(stamp):
            stamp.text = stamp.text.replace("+01:00", "Z")

        for_each(draft, "built", "eb:Timestamp", relabel)

    change = makes("receipt", 'its Timestamp form is "hh:mm:ss+01:00"', local_time)
    verdict, reason = judge_own(change, "EBMS-5.2.2.1-a", "receiver")
    assert (verdict, "a time near" in reason) == ("fail", True), reason


def test_a_detail_of_the_basic_security_profile_is_a_warning(judge_own):
    def untyped(draft):
        attribute = xml.qname("wsse11:TokenType")
        for_each(draft, "secured", "wsse:SecurityTokenReference", lambda e: e.attrib.pop(attribute))

    assert judge_own(makes("receipt", untyped), "EBMS-7.1-a", "receiver")[0] == "warn"


@pytest.mark.parametrize(
    ("name", "rules"),
    [
        ("encrypted-before-signing", {"EBMS-7.6-a", "BDEW-2.2.6.2-c"}),
        ("receipt-both-choices", {"AS4-5.1.8-a"}),
        ("receipt-no-ref", {"EBMS-5.2.3.3-a"}),
    ],
)
def test_inspect_finds_the_fault_of_a_saved_message(name, rules, tmp_path):
    ran = as4cert("inspect", SAVED / f"{name}.http", "--profile", "bdew", "--json", cwd=tmp_path)
    failed = {rule["id"] for rule in json.loads(ran.out)["rules"] if rule["verdict"] == "fail"}
    assert ran.status == 1
    assert rules <= failed
