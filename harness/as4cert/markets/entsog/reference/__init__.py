"""The ENTSOG reference."""

from as4cert.markets.entsog.reference import (
    agreement_defects,
    common_defects,
    document_defects,
    legal,
    message_defects,
    security_defects,
    tls_defects,
)
from as4cert.markets.entsog.reference.context import EntsogContext
from as4cert.markets.entsog.reference.mutation import EntsogMutation
from as4cert.markets.entsog.reference.policy import conforming_policy
from as4cert.markets.entsog.reference.product import EntsogProduct
from as4cert.reference.launch import ReferenceHooks
from as4cert.reference.msh.defects import with_common

DEFECTS = with_common(
    common_defects.DEFECTS,
    message_defects.DEFECTS,
    agreement_defects.DEFECTS,
    security_defects.DEFECTS,
    tls_defects.DEFECTS,
    document_defects.DEFECTS,
    legal.LEGAL_DIFFERENCES,
)
HOOKS = ReferenceHooks(
    policy=conforming_policy,
    context=EntsogContext,
    product=EntsogProduct,
    defects=DEFECTS,
    mutation=EntsogMutation(),
)
