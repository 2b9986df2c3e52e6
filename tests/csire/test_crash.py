"""The hub under SIGKILL."""

import random
import subprocess
import threading
import time
from concurrent.futures import ThreadPoolExecutor

from as4cert.markets.csire.profile.documents import field_of
from as4cert.transport.errors import TransportError
from csire.hubs import Caller, lab
from labs import AS4CERT, serving

CLIENTS, KILLS = 20, 3


def test_no_accepted_message_is_lost_or_reordered(tmp_path):
    caller, stop = Caller(lab(tmp_path, "hub")), threading.Event()
    accepted, interrupted = [], []

    def keep_sending():
        """A message whose answer was lost goes again under its MessageId, as it would for real."""
        while not stop.is_set():
            document, began = caller.document(), time.monotonic()
            while True:
                try:
                    assert caller.send(document)[0] == 202
                    break
                except TransportError:
                    interrupted.append(document.id)
                    if stop.wait(0.5):
                        return
            accepted.append((document.id, began, time.monotonic()))

    with ThreadPoolExecutor(CLIENTS) as pool:
        clients = [pool.submit(keep_sending) for _ in range(CLIENTS)]
        try:
            for _ in range(KILLS):
                command = (*AS4CERT, "serve", "target.toml")
                with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.DEVNULL) as hub:
                    try:
                        wanted, end = len(accepted) + random.randint(20, 50), time.monotonic() + 90
                        while len(accepted) < wanted and time.monotonic() < end:
                            time.sleep(random.uniform(0, 0.02))
                    finally:
                        hub.kill()
        finally:
            stop.set()
    for client in clients:
        client.result()

    with serving(tmp_path):
        queued = [field_of(found, "Header/SenderMessageId") for found in iter(caller.take, None)]
    assert len(accepted) >= 20 * KILLS
    assert len(set(queued)) == len(queued)
    places = {document_id: place for place, document_id in enumerate(queued)}
    assert {document_id for document_id, _, _ in accepted} <= set(places)
    assert set(places) <= {document_id for document_id, _, _ in accepted} | set(interrupted)
    # Whatever was answered before another was first sent must be ahead of it.
    overtaken = [
        (first, second)
        for first, _, answered in accepted
        for second, began, _ in accepted
        if answered < began and places[first] > places[second]
    ]
    assert not overtaken
