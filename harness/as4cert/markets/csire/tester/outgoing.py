"""From a scenario's words to a call to a hub."""

import uuid
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from urllib.parse import urlsplit

from as4cert.ebms.header import DEFAULT_MPC, PullRequest
from as4cert.markets.csire.profile import operations
from as4cert.markets.csire.profile.documents import QUEUES, BusinessDocument
from as4cert.markets.csire.profile.operations import ACTIONS, DEQUEUE, PEEK, SEND
from as4cert.markets.csire.target.settings import Organisation, PMode, with_user
from as4cert.markets.csire.tester.environments import other_environment
from as4cert.markets.csire.tester.parties import CsireParties, padded, settings
from as4cert.pki.faults import GOOD
from as4cert.pki.recipe import Purpose
from as4cert.pki.storage import load_chain
from as4cert.profiles.variations import take, variation, vary
from as4cert.target.keys import credential_from
from as4cert.tester.exchange import Outgoing
from as4cert.tester.outcomes import NotTested
from as4cert.tester.outgoing import SENT_WITH, SIGNED_WITH
from as4cert.tester.party import CERTIFICATE_FAULTS, new_marker
from as4cert.tester.stimulus import Stimulus
from as4cert.tester.tester import Tester
from as4cert.transport.http import Limits
from as4cert.wss.credential import Credential

PULL = "PullRequest"
OTHER = "it comes from another organisation"
FEATURES = {"signs": "sign", "encrypts": "encrypt", "compresses": "compress"}
LARGE = 10 << 20
SLOWEST_TRANSFER = 1 << 20
"""Bytes a second, for the deadline of a very large message."""
_WISHES = (*FEATURES, *(f"does not {verb}" for verb in FEATURES.values()))
_REGISTERED = {
    "good": "good",
    "revoked": "revoked",
    "of unknown status": "unknown_status",
    "expired": "expired",
    "not yet valid": "not_yet_valid",
    "from a foreign CA": "foreign_ca",
    "for another key usage": "wrong_key_usage",
}
_FAULTS = (
    *CERTIFICATE_FAULTS,
    "is not registered",
    "is another organisation's",
    "belongs to another environment",
)
_ADD_USER = "Have one set up at the hub, and add it to organisations under [csire]."


@dataclass
class CallChoices:
    """What the call is. Any other variation makes it an unusual one."""

    tester: Tester
    wishes: tuple[str, ...] = ()
    agreement: str | None = None
    queues: list[str] = field(default_factory=list)
    reference: str | None = None
    """None names a message that waits, and an empty one a number that was never returned."""
    process: str | None = None
    size: int = 0
    incompressible: bool = False
    user: Organisation | None = None


@dataclass(kw_only=True)
class OperationCall(Outgoing):
    tester: Tester
    pmode: PMode
    document_id: str | None
    queues: list[str]
    reference: str | None
    is_odd: bool = False
    """It differs from an everyday call by more than its P-Mode, user, queues or document."""


def prepare(tester: Tester, stimulus: Stimulus, waiting: Callable[[], str]) -> OperationCall:
    operation, chosen = PEEK if stimulus.kind == PULL else stimulus.kind, CallChoices(tester)
    effect = tester.target.market.kinds[operation].effect
    tester.consent.require(effect)
    rest = take(chosen, stimulus.variations)
    is_odd = bool(rest or set(chosen.queues) - {*QUEUES, DEFAULT_MPC})
    tester.consent.require(effect, unusual=is_odd or bool(chosen.user))
    if chosen.size > LARGE:
        tester.consent.require("large_messages")
    pmode = _pmode(tester, operation, chosen)
    if operation == DEQUEUE and chosen.reference is None:
        chosen.reference = waiting()
    call = _plain(tester, stimulus, pmode, chosen)
    call.is_odd = is_odd
    vary(call, *rest)
    return call


def _plain(tester: Tester, stimulus: Stimulus, pmode: PMode, chosen: CallChoices) -> OperationCall:
    own, operation = settings(tester), pmode.operation
    user = chosen.user or Organisation(
        id=tester.target.tester.party_id, user=own.user, role=own.role
    )
    document = _document(tester, user.id, chosen) if operation == SEND else None
    if document:
        content = operations.send_request(document.content)
    elif operation == PEEK:
        content = operations.peek_request(chosen.queues)
    else:
        content = operations.dequeue_request(chosen.reference or str(uuid.uuid4()))
    signer = _key(tester, user, "sign") if pmode.sign else None
    if stimulus.kind == PULL:
        pull = PullRequest(mpc=";".join(chosen.queues) or DEFAULT_MPC)
        draft = operations.letter(pull, None, signer)
    else:
        parties = operations.party(user.id, user.role), operations.party(own.hub_id, own.hub_role)
        draft = operations.letter(
            operations.header(pmode.agreement, ACTIONS[operation], *parties),
            content,
            signer,
            tester.parties.product_encryption() if pmode.encrypt else (),
            compressed=pmode.compress and operation != PEEK,
        )
    deadline = tester.target.timeouts.response + len(content) / SLOWEST_TRANSFER
    return OperationCall(
        tester.parties,
        draft,
        _key(tester, user, "tls"),
        stimulus,
        url=with_user(tester.endpoint.url, user.user),
        route={"limits": Limits(160 << 20, deadline=deadline)},
        decryption_keys=[_key(tester, user, "encrypt")],
        tester=tester,
        pmode=pmode,
        document_id=document.id if document else None,
        queues=chosen.queues,
        reference=chosen.reference,
    )


def _document(tester: Tester, sender: str, chosen: CallChoices) -> BusinessDocument:
    assert isinstance(tester.parties, CsireParties)
    document = tester.parties.document(sender, new_marker(), chosen.process)
    return padded(document, chosen.size, incompressible=chosen.incompressible)


def _pmode(tester: Tester, operation: str, chosen: CallChoices) -> PMode:
    if named := settings(tester).pmode(operation, chosen.agreement):
        return named
    wanted = {FEATURES.get(wish, wish.split()[-1]): wish in FEATURES for wish in chosen.wishes}
    for pmode in settings(tester).pmodes_for(operation):
        if all(getattr(pmode, name) == value for name, value in wanted.items()):
            return pmode
    reason = f"The target lists no P-Mode of {operation} that {' and '.join(chosen.wishes)}"
    raise NotTested(reason, "Have one set up at the hub, and add it to pmodes under [csire].")


def other_organisation(tester: Tester) -> Organisation:
    for user in settings(tester).organisations:
        if user.id != tester.target.tester.party_id:
            return user
    raise NotTested("The tester has no second organisation", _ADD_USER)


def _key(tester: Tester, user: Organisation, purpose: Purpose) -> Credential:
    files = getattr(user, purpose)
    if files is None:
        return tester.keys.tester[purpose]
    return tester.once(("key", user.user, purpose), lambda: credential_from(files))


@variation("it uses a P-Mode that <wish> and <other>", CallChoices, wish=_WISHES, other=_WISHES)
@variation("it uses a P-Mode that <wish>", CallChoices, wish=_WISHES)
def _wishes(it: CallChoices, *wishes: str) -> None:
    it.wishes = wishes


@variation('it names the queues "<names>"', CallChoices)
@variation('it names the queue "<name>"', CallChoices)
def _queues(it: CallChoices, names: str) -> None:
    it.queues = list(filter(None, names.split(";")))


@variation("it has a payload of <number> bytes, even when compressed", CallChoices)
def _incompressible(it: CallChoices, size: str) -> None:
    it.size, it.incompressible = int(size), True


@variation("it comes from a user who has no right to <operation>", CallChoices, operation=ACTIONS)
def _restricted_user(it: CallChoices, operation: str) -> None:
    users = settings(it.tester).organisations
    it.user = next((user for user in users if operation not in user.operations), None)
    if it.user is None:
        raise NotTested(f"The target names no user who lacks the right to {operation}", _ADD_USER)


_choice = partial(variation, of=CallChoices)
_choice('it uses the P-Mode "<agreement>"')(lambda it, name: setattr(it, "agreement", name))
_choice('it names the document "<reference>"')(lambda it, name: setattr(it, "reference", name))
_choice('it is for the process "<process>"')(lambda it, name: setattr(it, "process", name))
_choice("it has a payload of <number> bytes")(lambda it, size: setattr(it, "size", int(size)))
_choice(OTHER)(lambda it: setattr(it, "user", other_organisation(it.tester)))


@variation("it is encrypted", OperationCall)
def _encrypted(it: OperationCall) -> None:
    it.draft.recipient = it.parties.product_encryption()


@variation("it names no organisation user", OperationCall)
def _no_user(it: OperationCall) -> None:
    it.url = with_user(it.url, None)


@variation("it names an organisation user that does not exist", OperationCall)
def _unknown_user(it: OperationCall) -> None:
    it.url = with_user(it.url, new_marker())


@variation("it has another organisation in From", OperationCall)
def _other_sender(it: OperationCall) -> None:
    party_id, role = other_organisation(it.tester).id, settings(it.tester).role
    it.draft.change(sender=operations.party(party_id, role))


@variation("it is posted to a path that names no operation", OperationCall)
def _unknown_path(it: OperationCall) -> None:
    it.url = urlsplit(it.url)._replace(path="/as4cert/NoSuchOperation").geturl()


# A hub knows a certificate by its registration, so a new one is no control here.
@variation(SIGNED_WITH + "<fault>", OperationCall, fault=_FAULTS)
def _signing_certificate(it: OperationCall, fault: str) -> None:
    it.draft.signer = _certificate(it.tester, "sign", fault)


@variation(SENT_WITH + "<fault>", OperationCall, in_tls=True, fault=_FAULTS)
def _tls_certificate(it: OperationCall, fault: str) -> None:
    it.tls = _certificate(it.tester, "tls", fault)


@variation(
    SIGNED_WITH + "is registered and <state>",
    OperationCall,
    control=SIGNED_WITH + "is registered and good",
    state=_REGISTERED,
)
def _registered_signer(it: OperationCall, state: str) -> None:
    it.draft.signer = _registered(it.tester, "sign", state)


@variation(
    SENT_WITH + "is registered and <state>",
    OperationCall,
    control=SENT_WITH + "is registered and good",
    in_tls=True,
    state=_REGISTERED,
)
def _registered_client(it: OperationCall, state: str) -> None:
    it.tls = _registered(it.tester, "tls", state)


def _certificate(tester: Tester, purpose: Purpose, fault: str) -> Credential:
    if fault == "belongs to another environment":
        return other_environment(tester.target)
    if fault == "is another organisation's":
        theirs = _key(tester, other_organisation(tester), purpose)
        if theirs.certificate == tester.keys.tester[purpose].certificate:
            raise NotTested("Both organisations have the same certificate", "Give each its own.")
        return theirs
    issued = GOOD if fault == "is not registered" else fault
    return tester.parties.issue(purpose, tester.target.tester.party_id, issued)


def _registered(tester: Tester, purpose: Purpose, state: str) -> Credential:
    files = getattr(settings(tester), f"registered_{purpose}")
    if files is None:
        reason = "This needs certificates that are issued to order, and registered at the hub"
        raise NotTested(reason, f"Run it in a lab, with registered_{purpose} under [csire].")
    path: Path | None = getattr(files, _REGISTERED[state])
    if path is None:
        remedy = f"Register one at the hub, and add {_REGISTERED[state]} to registered_{purpose}."
        raise NotTested(f"The target names no registered certificate that is {state}", remedy)
    return replace(tester.keys.tester[purpose], chain=load_chain(path))
