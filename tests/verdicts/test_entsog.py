"""Products that break an ENTSOG or ECM rule, or show nothing of it, and must not pass it."""

import base64
import shutil
from pathlib import Path

import pytest

from as4cert.markets.entsog.reference.product import EntsogProduct
from as4cert.profiles.registry import load_profile
from as4cert.reference.clock import Clock
from as4cert.reference.launch import defects_of, launch
from as4cert.suite.job import Job, target_job
from as4cert.suite.proof import verdicts_of
from as4cert.suite.selection import Selection
from as4cert.suite.verdicts import result_of
from as4cert.target.lab import LabPlan, create_lab
from as4cert.target.loading import load_target
from labs import edit, set_driver, set_timeouts

ROLES = ("receiver", "sender")
RELEASED_TABLES = Path(__file__).parents[1] / "release/written/entsog/cppa"
CAUGHT = [
    ("swaps-from-and-to", "ENTSOG-2.3.1.1-a", "sender", "fail"),
    ("any-signer-of-trusted-ca", "ENTSOG-2.3.1.1-b", "receiver", "fail"),
    ("any-receipt-signer-of-trusted-ca", "ENTSOG-2.2.5-f", "sender", "warn"),
    ("no-fallback-from-ipv4", "ENTSOG-2.2.7-b", "sender", "warn"),
    ("fixed-roles", "ENTSOG-2.3.1.2.4-a", "sender", "fail"),
    ("serves-other-environment", "ENTSOG-2.3.8-a", "receiver", "warn"),
    ("accepts-unsigned-tests", "ENTSOG-2.2.6.2-a", "receiver", "fail"),
    ("confirms-in-the-clear", "ENTSOG-2.2.6.2-a", "sender", "fail"),
    ("accepts-expired-server", "ENTSOG-2.2.6.1-a", "sender", "fail"),
    ("transport-without-ip", "ECM-3.3-d", "receiver", "fail"),
    ("channel-for-both-directions", "ECM-5.5-c", "receiver", "fail"),
    ("padded-chain-without-root", "ECM-3.4-a", "receiver", "fail"),
]


@pytest.mark.parametrize(("defect", "rule", "role", "verdict"), CAUGHT)
def test_a_fault_is_caught_by_the_rule_that_it_breaks(defect, rule, role, verdict):
    assert (rule, role) in defects_of("entsog")[defect].breaks
    found = verdicts_of(Job(Selection("entsog", "3.6", ROLES, (rule,)), defects=(defect,)))
    assert found[rule, role][0] == verdict, found


def test_a_product_with_many_faults_at_once_is_not_conformant():
    """No fault hides another: each is still named by its own rule."""
    rows = [row for row in CAUGHT if row[0] != "no-fallback-from-ipv4"]  # that one takes long
    job = Job(Selection("entsog", "3.6", ROLES), defects=tuple(row[0] for row in rows))
    certification = job.run()
    found = {(j.rule.id, j.role): j.verdict for j in certification.judgements}
    assert result_of([certification]) == "not-conformant"
    assert [row for row in rows if found[row[1], row[2]] != row[3]] == []


def test_ignoring_digests_leaves_the_signer_of_a_receipt_checked():
    selection = Selection("entsog", "3.6", ("sender",), ("ENTSOG-2.2.5-f",))
    (judgement,) = Job(selection, defects=("ignores-receipt-digests",)).run().judgements
    assert judgement.verdict == "warn"
    assert {o.verdict for o in judgement.outcomes if "is signed" in o.name} == {"pass"}


@pytest.fixture
def vendor(tmp_path, monkeypatch):
    """Certifies a product whose driver knows neither `from_role` nor, by default, `documents`."""
    drive = EntsogProduct.drive

    def certify(rules, *, edition="3.6", roles=ROLES, prepare=bool, documents=None):
        def older(self, call):
            if call["operation"] == "documents":
                return documents(tmp_path) if documents else {"status": "unsupported"}
            return drive(self, {key: value for key, value in call.items() if key != "from_role"})

        monkeypatch.setattr(EntsogProduct, "drive", older)
        plan = LabPlan(load_profile("entsog"), roles, edition=edition)
        prepare(path := create_lab(tmp_path, plan, {}))
        set_timeouts(path, quiet=0.15)
        with launch(load_target(path), [], Clock(speed=20)) as url:
            set_driver(path, f'kind = "http"\nurl = "{url}"')
            return verdicts_of(target_job(load_target(path), None, tuple(rules.split())))

    return certify


def having(found, *verdicts):
    return {rule for (rule, _), (verdict, _) in found.items() if verdict in verdicts}


def with_released_tables(target):
    shutil.copytree(RELEASED_TABLES, target.parent / "cppa", dirs_exist_ok=True)


@pytest.mark.parametrize("prepare", [bool, with_released_tables])
def test_the_files_of_init_pass_no_rule(vendor, prepare):
    found = vendor("ECM-3.* ECM-5.*", prepare=prepare)
    assert having(found, "pass") == {"ECM-3.6-a"}, "only that one needs no document"
    assert having(found, "fail", "warn", "error") == set()
    assert all("remove the key" in why for verdict, why in found.values() if verdict != "pass")


def test_a_driver_that_fails_on_the_new_operation_causes_no_error(vendor):
    found = vendor("ECM-5.2-b", documents=lambda lab: {"status": "no such operation"})
    assert having(found, "not-tested") == {"ECM-5.2-b"}


def test_a_document_of_the_vendor_is_judged_beside_those_of_init(vendor):
    def own_profile(target):
        edit(profile := target.parent / "cppa/product-1.cpp.xml", "<!--.*-->", "")
        edit(profile, "entsoe", "entsog")
        edit(profile, "Unnamed product", "Gas hub")

    found = vendor("ECM-5.2-[abc] ECM-5.6-c", prepare=own_profile)
    assert having(found, "fail") == {"ECM-5.2-b"}, "the party list of init does not give its name"
    assert having(found, "not-tested") == {"ECM-5.6-c"}, "there is no CPA of the vendor"


def test_an_exported_document_is_judged_though_the_target_does_not_name_it(vendor):
    def faulty(lab):
        content = (lab / "cppa/product-1.cpp.xml").read_bytes().replace(b"entsoe", b"entsog")
        document = {
            "kind": "cpp",
            "name": "../a.xml",
            "content": base64.b64encode(content).decode(),
        }
        return {"status": "ok", "documents": [document]}

    found = vendor("ECM-5.2-[ab]", documents=faulty)
    assert (having(found, "pass"), having(found, "fail")) == ({"ECM-5.2-a"}, {"ECM-5.2-b"})


def test_a_certificate_of_init_counts_only_if_the_product_uses_it(vendor):
    found = vendor("ENTSOG4-2.2.6.2.3-j ENTSOG4-2.3.4.4-a", edition="4.0", roles=("sender",))
    assert having(found, "not-tested") == {"ENTSOG4-2.2.6.2.3-j"}, "a sender decrypts nothing"
    assert having(found, "pass") == {"ENTSOG4-2.3.4.4-a"}


def test_a_young_key_does_not_show_that_it_is_replaced(vendor):
    assert having(vendor("ENTSOG4-2.4.3-a", edition="4.0"), "not-tested") == {"ENTSOG4-2.4.3-a"}


@pytest.mark.parametrize(("real", "verdict"), [(False, "not-tested"), (True, "pass")])
def test_only_a_real_agreement_stands_for_another_environment(vendor, real, verdict):
    found = vendor("ENTSOG-2.3.8-a", prepare=lambda path: real and edit(path, '/901"', '/7"'))
    assert having(found, verdict) == {"ENTSOG-2.3.8-a"}, found


@pytest.mark.parametrize("prepare", [bool, with_released_tables])
def test_a_role_that_never_reached_the_product_is_neither_passed_nor_failed(vendor, prepare):
    found = vendor("ENTSOG-2.3.1.2.[34]-a", roles=("sender",), prepare=prepare)
    assert having(found, "pass") == {"ENTSOG-2.3.1.2.3-a"}, found
    assert having(found, "not-tested") == {"ENTSOG-2.3.1.2.4-a"}, found
    reason = found["ENTSOG-2.3.1.2.4-a", "sender"][1]
    assert "did not confirm that it passed on from_role" in reason
