"""Certifying phase4, and comparing the result with what is known of it."""

import re

from as4cert.bundle import ROOT
from interop import peers, phase4_host
from labs import as4cert, run, set_driver, set_timeouts


def certify(folder, profile, edition, *rules):
    peers.require_phase4()
    market = ("--profile", profile, "--edition", edition)
    made = as4cert("init", ".", *market, "--role", "receiver", "--role", "sender", cwd=folder)
    assert made.status == 0, made
    set_timeouts(folder / "target.toml", quiet=0.5, retry_window=15)
    with phase4_host.running(folder) as host:
        set_driver(folder / "target.toml", host.driver_keys)
        checked, ran = as4cert("check", "target.toml", cwd=folder), run(folder, *rules)
    assert checked.status == 0, checked
    assert (ran.status, ran.having("error")) == (1, set()), ran
    return ran


def assert_pinned(ran, deviations, excused=frozenset()):
    """`deviations` has, for each rule that is missed, the verdict and words from each scenario."""
    assert ran.having("fail", "warn") - excused == set(deviations), ran
    for key, (verdict, words) in deviations.items():
        rule = ran.rules[key]
        missed = [s["name"] for s in rule["scenarios"] if s["verdict"] in ("fail", "warn")]
        assert (rule["verdict"], len(missed)) == (verdict, len(words)), (key, missed)
        assert all(word in name for word, name in zip(words, missed, strict=True)), (key, missed)


def untested(ran):
    return {key for key in ran.having("not-tested") if ran.rules[key]["method"] != "attest"}


def explained(market):
    """The rule ids in that market's section of docs/phase4.md."""
    page = (ROOT / "docs/phase4.md").read_text("utf-8")
    section = page.partition(f"\n## Under {market}\n")[2].partition("\n## ")[0]
    return set(re.findall(r"[A-Z][A-Z0-9]+-[\d.]+-[a-z]", section))
