"""Everything that one run shares: keys, connections, the driver and past observations."""

from collections.abc import Callable, Hashable
from contextlib import ExitStack
from dataclasses import asdict
from datetime import UTC, datetime
from functools import cached_property
from typing import Any, Self, TypeVar, cast
from urllib.parse import urlsplit

from as4cert.ebms.blob import Blob
from as4cert.ebms.packaging import Wire
from as4cert.pki.authority import Authority
from as4cert.pki.publication import answer
from as4cert.target.keys import Keys, load_proxy, load_revocation, secret_from
from as4cert.target.model import Target, host_and_port
from as4cert.tester.client import Client
from as4cert.tester.consent import ConsentGuard
from as4cert.tester.drivers.command import CommandDriver
from as4cert.tester.drivers.folder import FolderDriver
from as4cert.tester.drivers.http import HttpDriver
from as4cert.tester.drivers.manual import ManualDriver
from as4cert.tester.drivers.protocol import Driver, NoDriver
from as4cert.tester.endpoint import Endpoint
from as4cert.tester.listener import Listener
from as4cert.tester.outcomes import NotTested
from as4cert.tester.party import Parties
from as4cert.tester.submission import Planner
from as4cert.transport.errors import TransportError
from as4cert.transport.http import Limits, Request, Response
from as4cert.transport.proxy import through
from as4cert.transport.server import Peer, Server
from as4cert.transport.soap import NOTHING, response_with

T = TypeVar("T")


class Tester:
    def __init__(
        self, target: Target, keys: Keys | None = None, *, speed: float = 1, quick: bool = False
    ) -> None:
        self.speed = speed
        """How much faster than real time the product's clock runs. Only the reference's does."""
        self.quick = quick
        """Scenarios with long waits are to end as not tested."""
        self.announce_wait: Callable[[str, float], None] = lambda reason, seconds: None
        self.target = target
        self.began = datetime.now(UTC)
        self.keys = keys or Keys.load(target)
        self.revocation = load_revocation(target)
        self.consent = ConsentGuard(target)
        self.parties = Parties(target, self.keys)
        self.endpoint = Endpoint(target, self.keys, self.consent)
        self.client = Client(target, self.keys, self.parties, self.endpoint)
        self.resources = ExitStack()
        self._observations: dict[Hashable, Any] = {}

    def __enter__(self) -> Self:
        _ = self.driver
        if proxy := load_proxy(self.target):
            self.resources.enter_context(through(proxy))
        if self.keys.authority:
            self.resources.enter_context(revocation_service(self.target, self.keys.authority))
        return self

    def __exit__(self, *_: object) -> None:
        self.resources.close()

    def once(self, key: Hashable, observe: Callable[[], T]) -> T:
        """Make an observation once in a run. That it could not be made is remembered too."""
        if key not in self._observations:
            try:
                self._observations[key] = observe()
            except (NotTested, TransportError) as reason:
                self._observations[key] = reason
        if isinstance(found := self._observations[key], NotTested | TransportError):
            raise found.with_traceback(None)
        return cast(T, found)

    def notices(self) -> list[str]:
        """What a reader of the report should know, though no rule is about it."""
        notices = self.endpoint.notices()
        if "listener" in self.__dict__ and self.listener.strays:
            notices.append(
                f"{self.listener.strays} requests belonged to no scenario, such as answers that"
                " none waited for. They were answered, and count for nothing."
            )
        return notices

    @cached_property
    def listener(self) -> Listener:
        listener = Listener(self.target, self.parties)
        self.resources.callback(listener.close)
        return listener

    @cached_property
    def planner(self) -> Planner:
        return Planner(self.target, self.parties, self.listener)

    @cached_property
    def driver(self) -> Driver:
        settings, deadline = self.target.driver, self.target.timeouts.driver
        if settings is None:
            return NoDriver(0)
        if settings.kind == "manual":
            return ManualDriver(deadline or 900)
        deadline = deadline or 30
        if settings.kind == "command":
            return CommandDriver(settings.argv, self.target.folder, deadline)
        if settings.kind == "http":
            token = secret_from(settings.token_env) if settings.token_env else None
            return HttpDriver(settings.url or "", token, self.keys.anchors, deadline)
        kind = self.parties.market.kinds["business message"]
        usual = {
            "partner": asdict(self.planner.partner(self.parties.own)) if settings.outbox else None,
            "service": kind.service.value,
            "action": kind.action,
            "binding": "push",
            "properties": {},
        }
        return FolderDriver(settings, usual, deadline)


def revocation_service(target: Target, authority: Authority) -> Server:
    def handle(request: Request, _: Peer) -> Response:
        found = answer(authority, urlsplit(request.target).path, request.body.read())
        return (
            response_with(Wire(found[0], Blob(found[1]))) if found else response_with(NOTHING, 404)
        )

    port = host_and_port(authority.url)[1]
    return Server(target.tester.bind, port, handle, tls=None, limits=Limits(max_body=1 << 16))
