"""The SQLite file behind each of the reference's stores."""

import sqlite3
import threading
from pathlib import Path
from typing import Any

from as4cert.errors import UsageError


class Database:
    """What is committed survives the death of the process."""

    def __init__(self, path: Path, version: int, tables: str) -> None:
        self.lock = threading.RLock()
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            self._db = sqlite3.connect(path, timeout=30, check_same_thread=False)
            found = self._run("PRAGMA user_version")[0][0]
            if found not in (0, version):
                self._db.close()
                raise UsageError(
                    f"{path} has format {found}, and this as4cert reads format {version}."
                    " Use the newer as4cert that wrote it, or delete it"
                )
            # With a write-ahead log, a commit needs no fsync for that.
            self._db.executescript("PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL;")
            script = f"BEGIN IMMEDIATE; {tables} PRAGMA user_version = {version}; COMMIT;"
            self._db.executescript(script)
        except sqlite3.Error as error:
            raise UsageError(f"{path} cannot be used: {error}") from error

    def close(self) -> None:
        with self.lock:
            self._db.close()

    def _run(self, statement: str, *values: object) -> list[Any]:
        with self.lock, self._db:
            return self._db.execute(statement, values).fetchall()
