"""as4cert cppa check"""

import json
import re
from pathlib import Path

import pytest

from labs import edit

CPP, CPA = Path("cppa/product-1.cpp.xml"), Path("cppa/agreement-1.cpa.xml")


def verdicts(ran):
    return {rule["id"]: rule["verdict"] for rule in json.loads(ran.out)}


def missed(ran):
    return {rule for rule, verdict in verdicts(ran).items() if verdict in ("fail", "warn", "error")}


def line_of(path, words):
    return next(n for n, line in enumerate(path.read_text().splitlines(), 1) if words in line)


def test_the_files_of_a_lab_pass_every_duty(lab, command):
    ran = command("cppa", "check", "--json", "--dns", *Path("cppa").iterdir())
    assert ran.status == 0, ran
    assert {rule["verdict"] for rule in json.loads(ran.out) if rule["level"] != "MAY"} == {"pass"}


def test_each_fault_is_told_with_its_file_and_line(lab, command):
    edit(CPP, "entsoe", "entsog")
    CPP.write_text(CPP.read_text().replace(">businessdocument<", ">document<"))
    edit(parties := Path("cppa/parties.csv"), "customer 2,ZSZ", "customer 2,operator")
    ran = command("cppa", "check", CPP, parties)
    assert ran.status == 1
    assert f"{CPP}:{line_of(CPP, 'entsog.eu/eic')}: fail ECM-5.2-b" in ran.out
    assert f"{parties}:5: fail ECM-3.1-b" in ran.out
    for profile in ("pp_01G", "pp_08G"):
        line = line_of(CPP, f'id="{profile}"')
        assert f"{CPP}:{line}: fail ECM-5.4-a" in ran.out
    assert ran.out.count("fail ECM") == 4


def test_what_needs_the_profiles_is_not_passed_without_them(lab, command):
    ran = command("cppa", "check", "--json", CPA)
    untested = {rule for rule, verdict in verdicts(ran).items() if verdict == "not-tested"}
    assert (ran.status, untested, missed(ran)) == (3, {"ECM-3.6-b", "ECM-3.6-c"}, set())


def test_without_the_mapping_table_it_says_that_only_the_form_was_judged(lab, command):
    assert "only the form" in command("cppa", "check", CPP).out
    assert "only the form" not in command("cppa", "check", CPP, "cppa/mapping.csv").out


def test_a_cpp_without_an_endpoint_is_only_a_warning(lab, command):
    edit(CPP, "<cppa:Endpoint>.*</cppa:Endpoint>", "")
    ran = command("cppa", "check", "--json", CPP)
    assert (ran.status, missed(ran)) == (0, {"ECM-3.2-a", "ECM-5.6-b"})


def test_a_chain_in_the_wrong_order_fails(lab, command):
    first, second = re.findall("<ds:X509Certificate>.*", CPP.read_text())[:2]
    edit(CPP, rf"{re.escape(first)}\s*{re.escape(second)}", second + first)
    ran = command("cppa", "check", "--json", CPP)
    assert missed(ran) == {"ECM-3.4-a", "ECM-5.2-d"}
    assert "did not issue it" in ran.out


def test_the_party_list_can_give_the_environment(lab, command):
    edit(CPP, "<cppa:Description.*", "")
    files = (CPP, "cppa/tester-1.cpp.xml", CPA, "parties.csv")
    rows = Path("cppa/parties.csv").read_text().splitlines()
    for environment, verdict in (
        ("", "not-tested"),
        ("acceptance", "pass"),
        ("Production", "fail"),
    ):
        lines = [
            f"{rows[0]},profiles",
            f"{rows[1]},21X-AS4CERT-TSON-lab-1 = {environment}",
            *rows[2:],
        ]
        Path("parties.csv").write_text("\n".join(lines))
        assert verdicts(command("cppa", "check", "--json", *files))["ECM-3.6-c"] == verdict


def test_delegation_channels_and_a_shared_certificate_are_legal(lab, command):
    party = "<cppa:PartyId>21X-AS4CERT-CU1K</cppa:PartyId>"
    channel = f'<cppa:DelegationChannel id="d">{party}</cppa:DelegationChannel>'
    edit(CPP, "ch_receive</cppa:ChannelId>", "d</cppa:ChannelId>")
    edit(CPP, "<cppa:HTTPTransport", channel + "<cppa:HTTPTransport")
    edit(CPP, 'certId="party_encryption"', 'certId="party_signing"')
    ran = command("cppa", "check", "--json", CPP)
    assert (missed(ran), verdicts(ran)["ECM-5.7-a"], verdicts(ran)["ECM-5.2-f"]) == (
        set(),
        "pass",
        "pass",
    )
    exported = command("cppa", "delegations", CPP).out.splitlines()
    assert exported[1].startswith("21X-AS4CERT-TSON,21X-AS4CERT-CU1K,ZSO,")
    assert len(exported) == 2


@pytest.mark.parametrize(
    ("right", "wrong", "hint"),
    [
        ("cppa:ServerIPv6", "cppa:SeverIPv6", "SeverIPv6 is not read. Did you mean ServerIPv6?"),
        ("cppa:Description", "cppa:description", "Did you mean Description?"),
        ("cppa:Email", "cppa:Emial", "Did you mean Email?"),
        ("cppa:PartyContact", "cppa:PartyContacts", "Did you mean PartyContact?"),
        ("cppa:TransportLayerSecurity", "TransportLayerSecurity", "lacks the namespace"),
        (" allowed=", " alowed=", "Did you mean @allowed?"),
    ],
)
def test_a_misspelt_optional_name_gets_its_line_and_the_spelling(lab, command, right, wrong, hint):
    place = f"{CPP}:{line_of(CPP, right)}: "
    CPP.write_text(CPP.read_text().replace(right, wrong))
    for task in (("check", "--json"), ("firewall",), ("form", "cppa/tester-1.cpp.xml")):
        (note,) = re.findall("note: .*", command("cppa", *task, CPP).err)
        assert (place in note, hint in note) == (True, True), note


def test_a_note_changes_no_verdict(lab, command):
    before = verdicts(command("cppa", "check", "--json", CPP))
    edit(CPP, "</cppa:Endpoint>", "</cppa:Endpoint><cppa:SeverIPv6>::2</cppa:SeverIPv6>")
    ran = command("cppa", "check", "--json", CPP)
    assert (ran.status, verdicts(ran), "SeverIPv6" in ran.err) == (0, before, True)


def test_other_names_of_cppa3_and_extensions_get_no_note(lab, command):
    for before, names in {
        "<cppa:HTTPTransport": "ebMS2Channel AS2Channel WSChannel NamedChannel AMQPChannel"
        " FTPTransport SMTPTransport AMQPTransport WebSocketTransport PropertySet",
        "<cppa:CertificateDefaults": "TrustAnchorSet CertificatePolicySet",
        "<cppa:Endpoint": "HTTPVersion ContentCoding TransportRestart UserAuthentication",
        "<cppa:ServerCertificateRef": "TLSProtocol CipherSuite ServerCertificateRequired"
        " ServerTrustAnchorSetRef ServerCertificatePolicySetRef ClientCertificatePolicySetRef",
        "</cppa:PartyIdList": "PartyIdListRef",
    }.items():
        edit(CPP, before, "".join(f"<cppa:{name}/>" for name in names.split()) + before)
    edit(CPP, "<cppa:Endpoint", '<x:Endpoints xmlns:x="urn:example:x"/><cppa:Endpoint')
    assert command("cppa", "check", *Path("cppa").iterdir()).err == ""


def test_files_are_read_as_people_save_them(lab, command):
    CPP.write_text(CPP.read_text().replace("UTF-8", "UTF-16"), "utf-16", newline="\r\n")
    (other := Path("cppa/tester-1.cpp.xml")).write_bytes(b"\xef\xbb\xbf\n\n" + other.read_bytes())
    table = Path("cppa/mapping.csv").read_text().replace(",", ";").splitlines()[2:]
    heading = "Mapping;;;;\n\nService;Action;From/Role;To/Role;Document Type Element Code\n"
    Path("Mapping Table.TXT").write_text(heading + "\n".join(table) + "\n;;;;\n", "utf-8-sig")
    ran = command("cppa", "check", "--json", CPP, other, CPA, "Mapping Table.TXT")
    assert (ran.status, missed(ran)) == (0, set()), ran
    assert "only the form" not in ran.out


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "no table with known headings"),
        (b"<a>\n<b></a>", "line 2"),
        (b"<CPP/>", "not CPP or CPA in the namespace"),
        (b'<!DOCTYPE a [<!ENTITY e "x">]><a/>', "DOCTYPE"),
        (b"\x89PNG\xff\xfe", "not Unicode text"),
    ],
)
def test_a_file_that_is_none_of_these_gets_one_sentence(lab, command, content, words):
    Path("odd").write_bytes(content)
    ran = command("cppa", "check", "odd")
    assert (ran.status, words in ran.err) == (2, True), ran


@pytest.mark.parametrize("kind", ["CPP", "CPA"])
def test_an_empty_document_fails_and_causes_no_error(lab, command, kind):
    Path("empty.xml").write_text(
        f'<{kind} xmlns="http://docs.oasis-open.org/ebcore/ns/cppa/v3.0"/>'
    )
    ran = command("cppa", "check", "--json", "--dns", "empty.xml", *Path("cppa").glob("*.csv"))
    assert ran.status == 1
    assert "error" not in verdicts(ran).values()
