"""The separation of a product's environments."""

from as4cert.markets.csire.tester import environments
from as4cert.markets.csire.tester.environments import Site
from as4cert.tester.context import ScenarioContext
from as4cert.tester.outcomes import NotTested, expect

from ...words import VALUES, listed, quoted, then


def _sites(context: ScenarioContext) -> list[Site]:
    found = environments.sites(context.tester)
    context.record(environments.sites_evidence(found))
    return found


@then(rf"the product's environments include {VALUES}")
def environments_exist(context: ScenarioContext, values: str) -> None:
    kinds = [site.kind for site in _sites(context)]
    missing = [kind for kind in quoted(values) if kind not in kinds]
    expect(not missing, f"an environment for {listed(missing)}", f"it lists {listed(kinds)}")
    context.note(f"It lists {listed(kinds)}.")


@then(r"no other environment shares a host and port with production")
def endpoints_apart(context: ScenarioContext) -> None:
    pairs = environments.pairs(_sites(context), "endpoints")
    shared = [fault for pair in pairs for fault in environments.shared_endpoints(*pair)]
    if shared and not any(set(live.endpoints) & set(other.endpoints) for live, other in pairs):
        reason = "Only the path tells the environments apart, as behind one reverse proxy"
        raise NotTested(reason, "List the endpoints of the systems behind it.")
    expect(not shared, "endpoints that only production uses", listed(shared))


@then(
    r"no other environment shares a (?P<what>certificate|key pair) with production,"
    r" but for that of a wildcard or multi-domain TLS server"
)
def certificates_apart(context: ScenarioContext, what: str) -> None:
    shared = [
        fault
        for pair in environments.pairs(_sites(context), "chains")
        for fault in environments.shared_certificates(*pair, by_key=what == "key pair")
    ]
    expect(not shared, f"each {what} of production to be its own", listed(shared))


@then(r"each other environment has the components of production, in the same versions")
def same_components(context: ScenarioContext) -> None:
    pairs = environments.pairs(_sites(context), "components")
    differences = [fault for pair in pairs for fault in environments.version_differences(*pair)]
    expect(not differences, "the same components and versions", listed(differences))
