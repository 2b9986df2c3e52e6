import base64
import sqlite3
import time
from contextlib import closing

import pytest

from as4cert.errors import UsageError
from as4cert.markets.bdew.reference import HOOKS
from as4cert.reference.clock import Clock
from as4cert.reference.msh.store import MshStore
from as4cert.target.loading import load_target
from as4cert.tester.listener import Watch
from as4cert.tester.stimulus import Stimulus
from as4cert.tester.tester import new_tester
from labs import make_lab


def test_a_message_outlives_the_reference_and_is_sent_after_its_restart(tmp_path):
    path = make_lab(tmp_path)
    path.write_text(path.read_text() + "\n[reference]\nretries = 1000\nretry_interval = 0.05\n")
    target = load_target(path)
    target.reference.state.mkdir()
    with new_tester(target) as tester:
        order = tester.plan(Stimulus("test message"))
        call = {
            "operation": "submit",
            "partner": vars(order.partner),
            "service": order.draft.user_message.service.value,
            "action": order.draft.user_message.action,
            "payloads": [{"content": base64.b64encode(b"kept").decode()}],
        }
        with HOOKS.build(target, [], Clock(), print) as before:  # nobody is listening yet
            message_id = before.drive(call)["message_id"]
        watch = tester.listener.watch(Watch(lambda arrival: True))
        with HOOKS.build(target, [], Clock(), print) as after:
            assert tester.waits.until(lambda: watch.arrivals, 20)
            ask, deadline = {"operation": "reported", "message_id": message_id}, time.time() + 20
            while not (reports := after.drive(ask)["reports"]) and time.time() < deadline:
                time.sleep(0.02)
    received = watch.arrivals[0].received
    assert received.user_message.message_id == message_id
    assert received.payloads[0].content.read() == b"kept"
    assert reports == [{"kind": "receipt"}]


def test_a_store_of_a_later_format_is_left_alone(tmp_path):
    with closing(sqlite3.connect(tmp_path / "msh.sqlite")) as database:
        database.execute("PRAGMA user_version = 2")
    with pytest.raises(UsageError, match=r"format 2.*newer as4cert"):
        MshStore(tmp_path / "msh.sqlite")
