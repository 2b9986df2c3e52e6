"""Products as separate processes, on the real clock, and servers that are no product at all."""

import ssl
import subprocess
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from as4cert.reference.changes import before
from as4cert.reference.clock import Clock
from as4cert.reference.defect import defect
from as4cert.reference.launch import launch
from as4cert.suite.job import target_job
from as4cert.target.loading import load_target
from as4cert.target.model import host_and_port
from csire.hubs import lab
from labs import AS4CERT, as4cert, edit, run, serving

LISTED = "ECDHE+AESGCM:ECDHE+CHACHA20"


class Page(BaseHTTPRequestHandler):
    def do_POST(self):
        self.rfile.read(int(self.headers["Content-Length"]))
        self.send_error(404)

    def log_message(self, *_):
        pass


@contextmanager
def web_server(target, ciphers, verify_mode):
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(*(target.folder / f"certs/product/tls.{end}" for end in ("pem", "key")))
    context.load_verify_locations(target.folder / "certs/ca.pem")
    context.set_ciphers(ciphers)
    context.verify_mode = verify_mode
    with ThreadingHTTPServer(("127.0.0.1", host_and_port(target.product.url)[1]), Page) as server:
        server.socket = context.wrap_socket(server.socket, server_side=True)
        server.handle_error = lambda *_: None
        threading.Thread(target=server.serve_forever, args=(0.05,), daemon=True).start()
        try:
            yield
        finally:
            server.shutdown()


def verdicts(target, *rules):
    return {j.rule.id: j.verdict for j in target_job(target, None, rules).run().judgements}


@pytest.mark.parametrize(
    ("ciphers", "verify_mode", "expected"),
    [
        (LISTED, ssl.CERT_REQUIRED, ["pass", "pass"]),
        (f"{LISTED}:ECDHE-RSA-AES128-SHA256", ssl.CERT_REQUIRED, ["fail", "pass"]),
        (LISTED, ssl.CERT_NONE, ["pass", "fail"]),
    ],
)
def test_tls_is_judged_without_as4(tmp_path, ciphers, verify_mode, expected):
    target = lab(tmp_path, "hub")
    with web_server(target, ciphers, verify_mode):
        found = verdicts(target, "TSSI-6.2-[fg]", "TSSI-5.4.6-[abc]")
    assert [found.pop("TSSI-6.2-f"), found.pop("TSSI-6.2-g")] == expected
    assert set(found.values()) == {"not-tested"}  # its 404 is no refusal: nothing is accepted


def test_hub_as_a_process(tmp_path):
    assert as4cert("init", ".", "--profile", "csire", "--role", "hub", cwd=tmp_path).status == 0
    with serving(tmp_path):
        checked = as4cert("check", "target.toml", cwd=tmp_path)
        ran = run(tmp_path, "TSSI-5.4.7-*", "TSSI-5.4.5-[bc]", "TSSI-6.4-[ab]")
    assert checked.status == 0, checked
    assert ran.having("pass") == set(ran.rules), ran


def test_participant_on_the_real_clock(tmp_path):
    made = as4cert("init", ".", "--profile", "csire", "--role", "participant", cwd=tmp_path)
    assert made.status == 0
    with serving(tmp_path):
        quick = run(
            tmp_path, "TSSI-8.3-[bc]", "TSSI-5.4.[57]-f", "TSSI-5.4.4-b", options=["--quick"]
        )
        command = (*AS4CERT, "run", "target.toml", "--out", "slow", "--rule", "TSSI-5.4.5-f")
        with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE, text=True) as slow:
            waits = (line.strip() for line in slow.stdout if "left" in line)
            told = [next(waits), next(waits)]
            slow.terminate()
            slow.stdout.read()
    assert quick.having("pass") == {("TSSI-5.4.4-b", "participant")}, quick
    assert len(quick.having("not-tested")) == 4
    assert all("--quick" in quick.rules[key]["reason"] for key in quick.having("not-tested"))
    assert told[0] == "The waits of this run (fewer with --quick): up to 1:00 left"
    assert told[1].startswith("Waiting for ")


@pytest.mark.parametrize(
    ("environment", "consent", "reached"),
    [
        ("pilot", "", {"PeekMessage"}),
        ("pilot", "business_documents = true", {"PeekMessage", "SendMessage"}),
        ("pilot", "queue_changes = true", {"PeekMessage"}),
        ("production", "business_documents = true\nqueue_changes = true", {"PeekMessage"}),
    ],
)
def test_nothing_changes_at_a_hub_without_consent(tmp_path, environment, consent, reached):
    served = lab(tmp_path, "hub")
    edit(served.path, 'environment = "lab"', f'environment = "{environment}"')
    edit(served.path, r"\[lab\]\n(?:.+\n)+", f"[consent]\nrequests_per_second = 999\n{consent}\n")
    actions, largest = set(), [0]

    def note(call):
        body = call.request.body.read()
        call.request.body.seek(0)
        largest[0] = max(largest[0], len(body))
        actions.update(
            a for a in ("PeekMessage", "SendMessage", "DequeueMessage") if a.encode() in body
        )

    watch = defect("watch", "", before("address", note))
    with launch(served, [watch], Clock()):
        found = verdicts(load_target(served.path), "TSSI-5.[23]*", "TSSI-5.4.[458]*", "IRIESP-5*")
    assert actions == reached
    assert largest[0] < 10 << 20
    assert "fail" not in found.values()
