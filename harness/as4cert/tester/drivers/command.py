"""A program that is started for each call, with JSON on standard input and output."""

import json
import os
import shlex
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import IO

from as4cert.tester.drivers.protocol import MAX_ANSWER, Driver, Json, shown


class CommandDriver(Driver):
    def __init__(self, argv: Sequence[str], folder: Path, deadline: float) -> None:
        super().__init__(deadline)
        self.description = shlex.join(argv)
        self._argv = [sys.executable if word == "{python}" else word for word in argv]
        self._folder = folder

    def carry(self, request: Json) -> bytes:
        # Files, not pipes: a grandchild that keeps a pipe open could outlast any deadline.
        with (
            tempfile.TemporaryFile() as stdin,
            tempfile.TemporaryFile() as stdout,
            tempfile.TemporaryFile() as stderr,
        ):
            stdin.write(json.dumps(request).encode() + b"\n")
            stdin.seek(0)
            status = self._run(stdin, stdout, stderr)
            if max(_size(stdout), _size(stderr)) > MAX_ANSWER:
                raise self.fault(f"wrote more than {MAX_ANSWER} bytes. {shown(_read(stdout, 600))}")
            if status == 0:
                return _read(stdout, MAX_ANSWER)
            streams = f"{shown(_read(stdout))} {shown(_read(stderr), 'Error output')}"
            if status is None:
                raise self.hung(request["operation"], streams)
            raise self.fault(f"ended {request['operation']} with status {status}. {streams}")

    def _run(self, stdin: IO[bytes], stdout: IO[bytes], stderr: IO[bytes]) -> int | None:
        """The exit status; None if it had to be stopped."""
        try:
            process = subprocess.Popen(
                self._argv,
                cwd=self._folder,
                stdin=stdin,
                stdout=stdout,
                stderr=stderr,
                start_new_session=True,
            )
        except (OSError, ValueError) as error:
            remedy = "Mend argv under [driver]; it runs in the target's folder."
            raise self.fault(f"cannot be started: {error}. {remedy}") from error
        deadline = time.monotonic() + self.deadline
        try:
            while time.monotonic() < deadline and max(_size(stdout), _size(stderr)) <= MAX_ANSWER:
                with suppress(subprocess.TimeoutExpired):
                    return process.wait(0.02)
            return None
        finally:
            if process.poll() is None:
                _stop(process)


def _stop(process: subprocess.Popen[bytes]) -> None:
    with suppress(OSError):
        if sys.platform != "win32":
            os.killpg(process.pid, signal.SIGKILL)
        process.kill()
    process.wait()


def _size(file: IO[bytes]) -> int:
    return os.fstat(file.fileno()).st_size


def _read(file: IO[bytes], limit: int = 1 << 20) -> bytes:
    file.seek(0)
    return file.read(limit)
