"""What passes through the pipelines of the MSH."""

from dataclasses import dataclass, field
from functools import cached_property

from as4cert.ebms import xml
from as4cert.ebms.header import UserMessage
from as4cert.ebms.message import Message
from as4cert.ebms.packaging import Wire
from as4cert.ebms.payload import Payload
from as4cert.profiles.draft import Draft
from as4cert.reference.msh.context import MshContext
from as4cert.reference.msh.store import OutboxEntry
from as4cert.reference.product import Json
from as4cert.wss.credential import Chain
from as4cert.wss.verify import Verification


@dataclass
class Inbound:
    """A message on its way through the checks, which fill in the later fields."""

    context: MshContext
    wire: Wire
    message: Message
    """As it came."""
    peer_chain: Chain
    clear: Message = field(init=False)
    verification: Verification | None = None
    payloads: list[Payload] = field(default_factory=list)
    is_new: bool = True
    entry: OutboxEntry | None = None
    """For an answer: the outbox entry that it answers."""

    def __post_init__(self) -> None:
        self.clear = self.message

    @property
    def searched(self) -> xml.Element:
        return self.message.header

    @cached_property
    def user_messages(self) -> list[UserMessage]:
        return self.message.units(UserMessage)

    @property
    def user_message(self) -> UserMessage | None:
        return next(iter(self.user_messages), None)


@dataclass
class SubmittedMessage:
    """A message that the producer has submitted."""

    context: MshContext
    partner: Json
    draft: Draft
    binding: str = "push"
    request: Json = field(default_factory=dict)
    """The call of the driver protocol, for the keys that only some markets have."""
