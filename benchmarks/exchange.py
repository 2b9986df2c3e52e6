"""A signed, encrypted 10 kB message and its receipt, in process, against the PyPI package as4."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from as4cert.ebms.blob import Blob
from as4cert.ebms.header import INITIATOR, RESPONDER, Party, Receipt, Typed, Unit, UserMessage
from as4cert.ebms.message import Message
from as4cert.ebms.packaging import Wire, unpack
from as4cert.ebms.payload import Payload, extract
from as4cert.ebms.schema import header_faults
from as4cert.pki.authority import Authority, Order
from as4cert.pki.recipe import load_recipe
from as4cert.pki.storage import save_credential
from as4cert.profiles.draft import Draft
from as4cert.wss.credential import Chain, Credential
from as4cert.wss.decrypt import decrypt
from as4cert.wss.encrypt import Encryption
from as4cert.wss.receipts import receipt_faults, receipt_for
from as4cert.wss.sign import Signing
from as4cert.wss.verify import verify
from benchmarks.documents import readings
from benchmarks.figures import Figure, duration
from benchmarks.measuring import in_turns, require, timed, timed_command

_HERE = Path(__file__).parent
_REQUIREMENTS = _HERE.parent / "tests/interop/pypi_as4/requirements.txt"
_KEY = "RSA-3072"
_ROUNDS, _BATCH = 25, 8


def measure() -> list[Figure]:
    authority = Authority.create(load_recipe("csire"), "http://pki.example.com")
    sender, receiver = (
        authority.issue(Order("sign", name, name, "https://localhost/as4", key=_KEY))
        for name in ("sender", "receiver")
    )
    document = b"".join(readings(10_000))

    def batch() -> None:
        for _ in range(_BATCH):
            _exchange(document, sender, receiver)

    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        save_credential(folder / "sender", sender)
        save_credential(folder / "receiver", receiver)
        (folder / "document.xml").write_bytes(document)
        command: list[str | Path] = [_peer_python(), "-I", _HERE / "pypi_as4.py", folder]
        pipe = subprocess.PIPE
        with subprocess.Popen(command, stdin=pipe, stdout=pipe, text=True) as peer:
            ours, theirs = in_turns(
                _ROUNDS, lambda: timed(batch, time.process_time), lambda: _ask(peer)
            )
    subject, yardstick = "Speed of a 10 kB exchange", f"{duration(theirs / _BATCH)}, PyPI `as4`"
    return [Figure(subject, duration(ours / _BATCH), yardstick, theirs / ours, "at least", 2)]


def _exchange(document: bytes, sender: Credential, receiver: Credential) -> None:
    header = UserMessage(
        sender=Party((Typed("urn:example:sender"),), INITIATOR),
        receiver=Party((Typed("urn:example:receiver"),), RESPONDER),
        service=Typed("urn:example:service"),
        action="urn:example:action",
    )
    draft = _draft(header, sender, receiver.chain)
    draft.payloads = [Payload(Blob(document), "application/xml")]
    sent = draft.compose()

    message = decrypt(_received(sent.wire), [receiver]).message
    _authenticate(message, sender)
    require([p.content.read() for p in extract(message)] == [document], "the payload changed")

    answer = _received(_draft(receipt_for(message), receiver).compose().wire)
    _authenticate(answer, receiver)
    require(not receipt_faults(answer.units(Receipt)[0], sent.digests), "the receipt is wrong")


def _draft(unit: Unit, signer: Credential, recipient: Chain = ()) -> Draft:
    return Draft([unit], signer, recipient, Signing(), Encryption())


def _received(wire: Wire) -> Message:
    message = unpack(Wire(wire.content_type, Blob(wire.body.read())))
    require(not header_faults(message.messaging), "the header is not valid")
    return message


def _authenticate(message: Message, signer: Credential) -> None:
    result = verify(message)
    valid = result and result.state == "valid" and result.covers(message.messaging)
    require(result and valid and result.token.chain[0] == signer.certificate, "a bad signature")


def _peer_python() -> Path:
    """as4 pins an older `cryptography`, so it gets an environment of its own."""
    environment = _HERE / ".venv"
    python = environment / ("Scripts" if os.name == "nt" else "bin") / "python"
    if not environment.exists():
        timed_command([sys.executable, "-m", "venv", environment])
    timed_command(
        [python, "-I", "-m", "pip", "install", "--disable-pip-version-check", "-r", _REQUIREMENTS]
    )
    return python


def _ask(peer: subprocess.Popen[str]) -> float:
    assert peer.stdin
    assert peer.stdout
    print(_BATCH, file=peer.stdin, flush=True)
    answer = peer.stdout.readline()
    require(answer, "the package as4 failed")
    return float(answer)
