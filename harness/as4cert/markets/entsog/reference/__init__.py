"""The ENTSOG reference."""

from collections.abc import Callable, Sequence

from as4cert.markets.entsog.reference import (
    agreement_defects,
    common_defects,
    document_defects,
    legal,
    message_defects,
    security_defects,
    tls_defects,
)
from as4cert.markets.entsog.reference.gateway import Gateway
from as4cert.markets.entsog.reference.policy import conforming_policy
from as4cert.markets.entsog.reference.product import GasProduct
from as4cert.reference.clock import Clock
from as4cert.reference.defect import Change, changed
from as4cert.reference.launch import ReferenceHooks
from as4cert.reference.msh.defects import with_common
from as4cert.target.model import Target

DEFECTS = with_common(
    common_defects.DEFECTS,
    message_defects.DEFECTS,
    agreement_defects.DEFECTS,
    security_defects.DEFECTS,
    tls_defects.DEFECTS,
    document_defects.DEFECTS,
    legal.VARIATIONS,
)


def build(
    target: Target, changes: Sequence[Change], clock: Clock, log: Callable[[str], None]
) -> GasProduct:
    policy = changed(conforming_policy(target), changes)
    return GasProduct(Gateway(target, policy, clock, log))


HOOKS = ReferenceHooks(build=build, defects=DEFECTS)
