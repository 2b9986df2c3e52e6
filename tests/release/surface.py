"""Prints the names that users rely on. written/surface.json is its output for release 9a68c7e."""

import json
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

from as4cert.cli.main import parser

EDITIONS = [
    *(("bdew", "1.1"), ("bdew", "1.0"), ("csire", "2024")),
    *(("entsog", "3.6"), ("entsog", "4.0"), ("gaz-system", "1.0")),
]


def options(command, name="as4cert"):
    words = [word for action in command._actions for word in action.option_strings]
    yield name, words
    for action in command._actions:
        for word, inner in action.choices.items() if isinstance(action.choices, dict) else ():
            yield from options(inner, f"{name} {word}")


def keys(value, path=""):
    for key, inner in value.items() if isinstance(value, dict) else ():
        yield path + key
        yield from keys(inner, f"{path}{key}.")
    for inner in value if isinstance(value, list) else ():
        yield from keys(inner, path)


def target_keys(table, schema, path=""):
    table = table.get("items") or table.get("additionalProperties") or table
    if "$ref" in table:
        table = schema["$defs"][table["$ref"].rpartition("/")[2]]
    for key, inner in table.get("properties", {}).items():
        yield path + key
        yield from target_keys(inner, schema, f"{path}{key}.")


def surface(folder):
    def output(line):
        command = [sys.executable, "-m", "as4cert", *line.split()]
        return subprocess.run(command, cwd=folder, capture_output=True, text=True).stdout

    found = defaultdict(list, options(parser()))
    for profile, edition in EDITIONS:
        rules, defects = (
            json.loads(output(f"{command} --json --profile {profile} --edition {edition}"))
            for command in ("rules", "defects")
        )
        found[f"rules of {profile} {edition}"] = [
            f"{rule['id']}:{role}" for rule in rules for role in rule["roles"]
        ]
        found[f"defects of {profile}"] += [defect["name"] for defect in defects]
    output("init lab --profile entsog --role receiver")
    narrow = "--profile bdew --rule EBMS-5.2.3.3-a"
    output(f"run {narrow} --out old")
    output(f"run {narrow} --out new --defect receipt-wrong-reference")
    report = json.loads((folder / "old" / "report.json").read_bytes())
    evidence = report["rules"][0]["scenarios"][0]["evidence"]
    answer = next(e["path"] for e in evidence if e["name"].endswith("response"))
    documents = {"rules": rules, "defects": defects, "report.json": report}
    for line in (
        *(f"prove {narrow}", "verify old", "diff old new", f"inspect old/{answer} --profile bdew"),
        "cppa check lab/cppa/customer.cpp.xml",
    ):
        documents[line.split()[0]] = json.loads(output(f"{line} --json"))
    for name, document in documents.items():
        found[f"JSON of {name}"] = keys(document)
    schema = json.loads(output("schema"))
    found["keys of a target"] = target_keys(schema, schema)
    return {name: " ".join(sorted(set(words))) for name, words in found.items()}


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        print(json.dumps(surface(Path(name)), indent=1))
