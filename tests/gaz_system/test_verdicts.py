"""Runs against the reference as a process of its own, and against products that differ from it."""

import sqlite3
from contextlib import closing

import pytest

from as4cert.ebms.blob import Blob
from as4cert.ebms.packaging import Wire
from as4cert.markets.gaz_system.reference.document_defects import formats
from as4cert.markets.gaz_system.reference.policy import ServiceRefusal
from as4cert.reference.changes import before, makes
from as4cert.reference.clock import Clock
from as4cert.reference.defect import defect
from as4cert.reference.launch import find_defect, launch
from as4cert.target.loading import load_target
from as4cert.target.model import host_and_port
from as4cert.transport.server import Server
from as4cert.transport.soap import response_with
from labs import as4cert, edit, run, serving, set_driver, set_timeouts


def verdicts(ran):
    return {rule["verdict"] for rule in ran.rules.values()}


def test_both_roles_are_checked_and_run_with_nothing_edited(target_file):
    lab = target_file.parent
    with serving(lab):
        checked, ran = as4cert("check", "target.toml", cwd=lab), run(lab, "GAZ-5.3-[ce]")
    assert checked.status == 0, checked
    assert (ran.status, len(ran.having("pass"))) == (0, 4), ran


def test_with_no_product_nothing_passes_or_fails(target_file):
    ran = run(target_file.parent)
    assert (ran.status, verdicts(ran)) == (3, {"not-tested"}), ran


@pytest.mark.parametrize("status", [200, 500])
def test_a_web_page_proves_nothing(target_file, status):
    edit(target_file, 'url = "https', 'url = "http')
    port = host_and_port(load_target(target_file).product.url)[1]
    page = Wire("text/html", Blob(b"<h1>Hello</h1>"))
    with Server(["127.0.0.1", "::1"], port, lambda *_: response_with(page, status), tls=None):
        ran = run(target_file.parent, "GAZ-3.2.[12]-?", "GAZ-4.1-?", "GAZ-5.3-?")
    assert verdicts(ran) == {"not-tested"}, ran


def test_without_consent_a_pilot_is_neither_asked_for_data_nor_pulled_from(target_file):
    lab = target_file.parent
    edit(target_file, 'environment = "lab"', 'environment = "pilot"')
    edit(target_file, r"\[lab\]\n(?:.+\n)+", "[consent]\nrequests_per_second = 200\n")
    with launch(load_target(target_file), [], Clock(), (events := []).append):
        ran = run(lab, "GAZ-4.1-?", "GAZ-3.2.2-?", "GAZ-5.3-[de]", options=("--role", "server"))
    assert ran.having("pass") == {("GAZ-5.3-d", "server")}, ran
    assert verdicts(ran) == {"pass", "not-tested"}
    assert "queue_changes = true" in ran.rules["GAZ-5.3-e", "server"]["reason"]
    served = sorted(event.split(", ")[1] for event in events if event.endswith("served"))
    assert served == ["push", "sync"]  # one test message in each pattern that needs no pull
    assert not any("pulled" in event or "ERR" in event for event in events)
    with closing(sqlite3.connect(lab / "reference" / "msh.sqlite")) as database:
        assert database.execute("SELECT count(*) FROM outbox").fetchone() == (0,)


def test_the_configured_format_decides_and_false_metadata_is_found(target_file):
    set_driver(target_file, "")
    edit(target_file, 'encoding = "UTF-8"', 'encoding = "windows-1250"')
    wrong = defect(
        "utf-8",
        "",
        formats(encoding="UTF-8"),
        makes("result", 'it has an XML part that sets "dataFile/@fileSize=7"'),
        makes("result", 'it has an XML part that sets "dateTo=1970-01-01T00:00:00Z"'),
    )
    with launch(load_target(target_file), [wrong], Clock()):
        ran = run(target_file.parent, "GAZ-4.1.2-?", options=("--role", "server"))
    assert ran.having("fail") == {(f"GAZ-4.1.2-{letter}", "server") for letter in "ceg"}, ran
    assert "Expected windows-1250. Observed: UTF-8" in ran.rules["GAZ-4.1.2-g", "server"]["reason"]
    assert verdicts(ran) == {"pass", "fail"}


@pytest.mark.parametrize(
    ("variation", "rules"),
    [
        ("legal-as-the-examples", ("GAZ-3.3.1-[ef]", "GAZ-5.3-[ae]")),
        ("legal-other-security", ("GAZ-2-a", "GAZ-3.3.1-[be]", "GAZ-3.3.2-a")),
        ("legal-other-results", ("GAZ-3.2.2-[ab]", "GAZ-4.1-d", "GAZ-4.1.2-[bcg]")),
    ],
)
def test_what_is_legal_passes(target_file, variation, rules):
    target = load_target(target_file)
    with launch(target, [find_defect("gaz-system", variation)], Clock(speed=20)) as driver:
        set_driver(target_file, f'kind = "http"\nurl = "{driver}"')
        set_timeouts(target_file, quiet=0.1)
        ran = run(target_file.parent, *rules)
    assert verdicts(ran) == {"pass"}, ran


def test_check_takes_a_server_with_only_tls_1_1(target_file):
    old = find_defect("gaz-system", "legal-as-the-examples")
    with launch(load_target(target_file), [old], Clock()) as driver:
        set_driver(target_file, f'kind = "http"\nurl = "{driver}"')
        checked = as4cert("check", "target.toml", cwd=target_file.parent)
    assert checked.status == 0, checked


def test_a_client_needs_one_suite_that_meets_every_demand(target_file):
    split = find_defect("gaz-system", "forward-secrecy-only-by-dhe")
    with launch(load_target(target_file), [split], Clock()) as driver:
        set_driver(target_file, f'kind = "http"\nurl = "{driver}"')
        ran = run(target_file.parent, "GAZ-3.3.1-[cd]", options=("--role", "client"))
    assert ran.having("warn") == {("GAZ-3.3.1-c", "client")}, ran
    assert ran.having("fail") == {("GAZ-3.3.1-d", "client")}, ran


def test_a_server_that_follows_the_printed_schema_gets_one_warning(target_file):
    def refuse(request):
        if request.query.data_type == "ALRM_COR":
            raise ServiceRefusal("ERR0001", "There is no such data type")

    set_driver(target_file, "")
    printed = defect("printed", "", before("data", refuse, of="service"))
    with launch(load_target(target_file), [printed], Clock()):
        ran = run(target_file.parent, "GAZ-4.1.1-b", "GAZ-4.1.2-?", options=("--role", "server"))
    assert ran.having("warn") == {("GAZ-4.1.1-b", "server")}, ran
    assert verdicts(ran) == {"pass", "warn"}, ran


def test_a_signature_by_another_certificate_is_no_pass(target_file):
    with serving(target_file.parent):
        sound = run(target_file.parent, "GAZ-3.3.2-a").having("pass")
        edit(target_file, "certs/product/sign.pem", "certs/tester/sign.pem")
        ran = run(target_file.parent, "GAZ-3.3.2-a")
    assert len(sound) == 2
    assert (ran.status, verdicts(ran)) == (3, {"not-tested"}), ran
    assert "signing_certificate" in ran.out
