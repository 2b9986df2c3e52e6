"""Each certificate made to order has its one fault, and no other."""

from datetime import UTC, datetime, timedelta

import pytest
from asn1crypto import x509 as asn1
from cryptography import x509
from cryptography.hazmat.primitives.serialization import Encoding

from as4cert.pki.faults import GOOD, issue_that
from as4cert.pki.publication import answer
from as4cert.pki.revocation import Revocation, Revoked, StatusUnknown, crl_urls, ocsp_urls
from as4cert.pki.validation import (
    Untrusted,
    attributes,
    build_path,
    check_dates,
    extension,
    key_kind,
)
from wss.parties import PKI_URL, authority, order


def fetch(url, body):
    return answer(authority(), url.removeprefix(PKI_URL), body or b"")[1]


def judge(chain):
    path = build_path(chain, authority().certificates)
    check_dates(path)
    Revocation([], fetch).check(path)
    return path


def accepted(fault, purpose="sign"):
    credential = issue_that(authority(), order(purpose), fault)
    assert judge(credential.chain)[-1] == authority().cas["root"].certificate
    assert credential.certificate.public_key() == credential.key.public_key()
    return credential.certificate


@pytest.mark.parametrize(
    ("fault", "kind", "cause"),
    [
        ("has expired", Untrusted, "is valid from"),
        ("is not yet valid", Untrusted, "is valid from"),
        ("is revoked", Revoked, "is revoked"),
        ("is revoked, by OCSP only", Revoked, "is revoked"),
        ("names no revocation service", StatusUnknown, "no current CRL"),
        ("comes from a CA whose CRL ran out five days ago", StatusUnknown, "no current CRL"),
        ("has a forged CA signature", Untrusted, "signature failure"),
        ("comes from a foreign CA", Untrusted, "no trust anchor"),
        ("comes from an ordinary web CA", Untrusted, "no trust anchor"),
    ],
)
def test_a_bad_certificate_is_refused_for_its_fault(fault, kind, cause):
    chain = issue_that(authority(), order(), fault).chain
    with pytest.raises(kind, match=cause):
        judge(chain)


def test_a_good_certificate_follows_the_recipe():
    tls, encrypt = accepted(GOOD, "tls"), accepted(GOOD, "encrypt")
    assert (key_kind(tls), attributes(tls, "OU")) == ("brainpoolP256r1", ["9900000000001"])
    names = extension(tls, x509.SubjectAlternativeName)
    assert names.get_values_for_type(x509.DNSName) == ["localhost"]
    assert extension(encrypt, x509.KeyUsage).key_agreement
    assert extension(encrypt, x509.ExtendedKeyUsage) is None


def test_expires_in_three_days():
    left = accepted("expires in three days").not_valid_after_utc - datetime.now(UTC)
    assert timedelta(2) < left <= timedelta(3)


@pytest.mark.parametrize(
    ("fault", "ca"),
    [
        ("comes straight from the root", "root"),
        ("comes from a sub-CA of the previous generation", "previous"),
    ],
)
def test_other_issuers(fault, ca):
    assert accepted(fault).issuer == authority().cas[ca].certificate.subject


def test_compressed_point():
    parsed = asn1.Certificate.load(accepted("has a compressed point").public_bytes(Encoding.DER))
    assert len(parsed.public_key["public_key"].native) == 33


def test_another_host():
    names = extension(accepted("names another host", "tls"), x509.SubjectAlternativeName)
    assert [name.value for name in names] == ["https://other.example.com/as4", "other.example.com"]


def test_faults_with_a_value():
    assert attributes(accepted('names the party "42"'), "OU") == ["42"]
    assert attributes(accepted('has the subject "CN=Else,C=DE"'), "CN") == ["Else"]
    assert key_kind(accepted('has the key "RSA-2048"')) == "RSA-2048"
    assert accepted('is signed with "sha512"').signature_hash_algorithm.name == "sha512"


def test_each_revoked_certificate_names_one_service():
    by_crl = issue_that(authority(), order(), "is revoked").certificate
    by_ocsp = issue_that(authority(), order(), "is revoked, by OCSP only").certificate
    assert (crl_urls(by_crl), ocsp_urls(by_crl)) == ([f"{PKI_URL}/current.crl"], [])
    assert (crl_urls(by_ocsp), ocsp_urls(by_ocsp)) == ([], [f"{PKI_URL}/ocsp"])


def test_a_leaf_cannot_issue():
    leaf = authority().issue(order())
    rogue = type(authority())(authority().recipe, PKI_URL, {"current": leaf})
    with pytest.raises(Untrusted, match="no trust anchor"):
        build_path(rogue.issue(order()).chain, authority().certificates)


def test_a_sub_ca_may_be_the_anchor():
    chain = authority().issue(order()).chain
    assert build_path(chain[:1], chain[1:]) == chain
