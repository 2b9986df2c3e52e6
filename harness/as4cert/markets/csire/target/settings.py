"""The model of the [csire] table."""

from typing import Annotated, Literal, Self
from urllib.parse import parse_qs, urlencode, urlsplit

from pydantic import Field, model_validator

from as4cert.markets.csire.profile import operations
from as4cert.markets.csire.profile.operations import AGREEMENT, DEQUEUE, PEEK, SEND
from as4cert.markets.csire.target.environments import Environments
from as4cert.target.model import File, Files, KeyFiles, List, Seconds, Table, Text, Word

Operation = Literal["SendMessage", "PeekMessage", "DequeueMessage"]
OPERATIONS: tuple[Operation, ...] = ("SendMessage", "PeekMessage", "DequeueMessage")


class PMode(Table):
    agreement: Text
    """The AgreementRef that selects this P-Mode."""
    operation: Operation
    """The operation that it is for."""
    sign: bool = False
    """Its messages are signed."""
    encrypt: bool = False
    """Its messages are encrypted."""
    compress: bool = False
    """Its payloads are compressed. For PeekMessage, this is said of the reply."""


def assumed_pmodes() -> tuple[PMode, ...]:
    """For each operation the one to prefer comes first."""
    rows = [
        (SEND, ":Secured", True, True),
        (SEND, ":SecuredBody", True, False),
        (SEND, ":Compressed", False, True),
        (SEND, "", False, False),
        (PEEK, ":Secured", True, True),
        (PEEK, ":SecuredBody", True, False),
        (PEEK, "", False, False),
        (DEQUEUE, ":Secured", True, False),
        (DEQUEUE, "", False, False),
    ]
    return tuple(
        PMode.model_validate(
            {"agreement": AGREEMENT + name + suffix, "operation": name}
            | {"sign": secured, "encrypt": secured, "compress": compress}
        )
        for name, suffix, secured, compress in rows
    )


class Organisation(Table):
    """A user of the hub. Keys that are left out are the tester's."""

    id: Text
    """The organisation's EIC code."""
    user: Text
    """The name of this user at the hub."""
    role: Text = operations.PARTICIPANT_ROLE
    """The organisation's market role."""
    operations: Annotated[tuple[Operation, ...], List] = OPERATIONS
    """The operations that this user may call."""
    tls: KeyFiles | None = None
    """Its key for TLS, if not the tester's."""
    sign: KeyFiles | None = None
    """Its key for signing, if not the tester's."""
    encrypt: KeyFiles | None = None
    """Its key for decrypting, if not the tester's."""
    grid_operator: bool = False
    """It gets the notices that a process sends to the distribution system operator."""


class Registered(Table):
    """Further certificates on one of the tester's keys, all registered at the hub."""

    good: File
    """A valid certificate."""
    revoked: File
    """A revoked certificate."""
    unknown_status: File
    """A certificate whose revocation status cannot be had."""
    expired: File | None = None
    """A certificate that has expired."""
    not_yet_valid: File | None = None
    """A certificate that is not yet valid."""
    foreign_ca: File | None = None
    """A certificate from a CA that the hub does not trust."""
    wrong_key_usage: File | None = None
    """A certificate whose key usage does not allow signing."""


class Columns(Table):
    producer: Text = "producer"
    """The column that names the event's producer."""
    date: Text = "date"
    """The column with the date."""
    user: Text = "user"
    """The column with the user."""
    timestamp: Text = "timestamp"
    """The column with the time, or with date and time."""
    source_ip: Text = "source_ip"
    """The column with the caller's IP address."""
    target_ip: Text = "target_ip"
    """The column with the IP address that was called."""
    operation: Text = "operation"
    """The column with the operation."""
    status: Text = "status"
    """The column with the outcome."""


class EventLogSettings(Table):
    path: File
    """The log file. Its name may hold wildcards, for a log that is rotated."""
    format: Annotated[Literal["csv", "jsonl"], Word]
    """CSV with a heading row, or one JSON object a line."""
    columns: Columns = Columns()
    """What the log calls each field. A nested JSON key is named with dots."""
    time_format: Text | None = None
    """A `strptime` format, for a timestamp that is not ISO 8601, Unix time or like 31.01.2030."""


class Deployment(Environments):
    """What a driver may tell in answer to `deployment`, if the target does not."""

    event_log: EventLogSettings | None = None
    """The participant's own log of its exchanges."""
    trust_list: Files = ()
    """Files with the CAs that are on the EU trusted list or have a WebTrust seal."""
    metering_points: Annotated[int, Field(ge=0)] | None = None
    """How many metering points the participant serves."""
    channel: Annotated[Literal["wan", "internet"], Word] | None = None
    """The network over which the participant reaches the hub."""
    in_pilot: bool | None = None
    """The party takes part in the pilot."""


class CsireSettings(Deployment):
    hub_id: Text = operations.HUB_ID
    """The EIC code of whichever side plays the hub."""
    hub_role: Text = operations.HUB_ROLE
    """The hub's role in the ebMS header."""
    role: Text = operations.PARTICIPANT_ROLE
    """The participant's role in the ebMS header."""
    user: Text = "AS4USER"
    """The participant's user, which goes into the address as `organisationuser`."""
    pmodes: tuple[PMode, ...] = Field(default_factory=assumed_pmodes)
    """The agreed P-Modes, the preferred one of each operation first. If not set, assumed ones."""
    organisations: tuple[Organisation, ...] = ()
    """Further users of the hub, which the tester plays too."""
    registered_tls: Registered | None = None
    """Further certificates on the tester's TLS key, all registered at the hub."""
    registered_sign: Registered | None = None
    """Further certificates on the tester's signing key, all registered at the hub."""
    client_certificate: File | None = None
    """The TLS certificate that is registered for the participant."""
    customer_id: Text | None = None
    """The EIC code of a party for which the participant also sends."""
    schemas: File | None = None
    """A folder with the TSKB schemas, to validate business documents."""
    documents: Files = ()
    """Business documents to send in place of the built-in ones."""
    pull: bool = False
    """The announced One-Way/Pull is in use."""
    empty_queue_status: Annotated[int, Field(ge=200, lt=500)] = 400
    """The HTTP status with which the hub says that a queue is empty."""
    longest_poll: Seconds | None = None
    """The most seconds between polls, if not the figure that the rule names."""
    poll_window: Seconds | None = None
    """Seconds within which the participant is sure to poll. If not set, silence is no fault."""
    resume_window: Seconds | None = None
    """Seconds within which it is sure to resume sending, once the hub is back."""
    request_timeout: Seconds = 300
    """Seconds to wait for the hub to time out a stalled request."""
    longest_outage: Seconds = 3600
    """The most seconds for which the tester plays a hub that is down."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        for operation in OPERATIONS:
            agreements = [pmode.agreement for pmode in self.pmodes_for(operation)]
            if not agreements or len(set(agreements)) < len(agreements):
                raise ValueError(f"pmodes needs {operation}, and each of its agreements once")
        users = [self.user, *(organisation.user for organisation in self.organisations)]
        if len(set(users)) < len(users):
            raise ValueError("each user needs a name of its own")
        if self.empty_queue_status in (204, 205) or self.empty_queue_status // 100 == 3:
            raise ValueError("empty_queue_status must be a 2xx or 4xx status that has a body")
        return self

    def pmodes_for(self, operation: str) -> list[PMode]:
        return [pmode for pmode in self.pmodes if pmode.operation == operation]

    def pmode(self, operation: str, agreement: str | None) -> PMode | None:
        return next((p for p in self.pmodes_for(operation) if p.agreement == agreement), None)


def with_user(url: str, user: str | None) -> str:
    """The address with this organisation user, as in TSSI 5.4.4.2.2; None names none."""
    parts = urlsplit(url)
    query = parse_qs(parts.query) | {"organisationuser": [user] if user else []}
    return parts._replace(query=urlencode(query, doseq=True)).geturl()


def users_in(url: str) -> list[str]:
    return parse_qs(urlsplit(url).query).get("organisationuser", [])
