"""The checks of a reply that the participant gets from the hub."""

from collections.abc import Callable
from dataclasses import dataclass

from as4cert.ebms import xml
from as4cert.ebms.message import Message
from as4cert.markets.csire.reference.context import CsireContext
from as4cert.markets.csire.reference.hub.admission import coverage
from as4cert.markets.csire.target.settings import PMode
from as4cert.reference.msh import checks
from as4cert.wss.verify import Verification


@dataclass
class HubReply:
    context: CsireContext
    pmode: PMode
    message: Message
    clear: Message
    verification: Verification | None = None

    @property
    def searched(self) -> xml.Element:
        return self.message.envelope


@checks.on_signature
def _signer(reply: HubReply, result: Verification) -> None:
    checks.trusted(reply, "answer signer", result.token.chain)


REPLY: dict[str, Callable[[HubReply], object]] = {
    "decryption": checks.decryption,
    "verification": checks.verification,
    "signed": lambda reply: checks.signed(reply) if reply.pmode.sign else None,
    "signature": checks.signature_valid,
    "coverage": coverage,
    "signer": _signer,
}
