"""Run phase4 behind nginx as the product of a lab that `as4cert init` wrote."""

import argparse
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
from filelock import FileLock

from as4cert.transport import ffdhe

PROJECT = Path(__file__).resolve().parent / "phase4"
TARGET = PROJECT / "target"
STAMP = TARGET / "sources.sha256"
START_SECONDS = 300
STOP_SECONDS = 10


class HostError(Exception):
    """The host could not be built or started."""


@dataclass(frozen=True)
class Host:
    """A running host. Its logs outlive it."""

    driver_url: str
    logs: Path

    @property
    def driver_keys(self) -> str:
        """What the target needs under `[driver]`."""
        return f'kind = "http"\nurl = "{self.driver_url}"'


def missing() -> str | None:
    """Name the programs that the host needs and this machine lacks."""
    return ", ".join(name for name in ("java", "mvn", "nginx") if not _which(name)) or None


def _digest() -> str:
    sources = [PROJECT / "pom.xml", *sorted(PROJECT.glob("src/**/*.java"))]
    return hashlib.sha256(b"\0".join(path.read_bytes() for path in sources)).hexdigest()


def is_built() -> bool:
    return STAMP.exists() and STAMP.read_text() == _digest()


def build() -> None:
    """Compile the host, unless that was done for these very sources."""
    if is_built():
        return
    if not os.access(TARGET if TARGET.exists() else PROJECT, os.W_OK):
        raise HostError(f"Cannot build in {PROJECT}. Use a copy of tests/interop that you own.")
    TARGET.mkdir(exist_ok=True)
    with FileLock(TARGET / "build.lock"):
        if is_built():  # by the process that held the lock
            return
        print("Building the phase4 host with Maven ...", file=sys.stderr, flush=True)
        STAMP.unlink(missing_ok=True)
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
        STAMP.write_text(_digest())


def java(main: str, scratch: Path) -> list[str]:
    """The command that runs a class of the package `as4cert.interop`."""
    classes = f"{TARGET / 'classes'}{os.pathsep}{TARGET / 'dependency' / '*'}"
    return ["java", f"-Djava.io.tmpdir={scratch}", "-cp", classes, f"as4cert.interop.{main}"]


@contextmanager
def running(lab_dir: str | Path) -> Iterator[Host]:
    """Serve the lab's product URL until the block ends. Logs go to `reports/phase4` in the lab."""
    if lacking := missing():
        raise HostError(f"The phase4 host needs {lacking}. Install what is missing.")
    lab = Path(lab_dir).resolve()
    target = _target(lab)
    build()
    logs = lab / "reports" / "phase4"
    logs.mkdir(parents=True, exist_ok=True)
    java_log, nginx_log = logs / "java.log", logs / "nginx.log"

    with ExitStack() as stack:
        scratch = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="phase4-host-")))
        command = _COMMANDS[target["profile"]](lab, target, scratch)
        backend, driver = _ports(
            stack.enter_context(_process(command, scratch, java_log)), java_log
        )

        config = _configure_nginx(lab, target, scratch, backend)
        command = [str(_which("nginx")), "-e", "stderr", "-p", str(scratch), "-c", str(config)]
        nginx = stack.enter_context(_process(command, scratch, nginx_log))
        _await_nginx(nginx, scratch / "nginx.pid", nginx_log)

        yield Host(f"http://127.0.0.1:{driver}/", logs)


def _target(lab: Path) -> dict[str, Any]:
    try:
        target = tomllib.loads((lab / "target.toml").read_text(encoding="utf-8"))
    except (OSError, ValueError) as error:
        raise HostError(f"{lab} is no lab: {error}. Name a folder of `as4cert init`.") from error
    if target.get("profile") not in _COMMANDS:
        raise HostError(f"The phase4 host needs a lab of the profile {' or '.join(_COMMANDS)}.")
    return target


def _bdew(lab: Path, target: dict[str, Any], scratch: Path) -> list[str]:
    product, tester = target["product"], target["tester"]
    parties = [product["party_id"], tester["party_id"], tester["url"]]
    return [*java("BdewMain", scratch), str(lab / "certs"), *parties]


def _entsog(lab: Path, target: dict[str, Any], scratch: Path) -> list[str]:
    """Writes what Java and nginx need beyond the lab's own files."""
    product, tester, own = target["product"], target["tester"], target["entsog"]
    first = {
        "id": own["agreement"],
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
    return [*java("EntsogMain", scratch), str(scratch / "entsog.json")]


_COMMANDS = {"bdew": _bdew, "entsog": _entsog}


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


def _ports(process: subprocess.Popen[bytes], log: Path) -> tuple[int, int]:
    """Read the AS4 port and the driver port, which Java prints once it serves both."""
    assert process.stdout
    ready, _, _ = select.select([process.stdout], [], [], START_SECONDS)
    line = process.stdout.readline() if ready else b""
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
            raise HostError(
                f"nginx did not start:\n{_read(log)}"
                "If its port is in use, stop what has it, or change url under [product]."
            )
        time.sleep(0.05)


def _configure_nginx(lab: Path, target: dict[str, Any], scratch: Path, backend: int) -> Path:
    url = urlsplit(target["product"]["url"])
    addresses = ["127.0.0.1"]
    # Containers often have no IPv6 loopback, and nginx would refuse to start.
    with suppress(OSError), socket.create_server(("::1", 0), family=socket.AF_INET6):
        addresses.append("[::1]")
    values = {
        "listen": " ".join(f"listen {address}:{url.port or 443} ssl;" for address in addresses),
        "certs": lab / "certs",
        "path": url.path or "/",
        "backend": backend,
    }
    for source, name in (("nginx", "nginx.conf"), (f"tls-{target['profile']}", "tls.conf")):
        template = Template((PROJECT / f"{source}.conf.in").read_text(encoding="utf-8"))
        (scratch / name).write_text(template.substitute(values), encoding="utf-8")
    return scratch / "nginx.conf"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("lab_dir", type=Path, help="the folder that holds target.toml and certs/")
    lab_dir = parser.parse_args().lab_dir
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, signal.default_int_handler)
    try:
        with suppress(KeyboardInterrupt), running(lab_dir) as host:
            print(f"Replace the driver in {lab_dir / 'target.toml'} with:\n")
            print(f"[driver]\n{host.driver_keys}\n")
            print(f"Logs are in {host.logs}. Ctrl-C stops the host.", flush=True)
            while True:
                signal.pause()
    except (HostError, OSError) as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
