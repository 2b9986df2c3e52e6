"""Two-Way exchanges, certificate updates and delegation."""

import pytest
from lxml import etree

from as4cert.ebms import xml
from as4cert.ebms.codes import MessageError
from as4cert.errors import UsageError
from as4cert.markets.entsog.profile.cppa.exports import mode_of
from as4cert.markets.entsog.target.origin import SAMPLE_CUSTOMERS, sample_role
from as4cert.markets.entsog.tester import answer_to_update
from as4cert.markets.entsog.tester.cppa_documents import CppaDocuments
from as4cert.tester import control, receiver, sender
from as4cert.tester.context import ScenarioContext
from as4cert.tester.outcomes import NotApplicable, NotExercised, NotTested, Violation, expect
from as4cert.tester.stimulus import Stimulus

from ...sending import submit
from ...words import given, listed, then, when
from . import parties_of

_BUSINESS = Stimulus("business message")
_OPTIONS = {"Two-Way exchanges": "two_way", "ECDSA and ECDH-ES": "alternative_curves"}


@pytest.fixture
def options() -> list[str]:
    """Those that the product has, by the word of its operator."""
    return []


@when(r"the tester reads in the target which options the product has")
def read_options(context: ScenarioContext, options: list[str]) -> None:
    settings = parties_of(context).settings
    options += [option for option, key in _OPTIONS.items() if getattr(settings, key)]


@then(rf"one of them is (?P<option>{'|'.join(_OPTIONS)})")
def has_option(options: list[str], option: str) -> None:
    expect(option in options, option, "the target says that the product lacks this option")


@given(r"the message answers one that the (?P<who>product|tester) sent before")
def answers_earlier(context: ScenarioContext, who: str) -> None:
    if who == "product":
        submission = sender.submit_recorded(context, _BUSINESS, prefix="request ")
        request_id = submission.message_id if submission.arrivals else None
    else:
        exchange = control.send_recorded(context, _BUSINESS, prefix="request ")
        request_id = exchange.sent.message_id if exchange.accepted else None
    if request_id is None:
        raise NotTested("The request of the exchange did not get through", "Fix that first.")
    context.stimulus = context.stimulus.but(f'its RefToMessageId is "{request_id}"')


@when(r"the product sends it, if it has a P-Mode for that")
def sends_if_it_can(context: ScenarioContext) -> None:
    sender.baseline(context.tester)
    try:
        submit(context, context.stimulus)
    except NotTested as reason:
        raise NotExercised(reason.reason, reason.remedy) from reason
    submission = context.submission
    if submission.rejection:
        raise NotApplicable(f"The product sends no such message: {submission.rejection}")
    if not submission.arrivals:
        raise NotExercised(f"No such message came: {submission.absence}", "")
    context.examine(submission.arrivals[0].received)


def _customers(context: ScenarioContext, provider: str) -> list[tuple[str, str]]:
    """Each with a role in which the provider acts for it, or none if that is any."""
    found = [
        (row["delegating_party"], role)
        for row in CppaDocuments(context.tester).rows("delegation table")
        if row["delegated_party"] == provider and mode_of(row) == "delegation"
        for role in row.words("roles") or [""]
    ]
    if not found:
        raise NotApplicable(f"No delegation table gives {provider} a customer.")
    return found


@given(
    r"the message is issued by a customer of the (?P<who>product|tester)"
    r"(?P<other> that has another role)?"
)
def issued_by_customer(context: ScenarioContext, who: str, other: str | None) -> None:
    market = parties_of(context).market
    provider = market.product_id if who == "product" else market.tester_id
    customers = _customers(context, provider)
    others = [found for found in customers if found[1] not in ("", market.role_of(provider))]
    if other and not others:  # the role of a sample customer is ours to choose
        others = [(c, sample_role(market.terms)) for c, _ in customers if c in SAMPLE_CUSTOMERS]
    if other and not others:
        remedy = "Add a customer with another role to the delegation table."
        raise NotExercised(f"Each customer has the {who}'s own role", remedy)
    usual = [found for found in customers if found not in others]
    customer, role = (others if other else usual or others)[0]
    context.stimulus = context.stimulus.but(f'its Edig@s issuer is "{customer}"')
    if (customer, role) in others:
        context.stimulus = context.stimulus.but(f'its issuer has the role "{role}"')


@when(r"the tester sends it, with the default roles in the order that the product takes")
def either_order(context: ScenarioContext) -> None:
    swapped = context.stimulus.but("it has its two roles the other way round")
    exchange = control.send_recorded(context, context.stimulus)
    if not exchange.accepted and (other := receiver.send(context.tester, swapped)).accepted:
        context.stimulus, exchange = swapped, other
        context.record(*exchange.evidence, prefix="second ")
    context.exchanges.append(exchange)


@when(r"the tester sends it, and waits for an answer that may take manual steps")
def await_answer(context: ScenarioContext) -> None:
    tester, stimulus = context.tester, context.stimulus
    try:
        sequence = answer_to_update(tester, stimulus)
    except NotTested as reason:
        raise NotExercised(reason.reason, reason.remedy) from reason
    context.record(*sequence.evidence)
    user = sequence.messages[0].user_message
    if user and user.action == tester.target.market.kinds[stimulus.kind].action:
        raise NotExercised("The product sent a request of its own, and no answer yet", "")
    context.examine(*sequence.messages)


@then(r"it carries one XML document(?P<valid>, valid against any schema that the target names)?")
def one_xml_document(context: ScenarioContext, valid: str | None) -> None:
    received, schema = context.subject, parties_of(context).settings.update_schema
    _ = received.clear
    parts = received.user_message.parts if received.user_message else ()
    if parts and not received.payloads:
        raise NotTested("The payload cannot be unpacked", "Fix the packaging first.")
    expect(received.payloads, "an Agreement Update document", "there is no payload")
    payload = received.payloads[0]
    try:
        root = xml.parse(payload.content.read())
    except MessageError as error:
        raise Violation("an XML document", str(error)) from error
    if not (valid and schema):
        unread = " The target names no schema, so only its form was judged." if valid else ""
        return context.note(f"It is {xml.local_name(root)}.{unread}")
    try:
        validator = etree.XMLSchema(etree.parse(schema, etree.XMLParser(no_network=True)))
    except (OSError, etree.LxmlError) as error:
        raise UsageError(f"{schema} cannot be used as update_schema: {error}") from error
    faults = () if validator.validate(root) else list(validator.error_log)[:3]
    wanted = f"a document valid against {schema.name}"
    return expect(not faults, wanted, listed(fault.message for fault in faults))
