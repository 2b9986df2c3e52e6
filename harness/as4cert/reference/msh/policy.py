"""The decisions that the MSH adds to those of every reference."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import timedelta
from functools import partial
from typing import Any, Literal

from as4cert.ebms.codes import Code, MessageError
from as4cert.ebms.header import TEST_SERVICE, Typed
from as4cert.ebms.packaging import Wire
from as4cert.reference.msh.store import OutboxEntry
from as4cert.reference.policy import Policy
from as4cert.reference.product import Json
from as4cert.target.model import Target
from as4cert.transport.http import Response
from as4cert.transport.soap import response_with
from as4cert.transport.sockets import HEAD_START

KINDS = ("receipt", "error", "message", "confirmation", "pull request")
"""Of what it sends, beside the warning for an empty channel."""


@dataclass(kw_only=True)
class MshPolicy(Policy):
    """Its further checks are for a "signal" that comes as a request, and for a "submission"."""

    party: Callable[[str, str | None], Typed]
    introduction: tuple[str, ...] = ()
    """The kinds of message that a new partner is sent."""
    routes: Callable[[Target], list[Json]] = lambda target: []
    retries: int = 0
    drafts: dict[str, list[Callable[[Any], object]]] = field(
        default_factory=lambda: {kind: [] for kind in (*KINDS, "empty channel")}
    )
    respond: dict[str, Callable[[Wire], Response]] = field(
        default_factory=lambda: {
            "receipt": response_with,
            "error": partial(response_with, status=400),
        }
    )
    """How a "receipt" or an "error" goes on the HTTP response."""
    notify: Callable[[str, Json], Json | None] = lambda audience, report: report
    """What the "consumer" or the "producer" gets to see of a report."""
    resend: Callable[[OutboxEntry], Wire] = lambda entry: entry.wire
    is_final: Callable[[MessageError | None], bool] = lambda failure: (
        failure is None or failure.code is not Code.MISSING_RECEIPT
    )
    """Whether an attempt that ended so is the last."""
    decryption_keys: tuple[str, ...] = ("encrypt", "encrypt-next")
    crl_grace: timedelta = timedelta(days=3)
    """RzÜ 5.4: a CA is distrusted when its CRL has been invalid for three days."""
    method: str = "POST"
    family: Literal[4, 6] | None = None
    """The one address family to call on; None races both."""
    prefers_ipv6: bool = True
    head_start: float = HEAD_START
    """The seconds for which one address is tried before the next is tried as well."""
    pulls: bool = True
    withheld: tuple[str, ...] = (TEST_SERVICE,)
    """The services that no application sees."""
