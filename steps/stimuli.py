"""Describing a message, and how the tester is to behave.

A `variation` and a `message_kind` are checked when the features are collected.
"""

from as4cert.tester.context import ScenarioContext
from as4cert.tester.stimulus import Stimulus

from .words import given

_KIND = r"an? (?P<message_kind>[\w ]*(?:[mM]essage|request|confirmation))"


def _of_kind(context: ScenarioContext, kind: str) -> Stimulus:
    return context.tester.ordinary() if kind == "message" else Stimulus(kind)


@given(_KIND)
def a_message(context: ScenarioContext, message_kind: str) -> None:
    context.stimulus = _of_kind(context, message_kind)
    context.any_kind = message_kind == "message"


@given(r"(?P<variation>(?:it|its|the tester answers|the tester's server|in that answer,) .+)")
def a_variation(context: ScenarioContext, variation: str) -> None:
    context.stimulus = context.stimulus.but(variation)


@given(r"the control is the same, but (?P<variation>.+)")
def a_control(context: ScenarioContext, variation: str) -> None:
    context.control = (context.control or context.stimulus).but(variation)


@given(f"the control is {_KIND}")
def another_kind_as_control(context: ScenarioContext, message_kind: str) -> None:
    context.control = _of_kind(context, message_kind)
