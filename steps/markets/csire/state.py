"""What the CSIRE steps of one scenario hand on to each other."""

from dataclasses import dataclass, field

import pytest

from as4cert.target.markets.csire.settings import PMode
from as4cert.tester.markets.csire.calls import Answered
from as4cert.tester.markets.csire.outages import Outage
from as4cert.tester.markets.csire.polling import Meeting
from as4cert.tester.markets.csire.queues import Queues
from as4cert.tester.markets.csire.sending import Trial
from as4cert.tester.markets.csire.visits import Offer, Order, Visit
from as4cert.tester.received import Received
from as4cert.tester.scene import Scene


@dataclass
class State:
    queues: Queues
    pmodes: dict[Received, PMode | None] = field(default_factory=dict)
    """Of the messages that are examined; None where the AgreementRef is unknown."""
    visits: list[Visit] = field(default_factory=list)
    offers: list[Offer] = field(default_factory=list)
    answer: Answered = field(init=False)
    order: Order = field(init=False)
    trial: Trial = field(init=False)
    outage: Outage = field(init=False)
    meeting: Meeting = field(init=False)


@pytest.fixture
def state(scene: Scene) -> State:
    return State(Queues(scene))
