"""Verdicts that depend on what the target says, and on what a driver does."""

from datetime import UTC, datetime

import pytest

from as4cert.markets.entsog.profile import PROFILE, edigas
from as4cert.markets.entsog.reference.product import EntsogProduct
from as4cert.profiles.eic import eic
from as4cert.reference.clock import Clock
from as4cert.reference.launch import defects_of, launch
from as4cert.suite.job import Job, target_job
from as4cert.suite.proof import verdicts_of
from as4cert.suite.selection import Selection
from as4cert.target.loading import load_target
from labs import edit, make_lab, set_driver, set_timeouts

ROLES = ("receiver", "sender")
OUTSIDE_THE_LAB = ('environment = "lab"', 'environment = "pilot"'), (r"\[lab\]\n.*\n.*\n", "")


def judge(folder, rules, *edits, defects=(), role=None):
    """The verdicts on the reference, for a target that was edited after it started."""
    path = make_lab(folder, profile="entsog")
    set_timeouts(path, quiet=0.15, retry_window=5)
    found = [defects_of("entsog")[name] for name in defects]
    with launch(load_target(path), found, Clock(speed=20)) as url:
        set_driver(path, f'kind = "http"\nurl = "{url}"')
        for old, new in edits:
            edit(path, old, new)
        verdicts = verdicts_of(target_job(load_target(path), role, tuple(rules.split())))
    return {key: (verdict.value, reason) for key, (verdict, reason) in verdicts.items()}


def only(verdicts):
    return {verdict for verdict, _ in verdicts.values()}


def declared(rule, answer):
    today = datetime.now(UTC).date()
    text = f'[[declarations]]\nrule = "{rule}"\nanswer = "{answer}"\n'
    text += f'by = "the vendor"\ndate = {today}\nreason = "x"\n'
    return r"\Z", f"\n{text}"


@pytest.mark.parametrize(
    ("edits", "verdict"),
    [
        ((), "not-tested"),
        ((declared("ENTSOG-2.2.7-a", "holds"),), "attested"),
        ((declared("ENTSOG-2.2.7-a", "holds"), ("# dual_stack", "dual_stack")), "fail"),
    ],
)
def test_an_ipv4_only_deployment_is_left_to_a_declaration(tmp_path, edits, verdict):
    found = judge(
        tmp_path, "ENTSOG-2.2.7-a", *edits, defects=["listens-on-ipv4-only"], role="receiver"
    )
    assert only(found) == {verdict}, found


def test_a_driver_that_drops_a_key_is_not_held_against_the_product(tmp_path, monkeypatch):
    drive, known = (
        EntsogProduct.drive,
        lambda key: key not in ("agreement", "token_reference", "ref_to_message_id"),
    )
    monkeypatch.setattr(
        EntsogProduct,
        "drive",
        lambda self, call: drive(self, {k: v for k, v in call.items() if known(k)}),
    )
    found = judge(tmp_path, "ENTSOG-2.2.1-b ENTSOG-2.2.3.1-a ENTSOG-2.2.6.2-[gh]", role="sender")
    assert only(found) == {"not-tested"}, found
    assert all("did not confirm" in reason for _, reason in found.values())


def test_a_scripted_receipt_is_signed_under_the_agreement_that_the_product_chose(tmp_path):
    found = judge(tmp_path, "EBMS-5.1.1-a", defects=["producer-cannot-choose"], role="sender")
    assert only(found) == {"pass"}


def test_with_one_agreement_the_rules_on_several_are_not_tested(tmp_path):
    found = judge(
        tmp_path,
        "ECM-4.3-a ENTSOG-2.3.2-d ENTSOG-2.2.3.1-a",
        ('use = "successor"', 'use = "alternative"'),
    )
    assert only(found) == {"not-tested"}, found


def test_outside_the_lab_a_certificate_update_needs_its_own_consent(tmp_path):
    consent = r"# \[consent\]\n# business", "[consent]\nrequests_per_second = 500\nbusiness"
    found = judge(
        tmp_path, "ENTSOG-2.4.1-a ENTSOG-2.2.6.1-a ENTSOG-2.3.1.1-b", *OUTSIDE_THE_LAB, consent
    )
    for role in ROLES:
        verdict, reason = found.pop(("ENTSOG-2.4.1-a", role))
        assert (verdict, "certificate_updates = true" in reason) == ("not-tested", True)
    assert only(found) == {"pass"}, "a stranger's certificate needs no test CA"


@pytest.mark.parametrize(
    ("root", "verdict"), [("AgreementUpdateResponse", "pass"), ("Other", "fail")]
)
def test_an_answer_is_validated_against_the_schema_that_the_user_has(tmp_path, root, verdict):
    (tmp_path / "au.xsd").write_text(
        '<schema xmlns="http://www.w3.org/2001/XMLSchema"'
        ' targetNamespace="http://docs.oasis-open.org/ebcore/ns/AgreementUpdate/v1.0">'
        f'<element name="{root}"/></schema>'
    )
    found = judge(
        tmp_path,
        "ENTSOG-2.3.6-f",
        ("# update_schema.*", 'update_schema = "au.xsd"'),
        role="receiver",
    )
    assert only(found) == {verdict}, found


def test_without_documents_their_rules_do_not_apply(tmp_path, monkeypatch):
    monkeypatch.setattr(EntsogProduct, "obey", lambda self, operation, request: None)
    found = judge(
        tmp_path, "ECM-[35].[1-5]-*", (r"cpp = \[(?s:.*)mapping.csv\"", ""), role="receiver"
    )
    assert only(found) == {"not-applicable"}, found


def test_an_option_that_the_target_rules_out_is_a_warning(tmp_path):
    assert only(judge(tmp_path, "ENTSOG-2.2.1-b", ("# two_way", "two_way"))) == {"warn"}


def test_the_party_type_slip_is_named(tmp_path):
    found = judge(tmp_path, "ENTSOG-2.3.1.1-a", defects=["party-type-entsog"], role="sender")
    assert "a known slip" in found["ENTSOG-2.3.1.1-a", "sender"][1]


@pytest.mark.parametrize("edition", ["3.6", "4.0"])
def test_legal_variations_together_miss_no_rule_on_messages(edition):
    legal = tuple(name for name, found in defects_of("entsog").items() if not found.breaks)
    globs = (
        "ENTSOG-2.3.[1246]*-[ab]",
        "ENTSOG-2.2.6.2-[acf]",
        "ENTSOG-2.4*",
        "ECM-5.*",
        "ENTSOG4-2.2.6.2.[23]-[a-d]",
    )
    found = verdicts_of(Job(Selection("entsog", edition, ROLES, globs), defects=legal))
    assert {key: v for key, v in found.items() if v[0] not in ("pass", "not-applicable")} == {}


def test_a_defect_of_the_other_edition_is_refused_in_words(command, tmp_path):
    ran = command(
        "run", "--profile", "entsog", "--defect", "old-agreement-key", "--out", tmp_path / "out"
    )
    assert (ran.status, "edition 4.0" in ran.err) == (2, True)


def test_eic_check_characters_are_those_of_published_codes():
    assert [eic(code[:15]) for code in ("21X0000000010012", "10X1001A1001A450")] == [
        "21X0000000010012",
        "10X1001A1001A450",
    ]


def test_an_enlarged_nomination_is_still_one_and_has_its_size():
    document = PROFILE.document(PROFILE.tester_id, PROFILE.product_id, "A4CTEST", "3.6")
    large = edigas.enlarged(document.content.read(), 300_000)
    assert len(large) == 300_000
    assert len(large.rstrip()) > 280_000
    assert edigas.read_heading(large).issuer == edigas.MarketParticipant(PROFILE.tester_id, "ZSH")
