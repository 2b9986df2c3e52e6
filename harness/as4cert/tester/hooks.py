"""Where a market departs from the tester's usual ways. The base class departs from none."""

from typing import TYPE_CHECKING, Any, ClassVar

from as4cert.ebms.header import UserMessage
from as4cert.ebms.payload import Payload
from as4cert.extension import market_hooks
from as4cert.target.keys import Keys
from as4cert.target.model import Target
from as4cert.tester.drivers.protocol import Driver, Json, payload_json
from as4cert.tester.received import Received
from as4cert.wss.credential import Chain, Credential

if TYPE_CHECKING:
    from as4cert.tester.client import Outgoing
    from as4cert.tester.party import Identity
    from as4cert.tester.submission import Submission


class MarketHooks:
    exchanges: ClassVar[dict[str, Any]] = {}
    first_connection: ClassVar[Any] = None

    def __init__(self, target: Target, keys: Keys) -> None:
        self.target = target
        self.market = target.market
        """The profile, as this target has it set up."""
        self.decryption_keys: list[Credential] = [keys.tester["encrypt"]] if keys.tester else []
        self.signers: list[Chain] = []
        """The product's signing certificates that were agreed on, so that it need not send them."""

    def payload(self, header: UserMessage, marker: str) -> Payload | None:
        """None leaves it to the kind of message."""
        return None

    def answering(self, identity: "Identity", received: Received) -> "Identity":
        """With which keys the tester answers this message."""
        return identity

    def vary_outgoing(self, outgoing: "Outgoing", variation: str) -> bool:
        """Whether these words are the market's own, and have been applied."""
        return False

    def vary_submission(self, submission: "Submission", variation: str) -> bool:
        return False

    def submit(self, driver: Driver, submission: "Submission", binding: str) -> str | None:
        header, terms = submission.draft.user_message, submission.terms
        answer = driver.submit(
            submission.partner,
            header.service.value,
            header.action,
            [self.described(payload) for payload in submission.payloads],
            binding=binding,
            properties=header.properties,
            **terms,
        )
        repeated = answer.model_extra or {}
        submission.confirmed = {key for key, value in terms.items() if repeated.get(key) == value}
        return answer.message_id

    def described(self, payload: Payload) -> Json:
        """As the driver gets it."""
        return payload_json(payload)


def hooks_of(target: Target, keys: Keys) -> MarketHooks:
    kind: type[MarketHooks] = market_hooks(target.profile, "tester") or MarketHooks
    return kind(target, keys)
