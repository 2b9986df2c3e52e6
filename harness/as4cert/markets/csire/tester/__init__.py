"""The tester for CSIRE: a participant towards a hub, and a hub towards a participant."""

from as4cert.markets.csire.tester import calls, polling, sending
from as4cert.tester.hooks import MarketHooks
from as4cert.tester.stimulus import Stimulus
from as4cert.tester.tester import Tester


def _hub(tester: Tester) -> str:
    return f"a PeekMessage got {calls.require_working(tester, Stimulus('PeekMessage'))}"


def _participant(tester: Tester) -> str:
    polling.first_poll(tester)
    if not tester.consent.permits("business_documents"):
        return "it polls; sending was not tried, for lack of consent"
    _ = sending.baseline(tester).arrivals[0].received.clear
    return "it polls, and a SendMessage arrived and could be read"


class CsireHooks(MarketHooks):
    pass


HOOKS = CsireHooks
HOOKS.first_connection = polling.first_connection
HOOKS.exchanges = {"hub": _hub, "participant": _participant}
