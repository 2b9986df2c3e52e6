"""The description of every rule that has one."""

from itertools import groupby

from as4cert.suite.catalogue import load_catalogue


def table() -> str:
    rules = [rule for rule in load_catalogue().values() if rule.interpretation]
    rules.sort(key=lambda rule: rule.specification)
    lines = []
    for specification, group in groupby(rules, key=lambda rule: rule.specification):
        lines += ["", f"## {specification}", "", "| Rule | Reading |", "|---|---|"]
        lines += [f"| {rule.id} | {_cell(rule.interpretation)} |" for rule in group]
    return "\n".join(lines)


def _cell(text: str) -> str:
    return text.translate({ord(c): f"\\{c}" for c in "|<*"})
