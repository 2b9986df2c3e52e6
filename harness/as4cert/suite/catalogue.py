"""The rules, read from the feature files. There is no other list of them."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase
from functools import cache
from itertools import groupby
from pathlib import Path

from pytest_bdd.feature import get_feature
from pytest_bdd.parser import ScenarioTemplate

from as4cert.bundle import FEATURES
from as4cert.extension import MarketError, profile_names
from as4cert.files import suggestion
from as4cert.profiles.registry import load_profile

_ID = re.compile(r"[A-Z][A-Z0-9]*-[\d.]+-[a-z]+")
_LEVELS = ("must", "should", "may")
_METHODS = ("wire", "driver", "file", "attest")
_EDITION = "edition-"
_MARKS = {"should", "capture", "everything", "supplement"}


@dataclass(frozen=True)
class Scenario:
    name: str
    roles: frozenset[str]
    specification: str
    open_to: frozenset[str]
    """Every profile, unless tags such as @bdew or @not-bdew narrow it."""
    editions: frozenset[str]
    """Empty for every edition."""
    is_advice: bool
    """@should within a MUST rule: a miss is a warning."""
    fits_capture: bool
    """@capture: one saved message is enough for it."""
    judges_everything: bool = False
    """@everything: it judges all that the product sent, so it runs last, and once for each role."""
    is_supplement: bool = False
    """@supplement: a miss counts, but the other scenarios settle the rule if it cannot run."""

    @property
    def profiles(self) -> set[str]:
        return {name for name in self.open_to if self.specification in _specifications(name)}

    def runs_for(self, profile: str, edition: str) -> bool:
        included = self.specification in _specifications(profile) and profile in self.open_to
        return included and (not self.editions or edition in self.editions)


@dataclass(frozen=True)
class Rule:
    id: str
    level: str
    method: str
    statement: str
    interpretation: str
    section: str
    file: Path
    scenarios: list[Scenario] = field(default_factory=list, compare=False)

    @property
    def specification(self) -> str:
        return self.id.partition("-")[0]

    @property
    def roles(self) -> list[str]:
        return sorted({role for scenario in self.scenarios for role in scenario.roles})

    @property
    def profiles(self) -> list[str]:
        return sorted({profile for scenario in self.scenarios for profile in scenario.profiles})

    def scenarios_for(self, profile: str, edition: str, role: str) -> list[Scenario]:
        return [s for s in self.scenarios if role in s.roles and s.runs_for(profile, edition)]

    def matches(self, globs: Iterable[str]) -> bool:
        return any(fnmatchcase(self.id.lower(), glob.strip().lower()) for glob in globs)


def natural_order(text: str) -> list[tuple[int, str]]:
    """So that 2.10 follows 2.9, and 2.2 comes before 2.2.1."""
    return [(int(p), "") if p.isdigit() else (-1, p) for p in re.findall(r"\d+|[A-Za-z]+", text)]


@cache
def load_catalogue() -> dict[str, Rule]:
    rules: dict[str, Rule] = {}
    for path in sorted(FEATURES.rglob("*.feature"), key=lambda path: natural_order(str(path))):
        for template in get_feature(str(path.parent), path.name).scenarios.values():
            rule = _rule(template, path)
            if rules.setdefault(rule.id, rule) != rule:
                raise ValueError(f"{rule.id} is defined twice, the second time in {path}")
            rules[rule.id].scenarios.extend(_for_each_role(_scenario(template, rule)))
    return rules


@cache
def rule_places() -> dict[str, int]:
    """Where each id stands in the catalogue, which is the order of runs and reports."""
    return {rule_id: place for place, rule_id in enumerate(load_catalogue())}


@cache
def rules_by_file() -> dict[Path, list[Rule]]:
    return {
        file: list(rules) for file, rules in groupby(load_catalogue().values(), lambda r: r.file)
    }


def attested_rules(profile: str, edition: str, roles: Iterable[str]) -> dict[str, str]:
    """The statement of each rule that needs a declaration, by id."""
    return {
        rule.id: rule.statement
        for role in roles
        for rule in load_catalogue().values()
        if rule.method == "attest" and rule.scenarios_for(profile, edition, role)
    }


@cache
def _specifications(name: str) -> tuple[str, ...]:
    """One that brings no rule must not quietly test less."""
    profile, rules = load_profile(name), load_catalogue().values()
    for wanted in profile.specifications:
        roles = {role for rule in rules if rule.specification == wanted for role in rule.roles}
        if roles.isdisjoint(profile.roles):
            hint = suggestion(wanted, sorted({rule.specification for rule in rules}))
            hint = f"Its rules are for {' and '.join(sorted(roles))}." if roles else hint
            raise MarketError(f"the profile {name} gets no rule from {wanted!r}. {hint}")
    return profile.specifications


def _rule(template: ScenarioTemplate, path: Path) -> Rule:
    rule = template.rule
    tags = rule.tags if rule else set()
    found = (list(filter(_ID.fullmatch, tags)), tags & set(_LEVELS), tags & set(_METHODS))
    if rule is None or any(len(values) != 1 for values in found):
        raise ValueError(f"{path}: {template.name!r} needs a Rule with an id, a level and a method")
    (rule_id,), (level,), (method,) = found
    description = " ".join(rule.description.split())
    return Rule(rule_id, level.upper(), method, rule.name, description, template.feature.name, path)


def _for_each_role(scenario: Scenario) -> list[Scenario]:
    if not scenario.judges_everything:
        return [scenario]
    return [replace(scenario, roles=frozenset([role])) for role in sorted(scenario.roles)]


def _scenario(template: ScenarioTemplate, rule: Rule) -> Scenario:
    tags, names = template.tags | template.feature.tags, set(profile_names())
    editions = {tag for tag in tags if tag.startswith(_EDITION)}
    barred = {f"not-{name}" for name in names}
    return Scenario(
        template.name,
        roles=frozenset(tags - names - barred - editions - _MARKS),
        specification=rule.specification,
        open_to=frozenset(name for name in tags & names or names if f"not-{name}" not in tags),
        editions=frozenset(tag.removeprefix(_EDITION) for tag in editions),
        is_advice="should" in tags,
        fits_capture=bool(tags & {"capture", "everything"}),
        judges_everything="everything" in tags,
        is_supplement="supplement" in tags,
    )
