"""as4cert diff"""

import json
from argparse import Namespace
from dataclasses import asdict

from as4cert.report.comparison import compare
from as4cert.text import printable


def main(arguments: Namespace) -> int:
    changes = compare(arguments.old, arguments.new)
    if arguments.json:
        listed = {kind: list(map(asdict, found)) for kind, found in changes.items()}
        print(json.dumps(listed, indent=1))
    else:
        for kind, found in changes.items():
            print(f"{kind.replace('_', ' ').capitalize()}: {len(found)}")
            for change in found:
                where = " ".join(filter(None, (change.target, change.profile, change.role)))
                why = f"  {change.reason}" if kind == "regressed" else ""
                line = f"  {change.id} ({where}): {change.old} -> {change.new}{why}"
                print(printable(line[:400]))
    return 1 if changes["regressed"] else 0
