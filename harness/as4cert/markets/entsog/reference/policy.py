"""The policy of a product that conforms to the ENTSOG profile."""

from dataclasses import replace

from cryptography import x509

from as4cert.ebms.header import TEST_SERVICE
from as4cert.markets.entsog.profile import PROFILE, names
from as4cert.markets.entsog.reference.context import EntsogPolicy
from as4cert.markets.entsog.reference.receiving import inbound_checks
from as4cert.markets.entsog.reference.sending import SUBMISSION, agreed_receipt
from as4cert.pki.validation import Untrusted, describe, extension
from as4cert.reference.msh.answers import ANSWER
from as4cert.reference.msh.stages import one_way
from as4cert.reference.pipeline import Pipeline
from as4cert.reference.trust import (
    BY_AUTHORITY,
    PeerCertificate,
    known_signer,
    not_revoked,
    path_if_any,
)
from as4cert.target.model import Target
from as4cert.transport.registry import TLS12, TLS13

# Checking the status is optional, so a service that cannot be reached must not stop the exchange.
_TLS = BY_AUTHORITY | {"revocation": not_revoked}
# What was agreed on needs no CA (2.3.4.4). Where there is one, it may have revoked it.
_SIGNING = {"known": known_signer, **_TLS, "path": path_if_any}


def _meant_for_tls(peer: PeerCertificate) -> None:
    """Each of its suites has the server sign."""
    usage = extension(peer.chain[0], x509.KeyUsage)
    if usage and not usage.digital_signature:
        raise Untrusted(f"{describe(peer.chain[0])} may not sign")


def conforming_policy(target: Target) -> EntsogPolicy:
    answer = ANSWER | {"agreed signer": agreed_receipt}
    return EntsogPolicy(
        server_tls={v: replace(PROFILE.tls, versions=(v,)) for v in (TLS12, TLS13)},
        client_tls=PROFILE.tls,
        party=PROFILE.party,
        checks=one_way(inbound_checks(target.edition_used), SUBMISSION, answer),
        trust={
            "client": Pipeline(_TLS),
            "server": Pipeline(_TLS | {"key usage": _meant_for_tls}),
            "signer": Pipeline(_SIGNING),
            "answer signer": Pipeline(_SIGNING),
        },
        introduction=("test message",),
        retries=target.reference.retries,
        edition=target.edition_used,
        withheld=(TEST_SERVICE, names.CERTIFICATE_UPDATE),
    )
