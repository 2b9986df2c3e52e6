"""Every decision of the reference, as data that a defect can change."""

from dataclasses import dataclass, field

from as4cert.markets.csire.reference.deployment import Estate
from as4cert.markets.csire.reference.hub.call import HubPolicy
from as4cert.markets.csire.reference.participant.policy import ParticipantPolicy
from as4cert.markets.csire.reference.station import Security


@dataclass
class Policy:
    hub: HubPolicy
    participant: ParticipantPolicy = field(default_factory=ParticipantPolicy)
    security: Security = field(default_factory=Security)
    deployment: Estate = field(default_factory=Estate)
