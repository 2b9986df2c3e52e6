"""The message units of eb:Messaging (ebMS 3.0 Core 5.2), as values."""

import uuid
from dataclasses import dataclass, field
from datetime import UTC, datetime

from as4cert.ebms.codes import Code
from as4cert.ebms.xml import EB, Element

DEFAULT_MPC = EB + "defaultMPC"
INITIATOR = EB + "initiator"
RESPONDER = EB + "responder"
TEST_SERVICE = EB + "service"
TEST_ACTION = EB + "test"
DEFAULT_ACTION = "http://docs.oasis-open.org/ebxml-msg/as4/200902/action"


def new_id() -> str:
    """A MessageId or Content-ID in the form of RFC 2822."""
    return f"{uuid.uuid4()}@as4cert.example.com"


def timestamp(moment: datetime | None = None) -> str:
    moment = (moment or datetime.now(UTC)).astimezone(UTC)
    return moment.isoformat(timespec="milliseconds").replace("+00:00", "Z")


@dataclass(frozen=True)
class Typed:
    """A PartyId, Service or AgreementRef: a value with an optional type attribute."""

    value: str
    type: str | None = None


@dataclass(frozen=True)
class Party:
    ids: tuple[Typed, ...]
    role: str

    @property
    def id(self) -> str:
        return self.ids[0].value if self.ids else ""


@dataclass(frozen=True)
class PartInfo:
    href: str | None
    properties: dict[str, str] = field(default_factory=dict)
    schema: dict[str, str] | None = None  # the attributes of an eb:Schema to write; never read


@dataclass(frozen=True, kw_only=True)
class Unit:
    """What eb:MessageInfo holds."""

    message_id: str = field(default_factory=new_id)
    timestamp: str = field(default_factory=timestamp)
    ref_to_message_id: str | None = None


@dataclass(frozen=True, kw_only=True)
class UserMessage(Unit):
    sender: Party
    receiver: Party
    service: Typed
    action: str
    agreement: Typed | None = None
    pmode: str | None = None
    conversation_id: str = ""
    properties: dict[str, str] = field(default_factory=dict)
    parts: tuple[PartInfo, ...] = ()
    mpc: str | None = None


@dataclass(frozen=True, kw_only=True)
class Receipt(Unit):
    content: tuple[Element, ...]


@dataclass(frozen=True, kw_only=True)
class PullRequest(Unit):
    mpc: str | None = None


@dataclass(frozen=True)
class Error:
    error_code: str
    severity: str
    short_description: str | None = None
    category: str | None = None
    ref_to_message_in_error: str | None = None
    description: str | None = None
    detail: str | None = None

    def __str__(self) -> str:
        name = " ".join(filter(None, (self.error_code, self.short_description)))
        text = self.detail or self.description
        return f"{name} ({text[:300]})" if text else name


@dataclass(frozen=True, kw_only=True)
class ErrorSignal(Unit):
    errors: tuple[Error, ...]

    @classmethod
    def about(cls, message_id: str | None, code: Code, detail: str) -> "ErrorSignal":
        error = Error(
            code.error_code,
            code.severity,
            code.short_description,
            code.category,
            ref_to_message_in_error=message_id or None,
            detail=detail,
        )
        return cls(ref_to_message_id=message_id or None, errors=(error,))
