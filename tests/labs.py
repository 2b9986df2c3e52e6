"""Labs and processes for tests that use as4cert as its users do."""

import json
import os
import re
import subprocess
import sys
import threading
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from as4cert.profiles.registry import load_profile
from as4cert.suite.catalogue import attested_rules
from as4cert.target.lab import LabPlan, create_lab

AS4CERT = (sys.executable, "-m", "as4cert")


@dataclass
class Ran:
    status: int
    out: str
    err: str
    folder: Path

    @property
    def report(self):
        return json.loads((self.folder / "report.json").read_text())

    @property
    def rules(self):
        return {(rule["id"], rule["role"]): rule for rule in self.report["rules"]}

    def having(self, *verdicts):
        return {key for key, rule in self.rules.items() if rule["verdict"] in verdicts}

    def __repr__(self):
        return f"exit status {self.status}\n{self.out[-6000:]}\n{self.err[-3000:]}"


def as4cert(*arguments, cwd, stdin="", timeout=900, env=None):
    done = subprocess.run(
        [*AS4CERT, *map(str, arguments)],
        cwd=cwd,
        env=os.environ | (env or {}),
        input=stdin,
        capture_output=True,
        text=True,
        timeout=timeout,
    )
    assert "Traceback" not in done.stderr, done.stderr
    return Ran(done.returncode, done.stdout, done.stderr, Path(cwd) / "out")


def run(folder, *rules, options=(), **how):
    """Certify the target in `folder`."""
    narrowing = [word for rule in rules for word in ("--rule", rule)]
    return as4cert("run", "target.toml", "--out", "out", *narrowing, *options, cwd=folder, **how)


def make_lab(folder, *roles, profile="bdew"):
    """What `init` writes, without the cost of a process."""
    market = load_profile(profile)
    roles = roles or market.roles
    attested = attested_rules(profile, next(iter(market.editions)), roles)
    return create_lab(folder, LabPlan(market, roles), attested)


def edit(target, pattern, replacement):
    text, count = re.subn(pattern, lambda _: replacement, target.read_text("utf-8"), count=1)
    assert count, f"{pattern} is not in the target"
    target.write_text(text, "utf-8")


def append(target, text):
    target.write_text(f"{target.read_text('utf-8')}\n{text}\n", "utf-8")


def set_driver(target, table):
    edit(target, r"\[driver\]\n(?:.+\n)+", f"[driver]\n{table}\n" if table else "")


def set_timeouts(target, **seconds):
    lines = "".join(f"{key} = {value}\n" for key, value in seconds.items())
    edit(target, r"\[timeouts\]\n", f"[timeouts]\n{lines}")


@contextmanager
def started(*command, cwd):
    """A process that is ready once it has printed a line."""
    with subprocess.Popen(command, cwd=cwd, stdout=subprocess.PIPE, text=True) as process:
        try:
            assert process.stdout.readline(), "it ended before it was ready"
            drain = threading.Thread(target=process.stdout.read, daemon=True)
            drain.start()
            yield process
        finally:
            process.terminate()
            process.wait(20)
        drain.join(5)


def serving(folder, *options):
    return started(*AS4CERT, "serve", "target.toml", *options, cwd=folder)
