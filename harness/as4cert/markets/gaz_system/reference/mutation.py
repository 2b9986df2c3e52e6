"""What is special to this market in the making of mutants."""

from collections.abc import Mapping, Sequence
from typing import Any

from as4cert.markets.gaz_system.profile import names
from as4cert.markets.gaz_system.reference.policy import SENT
from as4cert.profiles.profile import Profile
from as4cert.reference.msh.checks import header
from as4cert.reference.mutants.hooks import ANY, EMPTY_BODY, MutationHooks
from as4cert.reference.trust import Use

_KINDS = {"inbound": ("request", "ping"), "answer": ("result", "pong"), "signal": ("pull request",)}
_OF_CLIENT = ("request", "ping", "pull request")


class GazSystemMutation(MutationHooks):
    not_checks = ("service/XML", "service/data")
    delivering_pipeline = "answer"

    def roles_of_pipeline(self, market: Profile, pipeline: str) -> Sequence[str]:
        return ["client" if pipeline == "answer" else "server"]

    def roles_of_use(self, market: Profile, use: Use) -> Sequence[str]:
        return market.roles if use == "signer" else ["client"]

    def kinds_passing(self, market: Profile, pipeline: str) -> Sequence[str]:
        return _KINDS.get(pipeline, (ANY,))

    def kind_passing(self, pipeline: str, subject: Any) -> str:
        if pipeline == "signal":
            return "pull request"
        return _KINDS[pipeline][names.api_of(header(subject).service.value) == names.TESTS]

    def kinds_sent(self, market: Profile) -> Mapping[str, str]:
        return {kind: "client" if kind in _OF_CLIENT else "server" for kind in (*SENT, EMPTY_BODY)}
