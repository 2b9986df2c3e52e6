import gzip
import random
import zlib

import pytest

from as4cert.ebms import limits
from as4cert.ebms.blob import CHUNK, Blob
from as4cert.ebms.codes import Code
from as4cert.ebms.compression import compress, decompress
from ebms.samples import refused

SMALL = gzip.compress(b"payload " * 20, mtime=0)


@pytest.mark.parametrize(
    "content",
    [b"", b"x", bytes(3 * CHUNK), random.Random(1).randbytes(CHUNK + 1)],
    ids=["empty", "one byte", "zeros", "noise"],
)
def test_agrees_with_the_standard_library(content):
    assert gzip.decompress(compress(Blob(content)).read()) == content
    assert decompress(Blob(gzip.compress(content, 1))).read() == content


def test_members_are_joined_wherever_the_input_is_cut():
    data = SMALL + gzip.compress(b"") + gzip.compress(b"end")
    for at in range(len(data)):
        assert decompress(Blob(data[:at], data[at:])).read() == b"payload " * 20 + b"end"


def test_a_member_may_follow_one_that_fills_whole_chunks():
    data = gzip.compress(bytes(2 * CHUNK), 1) + gzip.compress(b"end")
    assert decompress(Blob(data)).read() == bytes(2 * CHUNK) + b"end"


def test_every_truncation_is_refused():
    for size in range(len(SMALL)):
        with refused(Code.DECOMPRESSION_FAILURE):
            decompress(Blob(SMALL[:size]))


@pytest.mark.parametrize(
    "data",
    [b"not compressed at all", SMALL[:-8] + bytes(4) + SMALL[-4:], SMALL + b"trailing rubbish"],
    ids=["plain", "wrong checksum", "rubbish after the end"],
)
def test_damage_is_refused(data):
    with refused(Code.DECOMPRESSION_FAILURE):
        decompress(Blob(data))


def test_the_limit_is_exact():
    assert decompress(Blob(SMALL), 160).size == 160
    with refused(Code.DECOMPRESSION_FAILURE, "more than 159 bytes"):
        decompress(Blob(SMALL), 159)


def test_a_bomb_is_stopped_before_its_end_is_read():
    bomb = compress(Blob(*[bytes(CHUNK)] * 64)).read()[:-20]
    with refused(Code.DECOMPRESSION_FAILURE, "inflates to more"):
        decompress(Blob(bomb), 2 * CHUNK)


def test_endless_empty_members_are_refused():
    with refused(Code.DECOMPRESSION_FAILURE, "members"):
        decompress(Blob(gzip.compress(b"") * (limits.GZIP_MEMBERS + 1)))


def test_a_header_with_every_optional_field_may_be_cut_anywhere():
    head = SMALL[:3] + b"\x1e" + SMALL[4:10] + b"\x02\x00xy" + b"name\0" + b"comment\0"
    data = 2 * (head + zlib.crc32(head).to_bytes(4, "little")[:2] + SMALL[10:])
    for at in range(len(data)):
        assert decompress(Blob(data[:at], data[at:])).read() == gzip.decompress(data)
