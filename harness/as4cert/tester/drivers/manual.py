"""A person who operates the product, following prompts in the terminal."""

import base64
import queue
import sys
import tempfile
import threading
from pathlib import Path
from typing import TextIO

from as4cert.tester.drivers.protocol import Driver, Json, answer_with

_TERMS = {
    "service": "Service",
    "action": "Action",
    "agreement": "AgreementRef",
    "ref_to_message_id": "RefToMessageId",
    "token_reference": "Name certificates by",
}
_TASKS = {
    "restart": "Kill the product without letting it shut down, and start it again.",
    "resume": "Tell the product to resume sending its queue.",
}


class _Skipped(Exception):
    pass


class ManualDriver(Driver):
    description = "manual"
    asks_a_person = True

    def __init__(self, deadline: float, source: TextIO | None = None, sink: TextIO | None = None):
        super().__init__(deadline)
        self._source, self._sink = source or sys.stdin, sink or sys.stderr
        self._lines: queue.Queue[str | None] = queue.Queue()
        self._reader: threading.Thread | None = None
        self._operation = ""

    def carry(self, request: Json) -> bytes:
        self._operation = request["operation"]
        try:
            if self._operation == "delivered":
                return self._delivered(request)
            if self._operation == "reported":
                return self._reported(request)
            if self._operation in ("submit", "pull", "introduce"):
                return self._order(request)
            if self._operation in _TASKS:
                self._ask(_TASKS[self._operation], "Press Enter when that is done")
                return answer_with()
        except _Skipped as skipped:
            return answer_with("unsupported", reason=str(skipped))
        if self._operation == "ping":
            return answer_with()
        return answer_with("unsupported", reason="a person is not asked for it")

    def _order(self, request: Json) -> bytes:
        partner = request["partner"]
        task = {
            "submit": f"send a message ({request.get('binding')})",
            "pull": "pull once",
            "introduce": "do all that it does for a new partner",
        }[self._operation]
        lines = [f"Make the product {task}.", f"Partner: {partner['id']} at {partner['url']}"]
        with tempfile.TemporaryDirectory(prefix="as4cert-") as folder:
            if partner["encryption_certificate"]:
                (file := Path(folder, "partner.pem")).write_text(partner["encryption_certificate"])
                lines.append(f"Its encryption certificate: {file}")
            else:
                lines.append("Give the product no encryption certificate for it.")
            lines += [f"{label}: {request[key]}" for key, label in _TERMS.items() if key in request]
            lines += [
                f"Message property {k}: {v}" for k, v in request.get("properties", {}).items()
            ]
            for number, payload in enumerate(request.get("payloads", ()), 1):
                file = Path(folder, payload.get("file_name", f"payload-{number}"))
                file.write_bytes(base64.b64decode(payload["content"]))
                lines.append(f"Payload ({payload['mime_type']}): {file}")
                lines += [f"  Part property {k}: {v}" for k, v in payload["properties"].items()]
            reply = self._ask(*lines, "Press Enter when that is done, or type r if it declines")
        if reply == "r":
            return answer_with("rejected", reason="the operator said so")
        told = "partner.id", "partner.url", "partner.encryption_certificate", "properties"
        return answer_with(used=[*told, *(key for key in _TERMS if key in request)])

    def _delivered(self, request: Json) -> bytes:
        subject = f"the message {request['message_id']} (its payload holds {request['marker']})"
        self._say(f"Wait until the product has dealt with {subject}.")
        deliveries = []
        while name := self._ask(
            "The path of a file that it delivered, or Enter if there is no more"
        ):
            try:
                content = Path(name.strip("'\"")).read_bytes()
            except OSError as error:
                self._say(f"That cannot be read: {error.strerror}.")
                continue
            deliveries.append({"payloads": [{"content": base64.b64encode(content).decode()}]})
        return answer_with(deliveries=deliveries)

    def _reported(self, request: Json) -> bytes:
        self._say(f"Wait until the product has settled the message {request['message_id']}.")
        while True:
            reply = self._ask(
                "What does it report? success, error, a code as EBMS:0301, or nothing"
            )
            if reply.lower() == "nothing":
                return answer_with(reports=[])
            if reply.lower() == "success":
                return answer_with(reports=[{"kind": "receipt"}])
            if reply.lower() == "error" or reply.upper().startswith("EBMS:"):
                code = reply.upper() if ":" in reply else None
                return answer_with(reports=[{"kind": "error", "error_code": code}])

    def _say(self, *lines: str, end: str = "\n") -> None:
        print(*lines, sep="\n", end=end, file=self._sink, flush=True)

    def _ask(self, *lines: str) -> str:
        if self._reader is None:
            self._reader = threading.Thread(target=self._read, daemon=True)
            self._reader.start()
        self._say("", *lines, end=" (s skips): ")
        try:
            line = self._lines.get(timeout=self.deadline)
        except queue.Empty:
            raise self.hung(self._operation) from None
        if line is None:
            self._lines.put(None)
            raise _Skipped("nobody is at the terminal (under pytest, add -s)")
        if line.strip().lower() == "s":
            raise _Skipped("the operator skipped it")
        return line.strip()

    def _read(self) -> None:
        """On a thread, because reading a terminal has no deadline of its own."""
        try:
            for line in iter(self._source.readline, ""):
                self._lines.put(line)
        except (OSError, ValueError):
            pass
        self._lines.put(None)
