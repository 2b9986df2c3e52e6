"""phase4, with P-Modes of its own, as a participant of the reference hub."""

import sqlite3
import subprocess
from contextlib import closing

import pytest

from as4cert.markets.csire.profile import documents
from as4cert.reference.clock import Clock
from as4cert.reference.defect import defect
from as4cert.reference.launch import launch
from as4cert.target.loading import load_target
from interop import peers, phase4_host
from labs import make_lab


@pytest.fixture(scope="module")
def session(tmp_path_factory):
    """What phase4 printed, how the hub got each call, the document, and the target."""
    peers.require_phase4()
    folder = tmp_path_factory.mktemp("csire")
    target = load_target(make_lab(folder, "hub", profile="csire"))
    party = target.tester.party_id
    document = documents.request(party, "19VPL-348177312M", "2.1", ["Zażółć gęślą jaźń"] * 300)
    (folder / "document.xml").write_bytes(document.content)
    calls = []

    def note(call):
        body = [child.tag.rpartition("}")[2] for child in call.message.body]
        gzip = [part.content.read(2) == b"\x1f\x8b" for part in call.clear.attachments]
        hidden = [part.content.read(2) != b"\x1f\x8b" for part in call.message.attachments]
        calls.append((call.operation, call.verification.state, body, gzip + hidden))

    watch = defect("watch", "", lambda policy: policy.checks["inbound"].checks.update(watch=note))
    participant = phase4_host.java("csire.Participant", folder)
    with launch(target, [watch], Clock()):
        url = f"{target.product.url}?organisationuser=AS4USER"
        done = subprocess.run(
            [*participant, folder / "certs", url, party, folder / "document.xml"],
            cwd=folder,
            capture_output=True,
            text=True,
            timeout=300,
        )
    assert done.returncode == 0, done.stdout + done.stderr[-4000:]
    return done.stdout.splitlines(), calls, document, target


def test_signed_encrypted_and_compressed_exchange(session):
    lines, calls, document, _ = session
    assert lines[:3] == [
        "SendMessage 202",
        f"PeekMessage signed=true decrypted=true gzip=true answers={document.id}",
        "DequeueMessage 202",
    ]
    assert calls[0] == ("SendMessage", "valid", [], [True, True])


def test_encrypted_body_crosses_both_ways(session):
    lines, calls, document, _ = session
    assert lines[3:] == [
        "SendMessage 202",
        f"PeekMessage signed=true decrypted=true gzip=false answers={document.id}",
        "DequeueMessage 202",
    ]
    assert calls[3] == ("SendMessage", "valid", ["EncryptedData"], [])


def test_nothing_is_left_in_the_queues(session):
    with closing(sqlite3.connect(session[3].reference.state / "csire-hub.sqlite")) as database:
        assert database.execute("SELECT count(*) FROM queued").fetchone() == (0,)
