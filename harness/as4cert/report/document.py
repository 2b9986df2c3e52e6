"""Format 1 of report.json. Every other file of a report is made from it."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from as4cert import __version__
from as4cert.suite import verdicts
from as4cert.suite.verdicts import Certification, Judgement, Outcome, Verdict, evidence_path, plain
from as4cert.target.model import Declaration, Table

FORMAT = 1
Json = dict[str, Any]


def report_document(run: Sequence[Certification]) -> Json:
    counts = Counter(judgement.verdict for judgement in verdicts.judgements_of(run))
    return {
        "format": FORMAT,
        "result": verdicts.result_of(run),
        "exit_status": verdicts.exit_status(run),
        "tool": {"name": "as4cert", "version": __version__},
        "counts": {verdict.value: counts[verdict] for verdict in Verdict},
        "targets": [_target(certification) for certification in run],
        "rules": [_rule(j, c) for c in run for j in c.judgements],
    }


def caveats(certification: Certification) -> list[str]:
    """What a reader must know before relying on the result."""
    target, found = certification.target, []
    if certification.self_test:
        found.append("This is a self-test: as4cert's own reference stood in for a product.")
    if certification.defect:
        found.append(f"The reference ran with this change: {certification.defect}.")
    if target.lab:
        found.append("This is a lab run: trust was judged against the test CA.")
    if certification.interrupted:
        found.append("The run was interrupted.")
    if certification.narrowed:
        found.append("The run held only some of the rules.")
    if not certification.payloads_kept:
        found.append("Payloads were left out of the evidence, so its signatures no longer verify.")
    return [*found, target.market.editions[certification.edition], *certification.notices]


def _target(certification: Certification) -> Json:
    target = certification.target
    return {
        "product": {"name": plain(target.product.name), "version": plain(target.product.version)},
        "url": target.product.url,
        "party_id": target.product.party_id,
        "profile": target.profile,
        "edition": certification.edition,
        "roles": list(certification.roles),
        "environment": target.environment,
        "mode": "lab" if target.in_lab else "field",
        "self_test": certification.self_test,
        "defect": certification.defect,
        "clock": certification.clock,
        "started": certification.started.isoformat(timespec="seconds"),
        "seconds": round(certification.seconds, 1),
        "narrowed": certification.narrowed,
        "interrupted": certification.interrupted,
        "result": verdicts.result_of([certification]),
        "caveats": list(map(plain, caveats(certification))),
        "warnings": list(map(plain, certification.warnings)),
        "waivers": [_entry(r.waiver) | {"state": r.state} for r in certification.rulings],
        "declarations": [_declaration(declaration) for declaration in target.declarations],
    }


def _declaration(declaration: Declaration) -> Json:
    evidence = declaration.evidence.name if declaration.evidence else None
    return _entry(declaration) | {"evidence": evidence}


def _entry(table: Table) -> Json:
    return {key: value and plain(value) for key, value in table.model_dump(mode="json").items()}


def _mending(judgement: Judgement, certification: Certification) -> str:
    if judgement.verdict not in (Verdict.FAIL, Verdict.WARN):
        return ""
    rule, causes = judgement.rule, [text[0].lower() + text[1:] for text in judgement.causes]
    usual = f"Look for a known cause: the product {'; or '.join(causes)}. " if causes else ""
    file_name = certification.target.path.name
    subject = f"--profile {judgement.profile}" if certification.self_test else file_name
    again = f"as4cert run {subject} --role {judgement.role} --rule {rule.id}"
    return plain(f"See {rule.section}. {usual}To try this rule alone: {again}")


def _rule(judgement: Judgement, certification: Certification) -> Json:
    rule = judgement.rule
    return {
        "id": rule.id,
        "profile": judgement.profile,
        "role": judgement.role,
        "level": rule.level,
        "method": rule.method,
        "verdict": judgement.verdict.value,
        "reason": judgement.reason,
        "unexercised": [outcome.name for outcome in judgement.unexercised],
        "remedy": judgement.decisive.remedy,
        "mending": _mending(judgement, certification),
        "waived": judgement.verdict is Verdict.FAIL
        and any(ruling.excuses(rule.id, judgement.role) for ruling in certification.rulings),
        "statement": rule.statement,
        "specification": rule.specification,
        "section": rule.section,
        "interpretation": rule.interpretation,
        "scenarios": [_scenario(outcome) for outcome in judgement.outcomes],
    }


def _scenario(outcome: Outcome) -> Json:
    return {
        "name": outcome.name,
        "verdict": outcome.verdict.value,
        "reason": outcome.reason,
        "expected": outcome.expected,
        "observed": outcome.observed,
        "steps": outcome.steps,
        "seconds": round(outcome.seconds, 3),
        "evidence": [{"name": plain(e.name), "path": evidence_path(e)} for e in outcome.evidence],
    }
