"""What a step must not hold for or against a product."""

from datetime import UTC, datetime
from importlib import import_module

import pytest
from cryptography import x509
from cryptography.hazmat.primitives.asymmetric import ed25519, mldsa, rsa

from as4cert.ebms.blob import Blob
from as4cert.ebms.packaging import Wire
from as4cert.tester.context import ScenarioContext
from as4cert.tester.outcomes import NotExercised, Violation
from as4cert.tester.received import Received
from labs import edit, make_lab, run, serving

SALTED = b"""<e:Envelope xmlns:e="http://www.w3.org/2003/05/soap-envelope"><e:Header>
<Salt xmlns="http://www.w3.org/2021/04/xmldsig-more#">c2FsdA==</Salt></e:Header><e:Body/>
</e:Envelope>"""


def test_a_tester_without_tls_misses_no_client_certificate(tmp_path):
    path = make_lab(tmp_path, "sender")
    tester = path.read_text("utf-8").partition("[tester]")[2]
    url = next(line for line in tester.splitlines() if line.startswith("url"))
    edit(path, url, url.replace("https", "http"))
    with serving(tmp_path):
        ran = run(tmp_path, "BDEW-2.2.6.1-d", "BDEW-2.3.1.3-a")
    assert ran.having("pass") == {("BDEW-2.3.1.3-a", "sender")}, ran
    assert ran.having("not-tested") == {("BDEW-2.2.6.1-d", "sender")}, ran


@pytest.mark.parametrize(
    ("module", "step", "argument"),
    [
        ("markets.entsog.tokens", "value_of_its_own", "more:Salt"),
        ("security", "fresh_keys", "content"),
    ],
)
def test_one_message_shows_nothing_about_fresh_values(module, step, argument):
    context = ScenarioContext(None, "")
    context.examine(Received(Wire("application/soap+xml", Blob(SALTED)), ()))
    with pytest.raises(NotExercised, match="one of the two"):
        getattr(import_module(f"as4cert_steps.{module}"), step)(context, argument)


def test_one_message_is_enough_to_show_a_missing_value():
    context = ScenarioContext(None, "")
    context.examine(Received(Wire("application/soap+xml", Blob(SALTED)), ()))
    with pytest.raises(Violation, match="there is none"):
        import_module("as4cert_steps.markets.entsog.tokens").value_of_its_own(context, "more:Info")


def context_with(key):
    name, now = x509.Name.from_rfc4514_string("CN=localhost"), datetime.now(UTC)
    builder = x509.CertificateBuilder(name, name, key.public_key(), 1, now, now)
    context = ScenarioContext(None, "")
    context.certificates["TLS"] = (builder.sign(ed25519.Ed25519PrivateKey.generate(), None),)
    return context


def test_a_key_that_states_no_size_counts_by_its_length():
    key_kinds = import_module("as4cert_steps.keys").key_kinds
    table = [["kind", "bits"], ["any other", "at least 2048"]]
    key_kinds(context := context_with(mldsa.MLDSA44PrivateKey.generate()), table)
    assert "MLDSA44" in context.notes[0]
    for short in (ed25519.Ed25519PrivateKey.generate(), rsa.generate_private_key(65537, 1024)):
        with pytest.raises(Violation, match="at least 2048"):
            key_kinds(context_with(short), table)
