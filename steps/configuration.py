"""What the target says or names: addresses, routes and declarations."""

from collections import defaultdict
from urllib.parse import urlsplit

from as4cert.files import read_table
from as4cert.tester.context import ScenarioContext
from as4cert.tester.drivers.protocol import Unsupported
from as4cert.tester.evidence import Evidence, text_evidence
from as4cert.tester.outcomes import Attested, NotApplicable, NotTested, Violation, expect
from as4cert.transport.sockets import is_address

from .words import listed, then

_LARGEST_EVIDENCE = 32 << 20


@then(r"a named person has declared that the rule holds")
def declared(context: ScenarioContext) -> None:
    declarations = context.tester.target.declarations
    found = next((d for d in declarations if d.rule.lower() == context.rule_id.lower()), None)
    if found is None:
        raise NotTested(
            "No test can observe this, and nobody has declared it",
            "Fill in [[declarations]] in the target.",
        )
    if found.evidence and found.evidence.stat().st_size <= _LARGEST_EVIDENCE:
        suffix = "".join(filter(str.isalnum, found.evidence.suffix)) or "bin"
        context.record(Evidence(found.evidence.name, suffix, found.evidence.read_bytes()))
    statement = f"{found.by} on {found.date}: {found.reason}"
    if found.answer == "does-not-hold":
        raise Violation("a declaration that it holds", f"declared not to hold by {statement}")
    if found.answer == "not-applicable":
        raise NotApplicable(f"Declared not to apply by {statement}")
    raise Attested(f"Declared by {statement}")


@then(r"the product's address has a DNS name as its host")
def dns_name(context: ScenarioContext) -> None:
    host = context.tester.endpoint.address[0]
    expect(not is_address(host), "a DNS name", host)
    context.note(f"It is {host}.")


@then(r'the product answers at an address that begins with "(?P<scheme>\w+):"')
def scheme(context: ScenarioContext, scheme: str) -> None:
    endpoint = context.tester.endpoint
    expect(urlsplit(endpoint.url).scheme == scheme, f"an {scheme} address", endpoint.url)
    endpoint.probe()


@then(r"the product's routing table has one address for each partner")
def one_route(context: ScenarioContext) -> None:
    table = context.tester.target.product.routing_table
    if table:
        rows = [tuple(row.values()) for row in read_table(table, ("partner_id", "address"))]
    else:
        try:
            rows = [(route.partner_id, route.address) for route in context.tester.driver.routes()]
        except Unsupported as error:
            remedy = "Export it as CSV, and name that as routing_table under [product]."
            raise NotTested("The product's routing table is not known", remedy) from error
    if not rows:
        raise NotTested("The product's routing table is empty", "Add a partner to it.")
    context.record(text_evidence("routes", *(" ".join(row) for row in rows)))
    addresses = defaultdict(set)
    for partner, address in rows:
        addresses[partner].add(address)
    for partner, found in addresses.items():
        expect(len(found) == 1, f"one path to {partner}", listed(sorted(found)))
    context.note(f"{len(addresses)} partner(s), each with one address.")
