"""A rule about every message applies to every message of the run, whichever scenario brought it."""

import pytest

from as4cert.ebms import xml
from as4cert.profiles.variations.edits import for_each
from as4cert.reference.changes import makes
from as4cert.reference.defect import defect
from as4cert.reference.launch import reference_hooks
from as4cert.suite.job import Job
from as4cert.suite.selection import Selection


@pytest.fixture
def judge(monkeypatch):
    def run(change, *rules, roles=("receiver", "sender")):
        monkeypatch.setitem(reference_hooks("bdew").defects, "own", defect("own", "", change))
        job = Job(Selection("bdew", "1.1", roles, rules), defects=("own",))
        return {(j.rule.id, j.role): j for j in job.run().judgements}

    return run


def without_timestamp(draft):
    for_each(draft, "built", "eb:Timestamp", xml.remove)


def test_a_message_that_another_scenario_brought_is_judged_and_shown(judge):
    def is_about_decryption(draft):
        return draft.units[0].errors[0].error_code == "EBMS:0102"

    change = makes("error", without_timestamp, when=is_about_decryption)
    assert judge(change, "EBMS-5.2.1-a")["EBMS-5.2.1-a", "receiver"].verdict == "pass"
    found = judge(change, "EBMS-5.2.1-a", "RZU-9-*", roles=("receiver",))
    outcome = found["EBMS-5.2.1-a", "receiver"].decisive
    assert outcome.verdict == "fail"
    assert "in the error that answers a business message" in outcome.observed
    assert b"EBMS:0102" in outcome.evidence[1].content


@pytest.mark.parametrize(
    ("kind", "role"), [("pull request", "receiver"), ("receipt", "receiver"), ("message", "sender")]
)
def test_only_the_role_that_sent_it_is_blamed(judge, kind, role):
    found = judge(makes(kind, without_timestamp), "EBMS-5.2.1-a")
    assert [key[1] for key, j in found.items() if j.verdict == "fail"] == [role]


def test_one_id_for_two_kinds_of_message_is_found(judge):
    def is_without_document(draft):
        return "services/MP" not in draft.user_message.service.value

    change = makes("message", 'its MessageId form is "one@example.com"', when=is_without_document)
    judgement = judge(change, "EBMS-5.2.2.1-b", roles=("sender",))["EBMS-5.2.2.1-b", "sender"]
    assert judgement.verdict == "fail"
    assert "one@example.com of the test message" in judgement.reason
