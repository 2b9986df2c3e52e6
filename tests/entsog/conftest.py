import shutil
import signal

import pytest

from as4cert.cli.main import main
from labs import Ran, make_lab


@pytest.fixture(scope="session")
def pristine(tmp_path_factory):
    return make_lab(tmp_path_factory.mktemp("entsog"), profile="entsog").parent


@pytest.fixture
def lab(pristine, tmp_path, monkeypatch):
    """A lab to change, as the working directory."""
    monkeypatch.chdir(shutil.copytree(pristine, tmp_path / "lab"))
    return tmp_path / "lab"


@pytest.fixture
def command(capfd, tmp_path):
    """as4cert in this process, which is quicker than one of its own."""

    def call(*arguments):
        handler = signal.getsignal(signal.SIGTERM)
        status = main([str(argument) for argument in arguments])
        signal.signal(signal.SIGTERM, handler)
        return Ran(status, *capfd.readouterr(), tmp_path / "out")

    return call
