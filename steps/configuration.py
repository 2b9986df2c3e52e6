"""What the target says or names: settings, its address and declarations."""

import json
from urllib.parse import urlsplit

from as4cert.target.lab import target_hooks
from as4cert.target.model import Table
from as4cert.tester.context import ScenarioContext
from as4cert.tester.evidence import Evidence
from as4cert.tester.outcomes import Attested, NotApplicable, NotExercised, NotTested, Violation
from as4cert.transport.sockets import is_address

from .words import Claim, claim_about, given, named, then

_LARGEST_EVIDENCE = 32 << 20


@given(r'the target\'s "(?P<key>\w+)" is (?P<value>true|false|"\w+")')
def setting_is(context: ScenarioContext, key: str, value: str) -> None:
    """A key at the top of the target, or in the table of its market."""
    target = context.tester.target
    own = target.settings(target_hooks(target.profile).settings or Table)
    found = json.dumps(named(dict(target) | dict(own), key))
    if found != value:
        raise NotApplicable(f"This applies if the target has {key} = {value}. It has {found}.")


@given(r"(?P<kind>large|unusual) messages are allowed")
def allowed(context: ScenarioContext, kind: str) -> None:
    if kind == "large":
        context.tester.consent.require("large_messages")
    elif context.tester.target.environment == "production":
        raise NotExercised("Against production, only plain test messages are sent", "")


@then(claim_about("scheme of the product's address", "host of the product's address"))
def address(context: ScenarioContext, claim: str) -> None:
    wanted, endpoint = Claim(claim), context.tester.endpoint
    host = "an IP address" if is_address(endpoint.address[0]) else "a DNS name"
    wanted.judge([host if wanted.subject.startswith("host") else urlsplit(endpoint.url).scheme])
    context.note(f"Its host is {endpoint.address[0]}.")


@then(r"a named person has declared that the rule holds")
def declared(context: ScenarioContext) -> None:
    declarations = context.tester.target.declarations
    found = next((d for d in declarations if d.rule.lower() == context.rule_id.lower()), None)
    if found is None:
        remedy = "Fill in [[declarations]] in the target."
        raise NotTested("No test can observe this, and nobody has declared it", remedy)
    if found.evidence and found.evidence.stat().st_size <= _LARGEST_EVIDENCE:
        suffix = "".join(filter(str.isalnum, found.evidence.suffix)) or "bin"
        context.record(Evidence(found.evidence.name, suffix, found.evidence.read_bytes()))
    statement = f"{found.by} on {found.date}: {found.reason}"
    if found.answer == "does-not-hold":
        raise Violation("a declaration that it holds", f"declared not to hold by {statement}")
    if found.answer == "not-applicable":
        raise NotApplicable(f"Declared not to apply by {statement}")
    raise Attested(f"Declared by {statement}")
