"""as4cert prove --mutants"""

import json
import sys
from argparse import Namespace
from dataclasses import asdict

from as4cert.errors import UsageError
from as4cert.reference.mutants.mutant import matches
from as4cert.report.terminal import console, styled
from as4cert.suite.job import reference_selections
from as4cert.suite.mutation.choice import MutantChoice
from as4cert.suite.mutation.proof import MutationResult, prove_mutants, stale_allowances
from as4cert.suite.proof import worker_pool


def main(arguments: Namespace) -> int:
    if arguments.rule:
        raise UsageError("mutants are held against every rule. Narrow them with --mutant")
    choice = MutantChoice(tuple(arguments.mutant), arguments.sample, arguments.seed)
    results = []
    with worker_pool() as pool:
        for selection in reference_selections(
            arguments.profile, arguments.role, arguments.edition, ()
        ):
            results.append(prove_mutants(pool, selection, choice))
            if results[-1].proofs and not arguments.json:
                _show(results[-1])
        is_whole = not (choice.globs or choice.sample or arguments.role)
        stale = stale_allowances(pool, results) if is_whole else []
    proofs = [proof for result in results for proof in result.proofs]
    for glob in choice.globs if not (choice.sample and proofs) else ():
        if not any(matches(proof.name, [glob]) for proof in proofs):
            raise UsageError(
                f"no mutant of the chosen profile and role matches {glob!r}."
                " `as4cert prove --mutants --json` lists them"
            )
    if arguments.json:
        print(json.dumps([asdict(proof) for proof in proofs], indent=1))
    problems = [f"{r.selection.profile}: {problem}" for r in results for problem in r.problems]
    problems += [f"{found} is stale: it matches no mutant that survives" for found in stale]
    for problem in problems:
        print(f"as4cert: {problem}", file=sys.stderr)
    return 1 if problems or any(proof.survives for proof in proofs) else 0


def _show(result: MutationResult) -> None:
    out, proofs, selection = console(), result.proofs, result.selection
    survivors = [proof for proof in proofs if proof.survives]
    for proof in survivors:
        out.print(
            styled("fail", "SURVIVED") + f" {proof.role:<11} {proof.name}  {proof.detail}".rstrip()
        )
    caught = sum(proof.caught for proof in proofs)
    out.print(
        f"{selection.profile} {selection.edition}: {len(proofs)} mutants, {caught} caught,"
        f" {len(proofs) - caught - len(survivors)} legal, {len(survivors)} survived"
    )
