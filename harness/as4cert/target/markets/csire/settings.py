"""The model of the [csire] table."""

from typing import Annotated, Literal, Self
from urllib.parse import parse_qs, urlencode, urlsplit

from pydantic import Field, model_validator

from as4cert.pki.storage import load_credential
from as4cert.profiles.markets.csire import operations
from as4cert.profiles.markets.csire.operations import AGREEMENT, DEQUEUE, PEEK, SEND
from as4cert.target.environments import Environments
from as4cert.target.keys import secret_from
from as4cert.target.model import File, KeyFiles, List, Seconds, Table, Text, Word
from as4cert.wss.credential import Credential

Operation = Literal["SendMessage", "PeekMessage", "DequeueMessage"]
OPERATIONS: tuple[Operation, ...] = ("SendMessage", "PeekMessage", "DequeueMessage")
Files = Annotated[tuple[File, ...], List]


class PMode(Table):
    agreement: Text
    operation: Operation
    sign: bool = False
    encrypt: bool = False
    compress: bool = False
    """For PeekMessage, this is said of the reply."""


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
    user: Text
    role: Text = operations.PARTICIPANT_ROLE
    operations: Annotated[tuple[Operation, ...], List] = OPERATIONS
    tls: KeyFiles | None = None
    sign: KeyFiles | None = None
    encrypt: KeyFiles | None = None
    grid_operator: bool = False
    """It gets the notices that a process sends to the distribution system operator."""


class Registered(Table):
    """Further certificates on one of the tester's keys, all registered at the hub."""

    good: File
    revoked: File
    unknown_status: File


class Columns(Table):
    producer: Text = "producer"
    date: Text = "date"
    user: Text = "user"
    timestamp: Text = "timestamp"
    source_ip: Text = "source_ip"
    target_ip: Text = "target_ip"
    operation: Text = "operation"
    status: Text = "status"


class EventLog(Table):
    path: File
    """Its last part may hold wildcards, for a log that is rotated."""
    format: Annotated[Literal["csv", "jsonl"], Word]
    columns: Columns = Columns()
    time_format: Text | None = None
    """For strptime, if a timestamp is neither ISO 8601 nor Unix time."""


class Deployment(Environments):
    """What a driver may tell in answer to `deployment`, if the target does not."""

    event_log: EventLog | None = None
    trust_list: Files = ()
    metering_points: Annotated[int, Field(ge=0)] | None = None
    channel: Annotated[Literal["wan", "internet"], Word] | None = None
    in_pilot: bool | None = None


class Settings(Deployment):
    hub_id: Text = operations.HUB_ID
    hub_role: Text = operations.HUB_ROLE
    role: Text = operations.PARTICIPANT_ROLE
    user: Text = "AS4USER"
    pmodes: tuple[PMode, ...] = Field(default_factory=assumed_pmodes)
    organisations: tuple[Organisation, ...] = ()
    registered_tls: Registered | None = None
    registered_sign: Registered | None = None
    client_certificate: File | None = None
    customer_id: Text | None = None
    schemas: File | None = None
    documents: Files = ()
    pull: bool = False
    empty_queue_status: Annotated[int, Field(ge=200, lt=500)] = 400
    longest_poll: Seconds | None = None
    poll_window: Seconds | None = None
    resume_window: Seconds | None = None
    request_timeout: Seconds = 300
    longest_outage: Seconds = 3600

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


def credential_in(files: KeyFiles) -> Credential:
    password = secret_from(files.password_env) if files.password_env else None
    return load_credential(files.certificate, files.key, password)


def with_user(url: str, user: str | None) -> str:
    """The address with this organisation user, as in TSSI 5.4.4.2.2; None names none."""
    parts = urlsplit(url)
    query = parse_qs(parts.query) | {"organisationuser": [user] if user else []}
    return parts._replace(query=urlencode(query, doseq=True)).geturl()
