"""Every message of a product stands in the journal, in each market and role."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

from as4cert.ebms.blob import Blob
from as4cert.target.loading import load_target
from as4cert.tester.tester import new_tester
from as4cert.transport.soap import NOTHING, response_with
from labs import make_lab, serving

BUSINESS, TEST, QUERY = "a business message", "a test message", "a measurement request"
DROPPED = f"{BUSINESS}; the tester answers the first attempt with a dropped connection"
RETRIED = [("Request", "business message", "AS4-3.2-a", s) for s in (BUSINESS, DROPPED, DROPPED)]
MISADDRESSED = f"{BUSINESS}; it names its sender as its receiver too"
REFUSED = [
    ("Response", "receipt", "EBMS-4-a", BUSINESS),
    ("Response", "error", "EBMS-4-a", MISADDRESSED),
    ("Response", "receipt", "EBMS-4-a", BUSINESS),
]
PULLED = f'{TEST}; its pattern is "pushPull"'
PUSHED_BACK = f'{TEST}; its pattern is "pushBack"'
OUTSIDE = "it names a payload that lies outside the message"
FOR_CUSTOMER = "it is sent for the customer that the target names"
EXPECTED = {
    ("bdew", "receiver"): REFUSED,
    ("bdew", "sender"): RETRIED,
    ("entsog", "receiver"): REFUSED,
    ("entsog", "sender"): RETRIED,
    ("csire", "hub"): [
        ("Response", "error", "TSSI-5.4.7-l", "a PeekMessage"),
        ("Response", "error", "TSSI-5.4.7-l", f"a SendMessage; {OUTSIDE}"),
        ("Response", "empty body", "TSSI-5.4.7-l", "a SendMessage"),
    ],
    ("csire", "participant"): [
        ("Request", "SendMessage", "TSSI-8.2-b", "a SendMessage"),
        ("Request", "SendMessage", "TSSI-8.2-b", f"a SendMessage; {FOR_CUSTOMER}"),
    ],
    ("gaz-system", "server"): [
        ("Response", "result", "GAZ-5.3-c", QUERY),
        ("Response", "empty body", "GAZ-5.3-c", PUSHED_BACK),
        ("Request", "pong", "GAZ-5.3-c", PUSHED_BACK),
        ("Response", "empty body", "GAZ-5.3-e", PULLED),
        ("Response", "pong", "GAZ-5.3-e", PULLED),
        ("Response", "error", "GAZ-5.3-e", PULLED),
    ],
    ("gaz-system", "client"): [
        ("Request", "measurement request", "GAZ-5.3-c", QUERY),
        ("Request", "test message", "GAZ-5.3-c", PUSHED_BACK),
        ("Response", "empty body", "GAZ-5.3-c", "a pong"),
        ("Request", "test message", "GAZ-5.3-e", PULLED),
        ("Request", "pull request", "GAZ-5.3-e", PULLED),
    ],
}


@pytest.mark.parametrize(("profile", "role"), EXPECTED)
def test_every_request_and_response_is_kept_with_its_kind_rule_and_stimulus(
    tmp_path, profile, role
):
    expected = EXPECTED[profile, role]
    make_lab(tmp_path, role, profile=profile)
    rules = {f"--rule={rule}" for _, _, rule, _ in expected}
    command = [sys.executable, Path(__file__).with_name("journal_run.py"), "run", "target.toml"]
    with serving(tmp_path):
        done = subprocess.run([*command, *rules], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    found = json.loads((tmp_path / "journal.json").read_text())
    entries = list(map(tuple, found["entries"]))
    assert sorted(entry[0] for entry in entries) == sorted(found["parsed"])
    # Polls come by the product's own clock, so their number varies.
    polls = {("Request", "PeekMessage"), ("Response", "error", "GAZ-5.3-e")}
    assert {e for e in entries if e[:2] not in polls} == set(expected)
    counted = [e for e in entries if e[:2] not in polls and e[:3] not in polls]
    assert sorted(counted, key=str) == sorted((e for e in expected if e[:3] not in polls), key=str)


def test_a_flood_of_one_kind_is_only_counted_and_hides_no_other(tmp_path):
    journal = new_tester(load_target(make_lab(tmp_path))).journal
    for _ in range(1500):
        journal.keep(response_with(NOTHING), Blob(), None)
    journal.keep(response_with(NOTHING), Blob(b"<h1>Hello</h1>"), None)
    assert [seen.kind for seen in journal.entries] == ["empty body"] * 1000 + ["other content"]
    assert journal.counts == {"empty body": 1500, "other content": 1}


def test_the_journal_is_bounded_in_bytes_and_the_report_says_so(tmp_path, monkeypatch):
    monkeypatch.setattr("as4cert.tester.journal._KEPT_BYTES", 10)
    tester = new_tester(load_target(make_lab(tmp_path)))
    for _ in range(3):
        tester.journal.keep(response_with(NOTHING, 500), Blob(b"crash"), None)
    assert len(tester.journal.entries) == 2
    assert any("1 more messages" in notice for notice in tester.notices())
