"""Mutants whose own certificate for one purpose has one fault."""

from collections.abc import Iterator

from as4cert.pki.recipe import PURPOSES, Purpose
from as4cert.profiles.profile import Profile
from as4cert.reference.defect import defect, issued
from as4cert.reference.mutants.mutant import Mutant, name_of
from as4cert.reference.policy import Policy

_FAULTS = {
    "expired": "has expired",
    "not yet valid": "is not yet valid",
    "revoked": "is revoked",
    "foreign CA": "comes from a foreign CA",
    "key usage": "has the wrong key usage",
}


def certificate_mutants(market: Profile) -> Iterator[Mutant]:
    """The fault lies in the lab's files, since a partner may have to know the certificate.

    A successor has it too, since that may be the one in use.
    """
    for purpose in PURPOSES:
        faults = _FAULTS | {"other party": f'names the party "{market.tester_id}"'}
        for word, fault in faults.items():
            told = f"Its {purpose} certificate {fault}"
            lab = issued(**{purpose: fault, f"{purpose}-next": fault})
            for role in market.roles:
                name = name_of("certificate", purpose, word, role)
                yield Mutant(defect(name, told, lab=lab), role)


def purposes_used(market: Profile, policy: Policy, role: str) -> list[Purpose]:
    if role in market.serving_roles:
        return list(PURPOSES)
    answer = policy.checks.get("answer")
    uses = {
        "tls": policy.presents_certificate,
        "encrypt": answer is not None and "decryption" in answer.checks,
    }
    return [purpose for purpose in PURPOSES if uses.get(purpose, True)]
