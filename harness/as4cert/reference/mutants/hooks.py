"""What the tables of a policy do not say, and a market must tell so that mutants can be made."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from as4cert.ebms.header import PullRequest, UserMessage
from as4cert.extension import Extensible
from as4cert.profiles.draft import Draft
from as4cert.profiles.profile import Profile
from as4cert.reference.msh.subjects import Inbound, SubmittedMessage
from as4cert.reference.trust import Use

ANY = "any"
"""In place of a kind, for a check that is dropped for every message."""
EMPTY_BODY = "empty body"
"""The kind of a response that says by its status alone that a message was taken."""


class MutationHooks(Extensible):
    """For One-Way/Push with receipts. Entries of pipelines are named as "inbound/signed"."""

    not_checks: tuple[str, ...] = ("inbound/delivery",)
    """Patterns for the entries that only do work, or whose failure no product can overlook."""
    before_kind: tuple[str, ...] = ("inbound/service", "inbound/action", "signal/schema")
    """Patterns for the checks that object only to a message of no known kind."""
    payload_checks: tuple[str, ...] = (
        *("*/parts present", "*/part properties", "*/attachments signed", "*/decompression"),
        *("*/encrypted", "*/content encryption", "*/key *", "*/decryption"),
        "submission/recipient*",
    )
    """Patterns for the checks that have nothing to look at in a kind without a payload."""
    fallbacks: Mapping[str, Callable[[Any], object]] = {}
    """What a lax product fills in, where it overlooks the failure of an entry that fills in."""
    delivering_pipeline: str = "inbound"
    """Its end is the time at which a message is taken."""

    def roles_of_pipeline(self, market: Profile, pipeline: str) -> Sequence[str]:
        # A signal that comes as a request is about a message that the product holds for a pull.
        return roles(market, serving=pipeline not in ("answer", "submission", "signal"))

    def roles_of_use(self, market: Profile, use: Use) -> Sequence[str]:
        return roles(market, serving=use in ("client", "signer"))

    def kinds_passing(self, market: Profile, pipeline: str) -> Sequence[str]:
        """For "answer", these are the kinds of message that are answered."""
        by_pipeline: dict[str, Sequence[str]] = {
            "inbound": tuple(market.kinds),
            "signal": ("pull request", "receipt"),
            "answer": market.submitted_kinds,
            "submission": market.submitted_kinds,
        }
        return by_pipeline.get(pipeline, (ANY,))

    def kind_passing(self, pipeline: str, subject: Any) -> str:
        if isinstance(subject, SubmittedMessage):
            return subject.context.market.kind_of(subject.draft.user_message)
        if not isinstance(subject, Inbound):
            return ANY
        user = subject.entry.user_message if subject.entry else subject.user_message
        if user:
            return subject.context.market.kind_of(user)
        return "pull request" if subject.message.units(PullRequest) else "receipt"

    def kinds_sent(self, market: Profile) -> Mapping[str, str]:
        """Each kind of message that the reference sends, with the role in which it does."""
        (server, *_), (client, *_) = roles(market, serving=True), roles(market, serving=False)
        return {
            **dict.fromkeys(market.submitted_kinds, client),
            **dict.fromkeys(("receipt", "error", "pull request"), server),
        }

    def kind_sent(self, market: Profile, key: str, draft: Draft) -> str:
        """`key` is that of `Policy.drafts`, where some stand for several kinds."""
        unit = draft.units[0]
        is_wide = key in ("message", "confirmation") and isinstance(unit, UserMessage)
        return market.kind_of(draft.user_message) if is_wide else key


def roles(market: Profile, *, serving: bool) -> list[str]:
    return [role for role in market.roles if (role in market.serving_roles) == serving]
