"""The steps that a profile has, and the check that a feature says nothing else."""

import importlib
import importlib.util
import pkgutil
import sys
from collections.abc import Iterator
from difflib import get_close_matches
from functools import cache
from pathlib import Path
from types import ModuleType

from pytest_bdd.feature import get_feature
from pytest_bdd.parser import Step
from pytest_bdd.steps import StepFunctionContext, StepNamePrefix

from as4cert.bundle import STEPS
from as4cert.extension import market_hooks
from as4cert.profiles.registry import load_profile
from as4cert.profiles.variations.table import TABLE, entry_for
from as4cert.suite.catalogue import Rule, Scenario, load_catalogue

# Not "steps": a user's own BDD tests may well have a package of that name.
_STEPS_PACKAGE = "as4cert_steps"


def step_modules(profile: str | None = None, folder: Path = STEPS) -> list[ModuleType]:
    """Those of the common steps, or of one market's."""
    if _STEPS_PACKAGE not in sys.modules:
        spec = importlib.util.spec_from_file_location(_STEPS_PACKAGE, folder / "__init__.py")
        assert spec is not None
        sys.modules[_STEPS_PACKAGE] = importlib.util.module_from_spec(spec)
    package = ["markets", profile.replace("-", "_")] if profile else []
    return [
        importlib.import_module(".".join([_STEPS_PACKAGE, *package, found.name]))
        for found in pkgutil.iter_modules([str(folder.joinpath(*package))])
    ]


def is_definition(name: str) -> bool:
    return name.startswith(StepNamePrefix.step_def.value)


@cache
def definitions(profile: str | None = None) -> list[StepFunctionContext]:
    """The common ones, or one market's own."""
    members = (member for module in step_modules(profile) for member in vars(module).items())
    return [value.__wrapped__() for name, value in members if is_definition(name)]


@cache
def definition_of(profile: str, keyword: str, text: str) -> StepFunctionContext | None:
    """A market may give a common step a definition of its own, in the very same words."""
    fitting = (d for d in (*definitions(profile), *definitions()) if d.type == keyword)
    return next((d for d in fitting if d.parser.is_matching(text)), None)


def renderings(rule: Rule, scenario: Scenario) -> Iterator[list[Step]]:
    """The steps of a scenario, or of each row of an outline."""
    template = get_feature(str(rule.file.parent), rule.file.name).scenarios[scenario.name]
    rows = [row for examples in template.examples for row in examples.as_contexts()]
    return (template.render(row).steps for row in rows or [{}])


def fault_of(profile: str, step: Step) -> str | None:
    """A step's groups `variation` and `message_kind` must name what the profile has."""
    if (definition := definition_of(profile, step.type, step.name)) is None:
        return _unknown(f"{step.type.title()} step", step.name, _sound_steps(profile, step.type))
    market_hooks(profile, "tester")  # which adds its variations to the table
    said, kinds = definition.parser.parse_arguments(step.name) or {}, load_profile(profile).kinds
    if (words := said.get("variation")) and entry_for(profile, words) is None:
        return _unknown("variation", words, _variations(profile))
    if (kind := said.get("message_kind") or "message") not in ("message", *kinds):
        return _unknown("kind of message", kind, ["message", *kinds])
    return None


def _unknown(what: str, words: str, known: list[str]) -> str:
    nearest = get_close_matches(words, known, 1, 0)[0]
    return f"There is no {what} '{words}'. Did you mean '{nearest}'?"


def _variations(profile: str) -> list[str]:
    found = [words for e in TABLE if e.market in (None, profile) for words in e.spellings()]
    nesting = [words.removesuffix("<variation>") for words in found if "<variation>" in words]
    return [start + words for start in ("", *nesting) for words in found]


def _sound_steps(profile: str, keyword: str) -> list[str]:
    scenarios = ((rule, s) for rule in load_catalogue().values() for s in rule.scenarios)
    steps = (step for pair in scenarios for row in renderings(*pair) for step in row)
    texts = {step.name for step in steps if step.type == keyword}
    return sorted(text for text in texts if definition_of(profile, keyword, text))
