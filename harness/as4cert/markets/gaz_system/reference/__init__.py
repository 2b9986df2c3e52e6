"""The GAZ-SYSTEM reference: a MeasurementAPI server, and a client of one."""

from as4cert.markets.gaz_system.reference import (
    document_defects,
    exchange_defects,
    legal,
    tls_defects,
)
from as4cert.markets.gaz_system.reference.conforming import conforming_policy
from as4cert.markets.gaz_system.reference.context import GazSystemContext
from as4cert.markets.gaz_system.reference.mutation import GazSystemMutation
from as4cert.markets.gaz_system.reference.product import GazSystemProduct
from as4cert.reference.defect import by_name
from as4cert.reference.launch import ReferenceHooks

DEFECTS = by_name(
    exchange_defects.DEFECTS, document_defects.DEFECTS, tls_defects.DEFECTS, legal.LEGAL_DIFFERENCES
)
HOOKS = ReferenceHooks(
    policy=conforming_policy,
    context=GazSystemContext,
    product=GazSystemProduct,
    defects=DEFECTS,
    mutation=GazSystemMutation(),
)
