"""The manifest, its signature, and what a report leaves out."""

import json
import shutil

import pytest

import tools
from as4cert.cli.main import main
from labs import as4cert, make_lab, run, serving

SIGNED = ("--sign-key", "certs/tester/sign.key", "--sign-certificate", "certs/tester/sign.pem")


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    folder = tmp_path_factory.mktemp("lab")
    make_lab(folder, "receiver")
    with serving(folder):
        run(folder, "BDEW-2.2.5-d", options=["--no-payloads"]).folder.rename(folder / "unsigned")
        run(folder, "BDEW-2.2.5-d", options=SIGNED).folder.rename(folder / "signed")
    return folder


@pytest.fixture
def verify(capsys):
    def verified(*arguments):
        return main(["verify", *map(str, arguments)]), capsys.readouterr().out

    return verified


@pytest.mark.parametrize("name", ["signed", "unsigned"])
def test_one_changed_byte_in_any_file_is_named(lab, tmp_path, verify, name):
    report = shutil.copytree(lab / name, tmp_path / name)
    files = [file for file in report.rglob("*") if file.is_file()]
    assert {file.suffix for file in files} >= {".json", ".html", ".pdf", ".http", ".feature"}
    for file in files:
        data = file.read_bytes()
        step = 61 if file.name.startswith("manifest") else len(data) // 2
        for at in {*range(0, len(data), step), len(data) - 1}:
            file.write_bytes(data[:at] + bytes([data[at] ^ 1]) + data[at + 1 :])
            status, out = verify(report)
            assert status == 1, (file, at)
            assert f"changed: {file.relative_to(report).as_posix()}\n" in out, at
        file.write_bytes(data)
    assert verify(report)[0] == 0


def test_missing_and_added_files_are_named_in_a_zip_too(lab, tmp_path, verify):
    report = shutil.copytree(lab / "signed", tmp_path / "run")
    assert verify(shutil.make_archive(tmp_path / "whole", "zip", tmp_path, "run"))[0] == 0
    (report / "junit.xml").rename(report / "evidence" / "extra.xml")
    for path in (report, shutil.make_archive(tmp_path / "touched", "zip", report)):
        status, out = verify(path, "--json")
        found = json.loads(out)
        assert (status, found["missing"], found["added"]) == (
            1,
            ["junit.xml"],
            ["evidence/extra.xml"],
        )


def test_it_says_whether_and_by_whom_it_is_signed(lab, tmp_path, verify):
    ca, other = lab / "certs" / "ca.pem", make_lab(tmp_path).parent / "certs" / "ca.pem"
    status, out = verify(lab / "unsigned")
    assert (status, "is unsigned" in out) == (0, True)
    status, out = verify(lab / "signed", "--trust", ca)
    assert (status, "Signed by" in out, "EMT.MAK" in out) == (0, True, True)
    assert verify(lab / "signed", "--trust", other)[0] == 1
    assert verify(lab / "unsigned", "--trust", ca)[0] == 1


def test_openssl_and_sha256sum_can_check_it(lab):
    cms = "cms -verify -binary -inform DER -in manifest.p7s -content manifest.sha256 -purpose any"
    signed, ca = lab / "signed", lab / "certs" / "ca.pem"
    listed = tools.output("openssl", *cms.split(), "-CAfile", ca, cwd=signed)
    assert listed == (signed / "manifest.sha256").read_text()
    assert "report.html: OK" in tools.output(
        "sha256sum", "--strict", "-c", "manifest.sha256", cwd=signed
    )


def test_payloads_can_be_left_out(lab):
    def holds_payload(name):
        files = [file.read_bytes() for file in (lab / name).rglob("*") if file.is_file()]
        # An encrypted part, or "UNA:+.? '" and "UNB+" as a driver tells them in Base64.
        marks = (b"Content-Transfer-Encoding: binary", b"VU5BOisuPyAn", b"VU5CK")
        return [mark for mark in marks if any(mark in file for file in files)]

    assert len(holds_payload("signed")) >= 2
    assert holds_payload("unsigned") == []


def test_a_folder_of_other_files_is_not_overwritten(tmp_path):
    (tmp_path / "summary.md").write_text("mine")
    ran = as4cert("run", "--rule", "RZU-9-c", "--out", ".", cwd=tmp_path)
    assert (ran.status, (tmp_path / "summary.md").read_text()) == (2, "mine")
