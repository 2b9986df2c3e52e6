"""The checks of a partner's certificate, from which each market makes its pipelines of trust."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Literal

from as4cert.pki.revocation import Revocation, StatusUnknown
from as4cert.pki.validation import Untrusted, build_path, check_dates, describe
from as4cert.target.model import Target
from as4cert.wss.credential import Chain

Use = Literal["client", "server", "signer", "answer signer", "recipient"]


@dataclass
class PeerCertificate:
    chain: Chain
    party_id: str | None
    """Whose it must be, where that is known."""
    target: Target
    anchors: Chain
    revocation: Revocation
    signers: Sequence[Chain]
    """The signing certificates that this party has handed over beforehand."""
    path: Chain = ()


def has_path(peer: PeerCertificate) -> None:
    peer.path = build_path(peer.chain, peer.anchors)


def path_if_any(peer: PeerCertificate) -> None:
    """Lets pass a chain that leads to no anchor."""
    with suppress(Untrusted):
        has_path(peer)


def in_date(peer: PeerCertificate) -> None:
    check_dates(peer.path or peer.chain)


def status_good(peer: PeerCertificate) -> None:
    peer.revocation.check(peer.path)


def not_revoked(peer: PeerCertificate) -> None:
    """Lets pass a certificate whose status cannot be learnt."""
    with suppress(StatusUnknown):
        status_good(peer)


def names_party(peer: PeerCertificate) -> None:
    named = peer.target.market.party_ids_in(peer.chain)
    if peer.party_id is not None and peer.party_id not in named:
        raise Untrusted(f"{describe(peer.chain[0])} does not belong to {peer.party_id}")


def known_signer(peer: PeerCertificate) -> None:
    if all(known[:1] != peer.chain[:1] for known in peer.signers):
        shown = describe(peer.chain[0]) if peer.chain else "an unknown certificate"
        raise Untrusted(f"{shown} is not a signing certificate of {peer.party_id}")


BY_AUTHORITY = {"path": has_path, "dates": in_date, "revocation": status_good}
