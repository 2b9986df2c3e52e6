import io
import json
import re
import shutil
import sys
from contextlib import nullcontext

import pytest

from as4cert.bundle import ROOT
from as4cert.target.lab import free_port
from as4cert.target.model import DriverSettings
from as4cert.tester.drivers.folder import FolderDriver
from as4cert.tester.drivers.manual import ManualDriver
from as4cert.tester.drivers.protocol import Unsupported
from labs import make_lab, run, serving, set_driver, set_timeouts, started

EXAMPLES = ROOT / "docs" / "examples"
RULES = ("BDEW-2.2.5-d", "AS4-3.1-c", "RZU-6-b", "BDEW-2.2.3.1-e", "BDEW-3-c")


@pytest.mark.parametrize("example", ["command_driver.py", "http_driver.py", "folder_product.py"])
def test_each_example_drives_both_roles(tmp_path, example):
    path, port = make_lab(tmp_path), str(free_port())
    shutil.copytree(EXAMPLES, tmp_path, dirs_exist_ok=True)
    table = re.search(r'\[driver\]\n(.*?)\n"""', (EXAMPLES / example).read_text(), re.DOTALL)[1]
    set_driver(path, table.replace("8490", port))
    beside = started(sys.executable, example, port, cwd=tmp_path)
    beside = nullcontext() if example.startswith("command") else beside
    with serving(tmp_path, "--defect", "delivers-duplicates"), beside:
        ran = run(tmp_path, *RULES)
    assert ran.having("fail") == {("BDEW-2.2.5-d", "receiver")}, ran
    assert len(ran.having("pass")) == len(ran.rules) - 1, ran


def test_a_person_can_be_the_driver(tmp_path):
    set_driver(make_lab(tmp_path, "receiver"), 'kind = "manual"')
    with serving(tmp_path):
        told = run(tmp_path, "BDEW-2.2.4-b", stdin="what?\nEBMS:0303\n")
        assert told.having("pass") == {("BDEW-2.2.4-b", "receiver")}, told
        assert "What does it report?" in told.err
        absent = run(tmp_path, "BDEW-2.2.4-b")
    assert "nobody is at the terminal" in absent.rules["BDEW-2.2.4-b", "receiver"]["reason"]


def test_a_person_names_the_delivered_files(tmp_path):
    (tmp_path / "got").write_bytes(b"content")
    typed = io.StringIO(f"{tmp_path / 'absent'}\n'{tmp_path / 'got'}'\n\ns\n")
    driver = ManualDriver(10, typed, io.StringIO())
    assert [d.payloads[0].content for d in driver.delivered("id", "marker")] == [b"content"]
    with pytest.raises(Unsupported, match="skipped"):
        driver.reported("id")


def test_a_file_that_is_written_again_is_a_second_delivery(tmp_path):
    driver = FolderDriver(DriverSettings(kind="folder", inbox=tmp_path), {}, 1)
    (tmp_path / "other.edi").write_text("somebody else's")
    (tmp_path / "file.edi").write_text("a MARKER, half")
    assert len(driver.delivered("id", "MARKER")) == 1
    (tmp_path / "file.edi").write_text("a MARKER, half and whole")
    assert len(driver.delivered("id", "MARKER")) == 1
    (tmp_path / "again.tmp").write_text("a MARKER, half and whole")
    (tmp_path / "again.tmp").replace(tmp_path / "file.edi")
    assert len(driver.delivered("id", "MARKER")) == 2


@pytest.mark.parametrize(
    ("script", "shown"),
    [
        ("import sys; print('half'); sys.exit('it broke')", ["status 1", "half", "it broke"]),
        ("import time; print('hanging', flush=True); time.sleep(60)", ["within 2 s", "hanging"]),
        ("print('<html>')", ["not JSON", "<html>"]),
        ("""print('{"status": "fine"}')""", ["status: Input should be", "fine"]),
        ("""print('{"status": "ok", "deliveries": 3, "reports": 3}')""", ["valid list"]),
    ],
)
def test_a_broken_driver_is_an_error_and_no_verdict(tmp_path, script, shown):
    path = make_lab(tmp_path)
    (tmp_path / "driver.py").write_text(script)
    set_driver(path, f'kind = "command"\nargv = {json.dumps(["{python}", "driver.py"])}')
    set_timeouts(path, driver=2)
    with serving(tmp_path):
        ran = run(tmp_path, "BDEW-2.2.5-d", "RZU-6-b", "RZU-9-f")
    assert ran.status == 3
    assert ran.having("error") == {("BDEW-2.2.5-d", "receiver"), ("RZU-6-b", "sender")}, ran
    assert ran.having("pass") == {("RZU-9-f", "receiver")}
    for key in ran.having("error"):
        assert all(text in ran.rules[key]["reason"] for text in ["driver.py", *shown])
