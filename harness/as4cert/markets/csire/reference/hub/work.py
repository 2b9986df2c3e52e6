"""SendMessage, PeekMessage and DequeueMessage, each as a pipeline."""

from as4cert.ebms import xml
from as4cert.ebms.codes import Code, MessageError
from as4cert.ebms.header import PullRequest
from as4cert.markets.csire.profile import documents, operations
from as4cert.markets.csire.profile.documents import QUEUES, field_of, process_of
from as4cert.markets.csire.profile.operations import DEQUEUE, NAMESPACE, PEEK, SEND, named, texts
from as4cert.markets.csire.reference.hub.call import HubCall, HubCheck
from as4cert.reference.msh.checks import require


def _holds(element: xml.Element, *names: str) -> None:
    fits = [child.tag for child in xml.children(element)] == [f"{{{NAMESPACE}}}{n}" for n in names]
    wanted = ", ".join(names[:3]) or "nothing"
    require(fits, Code.OTHER, f"{xml.local_name(element)} must hold exactly: {wanted}")


def root(call: HubCall) -> None:
    name = f"{call.operation}Request"
    fits = call.header is None or call.element.tag == f"{{{NAMESPACE}}}{name}"
    require(fits, Code.OTHER, f"the payload must be {name} in the namespace {NAMESPACE}")


def duplicate(call: HubCall) -> None:
    call.is_new = call.store.accept(call.party, call.unit.message_id, call.content)


def send_structure(call: HubCall) -> None:
    _holds(call.element, "MessageContainer")
    _holds(named(call.element, "MessageContainer")[0], "Payload")


def one_document(call: HubCall) -> None:
    count = len(xml.children(named(call.element, "MessageContainer/Payload")[0]))
    require(count == 1, Code.OTHER, f"Payload must hold one business message, and has {count}")


def document_of(call: HubCall) -> xml.Element:
    found = named(call.element, "MessageContainer/Payload/*")
    require(found, Code.OTHER, "there is no business message")
    return found[0]


def business_schema(call: HubCall) -> None:
    faults = call.schemas.faults(document_of(call)) if call.schemas else None
    require(not faults, Code.OTHER, f"the business message is not valid: {' '.join(faults or ())}")


def process(call: HubCall) -> None:
    """Every request is accepted. Process 8.1 goes on as in TSSI 5.4.8."""
    if not call.is_new:
        return
    document, hub_id = document_of(call), call.context.settings.hub_id
    number = process_of(document)
    if documents.queue_of(number) is None:
        number = documents.ORDINARY
    queue, answers = call.policy.queue_of(number) or "", field_of(document, "Header/MessageId")
    step = "8.1.1.3" if number == "8.1" else f"{number}.1.2"
    result = documents.result(hub_id, call.party, step, answers[:100], "Accepted by the simulator")
    call.store.put(call.party, queue, result.content)
    operators = [u.organisation.id for u in call.users.values() if u.organisation.grid_operator]
    for party in dict.fromkeys([call.party, *operators]) if number == "8.1" else ():
        name = "PlannedDisconnectionNotification"
        notice = documents.message("8.1.1.4", name, hub_id, party, "", answers[:100])
        call.store.put(party, queue, notice.content)


def peek_structure(call: HubCall) -> None:
    if call.header and xml.children(call.element):
        _holds(call.element, "MessageDomains")
        domains = named(call.element, "MessageDomains")[0]
        _holds(domains, *["MessageDomain"] * max(1, len(xml.children(domains))))


def queues_named(call: HubCall) -> None:
    unit = call.unit
    if isinstance(unit, PullRequest):
        call.queues = operations.queues_in(unit.mpc)
        return
    call.queues = texts(call.element, "MessageDomains/MessageDomain")
    by_mpc = operations.queues_in(call.header.mpc) if call.header and call.policy.pull else []
    detail = "queues are named in mpc or in the payload, not in both"
    require(not (by_mpc and call.queues), Code.VALUE_INCONSISTENT, detail)
    call.queues = call.queues or by_mpc


def queues_known(call: HubCall) -> None:
    for name in call.queues:
        require(len(name) <= 100, Code.OTHER, "a MessageDomain has at most 100 characters")
        require(name in QUEUES, Code.VALUE_NOT_RECOGNIZED, f"there is no queue {name!r}")


def all_by_default(call: HubCall) -> None:
    call.queues = [name for name in QUEUES if name in call.queues or not call.queues]


def select(call: HubCall) -> None:
    call.found = next(iter(call.store.waiting(call.party, call.queues, 1)), None)


def reply(call: HubCall) -> None:
    if call.found is None:
        raise MessageError(Code.EMPTY_MPC, "The Message queue is empty")
    reference = call.found.reference
    call.store.mark_peeked(reference)
    call.reply = reply_with(call, operations.peek_response(reference, call.store.read(reference)))


def reply_with(call: HubCall, content: bytes) -> operations.OperationDraft:
    settings, pmode, unit = call.context.settings, call.pmode, call.unit
    header = operations.reply_header(
        pmode.agreement,
        unit,
        operations.party(settings.hub_id, settings.hub_role),
        operations.party(call.party, call.user.organisation.role),
        unit.mpc if isinstance(unit, PullRequest) else None,
    )
    signer = call.context.signer if pmode.sign else None
    recipient = call.user.recipient if pmode.encrypt else ()
    return operations.letter(header, content, signer, recipient, compressed=pmode.compress)


def dequeue_structure(call: HubCall) -> None:
    _holds(call.element, "DocumentReferenceNumber")


def look_up(call: HubCall) -> None:
    call.found = call.store.find(field_of(call.element, "DocumentReferenceNumber"))


def owned(call: HubCall) -> None:
    if call.found and call.found.party != call.party:
        call.found = None


def was_peeked(call: HubCall) -> None:
    """A repeated DequeueMessage, whose first answer may have been lost, succeeds again."""
    known = not call.is_new or (call.found and call.found.peeked)
    require(known, Code.VALUE_NOT_RECOGNIZED, "PeekMessage has returned no such message")


def remove(call: HubCall) -> None:
    if call.found and call.is_new:
        call.store.remove(call.found.reference)


OPERATIONS: dict[str, dict[str, HubCheck]] = {
    SEND: {
        "root": root,
        "structure": send_structure,
        "one document": one_document,
        "business schema": business_schema,
        "duplicate": duplicate,
        "process": process,
    },
    PEEK: {
        "root": root,
        "structure": peek_structure,
        "queues named": queues_named,
        "queues known": queues_known,
        "all by default": all_by_default,
        "select": select,
        "reply": reply,
    },
    DEQUEUE: {
        "root": root,
        "structure": dequeue_structure,
        "duplicate": duplicate,
        "look up": look_up,
        "owned": owned,
        "was peeked": was_peeked,
        "remove": remove,
    },
}
