"""What is special to this market in the making of mutants."""

from collections.abc import Mapping, Sequence
from typing import Any

from as4cert.markets.csire.profile.operations import ACTIONS, PEEK, SEND
from as4cert.markets.csire.reference.hub.call import HubCall
from as4cert.profiles.profile import Profile
from as4cert.reference.mutants.hooks import ANY, EMPTY_BODY, MutationHooks


def _first_user(call: HubCall) -> None:
    """The one whose certificate it is, if there is one."""
    known = (user for user in call.users.values() if set(call.peer_chain[:1]) & set(user.tls))
    call.user = next(known, next(iter(call.users.values())))


def _usual_operation(call: HubCall) -> None:
    call.operation = call.operation or (SEND if call.header else PEEK)


def _first_pmode(call: HubCall) -> None:
    call.pmode = call.context.settings.pmodes_for(call.operation)[0]


class CsireMutation(MutationHooks):
    not_checks = (
        *("inbound/envelope", "inbound/payload", "*/duplicate", "*/process", "*/all by default"),
        *("*/select", "*/reply", "*/look up", "*/owned", "*/remove"),
        # Without these, a later entry refuses the same message.
        *("inbound/attachment size", "*/verification", "answer/decryption"),
        "SendMessage/business schema",  # a lab has no TSKB schemas
    )
    before_kind = tuple(
        f"inbound/{name}" for name in ("address", "user", "client certificate", "operation")
    )
    fallbacks = {  # noqa: RUF012 - never changed
        "inbound/user": _first_user,
        "inbound/operation": _usual_operation,
        "inbound/P-Mode": _first_pmode,
    }
    delivering_pipeline = "answer"

    def kinds_passing(self, market: Profile, pipeline: str) -> Sequence[str]:
        return tuple(ACTIONS) if pipeline == "inbound" else (ANY,)

    def kind_passing(self, pipeline: str, subject: Any) -> str:
        action = subject.header.action if subject.header else ACTIONS[PEEK]
        return next((name for name, known in ACTIONS.items() if known == action), ANY)

    def kinds_sent(self, market: Profile) -> Mapping[str, str]:
        of_hub = dict.fromkeys(("reply", "error", EMPTY_BODY), "hub")
        return dict.fromkeys(ACTIONS, "participant") | of_hub
