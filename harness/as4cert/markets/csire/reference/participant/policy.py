"""How a conforming participant behaves. Times are in seconds."""

from collections.abc import Callable
from dataclasses import dataclass

from as4cert.markets.csire.profile.operations import SIZE_LIMIT
from as4cert.markets.csire.target.settings import PMode
from as4cert.reference.product import Json


@dataclass(frozen=True)
class Result:
    """How one call ended."""

    status: int | None
    """None if no answer came."""
    code: str | None = None
    detail: str = ""
    reference: str | None = None
    document: bytes = b""

    @property
    def succeeded(self) -> bool:
        return 200 <= (self.status or 0) < 300 and self.code is None

    def __str__(self) -> str:
        return " ".join(filter(None, (str(self.status or "no answer"), self.code)))


def is_passing(result: Result) -> bool:
    """Whether the same message may fare better later (tables 8 and 9)."""
    if result.code == "EBMS:0005":
        return True
    if result.code not in (None, "EBMS:0004"):
        return False
    return result.status in (None, 408, 429) or (result.status or 0) >= 500


@dataclass
class ParticipantPolicy:
    choose: Callable[[list[PMode]], PMode] = lambda pmodes: pmodes[0]

    address: Callable[[str], str] = str
    """Where it posts, given the hub's address with its user."""

    polls: bool = True
    pulls: bool = False
    queues: tuple[str, ...] = ()
    after_empty: float = 15
    after_dequeue: float = 0
    keeps_polling: Callable[[Result], bool] = lambda result: True
    dequeues: bool = True
    dequeues_again: bool = True
    """When a message comes again, because its DequeueMessage failed."""
    handed_over: Callable[[bytes], bytes] = bytes
    """What its application gets of a business message."""

    size_limit: int = SIZE_LIMIT
    copies: int = 1
    """How often a message must be accepted before it counts as sent."""
    is_passing: Callable[[Result], bool] = is_passing
    waits: tuple[float, ...] = (6, 24, 60)
    waits_after_0005: tuple[float, ...] = (301,)
    is_reported_as_sent: Callable[[Result], bool] = lambda result: result.succeeded
    splits: bool = True
    keeps_undelivered: bool = True
    is_persistent: bool = True
    pick: Callable[[list[int]], int] = min
    """Which of the waiting messages, by their numbers, goes next."""
    resumes_by_itself: bool = True
    resumes_by_hand: bool = True
    resumes_after: float | None = None
    """A timer that sets a resting outbox going."""
    sends_as: Callable[[str, str], str] = lambda own, customer: customer

    logged: Callable[[Json, bytes], Json | None] = lambda event, content: event
    """What the event log gets, given the event and the content of the exchange."""
