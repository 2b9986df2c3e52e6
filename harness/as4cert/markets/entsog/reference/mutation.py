"""What is special to this market in the making of mutants."""

from collections.abc import Mapping

from as4cert.profiles.profile import Profile
from as4cert.reference.mutants.hooks import MutationHooks


class EntsogMutation(MutationHooks):
    not_checks = (
        *MutationHooks.not_checks,
        "inbound/certificate update",
        *(f"submission/{name}" for name in ("token reference", "reply", "character set")),
    )
    before_kind = (*MutationHooks.before_kind, "submission/P-Mode")

    def kinds_sent(self, market: Profile) -> Mapping[str, str]:
        answers = (name for name, kind in market.kinds.items() if kind.is_reply)
        return {**super().kinds_sent(market), **dict.fromkeys(answers, "sender")}
