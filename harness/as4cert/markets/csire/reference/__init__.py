"""The CSIRE reference: a hub, a participant, or both, as the target's roles say."""

from contextlib import ExitStack

from as4cert.markets.csire.reference import deployment
from as4cert.markets.csire.reference.context import CsireContext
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
from as4cert.markets.csire.reference.hub.service import Hub
from as4cert.markets.csire.reference.mutation import CsireMutation
from as4cert.markets.csire.reference.participant.service import ParticipantProduct
from as4cert.markets.csire.reference.policy import CsirePolicy, conforming_policy
from as4cert.reference.clock import Clock
from as4cert.reference.defect import by_name
from as4cert.reference.launch import ReferenceHooks
from as4cert.reference.product import Json, RunningProduct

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
    legal.LEGAL_DIFFERENCES,
)


class CsireProduct(RunningProduct):
    def __init__(self, context: CsireContext) -> None:
        assert isinstance(context.policy, CsirePolicy)
        self._context, self._policy = context, context.policy
        self._participant: ParticipantProduct | None = None

    def start(self, stack: ExitStack) -> None:
        context, policy = self._context, self._policy
        if "hub" in context.target.roles:
            stack.enter_context(Hub(context, policy.hub))
        if "participant" in context.target.roles:
            self._participant = stack.enter_context(ParticipantProduct(context, policy.participant))

    def obey(self, operation: str, request: Json) -> Json | None:
        if operation == "deployment":
            return deployment.described(self._context, self._policy.deployment)
        return self._participant.obey(operation, request) if self._participant else None


HOOKS = ReferenceHooks(
    policy=conforming_policy,
    context=CsireContext,
    product=CsireProduct,
    defects=DEFECTS,
    mutation=CsireMutation(),
    self_test_clock=_CLOCK,
    self_test_parts=_PARTS,
    self_test_settings={"poll_window": 60},
)
