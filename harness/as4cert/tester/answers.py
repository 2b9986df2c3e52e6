"""What the tester can answer to the product's message."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from as4cert.ebms.blob import Blob
from as4cert.ebms.codes import Code
from as4cert.ebms.header import ErrorSignal, PullRequest
from as4cert.ebms.packaging import Wire
from as4cert.profiles.draft import Draft
from as4cert.profiles.profile import Profile
from as4cert.profiles.variations import vary
from as4cert.tester.party import Identity
from as4cert.tester.received import Received
from as4cert.transport.soap import NOTHING
from as4cert.wss.receipts import receipt_for


@dataclass(frozen=True)
class Answer:
    status: int
    wire: Wire | None
    """None drops the connection."""
    wait: Callable[[], object] | None = None
    """Runs before the answer is given."""


def good_answer(market: Profile, identity: Identity, received: Received) -> Answer:
    """A receipt for any user message: its faults are for the scenarios to find."""
    if received.user_message:
        return receipt_answer(market, identity, received)
    if received.parsed is None:
        cause = f"{received.problem}\n".encode(errors="replace")
        return Answer(400, Wire("text/plain; charset=utf-8", Blob(cause)))
    if pulls := received.parsed.units(PullRequest):
        signal = ErrorSignal.about(pulls[0].message_id, Code.EMPTY_MPC, "nothing is waiting")
        return _answer(200, market.draft(signal, identity.keys["sign"]), received)
    return Answer(202, NOTHING)


def receipt_answer(
    market: Profile, identity: Identity, received: Received, variations: Sequence[str] = ()
) -> Answer:
    draft = market.draft(receipt_for(received.message), identity.keys["sign"])
    return _answer(200, draft, received, variations)


def scripted_answer(
    what: str, variations: Sequence[str], market: Profile, identity: Identity, received: Received
) -> Answer:
    if received.user_message is None:
        return good_answer(market, identity, received)
    if what == "a receipt":
        return receipt_answer(market, identity, received, variations)
    if what.startswith("the ebMS error "):
        code = next(code for code in Code if what.endswith(code.error_code))
        signal = ErrorSignal.about(received.user_message.message_id, code, "as the scenario says")
        return _answer(400, market.draft(signal, identity.keys["sign"]), received, variations)
    return {
        "an empty HTTP 200": Answer(200, NOTHING),
        "an HTTP 503 page": Answer(503, Wire("text/html", Blob(b"<h1>Service Unavailable</h1>"))),
        "a dropped connection": Answer(0, None),
        "silence": Answer(0, None),
    }[what]


def _answer(
    status: int, draft: Draft, received: Received, variations: Sequence[str] = ()
) -> Answer:
    draft.soap = received.message.soap
    for variation in variations:
        vary(draft, variation)
    return Answer(status, draft.compose().wire)
