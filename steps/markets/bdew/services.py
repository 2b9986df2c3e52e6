"""The services that a product has chosen, and its first contact with a partner."""

from as4cert.tester import callback
from as4cert.tester.context import ScenarioContext
from as4cert.tester.outcomes import NotApplicable, expect

from ...callbacks import show
from ...words import given, then, when


@given(r'the product offers the service "(?P<service>.+)"')
def offered_service(context: ScenarioContext, service: str) -> None:
    offered = context.tester.target.product.services or ("MP",)
    names = {service.lower(), service.rpartition("/")[2].lower()}
    if not names & {name.lower() for name in offered}:
        raise NotApplicable("The target does not list this service.")


@when(r"the product is set up for a new partner, and sends it a first file")
def introduction(context: ScenarioContext) -> None:
    tester = context.tester
    show(context, tester.once("introduction", lambda: callback.introduction(tester)))


@then(r"it sent at least one message before that file")
def at_least_one(context: ScenarioContext) -> None:
    expect(context.messages, "a message before the first file", "none")
