"""as4cert cppa check: the ECM scenarios that need nothing but files."""

import json
from argparse import Namespace
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from rich.text import Text

from as4cert.errors import UsageError
from as4cert.markets.entsog.profile.cppa.document import is_xml_file, load_document
from as4cert.markets.entsog.profile.cppa.tables import kind_of_table
from as4cert.markets.entsog.target.settings import EntsogSettings
from as4cert.markets.entsog.tester.findings import ANY_PARTY, SEPARATOR
from as4cert.profiles.registry import check_edition, load_profile
from as4cert.report.terminal import console, styled
from as4cert.suite.catalogue import load_catalogue
from as4cert.suite.offline import run_offline
from as4cert.suite.selection import Selection
from as4cert.suite.verdicts import Certification, Judgement, Verdict, exit_status, plain

_DNS_RULES = ("ECM-3.2-c", "ECM-3.3-b", "ECM-3.3-c")


def check(arguments: Namespace) -> int:
    certification = judge_files(arguments.files, arguments.edition, dns=arguments.dns)
    judgements = certification.judgements
    if arguments.json:
        print(json.dumps([_entry(judgement) for judgement in judgements], indent=1))
        return exit_status([certification])
    out = console()
    for judgement in judgements:
        rule, verdict = judgement.rule, judgement.verdict
        for finding in _findings(judgement):
            where, _, problem = finding.partition(": ")
            label = styled(verdict, f"{verdict} {rule.id}")
            out.print(Text(f"{where}: ") + label + f" {problem}", soft_wrap=True)
        if verdict in (Verdict.NOT_TESTED, Verdict.ERROR):
            out.print(styled(verdict, f"{verdict} {rule.id}") + f" {judgement.reason}")
    if any("only the form" in o.reason.lower() for j in judgements for o in j.outcomes):
        out.print(
            Text("No mapping table was given, so only the form of its values is judged.", "dim")
        )
    counts = Counter(judgement.verdict for judgement in judgements)
    out.print(Text(", ").join(styled(v, f"{counts[v]} {v}") for v in Verdict if counts[v]))
    return exit_status([certification])


def judge_files(paths: Sequence[Path], edition: str | None, *, dns: bool = False) -> Certification:
    edition, roles = check_edition(load_profile("entsog"), edition), ("receiver",)
    rules = [r for r in load_catalogue().values() if r.specification == "ECM"]
    ids = tuple(r.id for r in rules if r.method == "file" or (dns and r.id in _DNS_RULES))
    selection = Selection("entsog", edition, roles, ids)
    return run_offline(selection, "configuration documents", ANY_PARTY, _sorted_out(paths))


def _sorted_out(paths: Sequence[Path]) -> EntsogSettings:
    named: dict[str, Any] = {"cpp": (), "cpa": ()}
    for path in dict.fromkeys(paths):
        if is_xml_file(path):
            named[load_document(path).kind.lower()] += (path,)
            continue
        kind = kind_of_table(path)
        if (other := named.setdefault(kind.replace(" ", "_"), path)) != path:
            raise UsageError(f"both {other} and {path} are a {kind}. Give one of them")
    if named.keys() == {"cpp", "cpa", "mapping_table"} and not (named["cpp"] or named["cpa"]):
        raise UsageError("a mapping table is what others are judged by. Give a CPP or a CPA too")
    return EntsogSettings.model_construct(**named)


def _findings(judgement: Judgement) -> list[str]:
    missed = (o for o in judgement.outcomes if o.verdict in (Verdict.FAIL, Verdict.WARN))
    found = (part for outcome in missed for part in outcome.observed.split(SEPARATOR))
    return list(dict.fromkeys(found))


def _entry(judgement: Judgement) -> dict[str, object]:
    return {
        "id": judgement.rule.id,
        "level": judgement.rule.level,
        "verdict": judgement.verdict.value,
        "reason": plain(judgement.reason),
        "findings": _findings(judgement),
    }
