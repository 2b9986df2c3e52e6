"""phase4 as a client of the GAZ-SYSTEM reference server."""

import base64
import json
import subprocess

from lxml import etree

from as4cert.target.loading import load_target
from interop import peers, phase4_host
from labs import make_lab, serving

REQUEST = """\
<measurementDataRequest xmlns="http://gaz-system.pl/MeasurementAPI/query/1.0">
  <dataType>ARCH_COR</dataType>
  <deviceIds><deviceId>1001</deviceId><deviceId>1002</deviceId></deviceIds>
  <dateFrom>2026-01-15T06:00:00+01:00</dateFrom>
  <dateTo>2026-01-16T06:00:00+01:00</dateTo>
</measurementDataRequest>
"""


def push_and_pull_twice(lab):
    target = load_target(lab)
    (lab / "request.xml").write_text(REQUEST)
    command = [
        *(*phase4_host.java("gaz.PushPull", lab), "certs", target.product.url),
        *(target.tester.party_id, target.product.party_id, "request.xml"),
    ]
    with serving(lab):
        done = subprocess.run(command, cwd=lab, capture_output=True, text=True, timeout=180)
    assert done.returncode == 0, done.stderr[-4000:]
    return json.loads(done.stdout.splitlines()[-1]), done.stderr[-4000:]


def test_phase4_pulls_a_signed_and_encrypted_result_once(tmp_path):
    peers.require_phase4()
    make_lab(tmp_path, "server", profile="gaz-system")
    seen, log = push_and_pull_twice(tmp_path)

    assert seen["push"]["status"] == 202, log
    result = seen["first_pull"]
    assert result.get("refers_to") == seen["push"]["message_id"], log
    assert (result["signature_checked"], result["decrypted"]) == (True, True)
    parts = {name: base64.b64decode(content) for name, content in result["parts"].items()}
    response = etree.fromstring(parts["measurementDataResponse"])
    assert response.findtext(".//{*}resultCode") == "OK"
    described = response.find(".//{*}dataFile")
    data = parts[described.get("href").removeprefix("cid:")]
    assert int(described.get("fileSize")) == len(data)
    assert int(described.get("noOfEntries")) == len(data.splitlines()) - 1 == 48
    assert seen["second_pull"] == {"errors": ["EBMS:0006 warning"]}, log
