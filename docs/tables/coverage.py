"""How many rules a profile has, by specification and method."""

from collections import Counter

from as4cert.profiles.registry import load_profile
from as4cert.suite.selection import Selection

_METHODS = ("wire", "driver", "file", "attest")


def table(name: str) -> str:
    profile = load_profile(name)
    lines = ["| Edition | Specification | Rules | " + " | ".join(f"`{m}`" for m in _METHODS) + " |"]
    lines.append("|---|---|" + "--:|" * (1 + len(_METHODS)))
    for edition in profile.editions:
        rules = Selection(name, edition, profile.roles).rules()
        for specification in (*dict.fromkeys(rule.specification for rule in rules), "All"):
            counts = Counter(r.method for r in rules if specification in (r.specification, "All"))
            cells = (edition, specification, counts.total(), *(counts[m] for m in _METHODS))
            lines.append(f"| {' | '.join(map(str, cells))} |")
    return "\n".join(lines)
