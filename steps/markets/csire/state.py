"""What the CSIRE steps of one scenario hand on to each other."""

from dataclasses import dataclass, field

import pytest

from as4cert.markets.csire.target.settings import PMode
from as4cert.markets.csire.tester.calls import Answered
from as4cert.markets.csire.tester.inbound import InboundRequest, Order, QueuedMessage
from as4cert.markets.csire.tester.outages import Outage
from as4cert.markets.csire.tester.polling import Meeting
from as4cert.markets.csire.tester.queues import Queues
from as4cert.markets.csire.tester.sending import RetryObservation
from as4cert.tester.context import ScenarioContext
from as4cert.tester.received import Received


@dataclass
class State:
    queues: Queues
    pmodes: dict[Received, PMode | None] = field(default_factory=dict)
    """Of the messages that are examined; None where the AgreementRef is unknown."""
    arrivals: list[InboundRequest] = field(default_factory=list)
    offers: list[QueuedMessage] = field(default_factory=list)
    answer: Answered = field(init=False)
    order: Order = field(init=False)
    trial: RetryObservation = field(init=False)
    outage: Outage = field(init=False)
    meeting: Meeting = field(init=False)


@pytest.fixture
def state(context: ScenarioContext) -> State:
    return State(Queues(context))
