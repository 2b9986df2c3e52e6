"""The product's own certificates are judged against the CRLs that the target names."""

from datetime import UTC, datetime, timedelta

import pytest
from cryptography import x509
from cryptography.hazmat.primitives.serialization import Encoding

from as4cert.pki.storage import load_chain
from as4cert.target.keys import load_authority
from as4cert.target.loading import load_target
from labs import as4cert, edit, make_lab, run, serving

RULE = ("RZU-5.1-a", "receiver")


@pytest.fixture(scope="module")
def pilot(tmp_path_factory):
    """The folder of a served product, and its CA. The tester learns a status from files alone."""
    path = make_lab(tmp_path_factory.mktemp("pilot"), "receiver")
    authority = load_authority(load_target(path))
    edit(path, 'environment = "lab"', 'environment = "pilot"')
    edit(path, r"\[lab\]\n(?:.+\n)+", "[consent]\nrequests_per_second = 200\n")
    with serving(path.parent):
        yield path.parent, authority


def publish(pilot, revoked, days_left=7):
    folder, authority = pilot
    issuer, now = authority.cas["current"], datetime.now(UTC)
    crl = x509.CertificateRevocationListBuilder(
        issuer.certificate.subject, now - timedelta(9), now + timedelta(days_left)
    )
    for name in revoked:
        serial = load_chain(folder / f"certs/product/{name}.pem")[0].serial_number
        crl = crl.add_revoked_certificate(x509.RevokedCertificateBuilder(serial, now).build())
    signed = crl.sign(issuer.key, authority.digest("current"))
    (folder / "list.pem").write_bytes(signed.public_bytes(Encoding.PEM))
    edit(folder / "target.toml", r"(?m)^crls = .*", 'crls = ["list.pem"]')
    return folder


@pytest.mark.parametrize(
    ("name", "use", "days_left"),
    [("tls", "TLS", 7), ("sign", "signing", 7), ("encrypt", "encryption", -2)],
)
def test_a_product_with_a_revoked_certificate_is_not_ready(pilot, name, use, days_left):
    checked = as4cert("check", "target.toml", cwd=publish(pilot, [name], days_left))
    assert checked.status == 3, checked
    assert f"{use} certificate is revoked" in " ".join(checked.out.split())


def test_a_revoked_certificate_fails_its_rule(pilot):
    assert run(publish(pilot, ["encrypt"]), RULE[0]).having("fail") == {RULE}


def test_a_status_that_cannot_be_learnt_is_no_pass(pilot):
    folder = publish(pilot, [], days_left=-2)
    assert run(folder, RULE[0]).having("not-tested") == {RULE}
    checked = as4cert("check", "target.toml", cwd=folder)
    assert checked.status == 0, checked
    assert "status is not known" in " ".join(checked.out.split())
