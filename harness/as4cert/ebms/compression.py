"""Payload compression (AS4 3.1), streamed."""

from collections.abc import Iterator
from itertools import count
from pathlib import Path

from isal import igzip_lib, isal_zlib

from as4cert.ebms import limits
from as4cert.ebms.blob import CHUNK, Blob
from as4cert.ebms.codes import Code, MessageError

GZIP = "application/gzip"
_GZIP_FRAMING = 31
_LONGEST_HEADER = 1 << 17


def compress(content: Blob) -> Blob:
    def deflate() -> Iterator[bytes]:
        compressor = isal_zlib.compressobj(1, isal_zlib.DEFLATED, _GZIP_FRAMING)
        yield from map(compressor.compress, content.chunks())
        yield compressor.flush()

    return Blob.collect(deflate())


def decompress(
    content: Blob, limit: int = limits.DECOMPRESSED_SIZE, folder: Path | None = None
) -> Blob:
    def bounded() -> Iterator[bytes]:
        size = 0
        for chunk in _inflate(content):
            size += len(chunk)
            if size > limit:
                raise _failure(f"a payload inflates to more than {limit} bytes")
            yield chunk

    try:
        return Blob.collect(bounded(), folder)
    except igzip_lib.IsalError as error:  # type: ignore[misc]  # the stub calls it an instance
        raise _failure(f"a payload is not valid gzip: {error}") from error


def _inflate(content: Blob) -> Iterator[bytes]:
    """RFC 1952 2.2: a file is a series of members."""
    chunks, data = content.chunks(), b""
    for member in count():
        # ISA-L misreads some headers unless it gets them in one piece.
        while len(data) < _LONGEST_HEADER and (more := next(chunks, b"")):
            data += more
        if member and not data:
            return
        if member == limits.GZIP_MEMBERS:
            raise _failure(f"a payload has more than {limits.GZIP_MEMBERS} gzip members")
        stream = igzip_lib.IgzipDecompressor(igzip_lib.DECOMP_GZIP)
        while True:
            yield (piece := stream.decompress(data, CHUNK))
            if stream.eof:
                break
            data = next(chunks, b"") if stream.needs_input else b""
            if stream.needs_input and not data and not piece:
                raise _failure("a payload's gzip stream is cut off")
        data = stream.unused_data


def _failure(detail: str) -> MessageError:
    return MessageError(Code.DECOMPRESSION_FAILURE, detail)
