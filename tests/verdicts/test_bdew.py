"""Faulty BDEW products, each found out by the rule that it breaks."""

import pytest

from as4cert.reference.launch import defects_of
from as4cert.suite.job import Job
from as4cert.suite.proof import verdicts_of
from as4cert.suite.selection import Selection
from as4cert.suite.verdicts import result_of
from labs import make_lab, run, serving, set_driver

FAULTS = {
    "accepts-unsigned-path-switches": ("RZU-9-c", "receiver"),
    "accepts-unsigned-test-messages": ("BDEW-2.2.6.2-a", "receiver"),
    "accepts-unencrypted-path-switches": ("BDEW-2.2.6.2-a", "receiver"),
    "accepts-unencrypted-test-messages": ("RZU-9-g", "receiver"),
    "accepts-untrusted-path-switches": ("RZU-9-d", "receiver"),
    "accepts-untrusted-test-messages": ("RZU-9-d", "receiver"),
    "confirmation-soap-1.1": ("BDEW-3-a", "receiver"),
    "confirmation-sha1-digests": ("BDEW-2.2.6.2.1-d", "receiver"),
    "confirmation-other-agreement": ("BDEW-2.3.2-a", "receiver"),
    "confirmation-payload-in-clear": ("BDEW-2.2.6.2.2-b", "receiver"),
    "receipt-with-http-500": ("BDEW-2.2.5-b", "receiver"),
    "receipt-as-web-page": ("BDEW-2.2.5-b", "receiver"),
    "receipt-without-content-type": ("BDEW-2.2.5-b", "receiver"),
    "own-encryption-certificate-revoked": ("RZU-5.1-a", "receiver"),
    "own-signing-certificate-revoked": ("RZU-5.1-a", "sender"),
    "encrypts-to-expired-certificate": ("RZU-9-a", "sender"),
    "encrypts-to-revoked-certificate": ("RZU-9-a", "sender"),
    "encrypts-to-foreign-certificate": ("RZU-9-a", "sender"),
    "accepts-expired-client": ("BDEW-2.3.7-a", "receiver"),
    "accepts-expired-server": ("BDEW-2.3.7-a", "sender"),
    "pins-receipt-signer": ("BDEW-2.3.2-d", "sender"),
    "encrypts-before-signing": ("BDEW-2.2.6.2-c", "sender"),
    "drops-resent-message": ("RZU-8-b", "receiver"),
    "no-fallback-from-ipv4": ("BDEW-2.2.7-c", "sender"),
    "accepts-receipt-without-proof": ("RZU-7.4-a", "sender"),
    "accepts-any-addressee": ("BDEW-2.3.1.1-c", "receiver"),
    "converts-files-to-utf-8": ("AS4-3.1-a", "sender"),
    "converts-line-ends": ("AS4-3.1-a", "sender"),
    "delivers-test-messages-late": ("BDEW-2.3.6-b", "receiver"),
}
# Each leaves the ordinary exchange working, so that none hides another.
TOGETHER = (
    *("accepts-unsigned-path-switches", "accepts-unencrypted-test-messages"),
    *("accepts-untrusted-path-switches", "accepts-any-addressee", "accepts-expired-client"),
    *("confirmation-soap-1.1", "confirmation-sha1-digests", "confirmation-other-agreement"),
    *("confirmation-payload-in-clear", "receipt-with-http-500", "delivers-test-messages-late"),
    *("own-encryption-certificate-revoked", "encrypts-to-revoked-certificate"),
    *("accepts-expired-server", "accepts-receipt-without-proof", "converts-files-to-utf-8"),
)
FORGETFUL_DRIVER = """
import json, subprocess, sys
call = json.load(sys.stdin)
if "partner" in call:
    call["partner"]["encryption_certificate"] = open("certs/tester/encrypt.pem").read()
relay = [sys.executable, "-m", "as4cert.reference.relay", "reference"]
answer = json.loads(subprocess.check_output(relay, input=json.dumps(call).encode()))
answer.pop("used", None)
print(json.dumps(answer))
"""


def judge(defect, rule, role):
    return verdicts_of(Job(Selection("bdew", "1.1", (role,), (rule,)), defects=(defect,)))[
        rule, role
    ]


@pytest.mark.parametrize("defect", FAULTS)
def test_a_fault_fails_the_rule_that_it_breaks(defect):
    assert FAULTS[defect] in defects_of("bdew")[defect].breaks
    verdict, reason = judge(defect, *FAULTS[defect])
    assert verdict == "fail", reason


@pytest.mark.parametrize(
    ("defect", "rule", "role"),
    [
        ("accepts-any-client", "BDEW-2.3.4.4-d", "receiver"),
        ("accepts-server-of-another-party", "BDEW-2.2.6.1-e", "sender"),
    ],
)
def test_taking_a_valid_tls_certificate_of_another_party_is_a_warning(defect, rule, role):
    assert judge(defect, rule, role)[0] == "warn"


def test_the_order_of_signing_and_encrypting_is_not_tested_without_encryption():
    assert judge("sends-unencrypted", "BDEW-2.2.6.2-c", "sender")[0] == "not-tested"


def test_the_receipt_for_an_unsigned_message_may_hold_a_copy_of_its_header():
    rules = ("RZU-9-c", "EBMS-5.2.1-a")
    job = Job(Selection("bdew", "1.1", ("receiver",), rules), defects=("accepts-unsigned",))
    verdicts = verdicts_of(job)
    assert [verdicts[rule, "receiver"][0] for rule in rules] == ["fail", "pass"]


def test_a_certificate_that_the_driver_did_not_pass_on_tests_nothing(tmp_path):
    target = make_lab(tmp_path, "sender")
    (tmp_path / "driver.py").write_text(FORGETFUL_DRIVER)
    set_driver(target, 'kind = "command"\nargv = ["{python}", "driver.py"]')
    with serving(tmp_path):
        ran = run(tmp_path, "RZU-9-a")
    rule = ran.rules["RZU-9-a", "sender"]
    assert rule["verdict"] == "not-tested", ran
    assert "partner.encryption_certificate" in rule["reason"]


def test_a_product_with_many_faults_is_not_conformant_and_each_is_named():
    broken = {FAULTS[defect] for defect in TOGETHER}
    rules = tuple({rule for rule, _ in broken})
    found = Job(Selection("bdew", "1.1", ("receiver", "sender"), rules), defects=TOGETHER).run()
    assert result_of([found]) == "not-conformant"
    assert broken <= {(j.rule.id, j.role) for j in found.judgements if j.verdict == "fail"}
