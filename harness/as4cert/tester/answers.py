"""What the tester can answer to the product's message."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from as4cert.ebms.blob import Blob
from as4cert.ebms.codes import Code
from as4cert.ebms.header import ErrorSignal, PullRequest, Unit
from as4cert.ebms.packaging import Wire
from as4cert.profiles.variations import vary
from as4cert.tester.party import Identity, Parties
from as4cert.tester.received import Received
from as4cert.transport.soap import NOTHING
from as4cert.wss.receipts import receipt_for

RECEIPT, DROPPED, SILENCE, ACCEPTED = "a receipt", "a dropped connection", "silence", "HTTP 202"
ANSWERS = (RECEIPT, DROPPED, SILENCE, "HTTP <number>", "EBMS:<number> with HTTP <number>")


@dataclass(frozen=True)
class Answer:
    words: str
    """What it is, as a scenario says it."""
    status: int = 0
    wire: Wire | None = None
    """None drops the connection."""
    wait: Callable[[], object] = bool
    """Runs before the answer is given."""


def good_answer(parties: Parties, identity: Identity, received: Received) -> Answer:
    """A receipt for any user message: its faults are for the scenarios to find."""
    words = ACCEPTED if received.parsed else "HTTP 400"
    if received.user_message:
        words = RECEIPT
    elif received.parsed and received.parsed.units(PullRequest):
        words = "EBMS:0006 with HTTP 200"
    return scripted_answer(words, parties, identity, received)


def scripted_answer(
    words: str,
    parties: Parties,
    identity: Identity,
    received: Received,
    variations: Sequence[str] = (),
) -> Answer:
    if words in (DROPPED, SILENCE):
        return Answer(words)
    match = re.fullmatch(r"(?:(EBMS:\d+) with )?HTTP (\d+)", words)
    status = int(match[2]) if match else 200
    if match and not match[1]:
        text = ": ".join(filter(None, (words, received.problem)))
        page = Wire("text/plain; charset=utf-8", Blob(f"{text}\n".encode(errors="replace")))
        return Answer(words, status, NOTHING if status < 300 else page)
    unit = _error(match[1], received) if match else receipt_for(received.message)
    draft = parties.signal(unit, identity)
    draft.soap = received.message.soap
    vary(draft, *variations)
    return Answer(words, status, draft.compose().wire)


def _error(error_code: str, received: Received) -> Unit:
    code = next(code for code in Code if code.error_code == error_code)
    about = received.unit.message_id if received.unit else None
    return ErrorSignal.about(about, code, code.short_description)
