"""Gives `as4cert serve` an outbox and an inbox, to try a driver of kind `folder`.

A real product that works with folders needs no script. Start this one beside the target file.

[driver]
kind = "folder"
outbox = "outbox"
inbox = "inbox"
reports = "status"
metadata = true
"""

import base64
import json
import sqlite3
import time
from contextlib import closing
from pathlib import Path

from command_driver import submit

OUTBOX, INBOX, STATUS = Path("outbox"), Path("inbox"), Path("status")


def send_orders() -> None:
    for order in sorted(OUTBOX.glob("*.json")):
        call = json.loads(order.read_bytes())
        for payload in call["payloads"]:
            file = OUTBOX / payload.pop("file")
            payload["content"] = base64.b64encode(file.read_bytes()).decode()
            file.unlink()
        submit(call)
        order.unlink()


def write_events(after: int) -> int:
    query = "SELECT rowid, message_id, kind, detail FROM events WHERE rowid > ?"
    with closing(sqlite3.connect("reference/msh.sqlite")) as database:
        rows = database.execute(query, (after,)).fetchall()
    for number, message_id, kind, detail in rows:
        event = json.loads(detail) | {"message_id": message_id}
        if kind == "report":
            publish(STATUS / f"{number}.json", json.dumps(event).encode())
        for payload in event.get("payloads", ())[:1]:
            publish(INBOX / f"{number}.edi", base64.b64decode(payload["content"]))
    return int(rows[-1][0]) if rows else after


def publish(file: Path, content: bytes) -> None:
    file.with_suffix(".tmp").write_bytes(content)
    file.with_suffix(".tmp").replace(file)


if __name__ == "__main__":
    for folder in (OUTBOX, INBOX, STATUS):
        folder.mkdir(exist_ok=True)
    print("Ready", flush=True)
    seen = 0
    while True:
        send_orders()
        seen = write_events(seen)
        time.sleep(0.05)
