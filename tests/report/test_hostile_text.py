"""What a product says stays text, and secrets stay out."""

import csv
import json
from dataclasses import replace
from xml.sax.saxutils import escape

from lxml import etree
from playwright.sync_api import expect
from pypdf import PdfReader

import tools
from as4cert.ebms.blob import Blob
from as4cert.ebms.packaging import Wire
from as4cert.pki.storage import load_credential
from as4cert.target.loading import load_target
from as4cert.target.model import host_and_port
from as4cert.transport.server import Server
from as4cert.transport.soap import response_with
from labs import edit, make_lab, run, set_driver

MARKUP = "=cmd(); =cmd() </pre></script><script>alert(1)</script><img src=x onerror=alert(2)>"
PASSWORD = "not-for-the-report"
ERROR = f"""<s:Envelope xmlns:s="http://www.w3.org/2003/05/soap-envelope"><s:Header>
<Messaging xmlns="http://docs.oasis-open.org/ebxml-msg/ebms/v3.0/ns/core/200704/"><SignalMessage>
<MessageInfo><Timestamp>2026-01-01T00:00:00Z</Timestamp><MessageId>a@example.com</MessageId>
</MessageInfo><Error errorCode="EBMS:0004" severity="{escape(MARKUP)}&#x9b;2J">
<ErrorDetail>{escape(MARKUP)}&#x9b;2J</ErrorDetail></Error>
</SignalMessage></Messaging></s:Header><s:Body/></s:Envelope>"""
DRIVER = f"""import os, sys
print({MARKUP!r}, "\\x1b[2J\\x1b]0;title\\x07", os.environ["KEY_PASSWORD"])
print(open("certs/tester/sign.key").read())
sys.exit(1)
"""


def hostile_run(folder):
    path = make_lab(folder)
    (folder / "driver.py").write_text(DRIVER)
    set_driver(path, 'kind = "command"\nargv = ["{python}", "driver.py"]')
    target, keys = load_target(path), folder / "certs" / "product"
    tls = replace(target.market.tls, credential=load_credential(keys / "tls.pem", keys / "tls.key"))
    pkey = ["pkey", "-in", "certs/tester/tls.key", "-aes256", "-passout", f"pass:{PASSWORD}"]
    tools.output("openssl", *pkey, "-out", "locked.key", cwd=folder)
    edit(path, '"certs/tester/tls.key"', '"locked.key", password_env = "KEY_PASSWORD"')
    answer = Wire("application/soap+xml", Blob(ERROR.encode()))
    port = host_and_port(target.product.url)[1]
    with Server(["localhost"], port, lambda *_: response_with(answer, 400), tls=tls):
        secrets = {"KEY_PASSWORD": PASSWORD} | tools.allure()
        return run(folder, "BDEW-2.2.5-b", "RZU-7.1-a", env=secrets)


def test_every_output_keeps_it_as_text(tmp_path, browse):
    ran = hostile_run(tmp_path)
    assert "<script>alert(1)" in ran.out
    assert any("<script>" in rule["reason"] for k, rule in ran.rules.items() if k[1] == "receiver")
    assert any("title" in rule["reason"] for rule in ran.rules.values())

    pdf = "".join(page.extract_text() for page in PdfReader(ran.folder / "statement.pdf").pages)
    assert "<script>" in pdf
    junit = etree.parse(ran.folder / "junit.xml")
    assert junit.find(".//script") is None
    with (ran.folder / "rules.csv").open(encoding="utf-8-sig", newline="") as file:
        cells = [part for row in csv.reader(file) for cell in row for part in cell.split(";")]
    assert any("=cmd()" in cell for cell in cells)
    assert not any(cell.lstrip().startswith(("=", "+", "-", "@")) for cell in cells)
    assert "cmd()" not in (ran.folder / "summary.md").read_text("utf-8")

    written = ("report.html", "report.json", "junit.xml", "rules.csv", "summary.md")
    texts = [ran.out, ran.err, pdf, *((ran.folder / name).read_text("utf-8") for name in written)]
    assert not any(control in text for text in texts for control in "\x1b\x9b\x07")
    key = (tmp_path / "certs/tester/sign.key").read_text().splitlines()[1]
    files = [file.read_bytes() for file in ran.folder.rglob("*") if file.is_file()]
    for secret in (PASSWORD, key, "PRIVATE KEY"):
        assert not any(secret.encode() in data for data in (*files, *map(str.encode, texts)))

    with browse(ran.folder / "report.html") as page:
        expect(page.get_by_text("<script>alert(1)</script>").first).to_be_visible()
        assert page.locator("img, script").count() == 1
    with browse(ran.folder / "allure.html") as page:
        results = json.loads((ran.folder / "allure-history.jsonl").read_bytes())["testResults"]
        broken = next(result for result in results.values() if result["status"] == "broken")
        page.goto(f"{page.url.partition('#')[0]}#{broken['id']}")
        expect(page.get_by_text("<script>alert(1)</script>").first).to_be_visible()
        assert page.locator("img[src=x]").count() == 0
