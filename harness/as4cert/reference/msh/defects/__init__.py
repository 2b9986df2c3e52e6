"""The defects that the MSH has in every market, with the EBMS and AS4 rules that they break."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from as4cert.reference.changes import both_ends, early_tls, speaks_only
from as4cert.reference.defect import Defect, LabChange, by_name, defect, in_roles
from as4cert.reference.msh.defects import acceptance, legal, messages, refusal, signals, transfer
from as4cert.transport.registry import TLS12

in_both_roles = in_roles("sender", "receiver")
_TLS = [
    defect(
        "allows-tls-1.0",
        "Also speaks TLS 1.0 and 1.1, with suites for them",
        early_tls("TLS_ECDHE_ECDSA_WITH_AES_128_CBC_SHA"),
    ),
    defect("no-tls-1.3", "Speaks only TLS 1.2", speaks_only(TLS12)),
]
_COMMON = by_name(
    *(module.DEFECTS for module in (acceptance, refusal, signals, messages, transfer)),
    _TLS,
    legal.LEGAL_DIFFERENCES,
)


def with_common(*groups: Iterable[Defect]) -> dict[str, Defect]:
    """A market's defects. A common one that it does not adopt breaks none of its own rules."""
    return _COMMON | by_name(*groups)


def adopt(name: str, lab: LabChange | None = None, **rules_by_role: str) -> Defect:
    """A common defect, with the rules of one market that it breaks as well."""
    return replace(_COMMON[name], lab=lab).breaking(**rules_by_role)


def wrong_tls(
    name: str, description: str, version: str | None, rules: str, **changes: Any
) -> Defect:
    return in_both_roles(name, description, rules, both_ends(version, **changes))
