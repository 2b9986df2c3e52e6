"""The tester as a German market partner, which also takes part in the path switch."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

from as4cert.tester import callback
from as4cert.tester.exchange import Outgoing
from as4cert.tester.journal import Seen
from as4cert.tester.outcomes import NotTested
from as4cert.tester.stimulus import Stimulus
from as4cert.tester.tester import Tester
from as4cert.transport.errors import LocalError

_REQUEST = Stimulus("path switch request")


class BdewTester(Tester):
    def prepare(self, stimulus: Stimulus) -> Outgoing:
        """A product may confirm only the first request, whichever scenario sends that."""
        outgoing = super().prepare(stimulus)
        if stimulus.kind == _REQUEST.kind:
            # Only a scenario that waits for the confirmation needs the tester's server.
            with suppress(NotTested, LocalError):
                callback.listen_for_replies(self)
        return outgoing

    def ordinary_order(self, like: Stimulus | None = None) -> Stimulus:
        """A wrong answer to a kind of message means something only beside a good one."""
        if like and any(words.startswith("the tester answers") for words in like.variations):
            return Stimulus(like.kind)
        return super().ordinary_order(like)

    def is_from_server(self, seen: Seen) -> bool:
        """A receipt is the receiver's, also if a user message is bundled with it."""
        return bool(seen.received.receipt) or super().is_from_server(seen)

    def provocations(self, role: str) -> list[Callable[[], object]]:
        confirmation = partial(callback.message_in_return, self, _REQUEST)
        return [confirmation] if role == "receiver" else []


HOOKS = BdewTester
