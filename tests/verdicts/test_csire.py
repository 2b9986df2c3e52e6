"""Products that break a TSSI or IRiESP rule, or show nothing of it, and must not pass it."""

import pytest

from as4cert.reference.launch import defects_of
from as4cert.suite.job import Job
from as4cert.suite.proof import verdicts_of
from as4cert.suite.selection import Selection
from as4cert.tester.outcomes import NotTested
from as4cert.tester.stimulus import Stimulus
from as4cert.tester.tester import new_tester
from csire.hubs import lab
from csire.test_variants import judged
from labs import edit

CAUGHT = [
    ("only-sends-are-secured", "IRIESP-7-a", "participant", "warn"),
    ("posts-elsewhere", "TSSI-5.2-d", "participant", "fail"),
    ("names-no-user", "TSSI-8.2-g", "participant", "warn"),
    ("one-message-id", "TSSI-5.3.2-i", "participant", "warn"),
    ("one-id-for-dequeue", "TSSI-5.3.2-i", "participant", "warn"),
    ("only-the-web-server-gives-404", "TSSI-5.4.6-c", "hub", "warn"),
    ("revoked-tls-certificate", "TSSI-6.4-f", "participant", "fail"),
    ("revoked-signing-certificate", "TSSI-6.4-f", "hub", "fail"),
    ("revoked-encryption-certificate", "TSSI-6.4-f", "participant", "fail"),
    ("resumes-only-on-a-timer", "TSSI-8.3-h", "participant", "warn"),
    ("dequeue-needs-no-signature", "TSSI-5.4.7-o", "hub", "fail"),
    ("acts-before-verifying", "TSSI-5.4.4-d", "hub", "fail"),
    ("takes-expired-signers", "TSSI-6.3.1-e", "hub", "warn"),
    ("dequeues-once", "TSSI-5.4.5-g", "participant", "warn"),
    ("loses-polish-letters", "TSSI-5.2.1-a", "participant", "warn"),
]


@pytest.mark.parametrize(("name", "rule", "role", "verdict"), CAUGHT)
def test_a_fault_is_caught_by_the_rule_that_it_breaks(name, rule, role, verdict):
    assert (rule, role) in defects_of("csire")[name].breaks
    found = verdicts_of(Job(Selection("csire", "2024", (role,), (rule,)), defects=(name,)))
    assert found[rule, role][0] == verdict, found


@pytest.mark.parametrize("role", ["participant", "hub"])
def test_it_is_the_product_that_refuses_a_tls_certificate_for_its_key_usage(role):
    selection = Selection("csire", "2024", (role,), ("TSSI-6.2-g",))
    (found,) = Job(selection, defects=("ignores-key-usage",)).run().judgements
    assert ["key usage" in o.name for o in found.outcomes if o.verdict != "pass"] == [True]
    assert found.verdict == "warn"


def test_a_user_that_the_target_does_not_state_is_not_demanded(tmp_path):
    path = lab(tmp_path, "participant").path
    edit(path, r'(?m)^user = "AS4USER".*\n', "")
    (found,) = judged(path, "TSSI-8.2-g", defects=[defects_of("csire")["names-no-user"]])
    assert (found.verdict, "states no organisation user" in found.reason) == ("not-tested", True)


def test_the_order_has_the_address_of_the_target_unchanged(tmp_path):
    target = lab(tmp_path, "participant")
    with new_tester(target) as tester:
        assert tester.plan(Stimulus("SendMessage")).partner.url == target.tester.url


def test_production_is_not_asked_for_a_queue_that_does_not_exist(tmp_path):
    tester = new_tester(lab(tmp_path, "hub").model_copy(update={"environment": "production"}))
    assert tester.prepare(Stimulus("PeekMessage", ('it names the queue "DATALOAD"',))).queues
    with pytest.raises(NotTested, match="Against production"):
        tester.prepare(Stimulus("PeekMessage", ('it names the queue "NOSUCHQUEUE"',)))
