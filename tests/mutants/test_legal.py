"""The tables of legal mutants."""

import json

import pytest

from as4cert.cli import prove_mutants
from as4cert.cli.main import parser
from as4cert.extension import MarketError
from as4cert.reference.mutants import legal
from as4cert.suite.mutation.proof import MutantProof, MutationResult, stale_allowances
from as4cert.suite.proof import worker_pool
from as4cert.suite.selection import Selection


@pytest.fixture
def tables(tmp_path, monkeypatch):
    def write(own, shared="", profile="bdew"):
        (tmp_path / f"{profile}.toml").write_text(own)
        (tmp_path / "shared.toml").write_text(shared)

    monkeypatch.setattr(legal, "table_of", lambda profile: tmp_path / f"{profile}.toml")
    monkeypatch.setattr(legal, "SHARED", tmp_path / "shared.toml")
    return write


def entry(glob, kind="legal", reason="Section 1", more=""):
    return f'[[{kind}]]\nmutants = ["{glob}"]\nreason = "{reason}"\n{more}\n'


def reasons(profile, edition, name):
    return [found.reason for found in legal.allowing(profile, edition, name)]


def test_the_shared_table_holds_only_under_the_oasis_texts(tables):
    tables("", entry("message/*"))
    assert reasons("bdew", "1.1", "message/a/b") == ["Section 1"]
    assert reasons("csire", "2024", "message/a/b") == []


def test_a_market_overrides_the_shared_table(tables):
    tables(entry("message/a", "forbidden") + entry("message/b", reason="Own"), entry("message/*"))
    assert reasons("bdew", "1.1", "message/a") == []
    assert reasons("bdew", "1.1", "message/b")[0] == "Own"


def test_an_entry_may_hold_for_one_edition(tables):
    tables(entry("trust/*", more='editions = ["1.0"]'))
    assert reasons("bdew", "1.0", "trust/a") == ["Section 1"]
    assert reasons("bdew", "1.1", "trust/a") == []


@pytest.mark.parametrize(
    ("text", "told"),
    [
        (entry("a", reason=""), "legal.0.reason"),
        (entry("a", more='edition = "1.0"'), "legal.0.edition"),
        (entry("a", more='editions = ["9"]'), "has no edition 9"),
        ("[[legal", "bdew.toml"),
    ],
)
def test_a_faulty_table_is_refused(tables, text, told):
    tables(text)
    with pytest.raises(MarketError, match=told):
        legal.allowances("bdew", "1.1")


@pytest.mark.parametrize(("glob", "status"), [("a/left", 0), ("a/caught", 1), ("a/none", 1)])
def test_a_stale_pattern_fails_a_whole_run(tables, monkeypatch, capsys, glob, status):
    def two_mutants(pool, selection, choice):
        fates = {"a/left": (False, "Section 1"), "a/caught": (True, None)}
        proofs = [
            MutantProof(n, "csire", "hub", *fate, "2024", (), "") for n, fate in fates.items()
        ]
        return MutationResult(selection, proofs)

    tables(entry("a/left") + entry(glob), profile="csire")
    monkeypatch.setattr(prove_mutants, "prove_mutants", two_mutants)
    arguments = parser().parse_args(["prove", "--mutants", "--profile", "csire", "--json"])
    assert prove_mutants.main(arguments) == status
    out, err = capsys.readouterr()
    assert len(json.loads(out)) == 2
    assert (f"'{glob}'" in err and "is stale" in err) == bool(status)


def test_a_pattern_that_another_edition_needs_is_not_stale(tables):
    tables(
        entry("message/error/remove/eb:ErrorDetail") + entry("message/error/remove/eb:Timestamp")
    )
    result = MutationResult(Selection("bdew", "1.1", ("receiver", "sender")))
    with worker_pool(1) as pool:
        stale = stale_allowances(pool, [result])
    assert [found.glob for found in stale] == ["message/error/remove/eb:Timestamp"]
