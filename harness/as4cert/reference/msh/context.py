"""What the parts of the MSH share: its identity and its store."""

from collections.abc import Callable

from as4cert.ebms.header import Unit
from as4cert.ebms.message import Message
from as4cert.profiles.draft import Draft
from as4cert.reference.context import ProductContext
from as4cert.reference.msh.policy import MshPolicy
from as4cert.reference.msh.store import MshStore
from as4cert.reference.product import Json
from as4cert.target.keys import chain_from
from as4cert.wss.credential import Chain, chain_pem


class MshContext(ProductContext):
    policy: MshPolicy
    submit: Callable[[Json, str], str]
    """Set by the outbox, so that a check can answer with a message of its own."""

    def set_up(self) -> None:
        self.market, product = self.target.market, self.target.product
        self.party = self.policy.party(product.party_id, product.party_type)
        self.store = MshStore(self.target.reference.state / "msh.sqlite")

    def draft(self, unit: Unit, recipient: Chain = ()) -> Draft:
        return self.market.draft(unit, self.signer, recipient)

    def answer_to(self, message: Message | None, signal: Unit) -> Draft:
        """A receipt or an error. A market may let the message settle the key that signs it."""
        return self.draft(signal)

    def partner(self, party_id: str) -> Json | None:
        """The configured partner of this id, in the form of the driver protocol."""
        tester = self.target.tester
        if party_id != tester.party_id or tester.url is None:
            return None
        certificate = chain_pem(chain_from(tester.encrypt)).decode()
        return {
            "id": party_id,
            "type": tester.party_type,
            "url": tester.url,
            "encryption_certificate": certificate,
        }
