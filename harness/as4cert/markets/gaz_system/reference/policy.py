"""The decisions that this market adds to those of the MSH, as data that a defect can change."""

from collections.abc import Callable
from dataclasses import dataclass, field

from as4cert.ebms.header import ErrorSignal, Typed
from as4cert.markets.gaz_system.target.settings import Account
from as4cert.reference.defect import in_roles
from as4cert.reference.msh.policy import MshPolicy
from as4cert.transport.http import Response
from as4cert.wss.credential import Chain

RESULTS = ("result", "refusal")
MEASUREMENTS = ("request", *RESULTS)
USER_MESSAGES = (*MEASUREMENTS, "ping", "pong")
SENT = (*USER_MESSAGES, "pull request", "empty channel", "error")
"""The kinds of message. Requests, pings and pull requests are the client's."""
in_both_roles = in_roles("client", "server")


@dataclass(frozen=True)
class ImportedPartner:
    """As 5.1 sets one up: its EIC code, its imported certificates and its configuration."""

    party: Typed
    signing: Chain
    encryption: Chain
    url: str | None
    account: Account


class ServiceRefusal(Exception):
    """A request that is answered with an ERR result."""

    def __init__(self, code: str, description: str, *details: str) -> None:
        super().__init__(description)
        self.code = code
        self.details = details


@dataclass(kw_only=True)
class GazSystemPolicy(MshPolicy):
    """Its "answer" is a result or a pong, and "service" is for the document of a request."""

    serves_as: dict[str, str] = field(default_factory=dict)
    """The server's pattern for an agreement's, where they differ."""
    accepted_status: int = 202
    taken_status: Callable[[int], bool] = lambda status: 200 <= status < 300
    """Which answers to a push the client takes for an acceptance."""
    refuse: Callable[[ServiceRefusal], Response | None] = lambda refusal: None
    """An HTTP response to give in place of the ERR result."""
    removes_pulled: bool = True
    queue_of: Callable[[str], str] = lambda party_id: party_id
    """Where the results of a client wait."""
    reads: Callable[[str], bool] = lambda api: True
    """Whether the client looks at what it is answered in this service."""
    delivers_pongs: bool = True
    result_delay: float = 0
    keeps_pulling: Callable[[ErrorSignal], bool] = lambda signal: all(
        error.error_code == "EBMS:0006" for error in signal.errors
    )
    pulls_at_most: int = 120
