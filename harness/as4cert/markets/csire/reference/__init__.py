"""The CSIRE reference: a hub, a participant, or both, as the target's roles say."""

from collections.abc import Callable, Sequence
from contextlib import ExitStack
from typing import Self

from as4cert.markets.csire.reference import deployment
from as4cert.markets.csire.reference.defects import (
    delivery,
    errors,
    files,
    legal,
    messages,
    queues,
    security,
    tls,
)
from as4cert.markets.csire.reference.hub.policy import conforming_hub
from as4cert.markets.csire.reference.hub.service import Hub
from as4cert.markets.csire.reference.participant.service import Participant
from as4cert.markets.csire.reference.policy import Policy
from as4cert.markets.csire.reference.station import Json, Station
from as4cert.markets.csire.target.settings import CsireSettings
from as4cert.reference.clock import Clock
from as4cert.reference.defect import Change, by_name, changed
from as4cert.reference.launch import ReferenceHooks
from as4cert.target.model import Target

# At this speed the shortest wait of the TSSI, five seconds, still stands out from a handshake.
_CLOCK = Clock(speed=50)
# Much of the time goes into waiting: for polls, for retries, and for queues to settle.
_PARTS = (
    ("participant", "IRIESP-6.2-*", "TSSI-8.3-*", "TSSI-6.4-d"),
    ("participant", "TSSI-5.4.[67]-*"),
    ("participant", "*"),
    ("hub", "TSSI-5.4.5*", "TSSI-5.4.6-d"),
)
DEFECTS = by_name(
    *(module.DEFECTS for module in (messages, queues, errors, security, tls, delivery, files)),
    legal.VARIATIONS,
)


class Reference:
    def __init__(self, station: Station, policy: Policy) -> None:
        self._station = station
        self._policy = policy
        self._participant: Participant | None = None
        self._resources = ExitStack()

    def __enter__(self) -> Self:
        station, policy = self._station, self._policy
        with ExitStack() as stack:
            if "hub" in station.target.roles:
                stack.enter_context(Hub(station, policy.hub))
            if "participant" in station.target.roles:
                self._participant = stack.enter_context(Participant(station, policy.participant))
            self._resources = stack.pop_all()
        return self

    def __exit__(self, *_: object) -> None:
        self._resources.close()

    def drive(self, request: Json) -> Json:
        if request["operation"] == "ping":
            return {"status": "ok"}
        if request["operation"] == "deployment":
            return {"status": "ok"} | deployment.described(self._station, self._policy.deployment)
        if self._participant:
            return self._participant.drive(request)
        return {"status": "unsupported", "reason": "the hub has no such operation"}


def build(
    target: Target, changes: Sequence[Change], clock: Clock, log: Callable[[str], None]
) -> Reference:
    settings = target.settings(CsireSettings)
    policy = Policy(conforming_hub(settings))
    policy.participant.pulls = settings.pull
    changed(policy, changes)
    return Reference(Station(target, policy.security, clock, log), policy)


HOOKS = ReferenceHooks(
    build=build,
    defects=DEFECTS,
    self_test_clock=_CLOCK,
    self_test_parts=_PARTS,
    self_test_settings={"poll_window": 60},
)
