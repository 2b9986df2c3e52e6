"""A call to a hub, made up from a scenario's words."""

import re
import uuid
from dataclasses import dataclass, replace
from pathlib import Path
from urllib.parse import urlsplit

from as4cert.ebms.header import DEFAULT_MPC, PullRequest
from as4cert.markets.csire.profile import operations
from as4cert.markets.csire.profile.documents import BusinessDocument
from as4cert.markets.csire.profile.operations import ACTIONS, DEQUEUE, PEEK, SEND, OperationDraft
from as4cert.markets.csire.profile.variations import vary
from as4cert.markets.csire.target.settings import Organisation, PMode, with_user
from as4cert.markets.csire.tester import payloads
from as4cert.markets.csire.tester.environments import other_environment
from as4cert.markets.csire.tester.payloads import settings
from as4cert.pki.faults import GOOD
from as4cert.pki.recipe import Purpose
from as4cert.pki.storage import load_chain
from as4cert.profiles.profile import Effect
from as4cert.target.keys import credential_from
from as4cert.tester.outcomes import NotTested
from as4cert.tester.party import new_marker
from as4cert.tester.stimulus import CERTIFICATE, Stimulus
from as4cert.tester.tester import Tester
from as4cert.wss.credential import Credential

PULL = "PullRequest"
OTHER = "it comes from another organisation"
_RESTRICTED = "it comes from a user who has no right to SendMessage"
_EFFECTS: dict[str, Effect] = {SEND: "business_documents", DEQUEUE: "queue_changes"}
_LARGE = 10 << 20
FEATURES = {"signs": "sign", "encrypts": "encrypt", "compresses": "compress"}
_REGISTERED = {"good": "good", "revoked": "revoked", "of unknown status": "unknown_status"}
# These choose what the call is. Any other variation makes it an unusual one.
_CHOICE = re.compile(
    r'it (?:uses (?:a P-Mode that (?P<pmode>.+)|the P-Mode "(?P<agreement>.+)")'
    r'|names the queues? "(?P<queues>.*)"'
    r'|names the document "(?P<reference>.*)"|is for the process "(?P<process>.+)"'
    r"|has a payload of (?P<size>\d+) bytes(?P<incompressible>, even when compressed)?)"
)


@dataclass
class Outgoing:
    letter: OperationDraft
    pmode: PMode
    url: str
    tls: Credential | None
    decrypter: Credential
    document: BusinessDocument | None
    queues: list[str]


def prepare(tester: Tester, stimulus: Stimulus) -> Outgoing:
    """The only maker of calls, so that none can pass by the target's consent."""
    chosen: dict[str, str] = {}
    rest = []
    for variation in stimulus.variations:
        if match := _CHOICE.fullmatch(variation):
            chosen |= {key: value for key, value in match.groupdict().items() if value is not None}
        else:
            rest.append(variation)
    operation = PEEK if stimulus.kind == PULL else stimulus.kind
    tester.consent.require(_EFFECTS.get(operation, "harmless"), unusual=bool(rest))
    if int(chosen.get("size", 0)) > _LARGE:
        tester.consent.require("large_messages")
    pmode = settings(tester).pmode(operation, chosen.get("agreement"))
    pmode = pmode or _pmode(tester, operation, chosen.get("pmode"))
    outgoing = _plain(tester, stimulus, pmode, chosen)
    for variation in rest:
        if variation not in (OTHER, _RESTRICTED):
            _apply(tester, outgoing, variation)
    return outgoing


def _plain(tester: Tester, stimulus: Stimulus, pmode: PMode, chosen: dict[str, str]) -> Outgoing:
    own, operation = settings(tester), pmode.operation
    user = _user(tester, stimulus)
    queues = list(filter(None, chosen.get("queues", "").split(";")))
    document = _document(tester, user.id, chosen) if operation == SEND else None
    if document:
        content = operations.send_request(document.content)
    elif operation == PEEK:
        content = operations.peek_request(queues)
    else:
        content = operations.dequeue_request(chosen.get("reference") or str(uuid.uuid4()))
    signer = _key(tester, user, "sign") if pmode.sign else None
    if stimulus.kind == PULL:
        letter = operations.letter(PullRequest(mpc=";".join(queues) or DEFAULT_MPC), None, signer)
    else:
        parties = operations.party(user.id, user.role), operations.party(own.hub_id, own.hub_role)
        letter = operations.letter(
            operations.header(pmode.agreement, ACTIONS[operation], *parties),
            content,
            signer,
            tester.parties.product_encryption() if pmode.encrypt else (),
            compressed=pmode.compress and operation != PEEK,
        )
    url = with_user(tester.endpoint.url, user.user)
    tls, decrypter = _key(tester, user, "tls"), _key(tester, user, "encrypt")
    return Outgoing(letter, pmode, url, tls, decrypter, document, queues)


def _document(tester: Tester, sender: str, chosen: dict[str, str]) -> BusinessDocument:
    document = payloads.document(tester, sender, new_marker(), chosen.get("process"))
    if "size" not in chosen:
        return document
    return payloads.padded(document, int(chosen["size"]), incompressible="incompressible" in chosen)


def _pmode(tester: Tester, operation: str, wish: str | None) -> PMode:
    wanted = {}
    for clause in wish.split(" and ") if wish else ():
        verb = clause.removeprefix("does not ")
        wanted[FEATURES.get(verb, verb)] = verb == clause
    for pmode in settings(tester).pmodes_for(operation):
        if all(getattr(pmode, name) == value for name, value in wanted.items()):
            return pmode
    raise NotTested(
        f"The target lists no P-Mode of {operation} that {wish}",
        "Have one set up at the hub, and add it to pmodes under [csire].",
    )


def _user(tester: Tester, stimulus: Stimulus) -> Organisation:
    own = settings(tester)
    if OTHER in stimulus.variations:
        return other_organisation(tester)
    if _RESTRICTED not in stimulus.variations:
        return Organisation(id=tester.target.tester.party_id, user=own.user, role=own.role)
    for user in own.organisations:
        if SEND not in user.operations:
            return user
    remedy = "Have one set up at the hub, and add it to organisations under [csire]."
    raise NotTested("The target names no user who lacks the right to SendMessage", remedy)


def other_organisation(tester: Tester) -> Organisation:
    for user in settings(tester).organisations:
        if user.id != tester.target.tester.party_id:
            return user
    remedy = "Have one set up at the hub, and add it to organisations under [csire]."
    raise NotTested("The tester has no second organisation", remedy)


def _key(tester: Tester, user: Organisation, purpose: Purpose) -> Credential:
    files = getattr(user, purpose)
    if files is None:
        return tester.keys.tester[purpose]
    return tester.once(("key", user.user, purpose), lambda: credential_from(files))


def _apply(tester: Tester, outgoing: Outgoing, variation: str) -> None:
    if (match := CERTIFICATE.fullmatch(variation)) and match[1] == "sent with":
        outgoing.tls = _certificate(tester, "tls", match[2])
    elif match:
        outgoing.letter.signer = _certificate(tester, "sign", match[2])
    elif variation == "it is sent without a TLS certificate":
        outgoing.tls = None
    elif variation == "it is encrypted":
        outgoing.letter.recipient = tester.parties.product_encryption()
    elif variation == "it names no organisation user":
        outgoing.url = with_user(outgoing.url, None)
    elif variation == "it names an organisation user that does not exist":
        outgoing.url = with_user(outgoing.url, new_marker())
    elif variation == "it has another organisation in From":
        other = other_organisation(tester)
        outgoing.letter.change(sender=operations.party(other.id, settings(tester).role))
    elif variation == "it is posted to a path that names no operation":
        outgoing.url = urlsplit(outgoing.url)._replace(path="/as4cert/NoSuchOperation").geturl()
    else:
        vary(outgoing.letter, variation)


def _certificate(tester: Tester, purpose: Purpose, what: str) -> Credential:
    if what == "belongs to another environment":
        return other_environment(tester)
    if what == "is another organisation's":
        theirs = _key(tester, other_organisation(tester), purpose)
        if theirs.certificate == tester.keys.tester[purpose].certificate:
            raise NotTested("Both organisations have the same certificate", "Give each its own.")
        return theirs
    if not what.startswith("is registered and "):
        fault = GOOD if what == "is not registered" else what
        return tester.parties.issue(purpose, tester.target.tester.party_id, fault)
    files = getattr(settings(tester), f"registered_{purpose}")
    if files is None:
        raise NotTested(
            "This needs certificates that are issued to order, and registered at the hub",
            f"Run it in a lab, with registered_{purpose} under [csire].",
        )
    path: Path = getattr(files, _REGISTERED[what.removeprefix("is registered and ")])
    return replace(tester.keys.tester[purpose], chain=load_chain(path))
