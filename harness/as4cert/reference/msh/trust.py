"""The steps that judge a partner's certificate."""

from as4cert.pki.validation import Untrusted, build_path, check_dates, describe
from as4cert.reference.msh.policy import Presented, Steps


def certificate_steps() -> Steps[Presented]:
    return Steps({"path": _path, "dates": _dates, "revocation": _revocation, "party": _party})


def _path(presented: Presented) -> None:
    presented.path = build_path(presented.chain, presented.node.anchors)


def _dates(presented: Presented) -> None:
    check_dates(presented.path or presented.chain)


def _revocation(presented: Presented) -> None:
    presented.node.revocation.check(presented.path)


def _party(presented: Presented) -> None:
    named = presented.node.market.party_ids_in(presented.chain)
    if presented.party_id is not None and presented.party_id not in named:
        raise Untrusted(f"{describe(presented.chain[0])} does not belong to {presented.party_id}")
