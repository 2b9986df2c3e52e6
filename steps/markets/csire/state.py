"""What the CSIRE steps of one scenario hand on to each other."""

from dataclasses import dataclass, field

import pytest

from as4cert.markets.csire.tester.hub_simulator import QueuedMessage
from as4cert.markets.csire.tester.inbound import InboundRequest
from as4cert.markets.csire.tester.outages import Outage
from as4cert.markets.csire.tester.polling import Fetch
from as4cert.markets.csire.tester.queues import Queues
from as4cert.tester.context import ScenarioContext


@dataclass
class CsireScenario:
    queues: Queues
    arrivals: list[InboundRequest] = field(default_factory=list)
    offers: list[QueuedMessage] = field(default_factory=list)
    fetch: Fetch = field(init=False)
    outage: Outage = field(init=False)


@pytest.fixture
def state(context: ScenarioContext) -> CsireScenario:
    return CsireScenario(Queues(context))
