"""The tester for CSIRE: a participant towards a hub, and a hub towards a participant."""

from as4cert.tester.markets.csire import calls, polling, sending
from as4cert.tester.stimulus import Stimulus
from as4cert.tester.tester import Tester


def _hub(tester: Tester) -> str:
    return f"a PeekMessage got {calls.require_working(tester, Stimulus('PeekMessage'))}"


def _participant(tester: Tester) -> str:
    polling.first_poll(tester)
    if not tester.conduct.permits("business_documents"):
        return "it polls; sending was not tried, for lack of consent"
    _ = sending.baseline(tester).visits[0].received.clear
    return "it polls, and a SendMessage arrived and could be read"


FIRST_CONNECTION = polling.first_connection
EXCHANGES = {"hub": _hub, "participant": _participant}
