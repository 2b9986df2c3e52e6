"""Runs that nobody watches."""

import json
import select
import socket
import socketserver
import threading
from contextlib import contextmanager
from datetime import UTC, date, datetime, timedelta

import pytest
import trustme

from as4cert.suite.unattended import only_run_of
from as4cert.suite.waivers import rule_on
from as4cert.target.loading import load_target
from as4cert.target.model import Waiver, host_and_port
from labs import append, as4cert, edit, make_lab, run, serving

TODAY = datetime.now(UTC)


@pytest.fixture(scope="module")
def faulty(tmp_path_factory):
    """A lab whose product breaks RZU-9-c."""
    folder = tmp_path_factory.mktemp("faulty")
    make_lab(folder, "receiver")
    with serving(folder, "--defect", "accepts-unsigned"):
        yield folder


@pytest.fixture
def target(faulty):
    path = faulty / "target.toml"
    before = path.read_bytes()
    yield path
    path.write_bytes(before)


@pytest.mark.parametrize(
    ("waived", "status", "states"),
    [
        ({"RZU-9-c": 1}, 0, ["applied"]),
        ({"RZU-9-c": -2}, 1, ["expired"]),
        ({"RZU-9-c": 1, "RZU-9-g": 1}, 1, ["applied", "matches no failure"]),
        ({"RZU-9-c": 1, "RZU-9-d": 1}, 0, ["applied", "not in this run"]),
    ],
)
def test_waivers_change_the_exit_status_only(target, waived, status, states):
    for rule, days in waived.items():
        entry = f'rule = "{rule}"\nreason = "Known"\nowner = "Operations"'
        append(target, f"[[waivers]]\n{entry}\nexpires = {TODAY + timedelta(days):%Y-%m-%d}")
    ran = run(target.parent, "RZU-9-[cg]")
    assert (ran.status, ran.report["result"]) == (status, "not-conformant"), ran
    assert ran.having("fail") == {("RZU-9-c", "receiver")}
    assert [waiver["state"] for waiver in ran.report["targets"][0]["waivers"]] == states


def test_a_waiver_for_a_rule_that_a_full_run_lacks_matches_no_failure():
    waiver = Waiver(rule="RZU-7.4-a", reason="Known", owner="Operations", expires=date.max)
    assert rule_on(waiver, [("RZU-9-c", "receiver", True)], narrowed=False).fails_run


def test_a_certificate_that_ends_soon_is_warned_of(target):
    root = trustme.CA()
    soon = root.issue_cert("example.com", not_after=TODAY + timedelta(days=9, hours=12))
    soon.cert_chain_pems[0].write_to_path(target.with_name("soon.pem"))
    edit(target, r'anchors = \["', 'anchors = ["soon.pem", "')
    ran = run(target.parent, "RZU-9-g")
    assert ran.status == 0
    for text in (ran.out, (ran.folder / "summary.md").read_text()):
        assert text.count("certificate ends in 9 days") == 1


def test_a_second_run_of_a_target_is_turned_away(target):
    with only_run_of(target):
        ran = as4cert("run", target, "--out", "second", cwd=target.parent)
    assert (ran.status, "is under way" in ran.err) == (3, True)
    assert not target.with_name("second").exists()


def test_only_the_oldest_runs_of_ours_are_removed(tmp_path):
    runs = tmp_path / "nightly"
    as4cert("run", "--rule", "RZU-9-c", "--runs", runs, cwd=tmp_path)
    (first,) = runs.iterdir()
    for name in ("2020-01-01T000000Z", "2020-01-02T000000Z", "kept"):
        (runs / name).mkdir()
        (runs / name / "report.json").write_bytes((first / "report.json").read_bytes())
    (runs / "2019-01-01T000000Z").mkdir()
    before = {folder.name for folder in runs.iterdir()}
    as4cert("run", "--rule", "RZU-9-c", "--runs", runs, "--keep", 3, cwd=tmp_path)
    after = {folder.name for folder in runs.iterdir()}
    assert (before - after, len(after - before)) == ({"2020-01-01T000000Z"}, 1)


@contextmanager
def tunnel(destination):
    """A proxy that leads to one loopback port only. Yields its port and the requests it got."""
    heads = []

    class Handler(socketserver.BaseRequestHandler):
        def handle(self):
            heads.append(self.request.recv(4096).decode())
            with socket.create_connection(("127.0.0.1", destination)) as far:
                self.request.sendall(b"HTTP/1.1 200 OK\r\n\r\n")
                other = {self.request: far, far: self.request}
                while data := (ready := select.select(list(other), [], [])[0][0]).recv(65536):
                    other[ready].sendall(data)

    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), Handler) as server:
        server.daemon_threads, server.handle_error = True, lambda *_: None
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield server.server_address[1], heads
        server.shutdown()


def test_messages_and_probes_go_through_the_proxy(target):
    port = host_and_port(load_target(target).product.url)[1]
    with tunnel(port) as (proxy, heads):
        append(target, f'[proxy]\nurl = "http://127.0.0.1:{proxy}"\ncredentials_env = "PROXY"')
        ran = run(target.parent, "RZU-9-g", "BSI-4.2-f", env={"PROXY": "user:secret"})
    assert (ran.status, ran.having("pass")) == (0, set(ran.rules)), ran
    assert {head.partition("\r")[0] for head in heads} == {f"CONNECT localhost:{port} HTTP/1.1"}
    assert all("Basic dXNlcjpzZWNyZXQ=" in head for head in heads)
    without = run(target.parent, "RZU-9-g", "BSI-4.2-f", env={"PROXY": "user:secret"})
    assert (without.status, without.having("pass", "fail")) == (3, set()), without


def test_several_targets_get_a_report_each_and_an_overview(target, tmp_path, browse):
    make_lab(tmp_path / "sound", "receiver")
    down = make_lab(tmp_path / "down", "receiver")
    with serving(tmp_path / "sound"):
        arguments = "run", "sound", target, down, "--rule=RZU-9-c", "--out=out"
        ran = as4cert(*arguments, cwd=tmp_path, env={"PYTEST_ADDOPTS": "--tb=short"})
    listed = json.loads((ran.folder / "overview.json").read_text())["targets"]
    statuses = {entry["folder"]: entry["exit_status"] for entry in listed}
    assert (ran.status, statuses) == (1, {"sound": 0, target.parent.name: 1, "down": 3}), ran
    for folder in ("out", "out/sound"):
        assert as4cert("verify", folder, cwd=tmp_path).status == 0
    with browse(ran.folder / "index.html") as page:
        page.locator(f"a[href^='{target.parent.name}/report.html']").click()
        assert "RZU-9-c" in page.locator(".finding h3").inner_text()
