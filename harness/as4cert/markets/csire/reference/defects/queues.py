"""A hub that mishandles its operations and queues."""

from as4cert.ebms.header import new_id
from as4cert.markets.csire.profile import documents, operations
from as4cert.markets.csire.profile.documents import QUEUES
from as4cert.markets.csire.profile.operations import DEQUEUE, PEEK, SEND
from as4cert.markets.csire.reference.defects.changes import hub, signals
from as4cert.markets.csire.reference.hub import work
from as4cert.markets.csire.reference.hub.call import HubCall
from as4cert.markets.csire.reference.policy import CsirePolicy
from as4cert.reference.changes import also, before, instead, refuses, skips
from as4cert.reference.defect import defect
from as4cert.transport.http import Response
from as4cert.transport.soap import NOTHING, response_with


def _newest(call: HubCall) -> None:
    call.found = next(reversed(call.store.waiting(call.party, call.queues, 1000)), None)


def _queue_by_queue(call: HubCall) -> None:
    heads = (head for name in call.queues for head in call.store.waiting(call.party, [name], 1))
    call.found = next(heads, None)


def _of_anyone(call: HubCall) -> None:
    parties = dict.fromkeys(user.organisation.id for user in call.users.values())
    heads = (
        h for party in (call.party, *parties) for h in call.store.waiting(party, call.queues, 1)
    )
    call.found = next(heads, None)


def _only_while_idle(call: HubCall) -> None:
    if not call.store.waiting(call.party, QUEUES, 1):
        work.process(call)


def _one_cursor(policy: CsirePolicy) -> None:
    last: dict[str, str] = {}

    def note(call: HubCall) -> None:
        if call.found:
            last[call.party] = call.found.reference

    def forget_others(call: HubCall) -> None:
        if call.found and call.found.reference != last.get(call.party):
            call.found = None

    policy.checks[PEEK].before("reply", note)
    policy.checks[DEQUEUE].before("was peeked", forget_others)


def _outcome_on_response(call: HubCall) -> Response:
    if call.operation != SEND:
        return response_with(NOTHING, 202)
    result = documents.result(call.context.settings.hub_id, call.party, "2.1.1.2", None, "Accepted")
    reply = work.reply_with(call, operations.peek_response(new_id()[:36], result.content))
    return response_with(reply.compose().wire, 202)


def _without_soft_validations(call: HubCall) -> None:
    call.queues = [name.replace("SOFTVALIDATIONS", "unknown") for name in call.queues]


def _no_container_when_empty(call: HubCall) -> None:
    if call.found:
        work.reply(call)
    else:
        call.reply = work.reply_with(call, operations.peek_response())


DEFECTS = [
    defect(
        "dequeues-anything",
        "Answers DequeueMessage with 202 whatever its number",
        skips("was peeked", of=DEQUEUE),
        hub="TSSI-5.2-c IRIESP-5.2-c",
    ),
    defect(
        "takes-two-documents",
        "Takes two business messages in one call",
        skips("one document", of=SEND),
        hub="TSSI-5.2.1-b",
    ),
    defect(
        "takes-any-wrapper",
        "Does not check the structure of a request",
        skips("structure", "one document", of=SEND),
        skips("structure", of=PEEK),
        hub="TSSI-5.4.4-b TSSI-5.4.5.3-a TSSI-5.2.1-b TSSI-5.4.7-e",
    ),
    defect(
        "attachments-only",
        "Refuses a SendMessage whose payload is in the SOAP body",
        refuses(
            lambda call: (
                call.operation == SEND and not call.clear.attachments and len(call.clear.body)
            )
        ),
        hub="TSSI-5.2.1-c",
    ),
    defect(
        "cannot-decompress",
        "Refuses compressed requests",
        refuses(lambda call: any(p.content.read(2) == b"\x1f\x8b" for p in call.clear.attachments)),
        hub="TSSI-5.3.1-d",
    ),
    defect(
        "limit-of-ten-megabytes",
        "Has a limit of 10 MB",
        hub(size_limit=10 << 20),
        hub="TSSI-5.3.2-f",
    ),
    defect(
        "no-duplicate-detection",
        "Processes a repeated message again",
        skips("duplicate", of=SEND),
        hub="TSSI-5.3.2-g",
    ),
    defect(
        "answers-200",
        "Answers a push with HTTP 200",
        hub(accept=lambda call: response_with(NOTHING, 200)),
        hub="TSSI-5.4.4-a TSSI-5.4.5-c IRIESP-5.3-a",
    ),
    defect(
        "outcome-on-response",
        "Returns the business outcome on the response of SendMessage",
        hub(accept=_outcome_on_response),
        hub="TSSI-5.4.4-a TSSI-5.4.4-c TSSI-5.4.5.2-a",
    ),
    defect(
        "newest-first",
        "Returns the newest message",
        instead("select", _newest, of=PEEK),
        hub="TSSI-5.4.5-a IRIESP-5.2-d TSSI-5.4.5.1-b TSSI-5.4.5.1-c",
    ),
    defect(
        "queue-by-queue",
        "Empties one queue before it looks at the next",
        instead("select", _queue_by_queue, of=PEEK),
        hub="TSSI-5.4.5.1-b TSSI-5.4.5.1-c",
    ),
    defect(
        "peek-removes",
        "Removes a message when it is peeked",
        also(work.remove, of=PEEK),
        hub="TSSI-5.4.5-b",
    ),
    defect(
        "dequeue-removes-nothing",
        "Keeps a message that is dequeued",
        skips("remove", of=DEQUEUE),
        hub="TSSI-5.4.5-c",
    ),
    defect(
        "stalls-while-unfetched",
        "Drops requests while an answer waits",
        instead("process", _only_while_idle, of=SEND),
        hub="TSSI-5.4.5-h",
    ),
    defect(
        "ignores-message-domains",
        "Reads all queues, whichever are named",
        instead("all by default", lambda call: setattr(call, "queues", list(QUEUES)), of=PEEK),
        hub="TSSI-5.4.5.1-a TSSI-5.4.5.1-e",
    ),
    defect(
        "twelve-queues",
        "Has no queue SOFTVALIDATIONS",
        before("queues known", _without_soft_validations, of=PEEK),
        hub="TSSI-5.4.5.1-d",
    ),
    defect(
        "one-cursor",
        "Dequeues only the message that was peeked last",
        _one_cursor,
        hub="TSSI-5.4.5.1-e",
    ),
    defect(
        "profiles-in-dataload",
        "Queues daily profiles with the rest of their group",
        hub(queue_of=lambda process: documents.queue_of(process.split(".")[0] + ".2")),
        hub="TSSI-5.4.5.1-f",
    ),
    defect(
        "no-signal-for-empty-queue",
        "Answers an empty queue with an empty response, and no EBMS:0006",
        instead("reply", _no_container_when_empty, of=PEEK),
        hub="TSSI-5.4.5.3-c",
    ),
    defect(
        "errors-refer-to-nothing",
        "Does not say which message an error is about",
        signals("it has no refToMessageInError", "it has no RefToMessageId"),
        hub="TSSI-5.4.5.3-c TSSI-5.1-c",
    ),
    defect(
        "shared-queues",
        "Shows an organisation the messages of others",
        instead("select", _of_anyone, of=PEEK),
        skips("owned", of=DEQUEUE),
        hub="IRIESP-5.3-b",
    ),
    defect(
        "dequeues-for-anyone",
        "Lets an organisation dequeue another's message",
        skips("owned", of=DEQUEUE),
        hub="IRIESP-5.3-b",
    ),
]
