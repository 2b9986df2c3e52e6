"""Payloads: meter readings in XML, which compress about as well as real ones."""

import random
from collections.abc import Iterator

_START, _END = b'<Readings xmlns="urn:example:readings">\n', b"</Readings>"
_BLOCK = 1_000_000


def readings(size: int) -> Iterator[bytes]:
    """A well-formed document of exactly `size` bytes, in pieces."""
    room = size - len(_START) - len(_END)
    # Far longer than gzip's window, so repeating it makes nothing easier.
    block = _points(min(room, _BLOCK))
    yield _START
    for _ in range(room // len(block)):
        yield block
    yield _points(room % len(block))
    yield _END


def _points(size: int) -> bytes:
    chance, text = random.Random(size), bytearray()
    while True:
        point = (
            f"<Point><position>{chance.randrange(1, 97)}</position>"
            f"<quantity>{chance.uniform(0, 1000):.3f}</quantity>"
            f"<quality>A0{chance.randrange(1, 6)}</quality></Point>\n"
        ).encode()
        if len(text) + len(point) > size:
            return bytes(text.ljust(size))
        text += point
