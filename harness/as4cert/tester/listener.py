"""The tester as a server. Each request goes to the watch that claims it."""

import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field

from as4cert.ebms.blob import Blob
from as4cert.profiles.profile import negotiable
from as4cert.target.model import Target, host_and_port
from as4cert.tester.answers import Answer, good_answer
from as4cert.tester.evidence import Evidence, http_evidence, text_evidence, tls_evidence
from as4cert.tester.front import Front
from as4cert.tester.outcomes import NotTested
from as4cert.tester.party import Identity, Parties
from as4cert.tester.received import Received
from as4cert.transport.hello import ClientHello
from as4cert.transport.http import Limits, Request, Response
from as4cert.transport.registry import is_signalling
from as4cert.transport.server import Drop, Peer, Server
from as4cert.transport.soap import response_with
from as4cert.transport.tls import TlsSettings

_KEPT = 200
"""Arrivals for one watch: a product may retry without end."""


@dataclass
class Arrival:
    request: Request
    peer: Peer
    received: Received
    evidence: list[Evidence]
    at: float = field(default_factory=time.monotonic)
    renegotiated: bool | None = None


@dataclass
class Watch:
    claims: Callable[[Arrival], bool]
    identity: Identity
    answer: Callable[[Arrival, int], Answer | None] = lambda arrival, attempt: None
    """Gets the attempt's number, from 1. None answers as a conforming partner would."""
    is_fallback: bool = False
    """Its claim is a guess, to be tried only when no other watch knows the request."""
    arrivals: list[Arrival] = field(default_factory=list)


class Listener(Front):
    def __init__(self, target: Target, parties: Parties) -> None:
        super().__init__(parties)
        self._target = target
        self._parties = parties
        self._server: Server | None = None
        self._watches: list[Watch] = []
        self.closing = threading.Event()
        self.strays = 0
        self.product_hello: ClientHello | None = None
        """From a connection known to be the product's, to tell its failed ones from strays."""

    @property
    def url(self) -> str:
        if self._target.tester.url is None:
            raise NotTested(
                "The tester has no address at which the product can reach it",
                "Set url under [tester] in the target.",
            )
        return self._target.tester.url

    @property
    def port(self) -> int:
        return self._target.tester.port or host_and_port(self.url)[1]

    @property
    def addresses(self) -> tuple[str, ...]:
        return self.start().addresses

    @property
    def is_https(self) -> bool:
        return self.url.lower().startswith("https")

    def require_tls(self) -> None:
        if not self.is_https:
            raise NotTested("The tester's address is not https", "Change url under [tester].")

    def start(self, addresses: Sequence[str] | None = None) -> Server:
        self._server = (
            self._server
            or Server(
                addresses or self._target.tester.bind,
                self.port,
                self._handle,
                tls=self._choose_tls if self.is_https else None,
                limits=Limits(deadline=self._target.timeouts.response),
                keep_alive=False,  # so that every attempt meets the TLS of its own scenario
                observe=self._observe,
            ).start()
        )
        return self._server

    def stop(self) -> None:
        if self._server:
            self._server.close()
        self._server = None

    def close(self) -> None:
        with self.changed:
            self.closing.set()
            self.changed.notify_all()
        self.stop()

    @contextmanager
    def only_on(self, addresses: Sequence[str]) -> Iterator[None]:
        self.stop()
        try:
            self.start(addresses)
            yield
        finally:
            self.stop()
            self.start()

    def watch(self, watch: Watch) -> Watch:
        self.start()
        with self.changed:
            self._watches.append(watch)
        return watch

    def forget(self, watch: Watch) -> None:
        with self.changed:
            self._watches = [w for w in self._watches if w is not watch]

    def wait(self, condition: Callable[[], object], seconds: float) -> bool:
        with self.changed:
            return bool(self.changed.wait_for(condition, max(0, seconds)))

    def _choose_tls(self, hello: ClientHello) -> TlsSettings:
        return negotiable(self._tls, hello)

    def _counts(self, peer: Peer) -> bool:
        current = peer.hello is not None and peer.settings == self._choose_tls(peer.hello)
        known = self.product_hello
        return current and (known is None or _offer(peer.hello) == _offer(known))

    def _handle(self, request: Request, peer: Peer) -> Response | Drop:
        peer.sent_request = True
        body = Blob.adopt(request.body)
        received = self._parties.open(request, body)
        evidence = [http_evidence("request", request, body), tls_evidence(peer.tls, peer.hello)]
        arrival = Arrival(request, peer, received, evidence)
        newest_first = self._watches[::-1]
        watches = sorted(newest_first, key=lambda watch: watch.is_fallback)
        watch = next((watch for watch in watches if watch.claims(arrival)), None)
        answer = watch.answer(arrival, len(watch.arrivals) + 1) if watch else None
        identity = watch.identity if watch else self._parties.own
        identity = self._parties.hooks.answering(identity, received)
        answer = answer or good_answer(self._parties.market, identity, received)
        if answer.wire is None:
            evidence.append(text_evidence("response", "The tester gave no answer."))
        else:
            shown = response_with(answer.wire, answer.status)
            evidence.append(http_evidence("response", shown, answer.wire.body))
        with self.changed:
            self.strays += watch is None
            if watch and len(watch.arrivals) < _KEPT:
                watch.arrivals.append(arrival)
            self.changed.notify_all()
        if answer.wait:
            answer.wait()
        return Drop() if answer.wire is None else response_with(answer.wire, answer.status)


def _offer(hello: ClientHello | None) -> list[str]:
    names = (*hello.suites, *hello.groups, *hello.schemes) if hello else ()
    return [name for name in names if not is_signalling(name)]
