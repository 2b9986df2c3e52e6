"""Programs that some tests need, and that not every machine has."""

import os
import shutil
import subprocess

import pytest

from as4cert.report.allure_report import own_prefix


def lacking(reason):
    """Skips the test, unless this machine is meant to run them all."""
    (pytest.fail if os.environ.get("AS4CERT_REQUIRE_INTEROP") else pytest.skip)(reason)


def program(*names):
    found = next(filter(None, map(shutil.which, names)), None)
    return found or lacking(f"{names[0]} is not installed")


def allure():
    """The environment in which a run renders its Allure report."""
    found = shutil.which("allure", path=own_prefix() / "node_modules" / ".bin")
    return {"AS4CERT_ALLURE": found or lacking("run `as4cert install-allure` first")}


def output(name, *arguments, cwd=None):
    done = subprocess.run([program(name), *arguments], cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout
