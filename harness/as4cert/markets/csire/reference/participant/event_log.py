"""The event log of TSSI 8.5, as JSON Lines: metadata, and never content."""

import getpass
import json
import os
import socket
import threading
from datetime import UTC, datetime
from pathlib import Path

from as4cert.markets.csire.reference.context import CsireContext
from as4cert.markets.csire.reference.participant.policy import ParticipantPolicy


def path_in(context: CsireContext) -> Path:
    return context.target.reference.state / "events.jsonl"


class EventLogWriter:
    def __init__(self, context: CsireContext, policy: ParticipantPolicy) -> None:
        self._path = path_in(context)
        self._policy = policy
        self._lock = threading.Lock()
        self._path.touch()

    def write(self, operation: str, status: str, address: str | None, content: bytes) -> None:
        now = datetime.now(UTC)
        event = {
            "producer": "as4cert reference",
            "date": f"{now:%Y-%m-%d}",
            "user": _process_owner(),
            "timestamp": now.isoformat(timespec="milliseconds"),
            "source_ip": _source_for(address) if address else None,
            "target_ip": address,
            "operation": operation,
            "status": status,
        }
        if logged := self._policy.logged(event, content):
            with self._lock, self._path.open("a", encoding="utf-8") as file:
                file.write(json.dumps(logged) + "\n")


def _process_owner() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError):  # a container's user often has no name
        return f"uid {os.getuid()}"


def _source_for(address: str) -> str:
    """Connecting a datagram socket sends nothing, and shows which address the route uses."""
    family = socket.AF_INET6 if ":" in address else socket.AF_INET
    with socket.socket(family, socket.SOCK_DGRAM) as probe:
        probe.connect((address, 9))
        return str(probe.getsockname()[0])
