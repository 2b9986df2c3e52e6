"""A scenario's context, in the terms of this market."""

from as4cert.markets.gaz_system.profile.documents import Query
from as4cert.markets.gaz_system.tester.exchange import two_way
from as4cert.markets.gaz_system.tester.reading import MeasurementMessage, measurement_message
from as4cert.markets.gaz_system.tester.submission import client_request
from as4cert.tester.context import ScenarioContext


def message_of(context: ScenarioContext) -> MeasurementMessage:
    return measurement_message(context.subject)


def query_of(context: ScenarioContext) -> Query:
    """What the scenario asked for, of either role."""
    if context.exchanges:
        query = two_way(context.exchange).outgoing.spec.query
    else:
        query = client_request(context.submission).spec.query
    assert query
    return query
