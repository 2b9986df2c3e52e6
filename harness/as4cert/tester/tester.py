"""The tester of one run: all that its scenarios share, and the hooks that a market overrides."""

from collections.abc import Callable, Hashable
from contextlib import ExitStack
from dataclasses import asdict
from datetime import UTC, datetime
from functools import cached_property
from typing import Any, Self, TypeVar, cast
from urllib.parse import urlsplit

from as4cert.ebms.blob import Blob
from as4cert.ebms.header import UserMessage
from as4cert.ebms.packaging import Wire
from as4cert.extension import Extensible, MarketError, market_hooks
from as4cert.pki.authority import Authority
from as4cert.pki.publication import answer
from as4cert.profiles.draft import Composed
from as4cert.profiles.variations.table import entry_for
from as4cert.target.keys import Keys, load_proxy, load_revocation, secret_from
from as4cert.target.model import Target, host_and_port
from as4cert.tester.client import post
from as4cert.tester.consent import ConsentGuard
from as4cert.tester.drivers.command import CommandDriver
from as4cert.tester.drivers.folder import FolderDriver
from as4cert.tester.drivers.http import HttpDriver
from as4cert.tester.drivers.manual import ManualDriver
from as4cert.tester.drivers.protocol import Driver, NoDriver, Partner
from as4cert.tester.endpoint import Endpoint
from as4cert.tester.exchange import Exchange, Outgoing
from as4cert.tester.journal import Journal, Seen
from as4cert.tester.listener import Listener
from as4cert.tester.outcomes import NotTested
from as4cert.tester.outgoing import push_message
from as4cert.tester.party import Parties
from as4cert.tester.planning import plan
from as4cert.tester.stimulus import Stimulus
from as4cert.tester.submission import Submission, partner_of
from as4cert.tester.waiting import Waits
from as4cert.transport.errors import TransportError
from as4cert.transport.http import Limits, Request, Response
from as4cert.transport.proxy import through
from as4cert.transport.server import Peer, Server
from as4cert.transport.soap import NOTHING, response_with

T = TypeVar("T")


class Tester(Extensible):
    """For One-Way/Push with receipts. A market's `tester` exports a subclass as HOOKS."""

    parties_type: type[Parties] = Parties
    exchange_type: type[Exchange] = Exchange
    submission_type: type[Submission] = Submission
    set_up_hint = "Nothing can be concluded from its answers until it does. Try `as4cert check`."
    """The remedy when a conforming message is not accepted."""

    def __init__(
        self, target: Target, keys: Keys | None = None, waits: Waits | None = None
    ) -> None:
        self.target = target
        self.began = datetime.now(UTC)
        self.keys = keys or Keys.load(target)
        self.waits = waits or Waits()
        self.revocation = load_revocation(target)
        self.consent = ConsentGuard(target)
        self.parties = self.parties_type(target, self.keys)
        self.journal = Journal(self.parties)
        self.endpoint = Endpoint(target, self.keys, self.consent)
        self.submissions: list[Submission] = []
        self.resources = ExitStack()
        self._observations: dict[Hashable, Any] = {}

    def ordinary(self) -> Stimulus:
        """The most lifelike message that the tester may send here."""
        allowed = self.consent.permits("business_documents")
        return Stimulus("business message" if allowed else "test message")

    def ordinary_order(self, like: Stimulus | None = None) -> Stimulus:
        """What the product must be seen to send, before one `like` this is waited for."""
        return self.ordinary()

    def plainest(self, stimulus: Stimulus, *, ordered: bool) -> Stimulus:
        """The same without words that change nothing, so that it is not sent a second time."""
        return stimulus

    def prepare(self, stimulus: Stimulus) -> Outgoing:
        """The only maker of the tester's messages, so that none escapes the target's consent."""
        return push_message(self.parties, self.consent, stimulus)

    def transmit(self, outgoing: Outgoing, sent: Composed | None = None) -> Exchange:
        """One HTTP request; with `sent`, those very bytes again."""
        sent = sent or outgoing.draft.compose()
        return post(self.endpoint, self.journal, outgoing, sent, self.exchange_type)

    def exchange(self, outgoing: Outgoing) -> Exchange:
        """Send a prepared message, and get all that answers it."""
        return self.transmit(outgoing)

    def first_exchange(self) -> Exchange:
        return self.exchange(self.prepare(self.ordinary()))

    def control_of(self, stimulus: Stimulus) -> Stimulus:
        """For a faulty message: the same, with its last variation left out or made good."""
        last = entry_for(self.target.profile, "".join(stimulus.variations[-1:]))
        return stimulus.without_last().but(*[last.control] if last and last.control else [])

    def nearest(self, stimulus: Stimulus) -> Stimulus:
        """For a sound message: the control that shows the set-up to be right."""
        return stimulus.without_last() if stimulus.variations else self.ordinary()

    def plan(self, stimulus: Stimulus) -> Submission:
        effect = self.parties.market.kinds[stimulus.kind].effect
        self.consent.require(effect, unusual=bool(stimulus.variations))
        return plan(self.submission_type, self.parties, self.listener, stimulus)

    def is_from_server(self, seen: Seen) -> bool:
        """Whether a message is one of the serving role's. With Pull, that role is the caller."""
        if user := seen.received.user_message:
            kind = self.parties.market.kinds.get(self.parties.market.kind_of(user))
            return bool(kind and kind.is_reply)
        answers_pull = seen.cause and not isinstance(seen.cause.units[0], UserMessage)
        return not (answers_pull if seen.is_response else seen.cause)

    def provocations(self, role: str) -> list[Callable[[], object]]:
        """Each has the product send a kind of message that neither an order nor a push brings."""
        return []

    def first_connection(self) -> Peer | None:
        """Of a product that calls by itself. None takes that of its first ordinary message."""
        return None

    def check_role(self, role: str) -> str | None:
        """The exchange with which `as4cert check` ends. None takes that of a push."""
        return None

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
                " none waited for. They count only for the rules about every message."
            )
        if unkept := self.journal.counts.total() - len(self.journal.entries):
            notices.append(
                f"The product sent {unkept} more messages than a run keeps. The rules about every"
                " message did not judge them."
            )
        return notices

    @cached_property
    def listener(self) -> Listener:
        listener = Listener(self.parties, self.journal, self.waits)
        self.resources.callback(listener.close)
        return listener

    @property
    def partner(self) -> Partner:
        """The tester, as a driver is told of it."""
        return partner_of(self.parties.own, self.listener.url)

    @cached_property
    def driver(self) -> Driver:
        driver = self._new_driver()
        driver.waits = self.waits
        return driver

    def _new_driver(self) -> Driver:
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
        kind = self.parties.market.kinds[self.parties.market.submitted_kinds[0]]
        usual = {
            "partner": asdict(self.partner) if settings.outbox else None,
            "service": kind.service.value,
            "action": kind.action,
            "binding": "push",
            "properties": {},
        }
        return FolderDriver(settings, usual, deadline)


def new_tester(target: Target, keys: Keys | None = None, waits: Waits | None = None) -> Tester:
    kind = market_hooks(target.profile, "tester") or Tester
    if not (isinstance(kind, type) and issubclass(kind, Tester)):
        raise MarketError(f"HOOKS of the tester of {target.profile} must be a subclass of Tester")
    return kind(target, keys, waits)


def revocation_service(target: Target, authority: Authority) -> Server:
    def handle(request: Request, _: Peer) -> Response:
        found = answer(authority, urlsplit(request.target).path, request.body.read())
        return (
            response_with(Wire(found[0], Blob(found[1]))) if found else response_with(NOTHING, 404)
        )

    port = host_and_port(authority.url)[1]
    return Server(target.tester.bind, port, handle, tls=None, limits=Limits(max_body=1 << 16))
