"""as4cert cppa export, form, delegations and firewall; and init --cpa."""

import csv
import io
import shutil
import tomllib
from pathlib import Path

import pytest

from as4cert.markets.entsog.profile.cppa.document import load_document
from as4cert.markets.entsog.profile.cppa.reader import read_cpa, read_cpp
from as4cert.markets.entsog.profile.cppa.writer import write_cpa, write_cpp
from labs import edit, run, serving

PRODUCT, TESTER = Path("cppa/product-1.cpp.xml"), Path("cppa/tester-1.cpp.xml")
INIT = ("init", "new", "--profile", "entsog", "--role", "receiver", "--role", "sender")


def test_what_is_read_is_written_again_unchanged(lab):
    cpa = Path("cppa/agreement-1.cpa.xml")
    assert write_cpp(read_cpp(load_document(PRODUCT))) == PRODUCT.read_bytes()
    assert write_cpa(read_cpa(load_document(cpa))) == cpa.read_bytes()


def test_an_agreement_has_what_both_profiles_have(lab, command):
    edit(TESTER, 'value="08G"', 'value="07G"')
    ran = command("cppa", "form", TESTER, PRODUCT, "--sequence", "7", "--out", "a.xml")
    assert ran.status == 0, ran
    cpa = read_cpa(load_document(Path("a.xml")))
    assert cpa.id == "http://entsog.eu/communication/agreements/21X-AS4CERT-SHPL/21X-AS4CERT-TSON/7"
    assert [(b.document_type, b.sends) for b in cpa.bindings if b.document_type] == [("01G", True)]
    assert (
        cpa.counterparty.endpoint
        == tomllib.loads(Path("target.toml").read_text())["product"]["url"]
    )
    assert command("cppa", "check", "a.xml", TESTER, PRODUCT).status == 0


@pytest.mark.parametrize(
    ("old", "new", "options", "words"),
    [
        ("Environment: lab", "Environment: Production", (), "never joined"),
        ("Environment: lab", "A shipper", (), "does not say its environment"),
        ("Environment: lab", "A shipper", ("--environment", "prod"), "never joined"),
        (r"ExpirationDate>\d{4}", "ExpirationDate>2001", (), "dates do not fit"),
        (r"ActivationDate>\d{4}", "ActivationDate>2098", (), "dates do not fit"),
        ("lab", "lab", ("--until", "2098-01-01"), "expires on"),
        ("lab", "lab", ("--from", "2001-01-01"), "not active before"),
        ("TSON</cppa:PartyId>", "XXXB</cppa:PartyId>", (), "not among the counterparties"),
        ("SHPL</cppa:PartyId>", "TSON</cppa:PartyId>", (), "both profiles are of"),
    ],
)
def test_profiles_that_do_not_fit_are_refused(lab, command, old, new, options, words):
    edit(TESTER, old, new)
    ran = command("cppa", "form", PRODUCT, TESTER, *options, "--out", "a.xml")
    assert (ran.status, words in ran.err, Path("a.xml").exists()) == (1, True, False), ran


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (r"ActivationDate>\d{4}", "ActivationDate>soon", ".xml:7: ActivationDate is no date"),
        ("X509Certificate>MII", "X509Certificate>AAA", "is no X.509 certificate"),
        ('certId="party_signing"', 'certId="other"', "no SigningCertificateRef leads"),
        ("<cppa:Endpoint>.*", "", "no transport gives an Endpoint"),
    ],
)
def test_an_unusable_profile_is_told_with_its_line(lab, command, old, new, words):
    edit(TESTER, old, new)
    ran = command("cppa", "form", PRODUCT, TESTER)
    assert (ran.status, words in ran.err, f"{TESTER}:" in ran.err) == (2, True, True), ran


def test_the_firewall_list_tells_clients_from_servers(lab, command):
    command("cppa", "export", ".", "--client-address", "192.0.2.0/28", "--out", "t.xml")
    command("cppa", "form", PRODUCT, "t.xml", "--out", "a.xml")
    rows = list(csv.DictReader(io.StringIO(command("cppa", "firewall", "a.xml").out)))
    port = tomllib.loads(Path("target.toml").read_text())["product"]["url"].split(":")[2][:-4]
    inbound = {
        (row["party"][-4:], row["end"], row["address"]) for row in rows if row["port"] == port
    }
    assert inbound == {
        ("SHPL", "client", "192.0.2.0/28"),
        ("TSON", "server", "127.0.0.1"),
        ("TSON", "server", "::1"),
    }


def test_an_export_runs_no_formula_in_a_spreadsheet(lab, command):
    Path("d.csv").write_text("Customer;Service Provider;Role\n=1+1;21X-AS4CERT-SHPL;ZSH, ZSO\n")
    assert (
        command("cppa", "delegations", "d.csv").out.splitlines()[1]
        == "'=1+1,21X-AS4CERT-SHPL,ZSH ZSO,,,delegation,"
    )


@pytest.mark.parametrize(
    ("environment", "becomes"), [("production", "production"), ("acceptance", "pilot")]
)
def test_only_a_lab_cpa_gives_a_lab(lab, command, environment, becomes):
    edit(cpa := Path("cppa/agreement-1.cpa.xml"), "Environment: lab", f"Environment: {environment}")
    assert command(*INIT, "--cpa", cpa).status == 0
    target = tomllib.loads(Path("new/target.toml").read_text())
    assert (target["environment"], "lab" in target, "agreements" in target["entsog"]) == (
        becomes,
        False,
        False,
    )
    assert not list(Path("new/certs").glob("[pt]*/*.key"))


def test_init_asks_which_party_the_product_is(lab, command):
    edit(cpa := Path("cppa/agreement-1.cpa.xml"), "as4cert tester", "A shipper")
    assert "--product" in command(*INIT, "--cpa", cpa).err
    second = ("--cpa", "cppa/agreement-2.cpa.xml")
    assert command(*INIT, "--cpa", cpa, *second, "--product", "21X-AS4CERT-SHPL").status == 0
    own = tomllib.loads(Path("new/target.toml").read_text())["entsog"]
    assert [own[key] for key in ("product_role", "receives", "sends")] == ["ZSH", "08G", "01G"]
    assert own["agreements"][0]["id"].endswith("/2")
    assert (
        Path("new/certs/product/sign-2.pem")
        .read_text()
        .startswith(Path("certs/tester/sign-2.pem").read_text())
    )


def test_from_two_exported_profiles_to_a_run(lab, command):
    for step in (
        ("cppa", "export", "target.toml", "--out", "tester.xml"),
        ("cppa", "export", "target.toml", "--product", "--out", "product.xml"),
        ("cppa", "form", "tester.xml", "product.xml", "--sequence", "5", "--out", "agreement.xml"),
        (*INIT, "--cpa", "agreement.xml"),
    ):
        assert (ran := command(*step)).status == 0, ran
    assert "tester/tls.key" in command("check", "new").err
    for holder in ("tester", "product"):
        for purpose in ("tls", "sign", "encrypt"):
            shutil.copy(f"certs/{holder}/{purpose}.key", f"new/certs/{holder}")
    with serving(lab / "new"):
        ran = run(lab / "new", "ECM-3.6-?", "ECM-4.3-a", "ECM-5.1-c", "ENTSOG-2.3.2-[a-d]")
    assert (ran.status, ran.having("pass")) == (0, set(ran.rules)), ran
    assert "/5" in ran.rules["ECM-5.1-c", "receiver"]["reason"]
