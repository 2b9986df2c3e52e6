"""The GAZ-SYSTEM reference: a MeasurementAPI server, and a client of one."""

from collections.abc import Callable, Sequence

from as4cert.markets.gaz_system.reference import (
    document_defects,
    exchange_defects,
    legal,
    tls_defects,
)
from as4cert.markets.gaz_system.reference.conforming import conforming_policy
from as4cert.markets.gaz_system.reference.product import Gateway
from as4cert.markets.gaz_system.reference.station import Station
from as4cert.reference.clock import Clock
from as4cert.reference.defect import Change, by_name, changed
from as4cert.reference.launch import ReferenceHooks
from as4cert.target.model import Target

DEFECTS = by_name(
    exchange_defects.DEFECTS, document_defects.DEFECTS, tls_defects.DEFECTS, legal.VARIATIONS
)


def build(
    target: Target, changes: Sequence[Change], clock: Clock, log: Callable[[str], None]
) -> Gateway:
    policy = changed(conforming_policy(target), changes)
    return Gateway(Station(target, policy, clock, log))


HOOKS = ReferenceHooks(build=build, defects=DEFECTS)
