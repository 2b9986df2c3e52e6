"""Which of the product's messages a rule is about, and what their payloads hold."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from as4cert.ebms import xml
from as4cert.ebms.header import UserMessage
from as4cert.markets.csire.profile.operations import ACTIONS, PEEK, named
from as4cert.markets.csire.profile.schemas import Schemas
from as4cert.markets.csire.tester import payloads
from as4cert.markets.csire.tester.circumstances import (
    current,
    known_pmode,
    order_of,
    pmode_of,
    sound_exchange,
)
from as4cert.markets.csire.tester.outgoing import FEATURES
from as4cert.markets.csire.tester.parties import settings
from as4cert.profiles.eic import eic_fault
from as4cert.tester.context import ScenarioContext
from as4cert.tester.outcomes import NotApplicable, NotExercised, NotTested, expect
from as4cert.tester.received import Received
from as4cert.wss.security import in_security

from ...subjects import compressed
from ...words import Table, listed, then, when
from .subjects import given_document, payload_of

_DOCUMENTS = "MessageContainer/Payload/*"
_PROTECTIONS: dict[str, Callable[[Received], object]] = {
    "signed": lambda received: in_security(received.message, "ds:Signature"),
    "encrypted": lambda received: received.is_encrypted,
    "compressed": compressed,
}


@when(
    r"only messages whose P-Mode (?P<negated>does not )?(?P<verb>signs?|encrypts?|compress(?:es)?)"
    r" are examined"
)
def by_pmode(context: ScenarioContext, negated: str | None, verb: str) -> None:
    if getattr(known_pmode(context), FEATURES.get(verb, verb)) == bool(negated):
        raise NotApplicable(f"No P-Mode in use {negated or ''}{verb}.")
    # Table 5 has a reply compressed only if it holds a business message.
    if verb == "compresses" and _is_empty_reply(context.subject):
        raise NotExercised("The reply holds no business message", "")


def _is_empty_reply(received: Received) -> bool:
    root = payloads.element_of(received)
    return root is not None and xml.local_name(root) == "PeekMessageResponse" and not len(root)


@when(
    r"only messages that are (?P<kind>signed|encrypted|compressed|signed or encrypted) are examined"
)
def by_protection(context: ScenarioContext, kind: str) -> None:
    if any(_PROTECTIONS[word](context.subject) for word in kind.split(" or ")):
        return
    feature = {"signed": "sign", "encrypted": "encrypt", "compressed": "compress"}[kind.split()[0]]
    is_due = False
    with suppress(NotExercised):
        is_due = getattr(known_pmode(context), feature)
    # The P-Mode of a PeekMessage speaks of compression in its reply alone.
    if is_due and not (kind == "compressed" and current(context).kind == PEEK):
        raise NotExercised(f"No message was {kind}", "See the rule that demands it.")
    raise NotApplicable(f"No message is {kind}, and no P-Mode in use asks for that.")


@when(
    rf"only answers (?P<which>to|that accept) a sound (?P<kind>call|{'|'.join(ACTIONS)})"
    r" are examined"
)
def by_call(context: ScenarioContext, which: str, kind: str) -> None:
    exchange = sound_exchange(context)
    exchanges = filter(None, (seen.exchange for seen in context.tester.journal.entries))
    # How a duplicate is answered is left open.
    is_duplicate = any(e.sent is exchange.sent and e.at < exchange.at for e in exchanges)
    fits = kind in ("call", exchange.outgoing.stimulus.kind) and not is_duplicate
    if not (fits and (which == "to" or exchange.accepted)):
        raise NotExercised(f"The hub gave no such answer to a {kind}", "")


@then(r"each business message is valid against the TSKB schemas of the target")
def schema_valid(context: ScenarioContext) -> None:
    folder: Path | None = settings(context.tester).schemas
    if folder is None:
        raise NotExercised("The target names no TSKB schemas", "Set schemas under [csire].")
    schemas = context.tester.once("schemas", lambda: Schemas(folder))
    found = named(payload_of(context.subject), _DOCUMENTS)
    if (order := order_of(context)) and schemas.faults(given_document(order)) != []:
        remedy = "Name a valid one as documents under [csire]."
        reason = "The document that the participant was given is not valid itself"
        raise NotExercised(reason, remedy)
    results = [(document, schemas.faults(document)) for document in found]
    for document, faults in results:
        expect(not faults, f"a valid {xml.local_name(document)}", " ".join(faults or ()))
    if not results or any(faults is None for _, faults in results):
        raise NotExercised("No schema has the business message's namespace", f"Add it to {folder}.")


@then(r"each carries one payload, with one business message")
def one_document(context: ScenarioContext) -> None:
    for received in context.messages:
        count = len(payloads.contents(received))
        expect(count == 1, "one payload", f"{count} payloads")
        held = named(root := payload_of(received), _DOCUMENTS)
        if held or named(root, "MessageContainer"):
            expect(len(held) == 1, "one business message", f"there are {len(held)}")


@then(r'the payload has this structure, in the namespace "(?P<namespace>.+)":')
def structure(context: ScenarioContext, namespace: str, datatable: Table) -> None:
    (top, _, _), *rows = datatable[1:]
    for received in context.messages:
        root = payload_of(received)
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
def known_agreement(context: ScenarioContext) -> None:
    own, agreement = settings(context.tester), context.subject.header.agreement
    if agreement is None:
        raise NotExercised("A message has no AgreementRef", "See the rule that demands one.")
    pmode = pmode_of(context)
    known = pmode is not None and own.pmode(pmode.operation, agreement.value)
    if not known and "pmodes" not in own.model_fields_set:
        raise NotTested("The agreements are only assumed", "List pmodes under [csire].")
    expect(known, "an agreement of the target's pmodes", agreement.value)


@then(r"From and To are the organisation and the hub, with the roles that the target states")
def parties(context: ScenarioContext) -> None:
    own, header = settings(context.tester), context.subject.header
    found = [(party.id, party.role) for party in (header.sender, header.receiver)]
    hub = own.hub_id, own.hub_role
    if current(context).is_response:
        wanted = [hub, _caller(context)]
    else:
        wanted = [(context.tester.target.product.party_id, own.role), hub]
        if _is_for_customer(context):  # the target states no role for a customer
            wanted[0] = found[0]
    shown = [" to ".join(" as ".join(party) for party in pair) for pair in (wanted, found)]
    expect(found == wanted, *shown)


def _caller(context: ScenarioContext) -> tuple[str, str]:
    request = sound_exchange(context).outgoing.draft.units[0]
    if isinstance(request, UserMessage):
        return request.sender.id, request.sender.role
    return context.tester.target.tester.party_id, settings(context.tester).role


def _is_for_customer(context: ScenarioContext) -> bool:
    """A service provider may fetch for any of its customers, and the target names only one."""
    own, sender = settings(context.tester), context.subject.header.sender.id
    if order := order_of(context):
        return sender == order.terms.get("customer")
    others = {own.hub_id, context.tester.target.product.party_id}
    return bool(own.customer_id) and sender not in others and not eic_fault(sender)
