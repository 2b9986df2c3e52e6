"""The tester as a partner in the gas market."""

from collections.abc import Callable
from functools import partial

from as4cert.ebms.header import UserMessage
from as4cert.ebms.payload import Payload
from as4cert.markets.entsog.tester import variations
from as4cert.markets.entsog.tester.parties import EntsogParties
from as4cert.profiles.draft import Draft
from as4cert.tester import callback, receiver, sender
from as4cert.tester.context import MessageSequence
from as4cert.tester.drivers.protocol import Driver, Json
from as4cert.tester.journal import Seen
from as4cert.tester.stimulus import Stimulus
from as4cert.tester.submission import Submission
from as4cert.tester.tester import Tester

__all__ = ["HOOKS", "answer_to_update", "variations"]
_FURTHER_KINDS = (
    "default service message",
    "certificate update confirmation",
    "certificate rejection message",
)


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

    def is_from_server(self, seen: Seen) -> bool:
        """The answer to a certificate update is pushed like any message, and so is a sender's."""
        if seen.received.user_message:
            return bool(seen.cause and seen.is_response and _is_pushed(seen.cause))
        return super().is_from_server(seen)

    def provocations(self, role: str) -> list[Callable[[], object]]:
        renewed = self.ordinary().but("it is sent under the successor agreement")
        if role == "receiver":
            return [partial(receiver.send, self, renewed)]
        orders = (renewed, *map(Stimulus, _FURTHER_KINDS))
        found: list[Callable[[], object]] = [partial(sender.submit, self, s) for s in orders]
        if "receiver" in self.target.roles:
            found.append(partial(answer_to_update, self, Stimulus("certificate update request")))
        return found


def _is_pushed(draft: Draft) -> bool:
    return isinstance(draft.units[0], UserMessage)


def answer_to_update(tester: Tester, request: Stimulus) -> MessageSequence:
    """A new request, since the tester may not have been listening when it sent an earlier one."""
    return callback.message_in_return(tester, request, turn=1)


HOOKS = EntsogTester
