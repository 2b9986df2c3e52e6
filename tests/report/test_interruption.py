"""However a run ends, it leaves a valid report that is not conformant, and nothing running."""

import os
import signal
import socket
import subprocess
import sys
import threading
import time
from contextlib import contextmanager

import pytest

from as4cert.report.manifest import verify
from as4cert.suite.job import Job
from as4cert.suite.selection import Selection
from as4cert.target.loading import load_target
from as4cert.target.model import host_and_port
from as4cert.transport.watcher import Watcher
from labs import AS4CERT, Ran, make_lab, run, serving, set_driver, set_timeouts

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs process groups")
HANG = """import os, pathlib, time
pathlib.Path("pid").write_text(str(os.getpid()))
time.sleep(600)
"""


def until(condition):
    end = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < end
        time.sleep(0.05)


@contextmanager
def running(folder, *arguments):
    """A run in a process group of its own, as in a terminal."""
    command = [*AS4CERT, "run", *arguments, "--out", "out"]
    with (folder / "log").open("w") as log:
        process = subprocess.Popen(
            command,
            cwd=folder,
            stdout=log,
            stderr=log,
            start_new_session=True,
            # Tests that were started in the background would hand on an ignored SIGINT.
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )
    try:
        yield process
        process.wait(120)
    finally:
        process.kill()
    assert "Traceback" not in (folder / "log").read_text()


def has_results(report, number=5):
    return lambda: len(list(report.glob("allure-results/*-result.json"))) >= number


def has_ended(pid):
    """A negative number stands for a whole process group."""
    try:
        os.kill(pid, 0)
    except ProcessLookupError:
        return True
    return False


def left(process, report, folder):
    ran = Ran(process.returncode, (folder / "log").read_text(), "", report)
    assert (ran.status, ran.report["result"]) == (3, "incomplete"), ran
    assert ran.having("fail", "warn") == set(), ran
    assert verify(report).intact
    until(lambda: has_ended(-process.pid))
    return ran


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_ctrl_c_in_a_self_test(tmp_path, number):
    with running(tmp_path) as process:
        until(has_results(tmp_path / "out"))
        os.killpg(process.pid, number)
    ran = left(process, tmp_path / "out", tmp_path)
    assert ran.having("pass")
    assert "interrupted" in ran.out


def test_ctrl_c_within_a_handshake_is_no_verdict(monkeypatch):
    judge, main = Watcher.trusts_peer, threading.main_thread()

    def interrupted(watcher):
        if threading.current_thread() is main:
            raise KeyboardInterrupt
        return judge(watcher)

    monkeypatch.setattr(Watcher, "trusts_peer", interrupted)
    certification = Job(Selection("bdew", "1.1", ("receiver",), ("RZU-9-c",))).run()
    assert certification.interrupted
    assert [j.decisive.reason for j in certification.judgements] == ["The run was interrupted."]


def with_hanging_driver(folder):
    path = make_lab(folder, "sender")
    (folder / "hang.py").write_text(HANG)
    set_driver(path, 'kind = "command"\nargv = ["{python}", "hang.py"]')
    set_timeouts(path, driver=600)
    return load_target(path)


def test_ctrl_c_ends_the_drivers_and_listeners_of_several_targets(tmp_path):
    targets = [with_hanging_driver(tmp_path / name) for name in ("a", "b")]
    with running(tmp_path, "a", "b") as process:
        until(lambda: len(list(tmp_path.glob("*/pid"))) == 2)
        os.killpg(process.pid, signal.SIGINT)
    for target in targets:
        left(process, tmp_path / "out" / target.folder.name, tmp_path)
        assert has_ended(int((target.folder / "pid").read_text()))
        with pytest.raises(ConnectionRefusedError):
            socket.create_connection(host_and_port(target.tester.url))


def test_the_deadline_ends_a_run_that_hangs(tmp_path):
    with_hanging_driver(tmp_path)
    ran = run(tmp_path, options=["--deadline", 3], timeout=120)
    assert (ran.status, ran.report["result"]) == (3, "incomplete"), ran
    assert "reached its deadline" in ran.out
    assert all(has_ended(int(file.read_text())) for file in tmp_path.glob("pid"))


@pytest.mark.parametrize("role", ["receiver", "sender"])
def test_a_product_that_dies_midway_is_blamed_for_no_rule(tmp_path, role):
    set_timeouts(make_lab(tmp_path, role), send=3, quiet=0.2)
    with serving(tmp_path) as product, running(tmp_path, "target.toml") as process:
        until(has_results(tmp_path / "out", 10))
        product.kill()
    ran = left(process, tmp_path / "out", tmp_path)
    assert ran.having("pass")
    assert any(ran.rules[key]["method"] == "wire" for key in ran.having("not-tested", "error"))
