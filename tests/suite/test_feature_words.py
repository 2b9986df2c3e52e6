"""Features mean what they say: a changed word changes the run, and an unknown one stops it."""

import ast
import inspect
import os
import re
import shutil
import socket
import subprocess
import sys
import textwrap

import pytest

from as4cert.bundle import FEATURES, ROOT
from as4cert.extension import profile_names
from as4cert.pki.recipe import PURPOSES
from as4cert.suite.vocabulary import definitions
from as4cert.target.loading import load_target
from as4cert.target.model import host_and_port
from as4cert.tester.party import CERTIFICATE_FAULTS
from as4cert.tester.tester import new_tester
from labs import as4cert, make_lab

DEFINITIONS = [d for profile in (None, *profile_names()) for d in definitions(profile)]


@pytest.fixture(scope="module")
def copy(tmp_path_factory):
    folder = tmp_path_factory.mktemp("project")
    for name in ("harness", "features", "steps", "certs/recipes"):
        shutil.copytree(ROOT / name, folder / name)
    shutil.copy(ROOT / "conftest.py", folder)
    return folder


@pytest.fixture
def reword(copy):
    """Changes the first such words of a rule, and returns the file's name and their line."""

    def change(rule, old, new):
        (file,) = (f for f in copy.rglob("*.feature") if f"@{rule} " in f.read_text("utf-8"))
        text = file.read_text("utf-8")
        at = text.index(old, text.index(" Scenario", text.index(f"@{rule} ")))
        file.write_text(text[:at] + new + text[at + len(old) :], "utf-8")
        return f"{file.name}, line {text.count(chr(10), 0, at) + 1}:"

    yield change
    shutil.copytree(FEATURES, copy / "features", dirs_exist_ok=True)


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    return make_lab(tmp_path_factory.mktemp("lab"), "receiver")


def environment(copy):
    return {"PYTHONPATH": str(copy / "harness")}


def test_with_ninety_messages_ninety_arrive(copy, reword, tmp_path):
    reword("TSSI-8.3-e", "with three messages", "with ninety messages")
    options = ("--profile=csire", "--rule=TSSI-8.3-e", "--out=out")
    ran = as4cert("run", *options, cwd=tmp_path, env=environment(copy))
    assert ran.having("pass") == {("TSSI-8.3-e", "participant")}, ran
    (scenario,) = ran.rules["TSSI-8.3-e", "participant"]["scenarios"]
    (times,) = (item["path"] for item in scenario["evidence"] if item["name"] == "arrival times")
    text = (ran.folder / times).read_text("utf-8")
    arrived = re.findall(r"SendMessage of message (\d+), answered with HTTP 202", text)
    assert list(map(int, arrived)) == list(range(1, 91)), text


UNSIGNED = "And it is not signed"
MISSPELT = {
    "variation": (UNSIGNED, "And it is not singed", "it is not signed"),
    "step": ("the tester sends it", "the tester sneds it", "the tester sends it"),
    "kind": ("Given a message", "Given a busines message", "business message"),
    "certificate": (
        UNSIGNED,
        "And it is signed with a certificate that has expird",
        "it is signed with a certificate that has expired",
    ),
    "nested": (
        UNSIGNED,
        "And in that answer, it is not singed",
        "in that answer, it is not signed",
    ),
    "other market": (UNSIGNED, "And it names no organisation user", ""),
}


@pytest.mark.parametrize("command", ["as4cert", "pytest"])
@pytest.mark.parametrize(("old", "new", "nearest"), MISSPELT.values(), ids=MISSPELT)
def test_unknown_words_are_refused_before_anything_is_sent(
    copy, reword, lab, tmp_path, command, old, new, nearest
):
    place = reword("RZU-9-c", old, new)
    start = ("as4cert", "run") if command == "as4cert" else ("pytest", "--target")
    # The sound rule comes first in a run, and is in another file.
    options = (lab, "--rule=BDEW-2.2.5-b", "--rule=RZU-9-c", "--out=out")
    port = host_and_port(load_target(lab).product.url)[1]
    with socket.create_server(("127.0.0.1", port)) as product:
        done = subprocess.run(
            [sys.executable, "-m", *start, *options],
            cwd=tmp_path,
            env=os.environ | environment(copy),
            capture_output=True,
            text=True,
        )
        product.setblocking(False)
        with pytest.raises(BlockingIOError):
            product.accept()
    told = " ".join((done.stdout + done.stderr).split())
    assert done.returncode == 3, told
    assert f"{place} There is no " in told
    assert f"Did you mean '{nearest}{nearest and chr(39)}" in told
    assert "Traceback" not in told


@pytest.mark.parametrize("others", [["--rule=GAZ-5.3-d"], []])
def test_a_field_that_no_message_has_is_refused(copy, reword, tmp_path, others):
    place = reword("GAZ-3.2.1-a", "is the MessageId that was sent", "is the Banana that was sent")
    options = ("--profile=gaz-system", "--rule=GAZ-3.2.1-a", *others, "--out=out")
    ran = as4cert("run", *options, cwd=tmp_path, env=environment(copy))
    told = " ".join((ran.out + ran.err).split())
    assert ran.status == 3, ran
    assert f"{place} There is no Then step 'its RefToMessageId is the Banana that" in told, ran


@pytest.mark.parametrize("fault", CERTIFICATE_FAULTS)
def test_every_fault_that_a_scenario_may_name_can_be_issued(lab, fault):
    parties = new_tester(load_target(lab)).parties
    fault = fault.replace("<id>", "9900000000035").replace("<name>", "CN=example.com")
    for purpose in PURPOSES:
        issued = parties.issue(purpose, parties.own.party.value, fault)
        assert issued.certificate.public_key() == issued.key.public_key()
        assert issued.certificate != parties.own.keys[purpose].certificate


def outside_named_groups(pattern):
    outside, is_named = "", []
    for token in re.findall(r"\(\?P<|\\.|\[(?:\\.|[^\]])+\]|.", pattern):
        if token.startswith("("):
            is_named.append(token == "(?P<")
        elif token == ")":
            is_named.pop()
        elif not any(is_named):
            outside += token
    return outside


def test_no_pattern_leaves_words_open_without_capturing_them():
    def is_open(pattern):
        return re.search(r"((?<!\\)\.|\\[wdS]|\])[*+{]", outside_named_groups(pattern))

    assert is_open(r"(?P<a>x(?:y)) until the retries are over.*")
    assert not is_open(r"(?P<a>x(?:y).+) over")
    assert [d.parser.name for d in DEFINITIONS if is_open(d.parser.name)] == []


def names_read(function):
    tree = ast.parse(textwrap.dedent(inspect.getsource(function)))
    names = (node for node in ast.walk(tree) if isinstance(node, ast.Name))
    return {node.id for node in names if isinstance(node.ctx, ast.Load)}


def test_every_step_reads_all_that_its_pattern_captures():
    ignored = [
        (d.step_func.__name__, group)
        for d in DEFINITIONS
        for group in re.compile(d.parser.name).groupindex
        if group not in names_read(d.step_func) & set(inspect.signature(d.step_func).parameters)
    ]
    assert ignored == []


def test_no_path_in_a_feature_has_an_xpath_function_or_axis():
    xpath = re.compile(
        r"\b(?:ancestor|descendant|following|preceding|parent|child|self|attribute|namespace)"
        r"[a-z-]*::|\b(?:not|count|contains|concat|name|text|node|last|position|number|boolean|sum"
        r"|translate|starts-with|(?:sub)?string[a-z-]*|normalize-space|namespace-uri)\("
    )
    assert xpath.search("*[local-name()='Body']")
    # Whole lines, since an outline's table holds its paths without quotation marks.
    lines = (line for f in FEATURES.rglob("*.feature") for line in f.read_text("utf-8").split("\n"))
    assert [line.strip() for line in lines if xpath.search(line)] == []
