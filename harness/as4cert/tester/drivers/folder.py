"""A product that sends the files in an outbox, and puts what it receives in an inbox."""

import base64
import json
import uuid
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from as4cert.ebms.blob import Blob
from as4cert.ebms.codes import MessageError
from as4cert.ebms.compression import decompress
from as4cert.errors import UsageError
from as4cert.files import read_text
from as4cert.target.model import DriverSettings
from as4cert.tester.drivers.protocol import MAX_ANSWER, Driver, Json, answer_with

_UNFINISHED = (".tmp", ".part", ".json")


class FolderDriver(Driver):
    def __init__(self, settings: DriverSettings, usual: Json, deadline: float) -> None:
        """`usual` is what the product does with a bare file: its partner, service and action."""
        super().__init__(deadline)
        self._settings = settings
        self._usual = usual
        self._folders = [f for f in (settings.outbox, settings.inbox, settings.reports) if f]
        self.description = "folders " + ", ".join(map(str, self._folders))
        # A file that is written again is a second delivery, so each state of it is remembered.
        self._seen: dict[str, dict[tuple[Path, int, int], bytes]] = defaultdict(dict)

    def carry(self, request: Json) -> bytes:
        settings, operation = self._settings, request["operation"]
        try:
            for folder in self._folders:
                if not folder.is_dir():
                    raise self.fault(f"has no folder {folder}. Create it.")
            if operation == "ping":
                return answer_with()
            if operation == "submit" and settings.outbox:
                return self._submit(settings.outbox, request)
            if operation == "delivered" and settings.inbox:
                return self._delivered(settings.inbox, request)
            if operation == "reported" and settings.reports:
                return self._reported(settings.reports, request["message_id"])
        except (OSError, UsageError) as error:
            raise self.fault(f"failed on {operation}: {error}") from error
        return answer_with("unsupported", reason="no folder serves it")

    def _submit(self, outbox: Path, request: Json) -> bytes:
        if not self._settings.metadata and not self._is_usual(request):
            return answer_with("unsupported", reason="a bare file cannot say how to send it")
        name, payloads = f"as4cert-{uuid.uuid4().hex}", []
        for number, payload in enumerate(request["payloads"], 1):
            file = outbox / f"{name}-{number}.dat"
            _publish(file, base64.b64decode(payload["content"]))
            payloads.append(
                {k: v for k, v in payload.items() if k != "content"} | {"file": file.name}
            )
        if self._settings.metadata:
            _publish(outbox / f"{name}.json", json.dumps(request | {"payloads": payloads}).encode())
            partner = [f"partner.{key}" for key in request["partner"]]
            return answer_with(used=[*partner, *sorted(request.keys() - {"protocol", "operation"})])
        return answer_with()

    def _is_usual(self, request: Json) -> bool:
        payloads = request["payloads"]
        bare = len(payloads) == 1 and not {"file_name", "charset"} & set(payloads[0])
        # The address tells the partner: a hub may go by another id than the tester's own.
        usual = self._usual | {"partner": self._usual["partner"] | {"id": request["partner"]["id"]}}
        return bare and all(request[key] == value for key, value in usual.items())

    def _delivered(self, inbox: Path, request: Json) -> bytes:
        marker, seen = request["marker"], self._seen[request["message_id"]]
        for file in _files(inbox):
            try:
                status = file.stat()
                content = file.read_bytes() if status.st_size <= MAX_ANSWER else b""
            except FileNotFoundError:
                continue
            state = file, status.st_ino, status.st_mtime_ns
            # Two messages may have the same payload. A file belongs to the first that saw it.
            taken = any(state in other for other in self._seen.values() if other is not seen)
            if not taken and (_holds(content, marker) or request["message_id"] in file.name):
                # A file that grows, or is moved, is still one delivery.
                for key, old in list(seen.items()):
                    moved = key[1:] == state[1:] and old == content and not key[0].exists()
                    if moved or (key[0] == file and _grew(old, content)):
                        del seen[key]
                seen[state] = content
        encoded = (base64.b64encode(content).decode() for content in seen.values())
        return answer_with(deliveries=[{"payloads": [{"content": text}]} for text in encoded])

    def _reported(self, folder: Path, message_id: str) -> bytes:
        reports = []
        for file in sorted(folder.glob("*.json")):
            try:
                report = json.loads(text := read_text(file))
            except ValueError as error:
                raise self.fault(
                    f"cannot read {file} as JSON: {error}. It holds {text[:80]!r}."
                ) from error
            if isinstance(report, dict) and report.get("message_id") == message_id:
                reports.append(report)
        return answer_with(reports=reports)


def _holds(content: bytes, marker: str) -> bool:
    with suppress(MessageError):
        if content.startswith(b"\x1f\x8b"):
            content = decompress(Blob(content), MAX_ANSWER).read()
    return marker.encode() in content


def _grew(old: bytes, new: bytes) -> bool:
    return len(new) > len(old) and new.startswith(old)


def _files(folder: Path) -> Iterator[Path]:
    for path in sorted(folder.rglob("*")):
        if path.is_file() and not path.name.startswith(".") and path.suffix not in _UNFINISHED:
            yield path


def _publish(path: Path, content: bytes) -> None:
    """The product must never see half a file."""
    partial = path.with_name(f".{path.name}.tmp")
    partial.write_bytes(content)
    partial.replace(path)
