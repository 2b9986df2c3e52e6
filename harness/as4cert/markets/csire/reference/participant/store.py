"""The participant's memory: its ordered outbox, its inbox and what it told its producer."""

import json
from dataclasses import dataclass
from pathlib import Path

from as4cert.reference.database import Database
from as4cert.reference.product import Json

FORMAT = 1
_TABLES = """
CREATE TABLE IF NOT EXISTS outbox (
    number INTEGER PRIMARY KEY AUTOINCREMENT, piece INTEGER NOT NULL, place INTEGER,
    message_id TEXT NOT NULL, sender TEXT NOT NULL, document BLOB NOT NULL);
CREATE TABLE IF NOT EXISTS inbox (reference TEXT PRIMARY KEY, document BLOB NOT NULL);
CREATE TABLE IF NOT EXISTS reports (message_id TEXT NOT NULL, report TEXT NOT NULL);
"""


@dataclass(frozen=True)
class WaitingMessage:
    number: int
    place: int
    """In the order of sending. The pieces of a split message keep the place of the whole."""
    message_id: str
    sender: str
    document: bytes


class ParticipantStore(Database):
    def __init__(self, state: Path) -> None:
        super().__init__(state / "csire-participant.sqlite", FORMAT, _TABLES)

    def add(self, message_id: str, sender: str, document: bytes) -> None:
        insert = "INSERT INTO outbox (piece, message_id, sender, document) VALUES (0, ?, ?, ?)"
        self._run(insert, message_id, sender, document)

    def places(self) -> list[int]:
        return [row[0] for row in self._run("SELECT coalesce(place, number) FROM outbox")]

    def entry_at(self, place: int) -> WaitingMessage:
        query = (
            "SELECT number, ?1, message_id, sender, document FROM outbox"
            " WHERE coalesce(place, number) = ?1 ORDER BY piece DESC, number LIMIT 1"
        )
        return WaitingMessage(*self._run(query, place)[0])

    def replace(self, entry: WaitingMessage, pieces: dict[str, bytes]) -> None:
        """Pieces of a later split go before those that were waiting already."""
        insert = (
            "INSERT INTO outbox (piece, place, message_id, sender, document)"
            " SELECT piece + 1, ?, ?, sender, ? FROM outbox WHERE number = ?"
        )
        with self.lock, self._db:
            for message_id, document in pieces.items():
                self._db.execute(insert, (entry.place, message_id, document, entry.number))
            self._db.execute("DELETE FROM outbox WHERE number = ?", (entry.number,))

    def clear_outbox(self) -> None:
        self._run("DELETE FROM outbox")

    def report(self, message_id: str, report: Json) -> None:
        self._run("INSERT INTO reports VALUES (?, ?)", message_id, json.dumps(report))

    def reports(self, message_id: str) -> list[Json]:
        rows = self._run("SELECT report FROM reports WHERE message_id = ?", message_id)
        return [json.loads(row[0]) for row in rows]

    def deliver(self, reference: str, document: bytes) -> None:
        """A message that is peeked again, because its DequeueMessage failed, is kept once."""
        self._run("INSERT OR IGNORE INTO inbox VALUES (?, ?)", reference, document)

    def delivered(self, reference: str) -> list[bytes]:
        rows = self._run("SELECT document FROM inbox WHERE reference = ?", reference)
        return [row[0] for row in rows]
