"""as4cert prove"""

import json
from argparse import Namespace
from dataclasses import asdict

from as4cert.cli import prove_mutants
from as4cert.errors import UsageError
from as4cert.report.terminal import console, styled
from as4cert.suite.job import reference_selections
from as4cert.suite.proof import prove


def main(arguments: Namespace) -> int:
    if arguments.mutants:
        return prove_mutants.main(arguments)
    if arguments.mutant or arguments.sample:
        raise UsageError("--mutant and --sample go with --mutants")
    selections = reference_selections(
        arguments.profile, arguments.role, arguments.edition, tuple(arguments.rule)
    )
    out, proofs = console(), []
    for proof in (proof for selection in selections for proof in prove(selection)):
        proofs.append(proof)
        if not arguments.json:
            label = styled("pass", "caught") if proof.caught else styled("fail", "MISSED")
            detail = "" if proof.caught else f"  {proof.detail}"
            out.print(label + f" {proof.id:<17} {proof.role:<9} {proof.defect or '-'}{detail}")
    if not proofs:
        raise UsageError(
            "the selected rules are declared or optional, so there is nothing to prove."
            " `as4cert rules` shows the level and method of each"
        )
    missed = sum(not proof.caught for proof in proofs)
    if arguments.json:
        print(json.dumps([asdict(proof) for proof in proofs], indent=1))
    else:
        pairs = len({(proof.profile, proof.id, proof.role) for proof in proofs})
        defects = len({(proof.profile, proof.defect) for proof in proofs if proof.defect})
        out.print(f"{pairs} rules by role, {defects} defects: {missed} missed")
    return 1 if missed else 0
