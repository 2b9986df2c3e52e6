"""Immutable bytes that move to a temporary file when they grow large."""

import io
import tempfile
import threading
import weakref
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import IO, BinaryIO, cast

CHUNK = 1 << 20


class _Store:
    """A file that several blobs share, closed with the last of them."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file
        self._lock = threading.Lock()
        weakref.finalize(self, file.close)

    def link(self, path: Path, size: int) -> bool:
        """Give the file a second name, if it has a first and is of just this size."""
        with self._lock, suppress(OSError):
            name = getattr(self._file, "name", None)
            if isinstance(name, str) and self._file.seek(0, io.SEEK_END) == size:
                self._file.flush()
                path.hardlink_to(name)
                return True
        return False

    def read(self, offset: int, size: int) -> bytes:
        with self._lock:
            self._file.seek(offset)
            return self._file.read(size)


_Span = bytes | tuple[_Store, int, int]


def _length(span: _Span) -> int:
    return len(span) if isinstance(span, bytes) else span[2]


class Blob:
    """Slicing and joining copy nothing that is on disk."""

    def __init__(self, *spans: _Span) -> None:
        self._spans = spans
        self.size = sum(map(_length, spans))

    @classmethod
    def collect(cls, chunks: Iterable[bytes], folder: Path | None = None) -> "Blob":
        """What is collected in a folder can be saved there without being written again."""
        head, size, rest = [], 0, iter(chunks)
        for chunk in rest:
            head.append(chunk)
            size += len(chunk)
            if size > CHUNK:
                make = tempfile.NamedTemporaryFile if folder else tempfile.TemporaryFile
                store = _Store(file := make(dir=folder))
                file.writelines(head)
                file.writelines(rest)
                return cls((store, 0, file.tell()))
        return cls(b"".join(head))

    @classmethod
    def adopt(cls, file: IO[bytes]) -> "Blob":
        """Take over a seekable file."""
        size = file.seek(0, io.SEEK_END)
        if size > CHUNK:
            return cls((_Store(file), 0, size))
        with file:
            file.seek(0)
            return cls(file.read())

    @classmethod
    def join(cls, pieces: Iterable["Blob | bytes"]) -> "Blob":
        blobs = (piece if isinstance(piece, Blob) else cls(piece) for piece in pieces)
        return cls(*(span for blob in blobs for span in blob._spans))

    def slice(self, start: int, end: int | None = None) -> "Blob":
        end = self.size if end is None else end
        spans: list[_Span] = []
        for span in self._spans:
            length = _length(span)
            low, high = max(start, 0), min(end, length)
            if low < high:
                if isinstance(span, bytes):
                    spans.append(span[low:high])
                else:
                    spans.append((span[0], span[1] + low, high - low))
            start, end = start - length, end - length
        return Blob(*spans)

    def chunks(self) -> Iterator[bytes]:
        for span in self._spans:
            for at in range(0, _length(span), CHUNK):
                if isinstance(span, bytes):
                    yield span[at : at + CHUNK]
                else:
                    store, offset, size = span
                    yield store.read(offset + at, min(CHUNK, size - at))

    def read(self, limit: int | None = None) -> bytes:
        if len(self._spans) == 1 and isinstance(only := self._spans[0], bytes):
            return only[:limit]
        return b"".join((self if limit is None else self.slice(0, limit)).chunks())

    def save(self, path: Path) -> None:
        match self._spans:
            case [(store, 0, size)] if store.link(path, size):
                return
        with path.open("wb") as file:
            file.writelines(self.chunks())

    def open(self) -> BinaryIO:
        if self.size <= CHUNK:
            return io.BytesIO(self.read())
        return cast(BinaryIO, io.BufferedReader(_Reader(self), CHUNK))

    def __repr__(self) -> str:
        return f"<Blob of {self.size} bytes>"


class _Reader(io.RawIOBase):
    def __init__(self, blob: Blob) -> None:
        self._blob = blob
        self._at = 0

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        self._at = offset + (0, self._at, self._blob.size)[whence]
        return self._at

    def readinto(self, buffer: memoryview) -> int:  # type: ignore[override]
        data = self._blob.slice(self._at, self._at + len(buffer)).read()
        buffer[: len(data)] = data
        self._at += len(data)
        return len(data)
