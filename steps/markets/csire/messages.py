"""What is in the messages of either role: payloads, parties, P-Modes and protection."""

from collections.abc import Callable, Iterator
from pathlib import Path

from as4cert.ebms import xml
from as4cert.ebms.codes import MessageError
from as4cert.markets.csire.profile.operations import named, texts
from as4cert.markets.csire.profile.schemas import Schemas
from as4cert.markets.csire.tester import payloads
from as4cert.markets.csire.tester.hub_simulator import hub_of
from as4cert.markets.csire.tester.outgoing import FEATURES
from as4cert.markets.csire.tester.parties import settings
from as4cert.markets.csire.tester.submission import of_document
from as4cert.profiles.eic import eic_fault
from as4cert.tester.context import ScenarioContext
from as4cert.tester.outcomes import NotApplicable, NotExercised, NotTested, Violation, expect
from as4cert.tester.received import Received
from as4cert.wss.security import in_security

from ...subjects import compressed
from ...words import Claim, Table, claim_about, listed, then, when
from .state import CsireScenario

_DOCUMENTS = "MessageContainer/Payload/*"
_DOMAINS = "MessageDomains/MessageDomain"
_PROTECTIONS: dict[str, Callable[[Received], object]] = {
    "signed": lambda received: in_security(received.message, "ds:Signature"),
    "encrypted": lambda received: received.is_encrypted,
    "compressed": compressed,
}


@when(
    r"only messages whose P-Mode (?P<negated>does not )?(?P<verb>signs?|encrypts?|compress(?:es)?)"
    r" are examined"
)
def by_pmode(
    context: ScenarioContext, state: CsireScenario, negated: str | None, verb: str
) -> None:
    pmodes = {received: state.pmodes[received] for received in context.messages}
    if None in pmodes.values():
        remedy = "See the rules on AgreementRef."
        raise NotExercised("A message names no P-Mode of the target", remedy)
    name = FEATURES.get(verb, verb)
    context.examine(*(r for r, pmode in pmodes.items() if getattr(pmode, name) == (not negated)))
    if not context.messages:
        raise NotApplicable(f"No P-Mode in use {negated or ''}{verb}.")


@when(r"only messages that are (?P<kind>signed|encrypted|compressed) are examined")
def by_protection(context: ScenarioContext, state: CsireScenario, kind: str) -> None:
    feature = {"signed": "sign", "encrypted": "encrypt", "compressed": "compress"}[kind]
    due = any(getattr(state.pmodes.get(received), feature, False) for received in context.messages)
    context.examine(*(received for received in context.messages if _PROTECTIONS[kind](received)))
    if not context.messages and due:
        raise NotExercised(f"No message was {kind}", "See the rule that demands it.")
    if not context.messages:
        raise NotApplicable(f"No message is {kind}, and no P-Mode in use asks for that.")


def _payload(received: Received) -> xml.Element:
    found = payloads.contents(received)
    try:
        return xml.parse(found[0].read())
    except (MessageError, IndexError) as error:
        raise NotExercised("There is no readable payload", "See the rule on its form.") from error


def _namespaces(context: ScenarioContext, state: CsireScenario) -> Iterator[str]:
    for received in context.messages:
        found = payloads.contents(received)
        expect(found, "a payload", "there is none")
        try:
            yield str(xml.parse(found[0].read()).tag).rpartition("}")[0].removeprefix("{")
        except MessageError as error:
            raise Violation("well-formed XML", str(error)) from error


def _attached_roots(context: ScenarioContext, state: CsireScenario) -> Iterator[str]:
    attached = [received for received in context.messages if received.message.attachments]
    if not attached:
        raise NotApplicable("No payload came as an attachment.")
    return (xml.local_name(_payload(received)) for received in attached)


def _domains(context: ScenarioContext, state: CsireScenario) -> Iterator[str]:
    for received in context.messages:
        yield from texts(_payload(received), _DOMAINS)
    if state.arrivals:  # each queue may have a poller of its own
        yield from sorted(hub_of(context.tester).domains.copy())


def _party_ids(context: ScenarioContext, state: CsireScenario) -> Iterator[str]:
    for user in filter(None, (received.user_message for received in context.messages)):
        for code in (user.sender.id, user.receiver.id):
            fault = eic_fault(code)
            yield f"{code}: {fault}" if fault else "an EIC code with the right check character"


def _sender(context: ScenarioContext, state: CsireScenario) -> Iterator[str]:
    user, customer = context.subject.user_message, settings(context.tester).customer_id
    if user:
        yield "the customer's EIC code" if user.sender.id == customer else repr(user.sender.id)


def _agreements(context: ScenarioContext, state: CsireScenario) -> Iterator[str]:
    for received in context.messages:
        user, pmode = received.user_message, state.pmodes[received]
        if user and user.agreement and pmode:
            found, asked = user.agreement.value, pmode.agreement
            yield "that of its request" if found == asked else f"{found}, in reply to {asked}"


def _queue_places(context: ScenarioContext, state: CsireScenario) -> Iterator[str]:
    poll = state.arrivals[0]
    places = {"mpc": poll.mpc_queues, "the payload": texts(poll.element, _DOMAINS)}
    if used := [place for place, queues in places.items() if queues]:
        yield " and ".join(used)


_SUBJECTS = {
    "PartyId in From and To": _party_ids,
    "PartyId in From": _sender,
    "AgreementRef of a reply": _agreements,
    "place where that poll names its queues": _queue_places,
    "payload's XML namespace": _namespaces,
    "attachment's root element": _attached_roots,
    "MessageDomain": _domains,
}


@then(claim_about(*_SUBJECTS))
def in_payload(
    context: ScenarioContext, state: CsireScenario, claim: str, datatable: Table | None = None
) -> None:
    wanted = Claim(claim, datatable)
    context.note(wanted.judge(_SUBJECTS[wanted.subject](context, state)))


@then(r"each business message is valid against the TSKB schemas of the target")
def schema_valid(context: ScenarioContext, state: CsireScenario) -> None:
    folder: Path | None = settings(context.tester).schemas
    if folder is None:
        raise NotExercised("The target names no TSKB schemas", "Set schemas under [csire].")
    schemas = context.tester.once("schemas", lambda: Schemas(folder))
    given = of_document(context.submission).document if state.arrivals else None
    if given and schemas.faults(xml.parse(given.content)) != []:
        remedy = "Name a valid one as documents under [csire]."
        reason = "The document that the participant was given is not valid itself"
        raise NotExercised(reason, remedy)
    found = [held for r in context.messages for held in named(_payload(r), _DOCUMENTS)]
    results = [(document, schemas.faults(document)) for document in found]
    for document, faults in results:
        expect(not faults, f"a valid {xml.local_name(document)}", " ".join(faults or ()))
    if not results or any(faults is None for _, faults in results):
        raise NotExercised("No schema has the business message's namespace", f"Add it to {folder}.")
    context.note(f"{len(results)} business message(s) are valid.")


@then(r"each carries one payload, with one business message")
def one_document(context: ScenarioContext) -> None:
    for received in context.messages:
        count = len(payloads.contents(received))
        expect(count == 1, "one payload", f"{count} payloads")
        held = named(root := _payload(received), _DOCUMENTS)
        if held or named(root, "MessageContainer"):
            expect(len(held) == 1, "one business message", f"there are {len(held)}")


@then(r'the payload has this structure, in the namespace "(?P<namespace>.+)":')
def structure(context: ScenarioContext, namespace: str, datatable: Table) -> None:
    (top, _, _), *rows = datatable[1:]
    for received in context.messages:
        root = _payload(received)
        if received.message.attachments and named(root, "Header"):
            raise NotExercised("The attachment is a bare business message", "Wrap it.")
        expect(root.tag == f"{{{namespace}}}{top}", f"{top} of {namespace}", str(root.tag))
        _check_children(root, "", namespace, rows)


def _check_children(element: xml.Element, path: str, namespace: str, rows: Table) -> None:
    own = [row for row in rows if row[0].rpartition("/")[0] == path]
    tags = [f"{{{namespace}}}{row[0].rpartition('/')[2]}" for row in own]
    found = [str(child.tag) for child in xml.children(element)]
    in_order = set(found) <= set(tags) and found == sorted(found, key=tags.index)
    wanted = f"only {listed(row[0] for row in own)}, in order"
    expect(in_order or not own, wanted, listed(found[:5]))
    for (name, occurs, longest), tag in zip(own, tags, strict=True):
        least, most = occurs.split("..")
        children = element.findall(tag)
        fits = int(least) <= len(children) and (most == "n" or len(children) <= int(most))
        expect(fits, f"{occurs} of {name}", f"there are {len(children)}")
        for child in children:
            size = len(xml.text_of(child)) if longest else 0
            expect(size <= int(longest or 0), f"at most {longest} characters", f"{name} has {size}")
            _check_children(child, name, namespace, rows)


@then(r"none is compressed unless its P-Mode compresses")
def compressed_by_pmode(context: ScenarioContext, state: CsireScenario) -> None:
    for received in context.messages:
        if (pmode := state.pmodes[received]) is None:
            raise NotExercised("A message names no P-Mode of the target", "See the rules on that.")
        fits = pmode.compress or not compressed(received)
        expect(fits, f"no compression under {pmode.agreement}", "it is compressed")


@then(r"each signature and each encrypted key refers directly to a BinarySecurityToken")
def direct_references(context: ScenarioContext) -> None:
    seen = 0
    for message in (received.message for received in context.messages):
        tokens = in_security(message, "wsse:BinarySecurityToken")
        ids = {f"#{token.get(xml.qname('wsu:Id'))}" for token in tokens}
        keys = in_security(message, "xenc:EncryptedKey")
        for holder in in_security(message, "ds:Signature") + keys:
            path = "ds:KeyInfo/wsse:SecurityTokenReference/wsse:Reference"
            forms = listed(map(xml.local_name, xml.find_all(holder, "ds:KeyInfo/*/*")))
            observed = f"its {xml.local_name(holder)} has {forms}"
            expect(xml.attribute_at(holder, path, "URI") in ids, "a direct reference", observed)
            seen += 1
    if not seen:
        raise NotApplicable("No message is signed or encrypted.")


@then(r"each AgreementRef is one that the target lists for the operation")
def known_agreement(context: ScenarioContext, state: CsireScenario) -> None:
    own = settings(context.tester)
    for received in context.messages:
        user, pmode = received.user_message, state.pmodes[received]
        if user is None or user.agreement is None:
            raise NotExercised("A message has no AgreementRef", "See the rule that demands one.")
        known = pmode is not None and own.pmode(pmode.operation, user.agreement.value)
        if not known and "pmodes" not in own.model_fields_set:
            raise NotTested("The agreements are only assumed", "List pmodes under [csire].")
        expect(known, "an agreement of the target's pmodes", user.agreement.value)


@then(r"From and To are the organisation and the hub, with the roles that the target states")
def parties(context: ScenarioContext) -> None:
    own, product = settings(context.tester), context.tester.target.product
    wanted = [(product.party_id, own.role), (own.hub_id, own.hub_role)]
    for user in filter(None, (received.user_message for received in context.messages)):
        found = [(party.id, party.role) for party in (user.sender, user.receiver)]
        if found[0][0] == own.customer_id:  # the target states no role for the customer
            found[0] = wanted[0]
        shown = [" to ".join(" as ".join(party) for party in pair) for pair in (wanted, found)]
        expect(found == wanted, *shown)
