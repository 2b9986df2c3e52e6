"""The reference receiver against phase4, each under 8 concurrent clients."""

import http.client
import shutil
import ssl
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from functools import partial
from pathlib import Path
from statistics import median
from urllib.parse import urlsplit

from as4cert.ebms.blob import Blob
from as4cert.ebms.header import Receipt
from as4cert.ebms.packaging import Wire, unpack
from as4cert.profiles.draft import Composed
from as4cert.target.lab import free_port
from as4cert.tester.tester import Tester
from as4cert.wss.receipts import receipt_faults
from benchmarks.documents import readings
from benchmarks.figures import CannotMeasure, Figure
from benchmarks.lab import business_message, lab, serving
from benchmarks.measuring import require
from tests.interop import phase4_host

_CLIENTS = 8
# Java compiles as it runs, so phase4 keeps gaining speed for many messages.
_WARM_UP = 1000
_ROUNDS, _BATCH = 3, 120


def measure() -> list[Figure]:
    with lab() as tester, ExitStack() as stack:
        target = tester.target
        url, other_url = target.product.url or "", f"https://localhost:{free_port()}/as4"
        twin = Path(shutil.copytree(target.folder, target.folder.with_name("phase4")))
        (twin / target.path.name).write_text(
            target.path.read_text("utf-8").replace(url, other_url), "utf-8"
        )
        try:
            stack.enter_context(phase4_host.running(twin))
        except phase4_host.HostError as error:
            raise CannotMeasure(f"phase4: {error}") from error
        stack.enter_context(serving(target))
        rate = partial(_rate, _client_tls(target.folder / "certs"))
        warm_up = _messages(tester, _WARM_UP)
        rate(other_url, warm_up)
        rate(url, warm_up[:_BATCH])
        batches = (_messages(tester, _BATCH) for _ in range(_ROUNDS))
        rates = [(rate(url, batch), rate(other_url, batch)) for batch in batches]
    ours, theirs = map(median, zip(*rates, strict=True))
    subject = f"Messages received from {_CLIENTS} clients"
    yardstick = f"{theirs:.0f} a second, phase4"
    return [Figure(subject, f"{ours:.0f} a second", yardstick, ours / theirs, "at least", 1)]


def _messages(tester: Tester, count: int) -> list[Composed]:
    content = Blob.collect(readings(10_000))
    return [business_message(tester, content).draft.compose() for _ in range(count)]


def _client_tls(certs: Path) -> ssl.SSLContext:
    """The standard library's client takes less of the shared processors than the tester's."""
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    context.load_verify_locations(certs / "ca.pem")
    context.load_cert_chain(certs / "tester/tls.pem", certs / "tester/tls.key")
    context.maximum_version = ssl.TLSVersion.TLSv1_2  # all that phase4's nginx has for brainpool
    context.set_ecdh_curve("brainpoolP256r1")
    return context


def _rate(tls: ssl.SSLContext, url: str, messages: Sequence[Composed]) -> float:
    """Messages a second. The answers are checked after the clock has stopped."""
    shares = [messages[client::_CLIENTS] for client in range(_CLIENTS)]
    began = time.perf_counter()
    with ThreadPoolExecutor(_CLIENTS) as pool:
        answers = list(pool.map(partial(_post, tls, url), shares))
    seconds = time.perf_counter() - began
    for share, wires in zip(shares, answers, strict=True):
        for sent, wire in zip(share, wires, strict=True):
            receipts = unpack(wire).units(Receipt)
            require(
                receipts and not receipt_faults(receipts[0], sent.digests), f"{url} gave no receipt"
            )
    return len(messages) / seconds


def _post(tls: ssl.SSLContext, url: str, messages: Sequence[Composed]) -> list[Wire]:
    address, answers = urlsplit(url), []
    with closing(http.client.HTTPSConnection(address.netloc, context=tls, timeout=60)) as link:
        for wire in (message.wire for message in messages):
            link.request(
                "POST", address.path, wire.body.read(), {"Content-Type": wire.content_type}
            )
            response = link.getresponse()
            answers.append(Wire(response.getheader("Content-Type", ""), Blob(response.read())))
    return answers
