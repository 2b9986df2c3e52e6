"""The BDEW reference."""

from collections.abc import Callable, Sequence

from as4cert.markets.bdew.reference import (
    acceptance_defects,
    certificate_defects,
    legal,
    message_defects,
    refusal_defects,
    signal_defects,
    tls_defects,
    transfer_defects,
)
from as4cert.markets.bdew.reference.policy import conforming_policy
from as4cert.reference.clock import Clock
from as4cert.reference.defect import Change, changed
from as4cert.reference.launch import ReferenceHooks
from as4cert.reference.msh.defects import with_common
from as4cert.reference.msh.node import Node
from as4cert.reference.msh.product import Msh
from as4cert.target.model import Target

DEFECTS = with_common(
    acceptance_defects.DEFECTS,
    refusal_defects.DEFECTS,
    signal_defects.DEFECTS,
    message_defects.DEFECTS,
    transfer_defects.DEFECTS,
    certificate_defects.DEFECTS,
    tls_defects.DEFECTS,
    legal.VARIATIONS,
)


def build(
    target: Target, changes: Sequence[Change], clock: Clock, log: Callable[[str], None]
) -> Msh:
    policy = changed(conforming_policy(target), changes)
    return Msh(Node(target, policy, clock, log))


HOOKS = ReferenceHooks(build=build, defects=DEFECTS, self_test_parts=[("sender", "*")])
