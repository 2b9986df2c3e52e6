"""Run phase4 behind nginx as the product of a lab that `as4cert init` wrote."""

import argparse
import fcntl
import hashlib
import json
import os
import select
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
import tomllib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from string import Template
from typing import Any
from urllib.parse import urlsplit

from asn1crypto import algos, pem

from as4cert.transport import ffdhe

PROJECT = Path(__file__).resolve().parent / "phase4"
TARGET = PROJECT / "target"
START_SECONDS = 300
STOP_SECONDS = 10


class HostError(Exception):
    """The host could not be built or started."""


@dataclass(frozen=True)
class Host:
    """A running host. The log files outlive it."""

    driver_url: str
    java_log: Path
    nginx_log: Path

    def logs(self) -> str:
        return "\n".join(_read(log) for log in (self.java_log, self.nginx_log))


def missing() -> str | None:
    """Name the programs that the host needs and this machine lacks."""
    return ", ".join(name for name in ("java", "mvn", "nginx") if not _which(name)) or None


def _digest() -> str:
    sources = [PROJECT / "pom.xml", *sorted(PROJECT.glob("src/**/*.java"))]
    return hashlib.sha256(b"\0".join(path.read_bytes() for path in sources)).hexdigest()


def is_built() -> bool:
    stamp = TARGET / "sources.sha256"
    return stamp.exists() and stamp.read_text() == _digest()


def build() -> None:
    """Compile the host, unless that was done for these very sources."""
    stamp = TARGET / "sources.sha256"
    TARGET.mkdir(exist_ok=True)
    with (TARGET / "build.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if is_built():
            return
        stamp.unlink(missing_ok=True)
        # Maven would leave a dropped class or jar on the class path.
        for folder in ("classes", "dependency"):
            shutil.rmtree(TARGET / folder, ignore_errors=True)
        maven = subprocess.run(
            ["mvn", "--batch-mode", "--quiet", "compile"],
            cwd=PROJECT,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
        )
        if maven.returncode:
            raise HostError(f"Maven failed:\n{maven.stdout}{maven.stderr}")
        stamp.write_text(_digest())


@contextmanager
def running(lab_dir: str | Path) -> Iterator[Host]:
    """Serve the lab's product URL until the block ends. Logs go to `reports/phase4` in the lab."""
    if lacking := missing():
        raise HostError(f"not installed: {lacking}")
    lab = Path(lab_dir).resolve()
    target = tomllib.loads((lab / "target.toml").read_text(encoding="utf-8"))
    product, is_gas = target["product"], target["profile"] == "entsog"
    build()
    logs = lab / "reports" / "phase4"
    logs.mkdir(parents=True, exist_ok=True)
    java_log, nginx_log = logs / "java.log", logs / "nginx.log"

    with ExitStack() as stack:
        scratch = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="phase4-host-")))
        command = [
            "java",
            f"-Djava.io.tmpdir={scratch}",
            "-cp",
            f"{TARGET / 'classes'}{os.pathsep}{TARGET / 'dependency' / '*'}",
            *(_entsog if is_gas else _bdew)(lab, target, scratch),
        ]
        java = stack.enter_context(_process(command, scratch, java_log))
        backend, driver = _ports(java, java_log)

        config = scratch / "nginx.conf"
        template = PROJECT / ("nginx-entsog.conf.in" if is_gas else "nginx.conf.in")
        config.write_text(_nginx_config(template, lab, product["url"], backend), encoding="utf-8")
        command = [str(_which("nginx")), "-e", "stderr", "-p", str(scratch), "-c", str(config)]
        nginx = stack.enter_context(_process(command, scratch, nginx_log))
        _await_nginx(nginx, scratch / "nginx.pid", nginx_log)

        yield Host(f"http://127.0.0.1:{driver}/", java_log, nginx_log)


def _bdew(lab: Path, target: dict[str, Any], scratch: Path) -> list[str]:
    product, tester = target["product"], target["tester"]
    parties = [product["party_id"], tester["party_id"], tester["url"]]
    return ["as4cert.interop.Main", str(lab / "certs"), *parties]


def _entsog(lab: Path, target: dict[str, Any], scratch: Path) -> list[str]:
    """Writes what Java and nginx need beyond the lab's own files."""
    product, tester, own = target["product"], target["tester"], target["entsog"]
    first = {
        "id": own["agreement"],
        "use": "first",
        "product_sign": own["signing_certificate"],
        "product_encrypt": product["encryption_certificate"],
        "tester_sign": tester["sign"],
        "tester_encrypt": tester["encrypt"],
    }
    agreements = [
        agreement
        | {key: str(lab / agreement[key]) for key in ("product_sign", "product_encrypt")}
        | {k: str(lab / agreement[k]["certificate"]) for k in ("tester_sign", "tester_encrypt")}
        for agreement in (first, *own["agreements"])
    ]
    settings = {key: own[key] for key in ("service", "product_role", "tester_role")} | {
        "product_id": product["party_id"],
        "tester_id": tester["party_id"],
        "anchors": str(lab / "certs" / "ca.pem"),
        "agreements": agreements,
    }
    (scratch / "entsog.json").write_text(json.dumps(settings), encoding="utf-8")
    group = algos.DHParameters({"p": ffdhe.prime(3072), "g": ffdhe.GENERATOR})
    (scratch / "ffdhe3072.pem").write_bytes(pem.armor("DH PARAMETERS", group.dump()))
    return ["as4cert.interop.EntsogMain", str(scratch / "entsog.json")]


def _which(name: str) -> str | None:
    # Debian puts nginx outside an ordinary user's PATH.
    return shutil.which(name) or shutil.which(name, path="/usr/sbin")


def _read(log: Path) -> str:
    return log.read_text(encoding="utf-8", errors="replace")


@contextmanager
def _process(command: list[str], cwd: Path, log: Path) -> Iterator[subprocess.Popen[bytes]]:
    pipe = subprocess.PIPE
    with (
        log.open("wb") as stderr,
        subprocess.Popen(command, cwd=cwd, stdin=pipe, stdout=pipe, stderr=stderr) as process,
    ):
        try:
            yield process
        finally:
            process.terminate()
            try:
                process.wait(STOP_SECONDS)
            except subprocess.TimeoutExpired:
                process.kill()


def _ports(java: subprocess.Popen[bytes], log: Path) -> tuple[int, int]:
    """Read the AS4 port and the driver port, which Java prints once it serves both."""
    assert java.stdout
    ready, _, _ = select.select([java.stdout], [], [], START_SECONDS)
    line = java.stdout.readline() if ready else b""
    try:
        backend, driver = map(int, line.split())
    except ValueError:
        raise HostError(f"Java did not start:\n{line.decode()}{_read(log)}") from None
    return backend, driver


def _await_nginx(nginx: subprocess.Popen[bytes], pid_file: Path, log: Path) -> None:
    # nginx writes the file after binding. A test connection might reach some other listener.
    deadline = time.monotonic() + START_SECONDS
    while not pid_file.exists():
        if nginx.poll() is not None or time.monotonic() > deadline:
            raise HostError(f"nginx did not start:\n{_read(log)}")
        time.sleep(0.05)


def _nginx_config(template: Path, lab: Path, product_url: str, backend: int) -> str:
    url = urlsplit(product_url)
    addresses = ["127.0.0.1"]
    # Containers often have no IPv6 loopback, and nginx would refuse to start.
    with suppress(OSError), socket.create_server(("::1", 0), family=socket.AF_INET6):
        addresses.append("[::1]")
    return Template(template.read_text(encoding="utf-8")).substitute(
        listen=" ".join(f"listen {address}:{url.port or 443} ssl;" for address in addresses),
        certs=lab / "certs",
        path=url.path or "/",
        backend=backend,
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("lab_dir", type=Path, help="the folder that holds target.toml and certs/")
    lab_dir = parser.parse_args().lab_dir
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, signal.default_int_handler)
    try:
        with suppress(KeyboardInterrupt), running(lab_dir) as host:
            print(host.driver_url, flush=True)
            print(f"Logs are in {host.java_log.parent}. Ctrl-C stops the host.", file=sys.stderr)
            while True:
                signal.pause()
    except (HostError, OSError) as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
