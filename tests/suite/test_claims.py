"""The words that steps share: a subject, a quantifier and a demand."""

import re
from importlib import import_module

import pytest

from as4cert.errors import UsageError
from as4cert.tester.outcomes import Violation


@pytest.fixture
def words():
    return import_module("as4cert_steps.words")


@pytest.mark.parametrize(
    ("claim", "good", "bad"),
    [
        ('"a:b" is "x" or "y"', ["x", "y"], ["x", "xy"]),
        ('the key is "x"', ["x"], []),
        ('"a:b", where present, is "x"', [], ["y"]),
        ('every key matches "[0-9]+"', [], ["1", "1a"]),
        ('no key is "x"', ["y"], ["y", "x"]),
        ('no key contains "x" or "z"', [], ["axb"]),
        ('some key is "x"', ["y", "x"], ["y"]),
        ('some key is "x"', ["x"], []),
        ("no key has fewer than 2048 bits", ["2048 bits"], ["2047 bits (RSA)"]),
        ("the key has at most 8 days", ["8 days"], ["9 days"]),
    ],
)
def test_a_claim_holds_for_the_good_values_only(words, claim, good, bad):
    assert re.fullmatch(words.claim_about('"[^"]+"', "key"), claim)
    words.Claim(claim).judge(good)
    with pytest.raises(Violation):
        words.Claim(claim).judge(bad)


def test_a_misspelt_subject_matches_no_step(words):
    assert not re.fullmatch(words.claim_about("key"), 'no kye is "x"')


def test_a_wrong_unit_is_an_error_and_no_pass(words):
    with pytest.raises(UsageError, match="counts days"):
        words.Claim("no key has fewer than 8 days").judge(["2048 bits"])


def test_a_misspelt_name_in_a_table_gets_the_nearest_one(words):
    with pytest.raises(UsageError, match='Did you mean "keyUsage"'):
        words.named({"keyUsage": 1, "subjectAltName": 2}, "keyUsgae")
