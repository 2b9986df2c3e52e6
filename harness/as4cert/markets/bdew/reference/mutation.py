"""What is special to this market in the making of mutants."""

from collections.abc import Mapping

from as4cert.profiles.profile import Profile
from as4cert.reference.mutants.hooks import MutationHooks


class BdewMutation(MutationHooks):
    not_checks = (*MutationHooks.not_checks, "inbound/path switch")

    def kinds_sent(self, market: Profile) -> Mapping[str, str]:
        return {**super().kinds_sent(market), "path switch confirmation": "receiver"}
