"""The GAZ-SYSTEM reference: a MeasurementAPI server, and a client of one."""

from collections.abc import Callable, Sequence

from as4cert.reference.clock import Clock
from as4cert.reference.defect import Change, by_name, changed
from as4cert.reference.markets.gaz_system import (
    document_defects,
    exchange_defects,
    legal,
    tls_defects,
)
from as4cert.reference.markets.gaz_system.conforming import conforming_policy
from as4cert.reference.markets.gaz_system.product import Gateway
from as4cert.reference.markets.gaz_system.station import Station
from as4cert.target.model import Target

SELF_TEST_CLOCK = Clock(speed=20)
DEFECTS = by_name(
    exchange_defects.DEFECTS, document_defects.DEFECTS, tls_defects.DEFECTS, legal.VARIATIONS
)


def build(
    target: Target, changes: Sequence[Change], clock: Clock, log: Callable[[str], None]
) -> Gateway:
    policy = changed(conforming_policy(target), changes)
    return Gateway(Station(target, policy, clock, log))
