import shutil

import pytest

from as4cert.target.lab import free_port
from as4cert.target.loading import load_target
from as4cert.target.model import host_and_port
from labs import edit, make_lab


@pytest.fixture(scope="session")
def gaz_template(tmp_path_factory):
    """RSA keys are slow to make, so every lab is a copy of this one."""
    return make_lab(tmp_path_factory.mktemp("gaz-system"), profile="gaz-system")


@pytest.fixture
def target_file(gaz_template, tmp_path):
    shutil.copytree(gaz_template.parent, tmp_path, dirs_exist_ok=True)
    path, target = tmp_path / "target.toml", load_target(gaz_template)
    for url in (target.product.url, target.tester.url, target.lab.revocation_url):
        edit(path, f":{host_and_port(url)[1]}", f":{free_port()}")
    return path
