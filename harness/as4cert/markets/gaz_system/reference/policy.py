"""The decisions that this market adds to those of the MSH, as data that a defect can change."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

from as4cert.ebms import xml
from as4cert.ebms.header import ErrorSignal, Typed
from as4cert.ebms.payload import Payload
from as4cert.markets.gaz_system.profile.documents import DataFile, Query
from as4cert.markets.gaz_system.target.settings import Account
from as4cert.profiles.draft import Draft
from as4cert.reference.msh.policy import Inbound, Policy, Steps
from as4cert.transport.http import Response
from as4cert.wss.credential import Chain

if TYPE_CHECKING:
    from as4cert.markets.gaz_system.reference.station import Station

Sent = Literal["request", "ping", "pull request", "result", "refusal", "pong", "empty channel"]
"""The first three are the client's."""


@dataclass(frozen=True)
class Partner:
    """As 5.1 sets one up: its EIC code, its imported certificates and its configuration."""

    party: Typed
    signing: Chain
    encryption: Chain
    url: str | None
    account: Account


class Refusal(Exception):
    """A request that is answered with an ERR result."""

    def __init__(self, code: str, description: str, *details: str) -> None:
        super().__init__(description)
        self.code = code
        self.details = details


@dataclass
class Enquiry:
    """A measurement request on its way through the steps of 4.1."""

    station: "Station"
    client: Partner
    payloads: list[Payload]
    document: xml.Element = field(init=False)
    query: Query = field(init=False)
    file: DataFile = field(init=False)


@dataclass(kw_only=True)
class GazPolicy(Policy):
    """Of the MSH's policy, `inbound` is for requests and `answer` for results and pongs."""

    pull: Steps[Inbound]
    service: Steps[Enquiry]
    drafts: dict[Sent, list[Callable[[Draft], object]]] = field(
        default_factory=lambda: defaultdict(list)
    )
    serves_as: dict[str, str] = field(default_factory=dict)
    """The server's pattern for an agreement's, where they differ."""
    accepted_status: int = 202
    taken_status: Callable[[int], bool] = lambda status: 200 <= status < 300
    """Which answers to a push the client takes for an acceptance."""
    refuse: Callable[[Refusal], Response | None] = lambda refusal: None
    """An HTTP response to give in place of the ERR result."""
    removes_pulled: bool = True
    result_delay: float = 0
    keeps_pulling: Callable[[ErrorSignal], bool] = lambda signal: all(
        error.error_code == "EBMS:0006" for error in signal.errors
    )
    pulls_at_most: int = 120
