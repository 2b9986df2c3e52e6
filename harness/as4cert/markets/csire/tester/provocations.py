"""Having a product send each kind of message, for the rules about every message."""

from collections.abc import Callable
from functools import partial

from as4cert.markets.csire.profile.operations import DEQUEUE, PEEK, SEND
from as4cert.markets.csire.tester import polling
from as4cert.markets.csire.tester.parties import settings
from as4cert.markets.csire.tester.queues import queues_of
from as4cert.markets.csire.tester.submission import FOR_CUSTOMER
from as4cert.tester import receiver, sender
from as4cert.tester.stimulus import Stimulus
from as4cert.tester.tester import Tester

Provocation = Callable[[], object]
_REFUSED = ('its Service is "OtherMessaging"', 'it lacks the element "eb:Timestamp"')


def of_hub(tester: Tester) -> list[Provocation]:
    """An empty queue, then each operation under each of its P-Modes, and refusals."""

    def call(operation: str, agreement: str) -> None:
        if operation == PEEK:
            queues_of(tester).ensure_waiting()
        stimulus = Stimulus(operation, (f'it uses the P-Mode "{agreement}"',))
        receiver.require_accepted(tester, receiver.send(tester, stimulus, fresh=True))

    pmodes = [p for name in (SEND, PEEK, DEQUEUE) for p in settings(tester).pmodes_for(name)]
    others = ('it names the queue "SOFTVALIDATIONS"', *_REFUSED)
    return [
        partial(receiver.require_baseline, tester),
        *(partial(call, pmode.operation, pmode.agreement) for pmode in pmodes),
        *(partial(receiver.send, tester, Stimulus(PEEK, (words,))) for words in others),
    ]


def of_participant(tester: Tester) -> list[Provocation]:
    """It chooses its P-Modes itself. Several calls of each operation show what it reuses."""

    def send(*variations: str) -> object:
        return sender.submit(tester, Stimulus(SEND, variations), fresh=not variations).message

    return [
        partial(polling.first_poll, tester),
        partial(polling.fetch, tester),
        send,
        partial(send, FOR_CUSTOMER),
    ]
