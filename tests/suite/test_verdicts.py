from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace

import pytest

from as4cert.suite.catalogue import Rule, Scenario
from as4cert.suite.verdicts import (
    Certification,
    Judgement,
    Outcome,
    Verdict,
    exit_status,
    plain,
    result_of,
)
from as4cert.tester.outcomes import (
    Attested,
    DriverError,
    NotApplicable,
    NotExercised,
    NotTested,
    Violation,
)
from as4cert.transport.errors import NoAnswer

MUST = Rule("X-1-a", "MUST", "wire", "A rule", "", "X 1", Path())
SCENARIO = Scenario(
    "s", frozenset(), "X", frozenset(), frozenset(), is_advice=False, fits_capture=False
)
ENDINGS = {
    "broken": Violation("one thing", "another"),
    "unseen": NotTested("why", "what to do"),
    "no occasion": NotExercised("why", "what to do"),
    "n/a": NotApplicable("why"),
    "declared": Attested("by whom"),
    "driver": DriverError("it crashed"),
    "timeout": NoAnswer("silence"),
    "our bug": AssertionError(),
}


def judge(*endings, level="MUST"):
    """An ending that starts with "advice " is that of a @should scenario."""
    rule, outcomes = replace(MUST, level=level), []
    for ending in endings:
        scenario = replace(SCENARIO, is_advice=ending.startswith("advice "))
        scenario = replace(scenario, is_supplement=ending.startswith("supplement "))
        error = ENDINGS.get(ending.removeprefix("advice ").removeprefix("supplement "))
        outcome = Outcome.of("s", error, rule, scenario) if error else Outcome("s", Verdict.PASS)
        outcomes.append(replace(outcome, is_advice=scenario.is_advice))
    return Judgement(rule, "bdew", "receiver", outcomes)


@pytest.mark.parametrize(
    ("endings", "verdict"),
    [
        (["ok", "ok"], "pass"),
        (["ok", "broken", "unseen"], "fail"),
        (["ok", "unseen"], "not-tested"),
        (["ok", "no occasion"], "pass"),
        (["no occasion"], "not-tested"),
        (["no occasion", "n/a"], "not-tested"),
        (["ok", "n/a"], "pass"),
        (["n/a"], "not-applicable"),
        (["declared"], "attested"),
        (["ok", "advice broken"], "warn"),
        (["ok", "advice unseen"], "pass"),
        (["no occasion", "advice ok"], "not-tested"),
        (["unseen", "advice broken"], "not-tested"),
        (["ok", "supplement unseen"], "pass"),
        (["ok", "supplement broken"], "fail"),
        (["supplement unseen"], "not-tested"),
        (["ok", "driver"], "error"),
        (["our bug"], "error"),
        (["timeout"], "not-tested"),
    ],
)
def test_a_must_is_judged_by_all_its_scenarios(endings, verdict):
    assert judge(*endings).verdict == verdict


def test_a_should_only_warns_and_a_may_not_even_that():
    assert judge("broken", "unseen", level="SHOULD").verdict == "warn"
    assert judge("broken", level="MAY").verdict == "not-applicable"


@pytest.mark.parametrize(
    ("judgements", "narrowed", "result", "status"),
    [
        ([judge("ok"), judge("declared"), judge("n/a")], False, "conformant", 0),
        ([judge("ok"), judge("broken", level="SHOULD")], False, "conformant", 0),
        ([judge("ok"), judge("unseen", level="SHOULD")], False, "conformant", 0),
        ([judge("ok"), judge("driver", level="SHOULD")], False, "conformant", 3),
        ([judge("ok")], True, "incomplete", 0),
        ([judge("ok"), judge("unseen")], False, "incomplete", 3),
        ([judge("broken"), judge("driver")], True, "not-conformant", 1),
    ],
)
def test_result_and_exit_status(judgements, narrowed, result, status):
    run = [
        Certification(
            SimpleNamespace(waivers=(), roles=("receiver",)),
            "1.1",
            ("receiver",),
            judgements,
            narrowed=narrowed,
        )
    ]
    assert (result_of(run), exit_status(run)) == (result, status)


def test_text_from_a_product_cannot_steer_a_terminal():
    assert plain("a\x1b[2Jb\r\nc\u202e") == r"a\x1b[2Jb  c\u202e"


def test_a_pass_says_which_scenario_was_not_exercised():
    unexercised = Outcome.of("second", NotExercised("Nothing came", ""), MUST, SCENARIO)
    judgement = Judgement(MUST, "bdew", "sender", [Outcome("first", Verdict.PASS), unexercised])
    assert (judgement.verdict, judgement.unexercised) == (Verdict.PASS, [unexercised])
    assert judgement.reason == '1 of 2 scenarios passed. Not exercised: "second". Nothing came.'


def test_a_warning_is_told_even_when_the_duty_was_not_tested():
    advice = Outcome("advice", Verdict.WARN, "It is weak.", is_advice=True)
    unseen = Outcome.of("duty", ENDINGS["unseen"], MUST, SCENARIO)
    judgement = Judgement(MUST, "bdew", "sender", [unseen, advice])
    assert judgement.verdict is Verdict.NOT_TESTED
    assert judgement.reason.endswith("There is also a warning: It is weak.")
