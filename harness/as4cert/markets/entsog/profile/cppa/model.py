"""What a CPP or a CPA says, as values."""

from dataclasses import dataclass, replace
from datetime import datetime

from as4cert.wss.credential import Chain

CPPA = "http://docs.oasis-open.org/ebcore/ns/cppa/v3.0"
CHANNEL_PROFILE = "http://www.entsog.eu/AS4-USAGE-PROFILE/v3/UserMessageChannel"
ENVIRONMENT = "Environment: "
"""CPPA3 has no element for it, so it stands in a Description that begins with this."""
SIGNATURE = "Written by as4cert"
_LIVE = ("production", "prod", "prd", "live")


@dataclass(frozen=True)
class Contact:
    type: str
    email: str


@dataclass(frozen=True)
class Side:
    """One party, with its end of both transports."""

    name: str
    id: str
    sign: Chain
    encrypt: Chain
    endpoint: str
    tls: Chain = ()
    client_addresses: tuple[str, ...] = ()
    server_addresses: tuple[str, ...] = ()
    contacts: tuple[Contact, ...] = ()


@dataclass(frozen=True)
class Binding:
    """One exchange, seen from the party of PartyInfo."""

    role: str
    counter_role: str
    service: str
    service_type: str | None
    action: str
    sends: bool
    document_type: str | None = None

    def mirrored(self) -> "Binding":
        return replace(self, role=self.counter_role, counter_role=self.role, sends=not self.sends)


@dataclass(frozen=True)
class Cpp:
    id: str
    start: datetime | None
    end: datetime | None
    environment: str | None
    party: Side
    bindings: tuple[Binding, ...]
    allowed: tuple[str, ...] | None = None
    """Its counterparties. None admits any."""


@dataclass(frozen=True)
class Cpa:
    id: str
    start: datetime | None
    end: datetime | None
    environment: str | None
    party: Side
    counterparty: Side
    bindings: tuple[Binding, ...]
    profile_ids: tuple[str, ...] = ()

    def mirrored(self) -> "Cpa":
        bindings = tuple(binding.mirrored() for binding in self.bindings)
        return replace(self, party=self.counterparty, counterparty=self.party, bindings=bindings)


def is_production(environment: str) -> bool:
    return environment.strip().lower() in _LIVE
