"""One request on its way through the hub, and the policy that it meets there."""

from collections.abc import Callable
from dataclasses import dataclass, field

from as4cert.ebms import xml
from as4cert.ebms.codes import Code, MessageError
from as4cert.ebms.header import PullRequest, Unit, UserMessage
from as4cert.ebms.message import Message
from as4cert.ebms.packaging import Wire
from as4cert.markets.csire.profile.documents import queue_of
from as4cert.markets.csire.profile.operations import SIZE_LIMIT, OperationDraft
from as4cert.markets.csire.profile.schemas import Schemas
from as4cert.markets.csire.reference.context import CsireContext
from as4cert.markets.csire.reference.hub.store import HubStore, Queued
from as4cert.markets.csire.reference.hub.users import User
from as4cert.markets.csire.target.settings import PMode
from as4cert.transport.http import Request, Response
from as4cert.transport.soap import NOTHING, response_with
from as4cert.wss.credential import Chain
from as4cert.wss.verify import Verification


class HubRefusal(MessageError):
    """An error for which table 8 has another status than 400."""

    def __init__(self, status: int, code: Code, detail: str) -> None:
        super().__init__(code, detail)
        self.status = status


@dataclass
class HubPolicy:
    pull: bool
    empty_queue_status: int
    size_limit: int = SIZE_LIMIT
    request_timeout: float = 100
    reply_status: int = 200
    queue_of: Callable[[str], str | None] = queue_of
    restate: Callable[[int], int] = int
    """The HTTP status that a refusal really gets."""
    refuse: Callable[[Wire, int], Response] = response_with
    accept: Callable[["HubCall"], Response] = lambda call: response_with(NOTHING, 202)


@dataclass
class HubCall:
    """The checks fill in the later fields."""

    context: CsireContext
    policy: HubPolicy
    store: HubStore
    users: dict[str, User]
    schemas: Schemas | None
    request: Request
    peer_chain: Chain
    parsed: Message | None = None
    operation: str = ""
    verification: Verification | None = None
    is_new: bool = True
    queues: list[str] = field(default_factory=list)
    found: Queued | None = None
    reply: OperationDraft | None = None
    user: User = field(init=False)
    pmode: PMode = field(init=False)
    clear: Message = field(init=False)
    content: bytes = field(init=False)
    element: xml.Element = field(init=False)

    @property
    def message(self) -> Message:
        assert self.parsed is not None
        return self.parsed

    @property
    def searched(self) -> xml.Element:
        return self.message.envelope  # a payload may be encrypted in the body

    @property
    def unit(self) -> Unit:
        return self.header or self.message.units(PullRequest)[0]

    @property
    def header(self) -> UserMessage | None:
        """None for a pull request."""
        return self.message.user_message

    @property
    def party(self) -> str:
        return self.user.organisation.id


HubCheck = Callable[[HubCall], object]
