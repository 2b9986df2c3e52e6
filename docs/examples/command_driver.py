"""A driver of kind `command`. The product here is `as4cert serve`: put yours in its place.

[driver]
kind = "command"
argv = ["{python}", "command_driver.py"]
"""

import json
import sqlite3
import subprocess
import sys
from contextlib import closing


def events(message_id: str, kind: str) -> list[object]:
    """Look into the product's database."""
    query = "SELECT detail FROM events WHERE message_id = ? AND kind = ?"
    with closing(sqlite3.connect("reference/msh.sqlite")) as database:
        return [json.loads(detail) for (detail,) in database.execute(query, (message_id, kind))]


def submit(call: object) -> object:
    """Use the product's own client. Its answer lists under `used` the keys that it took."""
    client = [sys.executable, "-m", "as4cert.reference.relay", "reference"]
    return json.loads(subprocess.check_output(client, input=json.dumps(call).encode()))


def answer(call: dict[str, str]) -> object:
    match call["operation"]:
        case "ping":
            return {"status": "ok"}
        case "delivered":
            return {"status": "ok", "deliveries": events(call["message_id"], "delivery")}
        case "reported":
            return {"status": "ok", "reports": events(call["message_id"], "report")}
        case "submit":
            return submit(call)
    return {"status": "unsupported"}


if __name__ == "__main__":
    print(json.dumps(answer(json.load(sys.stdin))))
