"""What a scenario of this market keeps beside its scene."""

from dataclasses import dataclass, field

import pytest

from as4cert.tester.markets.gaz_system.call import Call
from as4cert.tester.markets.gaz_system.dialogue import Dialogue
from as4cert.tester.markets.gaz_system.plans import Plan
from as4cert.tester.markets.gaz_system.reading import Opened
from as4cert.tester.scene import Scene


@dataclass
class Talk:
    plan: Plan = field(init=False)
    dialogue: Dialogue = field(init=False)
    """If the product is the server."""
    call: Call = field(init=False)
    """If it is the client."""
    suites: list[str] = field(default_factory=list)
    """Those that the steps so far have left, since one suite must meet every demand."""


@pytest.fixture
def talk() -> Talk:
    return Talk()


def message_of(scene: Scene) -> Opened:
    assert isinstance(scene.subject, Opened)
    return scene.subject
