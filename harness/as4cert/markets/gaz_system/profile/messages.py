"""The ebMS headers of 3.2.3 and 5.3."""

import uuid
from collections.abc import Sequence
from dataclasses import dataclass, replace

from as4cert.ebms.header import Party, Typed, Unit, UserMessage
from as4cert.ebms.payload import Payload
from as4cert.markets.gaz_system.profile import names
from as4cert.profiles.draft import Draft
from as4cert.wss.credential import Chain, Credential
from as4cert.wss.encrypt import Encryption
from as4cert.wss.sign import Signing


def opening(
    service: str, action: str, sender: Typed, to: Typed, client: str, pattern: str
) -> UserMessage:
    api = names.api_of(service)
    return UserMessage(
        sender=Party((sender,), names.role(api, "from")),
        receiver=Party((to,), names.role(api, "to")),
        service=Typed(service),
        action=action,
        agreement=Typed(names.agreement(api, client, pattern)),
        conversation_id=str(uuid.uuid4()),
    )


def reply_to(
    request: UserMessage, sender: Typed, to: Typed, client: str, pattern: str
) -> UserMessage:
    """The parties change places, and the roles stay with From and To."""
    fresh = opening(request.service.value, request.action, sender, to, client, pattern)
    return replace(
        fresh,
        conversation_id=request.conversation_id,
        # A pong that is pushed back is a One-Way message of its own.
        ref_to_message_id=None if pattern == names.PUSH_BACK else request.message_id,
        mpc=names.channel(client) if pattern == "pushPull" else None,
    )


@dataclass(frozen=True)
class SecuritySettings:
    """One side's key, with the algorithms that were agreed."""

    signer: Credential
    signing: Signing
    encryption: Encryption

    def draft(self, unit: Unit, recipient: Chain = (), payloads: Sequence[Payload] = ()) -> Draft:
        return Draft([unit], self.signer, recipient, self.signing, self.encryption, [*payloads])
