"""Forming an agreement from two party profiles."""

from datetime import UTC, datetime

from as4cert.errors import As4certError
from as4cert.markets.entsog.profile.cppa.model import Cpa, Cpp, is_production
from as4cert.markets.entsog.profile.cppa.writer import date_text
from as4cert.markets.entsog.profile.names import agreement_id


class Mismatch(As4certError):
    """Two profiles from which no agreement can be formed."""


def form(
    first: Cpp,
    second: Cpp,
    sequence: int = 1,
    start: datetime | None = None,
    end: datetime | None = None,
) -> Cpa:
    """The first profile's party becomes PartyInfo. The dates default to all that both allow."""
    _check_parties(first, second)
    offered = {binding.mirrored() for binding in second.bindings}
    bindings = tuple(binding for binding in first.bindings if binding in offered)
    if len({binding.sends for binding in bindings}) < 2:
        raise Mismatch("the profiles need a common exchange in each direction, and have none")
    return Cpa(
        agreement_id(first.party.id, second.party.id, sequence),
        *_interval((first, second), start, end),
        _environment(first, second),
        first.party,
        second.party,
        bindings,
        (first.id, second.id),
    )


def _check_parties(first: Cpp, second: Cpp) -> None:
    if first.party.id == second.party.id:
        raise Mismatch(f"both profiles are of the party {first.party.id}. Give one of each party")
    for own, other in ((first, second), (second, first)):
        if own.allowed is not None and other.party.id not in own.allowed:
            raise Mismatch(
                f"{other.party.id} is not among the counterparties of {own.id!r}."
                " Add it to that PartyIdList"
            )
        if not own.party.client_addresses:
            raise Mismatch(f"{own.id!r} has no ClientIPv4 or ClientIPv6, which a CPA needs")


def _environment(first: Cpp, second: Cpp) -> str:
    if not (first.environment and second.environment):
        silent = second if first.environment else first
        raise Mismatch(f"{silent.id!r} does not say its environment. Give it with --environment")
    if is_production(first.environment) != is_production(second.environment):
        raise Mismatch(
            f"{first.id!r} is for {first.environment} and {second.id!r} for {second.environment}."
            " Test and production are never joined"
        )
    # A lab is only what both call one, since more is allowed there.
    return second.environment if first.environment == "lab" else first.environment


def _interval(
    profiles: tuple[Cpp, Cpp], start: datetime | None, end: datetime | None
) -> tuple[datetime, datetime]:
    for cpp in profiles:
        if start and cpp.start and start < cpp.start:
            problem = f"{cpp.id!r} is not active before {date_text(cpp.start)}. Give a later --from"
            raise Mismatch(problem)
        if end and cpp.end and end > cpp.end:
            raise Mismatch(f"{cpp.id!r} expires on {date_text(cpp.end)}. Give an earlier --until")
    now = datetime.now(UTC).replace(microsecond=0)
    start = start or max((cpp.start for cpp in profiles if cpp.start), default=now)
    end = end or min((cpp.end for cpp in profiles if cpp.end), default=None)
    if end is None:
        raise Mismatch("neither profile has an ExpirationDate. Give one with --until")
    if end <= start:
        raise Mismatch(
            f"the dates do not fit: it would begin on {date_text(start)}"
            f" and end on {date_text(end)}"
        )
    if end <= now:
        raise Mismatch(f"the dates do not fit: it would have expired on {date_text(end)}")
    for side in (cpp.party for cpp in profiles):
        for c in (*side.sign, *side.encrypt, *side.tls):
            if start < c.not_valid_before_utc or end > c.not_valid_after_utc:
                raise Mismatch(
                    f"the dates do not fit: a certificate of {side.id} is valid only from"
                    f" {date_text(c.not_valid_before_utc)} to {date_text(c.not_valid_after_utc)}."
                    " Keep --from and --until within that"
                )
    return start, end
