"""as4cert defects"""

import json
from argparse import Namespace
from typing import Any

from as4cert.profiles.registry import load_profile
from as4cert.reference.launch import defects_of
from as4cert.suite.job import reference_selections


def main(arguments: Namespace) -> int:
    globs = tuple(arguments.rule)
    rows: list[dict[str, Any]] = []
    for selection in reference_selections(
        arguments.profile, arguments.role, arguments.edition, globs
    ):
        pairs = {(rule.id, role) for rule in selection.rules() for role in selection.roles}
        included = load_profile(selection.profile).specifications
        rows += [
            {
                "name": defect.name,
                "profile": selection.profile,
                "description": defect.description,
                "breaks": [
                    {"id": rule, "role": role}
                    for rule, role in defect.breaks
                    if rule.partition("-")[0] in included
                ],
            }
            for defect in defects_of(selection.profile, selection.edition).values()
            if pairs.intersection(defect.breaks) or not (defect.breaks or globs)
        ]
    if arguments.json:
        print(json.dumps(rows, indent=1))
        return 0
    for row in rows:
        ids = ", ".join(dict.fromkeys(pair["id"] for pair in row["breaks"])) or "legal"
        print(f"{row['name']:<36} {row['description']} [{ids}]")
    return 0
