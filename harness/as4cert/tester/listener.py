"""The tester as a server. Each request goes to the watch that claims it."""

import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import TypeVar

from as4cert.ebms.blob import Blob
from as4cert.target.model import host_and_port
from as4cert.tester.answers import Answer, good_answer
from as4cert.tester.evidence import Evidence, http_evidence, text_evidence, tls_evidence
from as4cert.tester.journal import Journal, Seen
from as4cert.tester.outcomes import NotTested
from as4cert.tester.party import Parties
from as4cert.tester.server_tls import KEPT, ServerTls
from as4cert.tester.waiting import Waits
from as4cert.transport.http import Limits, Request, Response
from as4cert.transport.server import Drop, Peer, Server
from as4cert.transport.soap import response_with

A = TypeVar("A", bound="Arrival")


class Arrival:
    """One request of the product, read leniently: its faults are for the scenarios to find."""

    def __init__(self, request: Request, peer: Peer, journal: Journal) -> None:
        self.request, self.peer, self.at = request, peer, time.monotonic()
        body = Blob.adopt(request.body)
        self.seen: Seen = journal.keep(request, body, peer.tls)
        self.received = self.seen.received
        self.evidence: list[Evidence] = [
            http_evidence("request", request, body),
            tls_evidence(peer.tls, peer.hello),
        ]
        self.seen.evidence = self.evidence
        self.answer = ""
        """What the tester gave, in a scenario's words."""
        self.renegotiated: bool | None = None


@dataclass
class Watch:
    claims: Callable[[Arrival], bool]
    answer: Callable[[Arrival], Answer | None] = lambda arrival: None
    """None answers as a conforming partner would."""
    is_fallback: bool = False
    """Its claim is a guess, to be tried only when no other watch knows the request."""
    arrivals: list[Arrival] = field(default_factory=list)


class Listener(ServerTls):
    def __init__(self, parties: Parties, journal: Journal, waits: Waits) -> None:
        super().__init__(parties, waits)
        self._target, self._parties, self._journal = parties.target, parties, journal
        self._server: Server | None = None
        self._watches: list[Watch] = []
        self.read: Callable[[Request, Peer, Journal], Arrival] = Arrival
        self.limits = Limits(deadline=parties.target.timeouts.response)
        self.observers: list[Callable[[Arrival], object]] = []
        """Each gets every request once it is answered, whichever watch claimed it."""
        self.closing = threading.Event()
        self.strays = 0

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
                limits=self.limits,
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
        self.closing.set()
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
        self._watches = [watch, *self._watches]
        self.start()
        return watch

    def forget(self, watch: Watch) -> None:
        self._watches = [other for other in self._watches if other is not watch]

    @contextmanager
    def watching(self, watch: Watch) -> Iterator[list[Arrival]]:
        try:
            yield self.watch(watch).arrivals
        finally:
            self.forget(watch)

    @contextmanager
    def recording(self) -> Iterator[list[Arrival]]:
        """Yields all requests from now on, as they come."""
        arrivals: list[Arrival] = []
        self.observers.append(observer := lambda arrival: keep(arrivals, arrival))
        try:
            yield arrivals
        finally:
            with self.waits.changed:
                self.observers.remove(observer)

    def _handle(self, request: Request, peer: Peer) -> Response | Drop:
        peer.sent_request = True
        arrival, parties = self.read(request, peer, self._journal), self._parties
        watches = sorted(self._watches, key=lambda watch: watch.is_fallback)
        watch = next((watch for watch in watches if watch.claims(arrival)), None)
        with self.waits.changed:
            identity = parties.answering(parties.own, arrival.received)
            answer = (watch and watch.answer(arrival)) or good_answer(
                parties, identity, arrival.received
            )
            arrival.answer = arrival.seen.answer = answer.words
            arrival.evidence.append(_shown(answer))
            self.strays += watch is None
            keep(watch.arrivals if watch else [], arrival)
            for observer in self.observers:
                observer(arrival)
            self.waits.changed.notify_all()
        answer.wait()
        return Drop() if answer.wire is None else response_with(answer.wire, answer.status)


def _shown(answer: Answer) -> Evidence:
    if answer.wire is None:
        return text_evidence("response", "The tester gave no answer.")
    return http_evidence("response", response_with(answer.wire, answer.status), answer.wire.body)


def keep(arrivals: list[A], arrival: A) -> None:
    if len(arrivals) < KEPT:
        arrivals.append(arrival)
