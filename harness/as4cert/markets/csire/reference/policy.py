"""Every decision of the reference, as data that a defect can change."""

from dataclasses import dataclass, field

from cryptography import x509

from as4cert.markets.csire.profile import PROFILE
from as4cert.markets.csire.profile.operations import DEQUEUE, PEEK, SEND
from as4cert.markets.csire.reference.deployment import OwnDeployment
from as4cert.markets.csire.reference.hub.admission import ADMISSION
from as4cert.markets.csire.reference.hub.call import HubPolicy
from as4cert.markets.csire.reference.hub.work import OPERATIONS
from as4cert.markets.csire.reference.participant.policy import ParticipantPolicy
from as4cert.markets.csire.reference.participant.replies import REPLY
from as4cert.markets.csire.target.settings import CsireSettings
from as4cert.pki.validation import Untrusted, describe, extension
from as4cert.reference.pipeline import Pipeline
from as4cert.reference.policy import Policy
from as4cert.reference.trust import BY_AUTHORITY, PeerCertificate, Use
from as4cert.target.model import Target

CALLS = (SEND, PEEK, DEQUEUE, "pull request")
"""The kinds of message that the participant sends."""
_USES: tuple[Use, ...] = ("client", "server", "signer", "answer signer")


@dataclass(kw_only=True)
class CsirePolicy(Policy):
    """Each operation of the hub has a pipeline under its name, which runs in one transaction."""

    hub: HubPolicy
    participant: ParticipantPolicy
    deployment: OwnDeployment = field(default_factory=OwnDeployment)


def _may_sign(peer: PeerCertificate) -> None:
    """A TLS peer signs too, since every suite of TSSI 6.2 has an ephemeral key."""
    for leaf in peer.chain[:1]:
        usage = extension(leaf, x509.KeyUsage)
        if usage and not (usage.digital_signature or usage.content_commitment):
            raise Untrusted(f"{describe(leaf)} is not for signing")


def conforming_policy(target: Target) -> CsirePolicy:
    settings = target.settings(CsireSettings)
    return CsirePolicy(
        checks={
            "inbound": Pipeline(ADMISSION, acts_at="payload"),
            "answer": Pipeline(REPLY),
            **{name: Pipeline(checks) for name, checks in OPERATIONS.items()},
        },
        trust={use: Pipeline(BY_AUTHORITY | {"key usage": _may_sign}) for use in _USES},
        drafts={kind: [] for kind in (*CALLS, "reply", "error")},
        server_tls={"every version": PROFILE.tls},
        client_tls=PROFILE.tls,
        hub=HubPolicy(settings.pull, settings.empty_queue_status),
        participant=ParticipantPolicy(pulls=settings.pull),
    )
