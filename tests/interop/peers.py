"""Fetches the independent products, so that no test has to reach a registry.

`bootstrap.py test` runs this first, from the folder tests: python -m interop.peers
"""

import os
import subprocess
import sys
from pathlib import Path

from interop import phase4_host
from tools import lacking

_PYPI_AS4 = Path(__file__).with_name("pypi_as4")
# It pins an older `cryptography`, so it gets an environment of its own.
_ENVIRONMENT = _PYPI_AS4 / "target" / "venv"
_WANTED, _INSTALLED = _PYPI_AS4 / "requirements.txt", _ENVIRONMENT / "installed.txt"
_HINT = "`python3 bootstrap.py test` fetches it"


def require_phase4():
    if programs := phase4_host.missing():
        lacking(f"phase4 needs {programs}")
    if not phase4_host.is_built():
        lacking(f"phase4 is not built; {_HINT}")


def require_pypi_as4():
    if not _has_pypi_as4():
        lacking(f"the package as4 is not installed; {_HINT}")
    return _ENVIRONMENT / "bin" / "python"


def _has_pypi_as4():
    return _INSTALLED.exists() and _INSTALLED.read_text() == _WANTED.read_text()


def _install_pypi_as4():
    variables = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    pip = [_ENVIRONMENT / "bin" / "python", "-m", "pip", "--disable-pip-version-check"]
    for command in (
        [sys.executable, "-m", "venv", "--clear", _ENVIRONMENT],
        [*pip, "install", "--quiet", "--requirement", _WANTED],
    ):
        subprocess.run(command, env=variables, check=True)
    _INSTALLED.write_text(_WANTED.read_text())


if __name__ == "__main__":
    for needed, fetch in (
        (not phase4_host.missing(), phase4_host.build),
        (not _has_pypi_as4(), _install_pypi_as4),
    ):
        try:
            if needed:
                fetch()
        except (phase4_host.HostError, subprocess.CalledProcessError, OSError) as error:
            print(error, file=sys.stderr)
