"""Faulty BDEW and GAZ-SYSTEM products, each found out by the BSI or GAZ rule that it breaks."""

import json

import pytest

from as4cert.ebms.packaging import unpack
from as4cert.reference.changes import setting
from as4cert.reference.clock import Clock
from as4cert.reference.defect import defect
from as4cert.reference.launch import defects_of, launch
from as4cert.suite.job import Job
from as4cert.suite.proof import verdicts_of
from as4cert.suite.selection import Selection
from as4cert.target.loading import load_target
from as4cert.tester.tester import new_tester
from as4cert.wss.receipts import receipt_for
from labs import as4cert, make_lab, run, set_driver, set_timeouts

BDEW, GAZ = ("bdew", "1.1"), ("gaz-system", "1.0")
FAULTS = [
    (BDEW, "swapped-certificates", "BSI-9.1-a", "sender", "fail"),
    (BDEW, "swapped-certificates", "BSI-9.2-c", "receiver", "fail"),
    (BDEW, "sends-96-bit-tag", "BSI-9.2-a", "sender", "fail"),
    (BDEW, "accepts-nist-certificates", "BSI-4.3-e", "receiver", "warn"),
    (BDEW, "accepts-nist-certificates", "BSI-4.3-e", "sender", "warn"),
    (GAZ, "never-reads-the-pong", "GAZ-5.3-d", "client", "fail"),
    (GAZ, "never-reads-the-result", "GAZ-3.2.1-a", "client", "fail"),
    (GAZ, "one-queue-for-all-clients", "GAZ-3.2.2-c", "server", "fail"),
    (GAZ, "refusals-in-the-clear", "GAZ-3.3.2-a", "server", "fail"),
]


@pytest.mark.parametrize(("market", "name", "rule", "role", "verdict"), FAULTS)
def test_a_fault_is_found_by_its_rule(market, name, rule, role, verdict):
    assert (rule, role) in defects_of(market[0])[name].breaks
    job = Job(Selection(*market, (role,), (rule,)), defects=(name,))
    found, reason = verdicts_of(job)[rule, role]
    assert found == verdict, reason


@pytest.mark.parametrize(
    ("use", "verdict"), [("sign", "pass"), ("encrypt", "fail"), ("tls", "fail")]
)
def test_inspect_tells_which_certificate_signed_a_receipt(tmp_path, use, verdict):
    tester = new_tester(load_target(make_lab(tmp_path)))
    receipt = receipt_for(unpack(tester.prepare(tester.ordinary()).draft.compose().wire))
    wire = tester.target.market.draft(receipt, tester.keys.tester[use]).compose().wire
    head = f"HTTP/1.1 200 OK\r\nContent-Type: {wire.content_type}\r\n\r\n".encode()
    (tmp_path / "receipt.http").write_bytes(head + wire.body.read())
    ran = as4cert("inspect", "receipt.http", "--json", "--profile", "bdew", cwd=tmp_path)
    assert {r["id"]: r["verdict"] for r in json.loads(ran.out)["rules"]}["BSI-9.1-a"] == verdict


def run_client(folder, *changes):
    path = make_lab(folder, "client", profile="gaz-system")
    with launch(load_target(path), [defect("changed", "", *changes)], Clock(speed=20)) as driver:
        set_driver(path, f'kind = "http"\nurl = "{driver}"')
        set_timeouts(path, quiet=0.1)
        return run(folder, "GAZ-5.3-[de]")


def test_a_client_that_reads_a_pong_need_not_deliver_it(tmp_path):
    ran = run_client(tmp_path, setting(delivers_pongs=False))
    assert ran.having("pass") == {("GAZ-5.3-d", "client"), ("GAZ-5.3-e", "client")}, ran


def test_a_success_that_may_be_about_the_push_alone_is_no_pass(tmp_path):
    ran = run_client(tmp_path, setting(reads=lambda api: False))
    assert ran.having("not-tested") == {("GAZ-5.3-e", "client")}, ran
    assert "the push alone" in ran.rules["GAZ-5.3-e", "client"]["reason"]


def test_inspect_judges_a_gaz_system_message_without_its_key(tmp_path):
    tester = new_tester(load_target(make_lab(tmp_path, "server", profile="gaz-system")))
    wire = tester.prepare(tester.ordinary()).draft.compose().wire
    head = f"POST /as4 HTTP/1.1\r\nContent-Type: {wire.content_type}\r\n\r\n".encode()
    (tmp_path / "request.http").write_bytes(head + wire.body.read())
    ran = as4cert("inspect", "request.http", "--json", "--profile", "gaz-system", cwd=tmp_path)
    verdicts = {rule["id"]: rule["verdict"] for rule in json.loads(ran.out)["rules"]}
    assert set(verdicts.values()) <= {"pass", "not-tested", "not-applicable"}, verdicts
    assert verdicts["GAZ-3.2.3-b"] == "pass"
