"""Describing a message, and how the tester is to behave."""

from as4cert.tester import receiver
from as4cert.tester.outcomes import NotApplicable
from as4cert.tester.scene import Scene
from as4cert.tester.stimulus import Stimulus

from .words import given


@given(r"an? (?P<kind>[\w ]*(?:message|request|confirmation|call))")
def a_message(scene: Scene, kind: str) -> None:
    kind = kind.removesuffix(" call")
    scene.stimulus = receiver.ordinary(scene.tester) if kind == "message" else Stimulus(kind)
    scene.any_kind = kind == "message"


@given(r"(?P<variation>(?:it|its|the tester answers|the tester's server|in that answer,) .+)")
def a_variation(scene: Scene, variation: str) -> None:
    scene.stimulus = scene.stimulus.but(variation)


@given(r"the control is the same, but (?P<variation>.+)")
def a_contrast(scene: Scene, variation: str) -> None:
    scene.contrast = (scene.contrast or scene.stimulus).but(variation)


@given(r"the control is a (?P<kind>[a-z ]+)")
def another_kind_as_contrast(scene: Scene, kind: str) -> None:
    scene.contrast = receiver.ordinary(scene.tester) if kind == "message" else Stimulus(kind)


@given(r'the product offers the service "(?P<service>.+)"')
def offered_service(scene: Scene, service: str) -> None:
    offered = scene.tester.target.product.services or ("MP",)
    names = {service.lower(), service.rpartition("/")[2].lower()}
    if not names & {name.lower() for name in offered}:
        raise NotApplicable("The target does not list this service.")
