"""What a run needs when nobody watches it: a lock, and a deadline."""

import _thread
import hashlib
import signal
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from filelock import FileLock, Timeout

from as4cert.errors import As4certError

_SIGNALS = signal.SIGINT, signal.SIGTERM


@contextmanager
def only_run_of(target: Path) -> Iterator[None]:
    """The system drops the lock with the process, so a crash leaves none behind."""
    target = target.resolve()
    elsewhere = f"as4cert-{hashlib.sha256(bytes(target)).hexdigest()[:16]}.lock"
    for path in (target.with_name(f".{target.name}.lock"), Path(tempfile.gettempdir(), elsewhere)):
        lock = FileLock(path, blocking=False)
        try:
            lock.acquire()
        except Timeout:
            raise As4certError(f"another run of {target} is under way. Wait for its end") from None
        except OSError:
            continue  # the target's folder may be read-only
        break
    try:
        yield
    finally:
        lock.release()


@dataclass
class Stop:
    """Ends the main thread's work as Ctrl-C would: at a time, or when a file appears."""

    at: float | None = None
    """In seconds since the epoch, so that it holds in other processes too."""
    file: Path | None = None

    @property
    def is_late(self) -> bool:
        return self.at is not None and time.time() >= self.at

    @property
    def is_due(self) -> bool:
        return self.is_late or (self.file is not None and self.file.exists())

    @contextmanager
    def armed(self) -> Iterator[None]:
        done = threading.Event()
        thread = threading.Thread(target=self._watch, args=(done,), daemon=True)
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        if self.file:  # a signal to the whole group comes a second time, through the file
            for number in _SIGNALS:
                signal.signal(number, _interrupt_once)
        thread.start()
        try:
            yield
        finally:
            done.set()
            thread.join()

    def _watch(self, done: threading.Event) -> None:
        while (self.at or self.file) and not done.wait(0.1):
            if not self.is_due:
                continue
            if sys.platform == "win32":
                _thread.interrupt_main()
            else:  # only a real signal wakes a thread that waits on a socket
                signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGTERM)
            return


def _interrupt_once(*_: object) -> None:
    for number in _SIGNALS:
        signal.signal(number, lambda *_: None)
    raise KeyboardInterrupt


@contextmanager
def undisturbed(instead: Callable[[], object] = lambda: None) -> Iterator[None]:
    """Ctrl-C ends nothing meanwhile, and so cannot leave half a report."""
    before = {number: signal.signal(number, lambda *_: instead()) for number in _SIGNALS}
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


@contextmanager
def interrupts_kept() -> Iterator[None]:
    """Ctrl-C that lands in a callback from OpenSSL is swallowed there, and spoils a handshake."""
    before, swallowed = sys.unraisablehook, threading.Event()
    sys.unraisablehook = lambda lost: (
        swallowed.set() if lost.exc_type is KeyboardInterrupt else before(lost)
    )
    try:
        yield
    finally:
        sys.unraisablehook = before
        if swallowed.is_set():
            raise KeyboardInterrupt
