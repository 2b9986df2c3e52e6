"""The hashes of every file of a report, in the format of sha256sum, and their check."""

import hashlib
import re
import zipfile
import zlib
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import IO

from cryptography import x509

from as4cert.errors import UsageError
from as4cert.report import signature
from as4cert.wss.credential import UNREADABLE, Chain, Credential, chain_pem

MANIFEST, SIGNATURE, SIGNER = "manifest.sha256", "manifest.p7s", "signer.pem"
FORMAT = 1
_HEAD = f"# as4cert manifest, format {FORMAT}\n".encode()
_WHICH = "Name the folder that holds report.html, or a ZIP of it"
_LARGEST_FILE = 1 << 30
_LARGEST_MANIFEST = 64 << 20
_UNREADABLE = (OSError, zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, NotImplementedError)
Files = dict[str, Callable[[], IO[bytes]] | None]
"""By name; None for what cannot be one of our files, such as a link."""


@dataclass
class Findings:
    files: int = 0
    changed: list[str] = field(default_factory=list)
    missing: list[str] = field(default_factory=list)
    added: list[str] = field(default_factory=list)
    signer: Chain = ()
    """Set only if the signature is good."""
    signed_at: datetime | None = None
    claims_signature: bool = False

    @property
    def intact(self) -> bool:
        return not (self.changed or self.missing or self.added)


def seal(folder: Path, credential: Credential | None) -> None:
    if credential:
        (folder / SIGNER).write_bytes(chain_pem(credential.chain))
    files = _in_folder(folder)
    names = sorted(set(files) - {MANIFEST, SIGNATURE})
    body = _HEAD + "".join(f"{_digest(files[name])}  {name}\n" for name in names).encode()
    manifest = body + _last_line(body)
    (folder / MANIFEST).write_bytes(manifest)
    if credential:
        (folder / SIGNATURE).write_bytes(signature.sign(manifest, credential))


def _last_line(body: bytes) -> bytes:
    """So that damage to an unsigned manifest is not blamed on another file."""
    return f"# SHA-256 of the lines above: {hashlib.sha256(body).hexdigest()}\n".encode()


def verify(path: Path) -> Findings:
    with opened(path) as files:
        if MANIFEST not in files:
            if "report.json" not in files:
                raise UsageError(f"{path} is no as4cert report: it has no {MANIFEST}. {_WHICH}")
            return Findings(missing=[MANIFEST])
        manifest = read(files, MANIFEST)
        body, _, last = manifest[:-1].rpartition(b"\n")
        if last + manifest[-1:] != _last_line(body + b"\n"):
            return Findings(changed=[MANIFEST])
        if not manifest.startswith(_HEAD):
            raise UsageError(f"{path} has a manifest of another format. It needs a newer as4cert")
        lines = re.findall(r"^([0-9a-f]{64})  (.+)$", body.decode("utf-8", "replace"), re.MULTILINE)
        listed = {name: digest for digest, name in lines}
        found = Findings(len(listed), claims_signature=SIGNER in listed)
        expected = {*listed, MANIFEST, *[SIGNATURE] * found.claims_signature}
        found.missing, found.added = sorted(expected - set(files)), sorted(set(files) - expected)
        found.changed = [n for n in listed if n in files and _digest(files[n]) != listed[n]]
        if found.claims_signature and not {SIGNER, SIGNATURE} & {*found.missing, *found.changed}:
            _check_signature(files, manifest, found)
        return found


def _check_signature(files: Files, manifest: bytes, found: Findings) -> None:
    try:
        chain = tuple(x509.load_pem_x509_certificates(read(files, SIGNER)))
        found.signed_at = signature.signed_at(manifest, read(files, SIGNATURE), chain)
    except UNREADABLE:
        chain = ()
    if found.signed_at:
        found.signer = chain
    else:  # which of the two was touched cannot be told
        found.changed += [MANIFEST, SIGNATURE]


@contextmanager
def opened(path: Path) -> Iterator[Files]:
    """The files of a report's folder or ZIP. Nothing is unpacked."""
    if path.is_dir():
        yield _in_folder(path)
        return
    with ExitStack() as stack:
        try:
            archive = stack.enter_context(zipfile.ZipFile(path))
        except (*_UNREADABLE, ValueError) as error:
            problem = f"{path} is neither a folder nor a readable ZIP: {error}"
            raise UsageError(f"{problem}. {_WHICH}") from error
        yield _in_archive(archive)


def read(files: Files, name: str) -> bytes:
    try:
        with (files[name] or _nothing)() as file:
            return file.read(_LARGEST_MANIFEST)
    except _UNREADABLE:
        return b""


def _open(path: Path) -> IO[bytes]:
    return path.open("rb")


def _nothing() -> IO[bytes]:
    raise OSError


def _in_folder(folder: Path) -> Files:
    return {
        path.relative_to(folder).as_posix(): (
            partial(_open, path) if path.is_file() and not path.is_symlink() else None
        )
        for path in folder.rglob("*")
        if path.is_symlink() or not path.is_dir()
    }


def _in_archive(archive: zipfile.ZipFile) -> Files:
    entries = [(e.filename.replace("\\", "/").removeprefix("./"), e) for e in archive.infolist()]
    entries = [(name, entry) for name, entry in entries if name and not name.endswith("/")]
    tops = [n.rpartition("/")[0] for n, _ in entries if n.endswith((MANIFEST, "report.json"))]
    top = min(tops, key=len, default="")
    times = Counter(name for name, _ in entries)
    return {
        # Of two entries with one name, unpacking might keep the one that was not checked.
        _within(top, name): partial(archive.open, entry) if times[name] == 1 else None
        for name, entry in entries
    }


def _within(top: str, name: str) -> str:
    inside = not top or name.startswith(f"{top}/")
    return name.removeprefix(f"{top}/") if inside else f"../{name}"


def _digest(open_file: Callable[[], IO[bytes]] | None) -> str | None:
    state, size = hashlib.sha256(), 0
    try:
        with (open_file or _nothing)() as file:
            while size <= _LARGEST_FILE and (chunk := file.read(1 << 20)):
                state.update(chunk)
                size += len(chunk)
    except _UNREADABLE:
        return None
    return state.hexdigest() if size <= _LARGEST_FILE else None
