"""What release 9a68c7e wrote still works.

The files in written/ are its own output, and are never made anew. The stores of `as4cert serve`
are SQL dumps. No private key is kept, so each test puts the files into a new lab.
"""

import json
import queue
import re
import shutil
import sqlite3
import time
from contextlib import closing, contextmanager
from dataclasses import replace
from pathlib import Path

import pytest

from as4cert.ebms.packaging import unpack
from as4cert.ebms.payload import extract
from as4cert.markets.csire.profile.documents import field_of
from as4cert.pki.storage import load_credential
from as4cert.reference.relay import relay
from as4cert.target.loading import load_target
from as4cert.target.model import host_and_port
from as4cert.transport.server import Server
from as4cert.transport.soap import NOTHING, response_with, wire_of
from as4cert.wss.decrypt import decrypt
from as4cert.wss.receipts import receipt_for
from csire.hubs import Caller
from labs import as4cert, make_lab, run, serving
from release.surface import surface

WRITTEN = Path(__file__).with_name("written")
TEXT = "Waiting since the release."
ADDRESS = re.compile(r"localhost:\d+")


def old_lab(folder, profile, *stores):
    """The old files, with the keys and the free ports of a new lab."""
    path = make_lab(folder, profile=profile)
    new = ADDRESS.findall(path.read_text("utf-8"))
    shutil.copytree(WRITTEN / profile, folder, dirs_exist_ok=True)
    ports = dict(zip(ADDRESS.findall(path.read_text("utf-8")), new, strict=True))

    def moved(file):
        return ADDRESS.sub(lambda match: ports[match[0]], file.read_text("utf-8"))

    path.write_text(moved(path), "utf-8")
    (folder / "reference").mkdir()
    for name in stores:
        with closing(sqlite3.connect(folder / "reference" / f"{name}.sqlite")) as database:
            database.executescript(moved(folder / f"{name}.sql"))
    return load_target(path)


def stored(folder, name, query):
    with closing(sqlite3.connect(folder / "reference" / f"{name}.sqlite")) as database:
        (row,) = database.execute(query)
    return row


def own_key(target, name):
    stem = target.folder / "certs" / "tester" / name
    return load_credential(stem.with_suffix(".pem"), stem.with_suffix(".key"))


@contextmanager
def partner(target, answer):
    """A server at the tester's address. Yields the queue of what it gets."""
    arrivals = queue.Queue()

    def handle(request, peer):
        arrivals.put(wire := wire_of(request))
        return answer(unpack(wire))

    tls = replace(target.market.tls, credential=own_key(target, "tls"), client_auth="none")
    port = host_and_port(target.tester.url)[1]
    with Server(target.tester.bind, port, handle, tls=lambda hello: tls):
        yield arrivals


def reports_on(folder, message_id):
    call = json.dumps({"operation": "reported", "message_id": message_id}).encode()
    for _ in range(600):
        if reports := json.loads(relay(str(folder / "reference"), call))["reports"]:
            return [report["kind"] for report in reports]
        time.sleep(0.05)
    return []


@pytest.mark.parametrize(
    ("profile", "rule", "roles"),
    [
        ("bdew", "EBMS-5.2.4-a", ["receiver", "sender"]),
        ("entsog", "EBMS-5.2.4-a", ["receiver", "sender"]),
        ("csire", "TSSI-5.2.1-b", ["hub", "participant"]),
        ("gaz-system", "GAZ-2-a", ["client", "server"]),
    ],
)
def test_an_old_target_is_served_and_certified(tmp_path, profile, rule, roles):
    old_lab(tmp_path, profile)
    with serving(tmp_path):
        ran = run(tmp_path, rule)
    assert (ran.status, ran.having("pass")) == (0, {(rule, role) for role in roles}), ran


@pytest.mark.parametrize(("profile", "signer"), [("bdew", "sign"), ("entsog", "sign-2")])
def test_a_message_in_an_old_outbox_is_sent_unchanged_and_acknowledged(tmp_path, profile, signer):
    target = old_lab(tmp_path, profile, "msh")
    message_id, body = stored(tmp_path, "msh", "SELECT message_id, body FROM outbox")

    def receipt(message):
        draft = target.market.draft(receipt_for(message), own_key(target, signer))
        return response_with(draft.compose().wire)

    with partner(target, receipt) as arrivals, serving(tmp_path):
        assert arrivals.get(timeout=30).body.read() == body
        assert reports_on(tmp_path, message_id) == ["receipt"]


def test_a_message_in_an_old_hub_queue_is_peeked_and_dequeued(tmp_path):
    caller = Caller(old_lab(tmp_path, "csire", "csire-hub"))
    with serving(tmp_path):
        assert field_of(caller.take(), "Payload/Result/ResultDescription") == TEXT
        assert caller.take() is None


def test_a_message_in_an_old_participant_outbox_is_sent(tmp_path):
    target = old_lab(tmp_path, "csire", "csire-participant")
    (message_id,) = stored(tmp_path, "csire-participant", "SELECT message_id FROM outbox")
    with partner(target, lambda _: response_with(NOTHING, 202)) as arrivals, serving(tmp_path):
        assert reports_on(tmp_path, message_id) == ["receipt"]
    messages = (unpack(wire) for wire in arrivals.queue)
    sent = next(m for m in messages if m.user_message.message_id == message_id)
    (payload,) = extract(decrypt(sent, [own_key(target, "encrypt")]).message)
    assert TEXT.encode() in payload.content.read()


@pytest.mark.parametrize(
    ("name", "options", "trusted"),
    [("signed", ["--trust", WRITTEN / "signer-ca.pem"], True), ("unsigned", [], None)],
)
def test_an_old_report_verifies(tmp_path, name, options, trusted):
    ran = as4cert("verify", WRITTEN / f"{name}-report.zip", *options, "--json", cwd=tmp_path)
    found = json.loads(ran.out)
    assert (ran.status, found["intact"], found["trusted"]) == (0, True, trusted), ran


@pytest.mark.parametrize(
    ("name", "options", "regressed"),
    [
        ("unsigned", ["--rule=IRIESP-5.3-a", "--rule=GAZ-3.3.1-f"], []),
        ("signed", ["--rule=EBMS-5.2.3.3-a"], []),
        (
            "signed",
            ["--rule=EBMS-5.2.3.3-a", "--defect=receipt-wrong-reference"],
            ["bdew", "entsog"],
        ),
    ],
)
def test_an_old_report_is_compared_with_a_new_one(tmp_path, name, options, regressed):
    as4cert("run", *options, "--out=out", cwd=tmp_path)
    ran = as4cert("diff", WRITTEN / f"{name}-report.zip", "out", "--json", cwd=tmp_path)
    changes = json.loads(ran.out)
    assert [change["profile"] for change in changes.pop("regressed")] == regressed
    assert (ran.status, any(changes.values())) == (1 if regressed else 0, False), ran


def test_every_released_name_still_exists(tmp_path):
    """Rule ids with their roles, defects, commands, options, JSON keys and keys of a target."""
    present, released = surface(tmp_path), json.loads((WRITTEN / "surface.json").read_bytes())
    lost = {
        group: missing
        for group, names in released.items()
        if (missing := set(names.split()) - set(present.get(group, "").split()))
    }
    assert lost == {}
