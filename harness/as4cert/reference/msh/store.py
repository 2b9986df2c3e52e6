"""What the reference must not forget: its outbox, its deliveries and its reports."""

import base64
import json
import uuid
from dataclasses import dataclass
from pathlib import Path

from as4cert.ebms.blob import CHUNK, Blob
from as4cert.ebms.header import UserMessage
from as4cert.ebms.packaging import Wire, unpack
from as4cert.reference.database import Database
from as4cert.reference.product import Json

FORMAT = 1
_RECORDS = {"delivered": ("deliveries", "delivery"), "reported": ("reports", "report")}
_TABLES = """
CREATE TABLE IF NOT EXISTS outbox (
    number INTEGER PRIMARY KEY,
    message_id TEXT NOT NULL,
    partner TEXT NOT NULL,      -- JSON, as the driver protocol has it
    content_type TEXT NOT NULL,
    body BLOB NOT NULL,         -- signed and encrypted once, so that a retry keeps its digests
    state TEXT NOT NULL,        -- waiting, held (for a pull) or done
    attempts INTEGER NOT NULL DEFAULT 0,
    due REAL NOT NULL
);
CREATE INDEX IF NOT EXISTS pending ON outbox (state, due);
CREATE TABLE IF NOT EXISTS accepted (identity TEXT PRIMARY KEY);
CREATE TABLE IF NOT EXISTS events (
    message_id TEXT NOT NULL, kind TEXT NOT NULL, detail TEXT NOT NULL);
CREATE INDEX IF NOT EXISTS about ON events (message_id, kind);
"""


@dataclass(frozen=True)
class OutboxEntry:
    number: int
    message_id: str
    partner: Json
    wire: Wire
    attempts: int

    @property
    def user_message(self) -> UserMessage | None:
        return unpack(self.wire).user_message


class MshStore(Database):
    def __init__(self, path: Path) -> None:
        super().__init__(path, FORMAT, _TABLES)
        self.payload_folder = path.with_suffix(".payloads")
        self.payload_folder.mkdir(exist_ok=True)

    def enqueue(self, message_id: str, partner: Json, wire: Wire, state: str) -> None:
        self._run(
            "INSERT INTO outbox (message_id, partner, content_type, body, state, due)"
            " VALUES (?, ?, ?, ?, ?, 0)",
            *(message_id, json.dumps(partner), wire.content_type, wire.body.read(), state),
        )

    def schedule(self) -> list[tuple[int, float]]:
        """The number and due time of each waiting message, oldest first."""
        return self._run("SELECT number, due FROM outbox WHERE state = 'waiting' ORDER BY number")

    def is_waiting(self, message_id: str) -> bool:
        query = "SELECT 1 FROM outbox WHERE state = 'waiting' AND message_id = ?"
        return bool(self._run(query, message_id))

    def held_for(self, partner_id: str) -> list[OutboxEntry]:
        rows = self._run(
            "SELECT number FROM outbox WHERE state = 'held' AND json_extract(partner, '$.id') = ?"
            " ORDER BY number",
            partner_id,
        )
        return [self.entry(number) for (number,) in rows]

    def entry(self, number: int) -> OutboxEntry:
        message_id, partner, content_type, body, attempts = self._run(
            "SELECT message_id, partner, content_type, body, attempts FROM outbox WHERE number = ?",
            number,
        )[0]
        wire = Wire(content_type, Blob(body))
        return OutboxEntry(number, message_id, json.loads(partner), wire, attempts)

    def attempted(self, entry: OutboxEntry, due: float) -> None:
        update = "UPDATE outbox SET attempts = attempts + 1, due = ? WHERE number = ?"
        self._run(update, due, entry.number)

    def settle(self, entry: OutboxEntry, report: Json | None) -> None:
        with self.lock, self._db:
            done = "UPDATE outbox SET state = 'done', body = x'' WHERE number = ?"
            self._db.execute(done, (entry.number,))
            if report:
                self._insert_event(entry.message_id, "report", report)

    def accept(self, identity: str | None, message_id: str, delivery: Json | None) -> bool:
        """Remember and deliver a message in one transaction. False if its identity is known."""
        with self.lock, self._db:
            remember = "INSERT OR IGNORE INTO accepted VALUES (?)"
            is_new = identity is None or self._db.execute(remember, (identity,)).rowcount == 1
            if is_new and delivery is not None:
                self._insert_event(message_id, "delivery", delivery)
            return is_new

    def record(self, message_id: str, kind: str, detail: Json) -> None:
        with self.lock, self._db:
            self._insert_event(message_id, kind, detail)

    def events(self, message_id: str, kind: str) -> list[Json]:
        query = "SELECT detail FROM events WHERE message_id = ? AND kind = ? ORDER BY rowid"
        events = [json.loads(detail) for (detail,) in self._run(query, message_id, kind)]
        for payload in (payload for event in events for payload in event.get("payloads", ())):
            if name := payload.pop("stored_as", None):
                content = (self.payload_folder / name).read_bytes()
                payload["content"] = base64.b64encode(content).decode()
        return events

    def recorded(self, operation: str, request: Json) -> Json | None:
        """The answer to a call of the driver protocol that asks for deliveries or reports."""
        if operation not in _RECORDS:
            return None
        key, kind = _RECORDS[operation]
        return {key: self.events(request["message_id"], kind)}

    def _insert_event(self, message_id: str, kind: str, detail: Json) -> None:
        if "payloads" in detail:
            kept = [p | self._keep(p["content"]) for p in detail["payloads"]]
            detail = detail | {"payloads": kept}
        insert = "INSERT INTO events VALUES (?, ?, ?)"
        self._db.execute(insert, (message_id, kind, json.dumps(detail)))

    def _keep(self, content: Blob) -> Json:
        """A large payload goes to a file, so that it is never in memory whole."""
        if content.size <= CHUNK:
            return {"content": base64.b64encode(content.read()).decode()}
        name = uuid.uuid4().hex
        content.save(self.payload_folder / name)
        return {"content": None, "stored_as": name}
