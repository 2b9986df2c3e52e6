"""A large payload from the tester to the reference, against the bare cost of its bytes."""

import hashlib
import os
import re
from collections.abc import Sequence
from pathlib import Path

from cryptography.hazmat.primitives.ciphers import Cipher, algorithms, modes
from isal import isal_zlib

from as4cert.ebms.blob import Blob
from as4cert.tester.tester import Tester
from benchmarks.documents import readings
from benchmarks.figures import Figure, duration
from benchmarks.lab import business_message, lab, serving
from benchmarks.measuring import in_turns, require, timed

MB = 1_000_000
_GZIP_FRAMING = 31


def measure() -> list[Figure]:
    require(Path("/proc/self/clear_refs").exists(), "memory is read from Linux's /proc")
    tiny, small, large = (Blob.collect(readings(size)) for size in (10_000, 10 * MB, 100 * MB))
    with lab() as tester, serving(tester.target) as receiver:
        _send(tester, tiny)
        sides = {"sender": os.getpid(), "receiver": receiver}
        idle = {side: _reset_peak(process) for side, process in sides.items()}
        _send(tester, large)
        peak = {side: _memory(process, "VmHWM") for side, process in sides.items()}
        pieces = list(readings(large.size))
        for_small, for_large, bare = in_turns(
            5,
            lambda: timed(lambda: _send(tester, small)),
            lambda: timed(lambda: _send(tester, large)),
            lambda: timed(lambda: _bare(pieces)),
        )
    ours = duration(for_large)
    return [
        Figure(
            "Time for 100 MB",
            ours,
            f"{duration(bare)}, bare gzip, SHA-256 and AES-GCM",
            for_large / bare,
            "at most",
            2,
        ),
        Figure(
            "Growth from 10 to 100 MB",
            ours,
            f"{duration(for_small)}, 10 MB",
            for_large / for_small,
            "at most",
            12,
        ),
        *(
            Figure(
                f"Memory of the {side} for 100 MB",
                f"{peak[side]:.0f} MB",
                f"{idle[side]:.0f} MB, idle",
                peak[side] - idle[side],
                "at most",
                100,
                "MB more",
            )
            for side in sides
        ),
    ]


def _send(tester: Tester, content: Blob) -> None:
    exchange = tester.transmit(business_message(tester, content))
    require(exchange.accepted, f"a payload of {content.size} bytes got {exchange}")


def _bare(pieces: Sequence[bytes]) -> None:
    """Both directions with our libraries and settings, and nothing kept or moved."""
    cipher = Cipher(algorithms.AES(os.urandom(16)), modes.GCM(os.urandom(12)))
    encryptor, decryptor = cipher.encryptor(), cipher.decryptor()
    deflater = isal_zlib.compressobj(1, isal_zlib.DEFLATED, _GZIP_FRAMING)
    inflater = isal_zlib.decompressobj(_GZIP_FRAMING)
    signed, verified = hashlib.sha256(), hashlib.sha256()

    def convey(compressed: bytes) -> int:
        signed.update(compressed)
        arrived = decryptor.update(encryptor.update(compressed))
        verified.update(arrived)
        return len(inflater.decompress(arrived))

    size = sum(convey(deflater.compress(piece)) for piece in pieces) + convey(deflater.flush())
    require(size == sum(map(len, pieces)), "the yardstick lost bytes")


def _reset_peak(process: int) -> float:
    Path(f"/proc/{process}/clear_refs").write_text("5")
    return _memory(process, "VmRSS")


def _memory(process: int, field: str) -> float:
    (kibibytes,) = re.findall(rf"{field}:\s+(\d+)", Path(f"/proc/{process}/status").read_text())
    return int(kibibytes) * 1024 / MB
