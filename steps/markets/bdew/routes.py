"""The addresses that the product has for its partners."""

from collections import defaultdict

from as4cert.files import read_table
from as4cert.tester.context import ScenarioContext
from as4cert.tester.drivers.protocol import Unsupported
from as4cert.tester.evidence import text_evidence
from as4cert.tester.outcomes import NotTested, expect

from ...words import listed, then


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
