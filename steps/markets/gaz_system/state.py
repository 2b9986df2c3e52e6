"""A scenario's context, in the terms of this market."""

from as4cert.markets.gaz_system.profile.documents import Query
from as4cert.markets.gaz_system.tester.exchange import two_way
from as4cert.markets.gaz_system.tester.reading import MeasurementMessage, measurement_message
from as4cert.markets.gaz_system.tester.request_spec import RequestSpec
from as4cert.markets.gaz_system.tester.submission import client_request
from as4cert.tester.context import ScenarioContext
from as4cert.tester.outcomes import NotExercised


def message_of(context: ScenarioContext) -> MeasurementMessage:
    return measurement_message(context.subject)


def spec_of(context: ScenarioContext) -> RequestSpec:
    """What was asked for, of either role, in the exchange to which the message belongs."""
    if context.exchanges:
        return two_way(context.exchange).outgoing.spec
    return client_request(context.submission).spec


def query_of(context: ScenarioContext) -> Query:
    if (query := spec_of(context).query) is None:
        raise NotExercised("The message belongs to no measurement request", "")
    return query
