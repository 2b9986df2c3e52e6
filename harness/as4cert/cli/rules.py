"""as4cert rules"""

import json
from argparse import Namespace

from as4cert.profiles.registry import load_profile
from as4cert.suite.catalogue import load_catalogue
from as4cert.suite.job import reference_selections
from as4cert.suite.selection import Selection

_KEYS = ("id", "level", "method", "roles", "statement", "profiles", "section", "interpretation")


def main(arguments: Namespace) -> int:
    globs = tuple(arguments.rule)
    selections = [
        Selection(selection.profile, edition, selection.roles, globs)
        for selection in reference_selections(
            arguments.profile, arguments.role, arguments.edition, globs
        )
        for edition in (
            [selection.edition] if arguments.edition else load_profile(selection.profile).editions
        )
    ]
    rules = [r for r in load_catalogue().values() if any(s.scenarios(r) for s in selections)]
    if arguments.json:
        print(json.dumps([{key: getattr(rule, key) for key in _KEYS} for rule in rules], indent=1))
        return 0
    for rule in rules:
        roles = ",".join(rule.roles)
        print(f"{rule.id:<17} {rule.level:<6} {rule.method:<6} {roles:<15} {rule.statement}")
    return 0
