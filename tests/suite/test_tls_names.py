"""A misspelt name would make a claim that something is absent hold for every product."""

import re

import pytest

from as4cert.suite.catalogue import rules_by_file
from as4cert.transport.registry import EXTENSIONS, GROUPS, PSK_MODES, SCHEMES, SUITES, VERSIONS

NAMED_BY = {
    r"supports none of|turns out to support": VERSIONS,
    r"(?:no|every) suite|no suites but": SUITES,
    r"(?:no|every) group|no groups but": GROUPS,
    r"(?:no|every) scheme that|no signature schemes but": SCHEMES,
    r"(?:no|every) extension of its hello|does not use the extension": EXTENSIONS,
    r"(?:no|every) PSK mode": PSK_MODES,
}
STEP = re.compile(r"^ *(?:Then|And) (.+)\n((?: *\|.*\n)*)", re.MULTILINE)


def names_in(text):
    """Each name in such a step or its table, and whether the registry has it."""
    for step, table in STEP.findall(text):
        names = re.findall(r'"([^"]*)"', step) + re.findall(r"[^|\s]+", table)
        for registry in (r for words, r in NAMED_BY.items() if re.search(words, step)):
            for name in names:
                is_part = " contains " in step and any(name in known for known in registry)
                yield name, is_part or name in registry


def test_every_name_that_a_scenario_forbids_is_one_of_tls():
    found = [pair for file in rules_by_file() for pair in names_in(file.read_text("utf-8"))]
    assert len(found) > 150
    assert [name for name, is_known in found if not is_known] == []


@pytest.mark.parametrize(
    ("step", "name"),
    [
        ('it supports none of "SSL 3" or "TLS1.0"', "TLS1.0"),
        ('no scheme that it signs with or announces is "ecdsa_sha-1"', "ecdsa_sha-1"),
        ("no suite contains any of:\n | _NULL_ | _RC-4_ |", "_RC-4_"),
        ('with TLS 1.3 no group is "ffdhe"', "ffdhe"),
        ('with TLS 1.2 it does not use the extension "truncated_mac"', "truncated_mac"),
    ],
)
def test_a_misspelt_name_is_found(step, name):
    assert [n for n, is_known in names_in(f"Then {step}\n") if not is_known] == [name]
