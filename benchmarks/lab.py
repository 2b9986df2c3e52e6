"""A BDEW lab on loopback, with the reference in a process of its own."""

import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path

from as4cert.ebms.blob import Blob
from as4cert.profiles.registry import load_profile
from as4cert.target.lab import LabPlan, create_lab
from as4cert.target.loading import load_target
from as4cert.target.model import Target, host_and_port
from as4cert.tester.exchange import Outgoing
from as4cert.tester.stimulus import Stimulus
from as4cert.tester.tester import Tester, new_tester
from benchmarks.figures import CannotMeasure

_START_SECONDS = 60


@contextmanager
def lab() -> Iterator[Tester]:
    """The tester also serves the lab's CRLs."""
    with tempfile.TemporaryDirectory() as folder:
        plan = LabPlan(load_profile("bdew"), ("receiver",))
        with new_tester(load_target(create_lab(Path(folder, "lab"), plan, {}))) as tester:
            yield tester


def business_message(tester: Tester, content: Blob) -> Outgoing:
    outgoing = tester.prepare(Stimulus("business message"))
    outgoing.draft.payloads = [replace(outgoing.draft.payloads[0], content=content)]
    return outgoing


@contextmanager
def serving(target: Target) -> Iterator[int]:
    """Yields the process id of `as4cert serve`."""
    command = [sys.executable, "-m", "as4cert", "serve", str(target.path)]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        try:
            _await(process, host_and_port(target.product.url or ""))
            yield process.pid
        finally:
            process.terminate()


def _await(process: subprocess.Popen[bytes], address: tuple[str, int]) -> None:
    deadline = time.monotonic() + _START_SECONDS
    while process.poll() is None and time.monotonic() < deadline:
        with suppress(OSError), socket.create_connection(address):
            return
        time.sleep(0.05)
    raise CannotMeasure("as4cert serve did not start")
