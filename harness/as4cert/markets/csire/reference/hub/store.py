"""The hub's memory: accepted messages, the queues of each organisation, and ordered failures."""

import uuid
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from as4cert.ebms.blob import Blob
from as4cert.ebms.compression import compress, decompress
from as4cert.reference.database import Database

FORMAT = 1
_TABLES = """
CREATE TABLE IF NOT EXISTS accepted (
    number INTEGER PRIMARY KEY, party TEXT NOT NULL, message_id TEXT NOT NULL, gzip BLOB NOT NULL,
    UNIQUE (party, message_id));
CREATE TABLE IF NOT EXISTS queued (
    number INTEGER PRIMARY KEY AUTOINCREMENT, party TEXT NOT NULL, queue TEXT NOT NULL,
    reference TEXT NOT NULL UNIQUE, peeked INTEGER NOT NULL DEFAULT 0, gzip BLOB NOT NULL);
CREATE INDEX IF NOT EXISTS by_queue ON queued (party, queue, number);
CREATE TABLE IF NOT EXISTS failures (number INTEGER PRIMARY KEY, answer TEXT NOT NULL);
"""
_HEAD = "SELECT reference, party, queue, peeked FROM queued"


@dataclass(frozen=True)
class Queued:
    reference: str
    party: str
    queue: str
    peeked: bool


class HubStore(Database):
    """All but `close` is to be called within a `transaction`."""

    def __init__(self, state: Path) -> None:
        super().__init__(state / "csire-hub.sqlite", FORMAT, _TABLES)

    @contextmanager
    def transaction(self) -> Iterator[None]:
        with self.lock, self._db:
            self._db.execute("BEGIN IMMEDIATE")  # `as4cert enqueue` writes here too
            yield

    def accept(self, party: str, message_id: str, content: bytes) -> bool:
        """False for a duplicate."""
        insert = "INSERT OR IGNORE INTO accepted (party, message_id, gzip) VALUES (?, ?, ?)"
        return self._db.execute(insert, (party, message_id, _packed(content))).rowcount == 1

    def put(self, party: str, queue: str, document: bytes) -> str:
        reference = str(uuid.uuid4())
        insert = "INSERT INTO queued (party, queue, reference, gzip) VALUES (?, ?, ?, ?)"
        self._db.execute(insert, (party, queue, reference, _packed(document)))
        return reference

    def waiting(self, party: str, queues: Sequence[str], limit: int = 100) -> list[Queued]:
        """Oldest first."""
        where = f"party = ? AND queue IN ({', '.join('?' * len(queues))})"
        query = f"{_HEAD} WHERE {where} ORDER BY number LIMIT ?"
        return [Queued(*row) for row in self._db.execute(query, (party, *queues, limit))]

    def find(self, reference: str) -> Queued | None:
        row = self._db.execute(f"{_HEAD} WHERE reference = ?", (reference,)).fetchone()
        return Queued(*row) if row else None

    def read(self, reference: str) -> bytes:
        query = "SELECT gzip FROM queued WHERE reference = ?"
        return decompress(Blob(self._db.execute(query, (reference,)).fetchone()[0])).read()

    def mark_peeked(self, reference: str) -> None:
        self._db.execute("UPDATE queued SET peeked = 1 WHERE reference = ?", (reference,))

    def remove(self, reference: str) -> None:
        self._db.execute("DELETE FROM queued WHERE reference = ?", (reference,))

    def order_failure(self, answer: str) -> None:
        self._db.execute("INSERT INTO failures (answer) VALUES (?)", (answer,))

    def next_failure(self) -> str | None:
        row = self._db.execute("SELECT number, answer FROM failures ORDER BY 1").fetchone()
        if row:
            self._db.execute("DELETE FROM failures WHERE number = ?", row[:1])
        return row[1] if row else None


def _packed(content: bytes) -> bytes:
    return compress(Blob(content)).read()
