"""A dead port, an empty answer or an error page proves nothing."""

import socket
import threading
from contextlib import contextmanager, suppress
from dataclasses import replace

import pytest

from as4cert.ebms.blob import Blob
from as4cert.ebms.packaging import Wire
from as4cert.pki.storage import load_credential
from as4cert.target.loading import load_target
from as4cert.target.model import host_and_port
from as4cert.tester.stimulus import Stimulus
from as4cert.tester.tester import new_tester
from as4cert.transport.client import send
from as4cert.transport.errors import TransportError
from as4cert.transport.server import Server
from as4cert.transport.soap import NOTHING, headers_of, response_with
from labs import as4cert, make_lab, run, serving, set_driver, set_timeouts

# What can be told of a server from its TLS and its certificates, whatever it answers.
TLS_ONLY = ("BSI-4.", "BDEW-2.2.6.1-", "BDEW-2.3.4.2-a", "BDEW-2.3.4.1-a", "BDEW-3-b", "BSI-2.4-b")


@contextmanager
def answering(path, body, status):
    target, keys = load_target(path), path.parent / "certs" / "product"
    credential = load_credential(keys / "tls.pem", keys / "tls.key")
    tls = replace(target.market.tls, credential=credential)
    port = host_and_port(target.product.url)[1]
    with Server(["localhost"], port, lambda *_: response_with(body, status), tls=tls):
        yield


def test_a_closed_port_is_told_once(tmp_path):
    make_lab(tmp_path, "receiver")
    ran = run(tmp_path)
    assert (ran.status, ran.report["result"]) == (3, "incomplete")
    assert {ran.rules[key]["method"] for key in ran.having("pass")} <= {"file"}
    assert ran.having("fail", "warn", "error") == set()
    assert ran.out.count("The product cannot be reached") == 1
    checked = as4cert("check", "target.toml", cwd=tmp_path)
    assert checked.status == 3
    assert checked.out.splitlines()[-1].startswith("MEND TCP")


@pytest.mark.parametrize(
    ("body", "status", "missed"),
    [
        (NOTHING, 200, {"BDEW-2.2.5-b"}),
        (Wire("text/html", Blob(b"<h1>Internal Server Error</h1>")), 500, set()),
    ],
)
def test_one_answer_for_everything_passes_only_tls_rules(tmp_path, body, status, missed):
    with answering(make_lab(tmp_path, "receiver"), body, status):
        ran = run(tmp_path)
    passed = [rule_id for rule_id, _ in ran.having("pass")]
    assert [rule_id for rule_id in passed if not rule_id.startswith(TLS_ONLY)] == []
    assert "BSI-4.2-f" in passed
    assert {rule_id for rule_id, _ in ran.having("fail")} == missed
    assert ran.having("error") == set()


def test_a_server_that_never_answers_is_waited_for_once(tmp_path):
    path = make_lab(tmp_path, "receiver")
    set_timeouts(path, connect=0.5, response=0.5)
    with socket.create_server(("127.0.0.1", host_and_port(load_target(path).product.url)[1])):
        ran = run(tmp_path, "RZU-9-[c-g]", "BSI-4.2-*")
    assert (ran.status, ran.having("not-tested")) == (3, set(ran.rules))
    slow = [s for rule in ran.rules.values() for s in rule["scenarios"] if s["seconds"] >= 0.5]
    assert len(slow) < len(ran.rules) / 2


def test_without_a_driver_no_sender_rule_is_tested(tmp_path):
    set_driver(make_lab(tmp_path, "sender"), None)
    with serving(tmp_path):
        ran = run(tmp_path)
    assert (ran.status, ran.having("not-tested")) == (3, set(ran.rules)), ran
    assert "Add a [driver] to the target" in ran.out


def test_a_product_that_never_calls_is_waited_for_once(tmp_path):
    path = make_lab(tmp_path, "sender")
    set_driver(
        path, """kind = "command"\nargv = ["{python}", "-c", 'print("{\\"status\\": \\"ok\\"}")']"""
    )
    set_timeouts(path, send=1)
    ran = run(tmp_path, "BDEW-*", "BSI-*", "RZU-[5-9]*")
    assert (ran.status, ran.having("not-tested")) == (3, set(ran.rules)), ran
    assert ran.out.count("it did not call within 1 s") == 1
    assert "Check that the product can reach https://localhost:" in ran.out


@contextmanager
def strays(path):
    """Another party's messages, broken handshakes and plain noise, all aimed at the tester."""
    target = load_target(path)
    tester, stop, count = new_tester(target), threading.Event(), []
    faulty = Stimulus("business message", ("it is not signed", 'its ConversationId is "stray"'))

    def disturb():
        while not stop.wait(0.05):
            wire = tester.prepare(faulty).draft.compose().wire
            tls = replace(target.market.tls, credential=tester.keys.tester["tls"])
            with suppress(TransportError, OSError):
                with socket.create_connection(host_and_port(target.tester.url), 1) as noise:
                    noise.sendall(b"GET / HTTP/1.0\r\n\r\n")
                send(target.tester.url, headers=headers_of(wire), body=wire.body.open(), tls=tls)
                count.append(1)

    thread = threading.Thread(target=disturb)
    thread.start()
    try:
        yield count
    finally:
        stop.set()
        thread.join()


def test_stray_traffic_disturbs_no_verdict(tmp_path):
    path = make_lab(tmp_path, "sender")
    set_timeouts(path, quiet=0.3)
    rules = ("BDEW-2.3.1.3-a", "BDEW-2.2.6.2-a", "BDEW-2.2.6.1-e", "AS4-3.2-a", "RZU-7.1-a")
    with serving(tmp_path, "--defect", "accepts-server-of-another-party"), strays(path) as sent:
        ran = run(tmp_path, *rules)
    assert sent
    assert ran.having("fail", "warn") == {("BDEW-2.2.6.1-e", "sender")}, ran
    assert len(ran.having("pass")) == len(rules) - 1
