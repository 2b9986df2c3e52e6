"""The tester as a client of the MeasurementAPI, and as a stand-in for its server."""

from as4cert.markets.gaz_system.tester.caller import caller_of
from as4cert.markets.gaz_system.tester.hooks import GazSystemHooks
from as4cert.markets.gaz_system.tester.plans import TEST, RequestSpec, settings_of
from as4cert.markets.gaz_system.tester.server_simulator import server_of
from as4cert.tester.outcomes import NotTested
from as4cert.tester.tester import Tester
from as4cert.transport.server import Peer


def _server_answers(tester: Tester) -> str:
    pattern = next(
        p for p in ("sync", "push", "pushPull") if p in settings_of(tester).test_patterns
    )
    dialogue = caller_of(tester).ask(RequestSpec(TEST, pattern))
    if not dialogue.taken or (pattern != "push" and dialogue.answer is None):
        raise NotTested(
            f"A test message ({pattern}) got {dialogue}",
            "Check the party ids, the certificates, and client_name under [gaz_system].",
        )
    if dialogue.answer:
        _ = dialogue.answer.clear
    return f"a signed and encrypted test message ({pattern}) was accepted"


def _client_asks(tester: Tester) -> str:
    call = server_of(tester).baseline()
    _ = call.message.clear
    return f"a {call.plan.kind} ({call.plan.pattern}) arrived, and could be read"


def _first_connection(tester: Tester) -> Peer:
    arrival = server_of(tester).baseline().arrival
    assert arrival
    return arrival.peer


HOOKS = GazSystemHooks
HOOKS.first_connection = _first_connection
HOOKS.exchanges = {"server": _server_answers, "client": _client_asks}
