import base64
import shutil
import subprocess
from datetime import UTC, datetime, timedelta
from urllib.parse import quote

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.serialization import Encoding
from cryptography.x509 import ocsp

from as4cert.pki.publication import answer, crl
from as4cert.pki.recipe import generate_key
from as4cert.pki.revocation import Revocation, Revoked, StatusUnknown
from as4cert.wss.credential import chain_pem
from wss.parties import BRAINPOOL, authority, order

with_openssl = pytest.mark.skipif(not shutil.which("openssl"), reason="openssl is not installed")


def offline(url, body):
    return None


def path_of(**changes):
    return authority().issue(order(**changes)).chain


def empty_crl(key=None, *extensions):
    issuer, now = authority().cas["current"], datetime.now(UTC)
    builder = x509.CertificateRevocationListBuilder(
        issuer.certificate.subject, now, now + timedelta(1)
    )
    for extension in extensions:
        builder = builder.add_extension(extension, critical=True)
    return builder.sign(key or issuer.key, hashes.SHA256())


def request_for(path):
    builder = ocsp.OCSPRequestBuilder().add_certificate(*path, hashes.SHA1())
    return builder.build().public_bytes(Encoding.DER)


def test_one_list_that_names_the_certificate_is_enough():
    with pytest.raises(Revoked):
        Revocation([empty_crl(), crl(authority(), "current")], offline).check(path_of(revoked=True))


def test_a_forged_list_and_a_delta_clear_nothing():
    lists = [empty_crl(generate_key(BRAINPOOL)), empty_crl(None, x509.DeltaCRLIndicator(1))]
    with pytest.raises(StatusUnknown):
        Revocation(lists, offline).check(path_of())


def test_a_list_that_ran_out_counts_only_within_the_grace():
    lists, path = [crl(authority(), "stale")], path_of(issuer="stale", revoked=True)
    with pytest.raises(Revoked):
        Revocation(lists, offline, timedelta(6)).check(path)
    with pytest.raises(StatusUnknown):
        Revocation(lists, offline, timedelta(4)).check(path)


def test_a_list_may_be_published_as_pem():
    pem = crl(authority(), "current").public_bytes(Encoding.PEM)
    with pytest.raises(Revoked):
        Revocation([], lambda url, body: pem).check(path_of(revoked=True))


def test_rubbish_from_a_service_leaves_the_status_unknown():
    with pytest.raises(StatusUnknown):
        Revocation([], lambda url, body: b"<html>").check(path_of())


def test_an_ocsp_answer_counts_only_for_its_certificate_and_unchanged():
    good = path_of()
    response = answer(authority(), "/ocsp", request_for(good))[1]
    replay = Revocation([], lambda url, body: response)
    assert replay.by_ocsp(*good) is False
    assert replay.by_ocsp(*path_of(revoked=True)) is None
    damaged = response[:-1] + bytes([response[-1] ^ 1])
    assert Revocation([], lambda url, body: damaged).by_ocsp(*good) is None


def test_the_responder_answers_get_and_refuses_what_it_cannot_answer():
    def status(path, body=b""):
        return ocsp.load_der_ocsp_response(answer(authority(), path, body)[1]).response_status.name

    assert status("/ocsp/" + quote(base64.b64encode(request_for(path_of())), "")) == "SUCCESSFUL"
    assert status("/ocsp", b"rubbish") == "MALFORMED_REQUEST"
    assert status("/ocsp", request_for(path_of(issuer="stale"))) == "UNAUTHORIZED"
    assert answer(authority(), "/other.crl", b"") is None


@pytest.fixture
def openssl(tmp_path):
    def run(arguments, path):
        files = {"leaf": path[:1], "issuer": path[1:], "cas": authority().certificates}
        for name, chain in files.items():
            (tmp_path / name).write_bytes(chain_pem(chain))
        command = ["openssl", *arguments.split()]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=30)
        return done.stdout + done.stderr

    return run


@with_openssl
@pytest.mark.parametrize(
    ("changes", "verdict"),
    [
        ({}, "leaf: OK"),
        ({"revoked": True}, "certificate revoked"),
        ({"issuer": "stale"}, "CRL has expired"),
    ],
)
def test_openssl_reads_our_lists(openssl, tmp_path, changes, verdict):
    lists = (crl(authority(), ca).public_bytes(Encoding.PEM) for ca in authority().cas)
    (tmp_path / "crls").write_bytes(b"".join(lists))
    command = "verify -x509_strict -crl_check_all -CAfile cas -CRLfile crls leaf"
    assert verdict in openssl(command, path_of(**changes))


@with_openssl
@pytest.mark.parametrize(("revoked", "verdict"), [(False, "leaf: good"), (True, "leaf: revoked")])
def test_openssl_reads_our_ocsp_answers(openssl, tmp_path, revoked, verdict):
    path = path_of(revoked=revoked)
    openssl("ocsp -issuer issuer -cert leaf -reqout request", path)
    response = answer(authority(), "/ocsp", (tmp_path / "request").read_bytes())[1]
    (tmp_path / "response").write_bytes(response)
    check = "ocsp -respin response -CAfile cas -verify_other issuer"
    assert openssl(f"{check} -reqin request", path).strip() == "Response verify OK"
    assert verdict in openssl(f"{check} -no_nonce -issuer issuer -cert leaf", path)
