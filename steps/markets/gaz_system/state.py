"""What a scenario of this market keeps beside its context."""

from dataclasses import dataclass, field

import pytest

from as4cert.markets.gaz_system.tester.call import Call
from as4cert.markets.gaz_system.tester.dialogue import TwoWayExchange
from as4cert.markets.gaz_system.tester.plans import RequestSpec
from as4cert.markets.gaz_system.tester.reading import MeasurementMessage
from as4cert.tester.context import ScenarioContext


@dataclass
class Talk:
    plan: RequestSpec = field(init=False)
    dialogue: TwoWayExchange = field(init=False)
    """If the product is the server."""
    call: Call = field(init=False)
    """If it is the client."""


@pytest.fixture
def talk() -> Talk:
    return Talk()


def message_of(context: ScenarioContext) -> MeasurementMessage:
    assert isinstance(context.subject, MeasurementMessage)
    return context.subject
