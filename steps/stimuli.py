"""Describing a message, and how the tester is to behave."""

from as4cert.tester import receiver
from as4cert.tester.context import ScenarioContext
from as4cert.tester.outcomes import NotApplicable
from as4cert.tester.stimulus import Stimulus

from .words import given


@given(r"an? (?P<kind>[\w ]*(?:message|request|confirmation|call))")
def a_message(context: ScenarioContext, kind: str) -> None:
    kind = kind.removesuffix(" call")
    context.stimulus = receiver.ordinary(context.tester) if kind == "message" else Stimulus(kind)
    context.any_kind = kind == "message"


@given(r"(?P<variation>(?:it|its|the tester answers|the tester's server|in that answer,) .+)")
def a_variation(context: ScenarioContext, variation: str) -> None:
    context.stimulus = context.stimulus.but(variation)


@given(r"the control is the same, but (?P<variation>.+)")
def a_contrast(context: ScenarioContext, variation: str) -> None:
    context.control = (context.control or context.stimulus).but(variation)


@given(r"the control is a (?P<kind>[a-z ]+)")
def another_kind_as_contrast(context: ScenarioContext, kind: str) -> None:
    context.control = receiver.ordinary(context.tester) if kind == "message" else Stimulus(kind)


@given(r'the product offers the service "(?P<service>.+)"')
def offered_service(context: ScenarioContext, service: str) -> None:
    offered = context.tester.target.product.services or ("MP",)
    names = {service.lower(), service.rpartition("/")[2].lower()}
    if not names & {name.lower() for name in offered}:
        raise NotApplicable("The target does not list this service.")
