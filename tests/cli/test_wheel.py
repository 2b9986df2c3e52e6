"""The wheel holds all that a run needs, and a run writes nothing into it."""

import subprocess
import sys
import zipfile

from as4cert.bundle import ROOT
from labs import as4cert


def test_the_wheel_runs_from_any_folder(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    site, elsewhere = tmp_path / "site", tmp_path / "a folder"
    with zipfile.ZipFile(*tmp_path.glob("*.whl")) as wheel:
        wheel.extractall(site)
    tables = {table.parent.parent.name for table in site.rglob("legal_mutants.toml")}
    assert tables == {"reference", "bdew", "csire", "entsog", "gaz_system"}
    before = set(site.rglob("*"))
    elsewhere.mkdir()

    env = {"PYTHONPATH": str(site), "PYTHONDONTWRITEBYTECODE": "1"}
    rules = ("RZU-9-c", "TSSI-6.2-f", "ENTSOG-2.2.3.3-c", "GAZ-3.2.3-a")
    ran = as4cert("run", *(f"--rule={r}" for r in rules), "--out=out", cwd=elsewhere, env=env)
    assert (ran.status, {rule_id for rule_id, _ in ran.having("pass")}) == (0, set(rules)), ran
    assert set(site.rglob("*")) == before

    where = [sys.executable, "-c", "from as4cert.bundle import ROOT; print(ROOT)"]
    used = subprocess.run(where, env=env, cwd=elsewhere, capture_output=True, text=True).stdout
    assert used.startswith(str(site))
