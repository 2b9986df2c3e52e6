"""The announced changes, legal differences, and a user's own schemas and documents."""

from dataclasses import replace

import pytest

import corpus
from as4cert.markets.csire.profile import documents, operations
from as4cert.markets.csire.reference.defects.changes import calls, replies
from as4cert.reference.clock import Clock
from as4cert.reference.defect import defect
from as4cert.reference.launch import find_defect, launch
from as4cert.suite.job import Job, target_job
from as4cert.suite.runner import run_session
from as4cert.suite.selection import Selection
from as4cert.suite.session import Session
from as4cert.suite.verdicts import Certification
from as4cert.target.loading import load_target
from as4cert.target.model import DriverSettings
from as4cert.tester.tester import new_tester
from as4cert.tester.waiting import Waits
from csire.hubs import lab
from labs import edit

SPEED = 50


def judged(path, *rules, defects=()):
    """An edited lab, with the reference on a fast clock."""
    target = load_target(path)
    with launch(target, defects, Clock(SPEED)) as url:
        target = target.model_copy(update={"driver": DriverSettings(kind="http", url=url)})
        selection = target_job(target, None, rules).selection
        with new_tester(target, waits=Waits(SPEED)) as tester:
            found = Certification(target, selection.edition, selection.roles)
            return run_session(Session(tester, selection, found)).judgements


def test_announced_changes_are_settings(tmp_path):
    path = lab(tmp_path).path
    edit(path, "# pull = true\n# empty", "pull = true\nempty")
    edit(path, r"\[timeouts\]\n", "[timeouts]\nquiet = 0.1\n")
    found = judged(path, "TSSI-10.*", "IRIESP-5.2-a")
    assert [j.verdict for j in found] == ["pass"] * 8, [j.reason for j in found]


@pytest.mark.parametrize(
    ("variation", "rules"),
    [
        ("legal-like-the-examples", ("TSSI-5.1-a", "TSSI-5.2-*")),
        ("legal-other-algorithms", ("TSSI-6.3.?-[b-f]", "TSSI-5.3.2-[bc]")),
        ("legal-tls-1.3-only", ("TSSI-6.2-[a-f]",)),
        ("legal-named-queues", ("TSSI-5.4.5-[eg]", "TSSI-5.4.5.?-[ad]")),
    ],
)
def test_legal_differences_cost_nothing(variation, rules):
    assert not find_defect("csire", variation).breaks
    job = Job(Selection("csire", "2024", ("participant", "hub"), rules))
    found = replace(job, defects=(variation,)).run().judgements
    assert {j.verdict for j in found} <= {"pass", "not-applicable"}, [j.reason for j in found]


@corpus.needed
@pytest.mark.parametrize("spoiled", [False, True])
def test_business_messages_are_validated(tmp_path, spoiled):
    target = lab(tmp_path)
    sample = documents.result(target.product.party_id, operations.HUB_ID, "2.1.1.2", None, "x")
    (tmp_path / "sample.xml").write_bytes(sample.content)
    edit(target.path, r'# schemas = "tskb"', f"schemas = '{corpus.path('csire-xsd')}'")
    edit(target.path, r'# documents = \[".*"\]', 'documents = ["sample.xml"]')

    def spoil(letter):
        letter.content = letter.content.replace(b">305<", b">nobody<")

    defects = [defect("spoil", "", calls(spoil), replies(spoil))] * spoiled
    found = judged(target.path, "TSSI-5.2.1-a", defects=defects)
    assert [j.verdict for j in found] == ["warn" if spoiled else "pass"] * 2
    if not spoiled:
        assert {o.verdict for j in found for o in j.outcomes} == {"pass"}


def test_pieces_that_cannot_be_decrypted_are_not_taken_for_none():
    selection = Selection("csire", "2024", ("participant",), ("TSSI-5.4.6-h",))
    (found,) = Job(selection, defects=("triple-des",)).run().judgements
    assert (found.verdict, "cannot be read" in found.reason) == ("not-tested", True)
