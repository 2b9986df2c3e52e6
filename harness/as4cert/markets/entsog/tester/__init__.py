"""The tester as a partner in the gas market."""

from as4cert.ebms.payload import Payload
from as4cert.markets.entsog.tester import variations
from as4cert.markets.entsog.tester.parties import EntsogParties
from as4cert.tester.drivers.protocol import Driver, Json
from as4cert.tester.submission import Submission
from as4cert.tester.tester import Tester

__all__ = ["HOOKS", "variations"]


class EntsogSubmission(Submission):
    def place(self, driver: Driver) -> None:
        header = self.draft.user_message
        agreement = header.agreement.value if header.agreement else None
        chosen = {"agreement": agreement, "ref_to_message_id": header.ref_to_message_id}
        usual = self.parties.market.user_message(
            header.service, header.action, header.sender.ids[0], header.receiver.ids[0]
        )
        if header.sender.role != usual.sender.role:
            chosen["from_role"] = header.sender.role
        self.terms |= {key: value for key, value in chosen.items() if value}
        super().place(driver)

    def described(self, payload: Payload) -> Json:
        properties = dict(payload.properties)
        charset = properties.pop("CharacterSet", None)
        described = super().described(payload) | {"properties": properties}
        return described | {"charset": charset} if charset else described


class EntsogTester(Tester):
    parties_type = EntsogParties
    submission_type = EntsogSubmission


HOOKS = EntsogTester
