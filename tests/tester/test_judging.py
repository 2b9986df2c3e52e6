"""What a step must not hold for or against a product."""

from importlib import import_module

import pytest

from as4cert.ebms.blob import Blob
from as4cert.ebms.packaging import Wire
from as4cert.tester.outcomes import NoOccasion
from as4cert.tester.received import Received
from as4cert.tester.scene import Scene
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
    scene = Scene(None, "")
    scene.examine(Received(Wire("application/soap+xml", Blob(SALTED)), ()))
    with pytest.raises(NoOccasion, match="one of the two"):
        getattr(import_module(f"as4cert_steps.{module}"), step)(scene, argument)
