"""The BDEW reference."""

from as4cert.markets.bdew.reference import (
    acceptance_defects,
    certificate_defects,
    legal,
    message_defects,
    refusal_defects,
    service_defects,
    signal_defects,
    tls_defects,
    transfer_defects,
    trust_defects,
)
from as4cert.markets.bdew.reference.mutation import BdewMutation
from as4cert.markets.bdew.reference.policy import conforming_policy
from as4cert.reference.launch import ReferenceHooks
from as4cert.reference.msh.context import MshContext
from as4cert.reference.msh.defects import with_common
from as4cert.reference.msh.product import Msh

DEFECTS = with_common(
    acceptance_defects.DEFECTS,
    refusal_defects.DEFECTS,
    signal_defects.DEFECTS,
    message_defects.DEFECTS,
    transfer_defects.DEFECTS,
    service_defects.DEFECTS,
    certificate_defects.DEFECTS,
    trust_defects.DEFECTS,
    tls_defects.DEFECTS,
    legal.LEGAL_DIFFERENCES,
)
HOOKS = ReferenceHooks(
    policy=conforming_policy,
    context=MshContext,
    product=Msh,
    defects=DEFECTS,
    mutation=BdewMutation(),
    self_test_parts=[("sender", "*")],
)
