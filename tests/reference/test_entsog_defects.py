"""A defect lists what it trips, in each edition and whichever rules run beside it."""

import pytest

from as4cert.reference.launch import defects_of
from as4cert.suite.job import Job
from as4cert.suite.proof import verdicts_of
from as4cert.suite.selection import Selection


def verdicts(edition, globs, *defects):
    found = verdicts_of(Job(Selection("entsog", edition, ("receiver",), globs), defects=defects))
    return {key: verdict for key, (verdict, _) in found.items()}


@pytest.mark.parametrize("edition", ["3.6", "4.0"])
def test_early_tls_trips_what_it_lists_for_the_edition(edition):
    found = verdicts(edition, ("ENTSOG*-2.2.6.1*", "ENTSOG-2.3.4.2-*"), "allows-tls-1.0")
    listed = set(defects_of("entsog", edition)["allows-tls-1.0"].breaks)
    assert {key for key in found if found[key] in ("fail", "warn")} == listed & found.keys()


@pytest.mark.parametrize(
    "others", [("ENTSOG-2.3.2-*", "ENTSOG-2.3.3-a"), ("ECM-4.*", "ENTSOG-2.2.5-a")]
)
def test_a_retired_agreement_does_not_hit_the_rule_that_happens_to_follow(others):
    globs = (*others, "ENTSOG-2.4.[12]-[ab]")
    sound, defective = verdicts("3.6", globs), verdicts("3.6", globs, "retires-old-agreement")
    changed = {rule: now for (rule, role), now in defective.items() if now != sound[rule, role]}
    assert changed == {"ENTSOG-2.4.2-b": "warn"}
