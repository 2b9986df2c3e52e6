"""The profiles at a glance."""

from as4cert.extension import profile_names
from as4cert.profiles.registry import load_profile
from as4cert.suite.selection import Selection


def table() -> str:
    lines = [
        "| Profile | Roles | Editions | Rules | Tested | Declared |",
        "|---|---|---|--:|--:|--:|",
    ]
    for profile in map(load_profile, profile_names()):
        rules = {
            rule.id: rule.method
            for edition in profile.editions
            for rule in Selection(profile.name, edition, profile.roles).rules()
        }
        declared = list(rules.values()).count("attest")
        cells = (
            f"[`{profile.name}`](docs/{profile.name}.md)",
            ", ".join(profile.roles),
            ", ".join(profile.editions),
            *(len(rules), len(rules) - declared, declared),
        )
        lines.append(f"| {' | '.join(map(str, cells))} |")
    return "\n".join(lines)
