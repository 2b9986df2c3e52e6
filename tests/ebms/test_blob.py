import io
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from as4cert.ebms.blob import CHUNK, Blob
from ebms.samples import seeded

LARGE = random.Random(1).randbytes(2 * CHUNK + 17)


@seeded
@given(st.lists(st.binary(max_size=8)), st.integers(0, 40), st.integers(0, 40))
def test_slices_are_those_of_bytes(spans, start, end):
    assert Blob(*spans).slice(start, end).read() == b"".join(spans)[start:end]


def test_a_spooled_blob_joins_and_slices():
    blob = Blob.join([b"ab", Blob.collect([LARGE[:5], LARGE[5:]]), b"yz"])
    assert blob.slice(1).slice(0, blob.size - 2).read() == b"b" + LARGE + b"y"
    assert max(map(len, blob.chunks())) == CHUNK


def test_an_opened_blob_seeks():
    with Blob.collect([LARGE]).open() as file:
        file.seek(-CHUNK - 3, io.SEEK_END)
        assert file.read() == LARGE[-CHUNK - 3 :]
        assert file.tell() == len(LARGE)


def test_a_file_is_closed_with_its_last_slice():
    file = io.BytesIO(LARGE)
    tail = Blob.adopt(file).slice(CHUNK)
    assert tail.read() == LARGE[CHUNK:]
    del tail
    assert file.closed


def test_what_was_collected_in_a_folder_is_saved_there_and_leaves_nothing_else(tmp_path):
    blob = Blob.collect([LARGE[:CHUNK], LARGE[CHUNK:-9], LARGE[-9:]], tmp_path)
    (temporary,) = tmp_path.iterdir()
    blob.save(tmp_path / "whole")
    blob.slice(0, CHUNK).save(tmp_path / "start")
    assert (tmp_path / "whole").stat().st_ino == temporary.stat().st_ino
    del blob
    saved = {file.name: file.read_bytes() for file in tmp_path.iterdir()}
    assert saved == {"whole": LARGE, "start": LARGE[:CHUNK]}


def test_a_source_that_fails_leaves_no_file(tmp_path):
    def chunks():
        yield from (LARGE, LARGE)
        raise EOFError

    with pytest.raises(EOFError):
        Blob.collect(chunks(), tmp_path)
    assert list(tmp_path.iterdir()) == []
