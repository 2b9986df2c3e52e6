"""The organisation users that the hub knows, with their registered certificates (TSSI 8.2)."""

from dataclasses import dataclass

from cryptography import x509

from as4cert.markets.csire.target.settings import CsireSettings, Organisation, Registered
from as4cert.pki.storage import load_chain
from as4cert.target.keys import chain_from
from as4cert.target.model import Target
from as4cert.wss.credential import Chain


@dataclass(frozen=True)
class User:
    organisation: Organisation
    tls: tuple[x509.Certificate, ...]
    signers: tuple[Chain, ...]
    recipient: Chain


def load_users(target: Target) -> dict[str, User]:
    settings, tester = target.settings(CsireSettings), target.tester
    first = Organisation(id=tester.party_id, user=settings.user, role=settings.role)
    users = {}
    for entry in (first, *settings.organisations):
        more_tls = _further(settings.registered_tls) if entry is first else ()
        more_signers = _further(settings.registered_sign) if entry is first else ()
        users[entry.user] = User(
            entry,
            tuple(chain[0] for chain in (chain_from(entry.tls or tester.tls), *more_tls)),
            (chain_from(entry.sign or tester.sign), *more_signers),
            chain_from(entry.encrypt or tester.encrypt),
        )
    return users


def _further(files: Registered | None) -> tuple[Chain, ...]:
    return tuple(load_chain(path) for _, path in files or () if path)
