"""Payload compression (AS4 3.1), streamed."""

from collections.abc import Iterator
from pathlib import Path

from isal import igzip_lib, isal_zlib

from as4cert.ebms import limits
from as4cert.ebms.blob import Blob
from as4cert.ebms.codes import Code, MessageError

GZIP = "application/gzip"
_GZIP_FRAMING = 31
_PIECE = 1 << 18  # stays in the processor's cache until it is written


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
    stream, members = igzip_lib.IgzipDecompressor(igzip_lib.DECOMP_GZIP), 1
    for data in content.chunks():
        while data or not (stream.eof or stream.needs_input):
            if stream.eof:  # RFC 1952 2.2: a file is a series of members
                stream, members = igzip_lib.IgzipDecompressor(igzip_lib.DECOMP_GZIP), members + 1
                if members > limits.GZIP_MEMBERS:
                    raise _failure(f"a payload has more than {limits.GZIP_MEMBERS} gzip members")
            yield stream.decompress(data, _PIECE)
            data = stream.unused_data if stream.eof else b""
    while not stream.eof:
        rest = stream.decompress(b"", _PIECE)
        if not rest and not stream.eof:
            raise _failure("a payload's gzip stream is cut off")
        yield rest


def _failure(detail: str) -> MessageError:
    return MessageError(Code.DECOMPRESSION_FAILURE, detail)
