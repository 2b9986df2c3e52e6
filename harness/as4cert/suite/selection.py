"""Which scenarios a run is to hold."""

from dataclasses import dataclass

from as4cert.errors import UsageError
from as4cert.files import suggestion
from as4cert.suite.catalogue import Rule, Scenario, load_catalogue
from as4cert.target.faults import Location, fault_in
from as4cert.target.model import Target


@dataclass(frozen=True)
class Selection:
    profile: str
    edition: str
    roles: tuple[str, ...]
    globs: tuple[str, ...] = ()
    captures_only: bool = False
    part: frozenset[tuple[str, str]] | None = None
    """Only these rule ids with these roles. The other parts of the run hold the rest."""

    def scenarios(self, rule: Rule, role: str | None = None) -> list[Scenario]:
        if self.globs and not rule.matches(self.globs):
            return []
        roles = [role] if role else self.roles
        if self.part is not None:
            roles = [role for role in roles if (rule.id, role) in self.part]
        return [
            scenario
            for scenario in rule.scenarios
            if scenario.runs_for(self.profile, self.edition)
            and scenario.roles.intersection(roles)
            and (scenario.fits_capture or not self.captures_only)
        ]

    def rules(self) -> list[Rule]:
        return [rule for rule in load_catalogue().values() if self.scenarios(rule)]

    def pairs(self) -> list[tuple[Rule, str]]:
        """Each rule with each role that it binds."""
        return [(r, role) for r in self.rules() for role in self.roles if self.scenarios(r, role)]


def require_matches(globs: tuple[str, ...], selections: list[Selection]) -> None:
    """A mistyped pattern must not quietly test less."""
    rules = [rule for selection in selections for rule in selection.rules()]
    for glob in globs:
        if not any(rule.matches([glob]) for rule in rules):
            known = any(rule.matches([glob]) for rule in load_catalogue().values())
            hint = "" if known else suggestion(glob, load_catalogue())
            raise UsageError(
                f"no rule of the chosen profile and role matches {glob!r}."
                f" {hint or '`as4cert rules` lists them.'}"
            )


def check_declarations(target: Target) -> list[str]:
    """Refuse declarations and waivers that cannot be right. Returns notices of unused ones."""
    notices, seen = [], set()
    for number, declaration in enumerate(target.declarations):
        where = ("declarations", number, "rule")
        rule = _named(target, where, declaration.rule)
        if rule.id in seen:
            raise fault_in(target.path, where, f"{rule.id} is declared twice")
        seen.add(rule.id)
        if rule.method != "attest":
            notices.append(
                f"{rule.id} is tested. Its declaration cannot overrule what is observed."
            )
    for number, waiver in enumerate(target.waivers):
        rule = _named(target, ("waivers", number, "rule"), waiver.rule)
        roles = [waiver.role] if waiver.role else target.market.roles
        if not any(rule.scenarios_for(target.profile, target.edition_used, r) for r in roles):
            problem = f"{rule.id} binds no {waiver.role or 'role'} of this profile and edition"
            raise fault_in(target.path, ("waivers", number, "rule"), problem)
    return notices


def _named(target: Target, where: Location, rule_id: str) -> Rule:
    catalogue = load_catalogue()
    for rule in catalogue.values():
        if rule.id.lower() == rule_id.lower():
            return rule
    raise fault_in(
        target.path, where, f"there is no rule {rule_id}. {suggestion(rule_id, catalogue)}"
    )
