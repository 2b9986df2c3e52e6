"""Every decision of the MSH, as data that a defect can change."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import TYPE_CHECKING, Generic, Literal, TypeVar

from as4cert.ebms.codes import Code, MessageError
from as4cert.ebms.header import TEST_SERVICE, Typed, UserMessage
from as4cert.ebms.message import Message
from as4cert.ebms.packaging import Wire
from as4cert.ebms.payload import Payload
from as4cert.profiles.draft import Draft
from as4cert.reference.msh.store import Entry, Json
from as4cert.transport.http import Response
from as4cert.transport.soap import response_with
from as4cert.transport.tls import TlsSettings
from as4cert.wss.credential import Chain
from as4cert.wss.decrypt import Reading
from as4cert.wss.verify import Verification

if TYPE_CHECKING:
    from as4cert.reference.msh.node import Node

T = TypeVar("T")
Use = Literal["client", "signer", "server", "receipt signer", "recipient"]
Outgoing = Literal["receipt", "error", "message", "confirmation", "pull request"]


class Steps(Generic[T]):
    """Named steps, run in order. One that objects raises."""

    def __init__(self, steps: dict[str, Callable[[T], object]]) -> None:
        self._steps = dict(steps)

    def run(self, subject: T) -> None:
        for step in self._steps.values():
            step(subject)

    def add(self, name: str, step: Callable[[T], object]) -> None:
        self._steps[name] = step

    def replace(self, name: str, step: Callable[[T], object]) -> None:
        if name not in self._steps:
            raise KeyError(name)
        self._steps[name] = step

    def drop(self, name: str) -> None:
        self.replace(name, lambda subject: None)

    def before(self, name: str, step: Callable[[T], object]) -> None:
        following = self._steps[name]
        self._steps[name] = lambda subject: (step(subject), following(subject))


@dataclass
class Inbound:
    """A message on its way through the steps, which fill in the later fields."""

    node: "Node"
    wire: Wire
    message: Message
    """As it came."""
    peer_chain: Chain
    clear: Message = field(init=False)
    verification: Verification | None = None
    payloads: list[Payload] = field(default_factory=list)
    is_new: bool = True
    entry: Entry | None = None
    """For an answer: the outbox entry that it answers."""

    def __post_init__(self) -> None:
        self.clear = self.message

    @cached_property
    def user_messages(self) -> list[UserMessage]:
        return self.message.units(UserMessage)

    @property
    def user_message(self) -> UserMessage | None:
        return next(iter(self.user_messages), None)


@dataclass
class Presented:
    """A certificate to be judged."""

    node: "Node"
    chain: Chain
    party_id: str | None
    """Whose it must be, where that is known."""
    path: Chain = ()


@dataclass
class Order:
    """A message that the producer has submitted."""

    node: "Node"
    partner: Json
    draft: Draft
    binding: str = "push"
    request: Json = field(default_factory=dict)
    """The call of the driver protocol, for the keys that only some markets have."""


@dataclass
class Policy:
    server_tls: dict[str, TlsSettings]
    """By the version that is spoken."""
    client_tls: TlsSettings
    party: Callable[[str, str | None], Typed]
    inbound: Steps[Inbound]
    """For a user message."""
    answer: Steps[Inbound]
    """For what comes back to a message that was sent."""
    submission: Steps[Order]
    trust: dict[Use, Steps[Presented]]
    introduction: list[str]
    """The kinds of message that a new partner is sent."""
    routes: Callable[["Node"], list[Json]]
    retries: int
    shape: dict[Outgoing, list[Callable[[Draft], object]]] = field(
        default_factory=lambda: defaultdict(list)
    )
    respond: dict[str, Callable[[Wire], Response]] = field(
        default_factory=lambda: {
            "receipt": response_with,
            "error": partial(response_with, status=400),
        }
    )
    """How a "receipt" or an "error" goes on the HTTP response."""
    recode: Callable[[MessageError], MessageError] = lambda error: error
    notify: Callable[[str, Json], Json | None] = lambda audience, report: report
    """What the "consumer" or the "producer" gets to see of a report."""
    resend: Callable[[Entry], Wire] = lambda entry: entry.wire
    is_final: Callable[[MessageError | None], bool] = lambda failure: (
        failure is None or failure.code is not Code.MISSING_RECEIPT
    )
    """Whether an attempt that ended so is the last."""
    presents_certificate: bool = True
    certificates: dict[str, tuple[str, str | None]] = field(default_factory=dict)
    """Own certificates to issue anew: what is said of each, and the file of a key to reuse."""
    decryption_keys: tuple[str, ...] = ("encrypt", "encrypt-next")
    reading: Reading = field(default_factory=Reading)
    listens_on: Callable[[str], bool] = lambda address: True
    admits: Callable[[str], bool] = lambda address: True
    method: str = "POST"
    family: Literal[4, 6] | None = None
    """The one address family to call on; None races both."""
    pulls: bool = True
    withheld: tuple[str, ...] = (TEST_SERVICE,)
    """The services that no application sees."""
