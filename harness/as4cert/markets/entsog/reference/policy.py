"""The policy of a product that conforms to the ENTSOG profile."""

from contextlib import suppress
from dataclasses import replace

from as4cert.ebms.header import TEST_SERVICE
from as4cert.markets.entsog.profile import PROFILE, names
from as4cert.markets.entsog.reference.gateway import GasPolicy, gateway_of
from as4cert.markets.entsog.reference.receiving import inbound_steps
from as4cert.markets.entsog.reference.sending import agreed_receipt, submission_steps
from as4cert.pki.revocation import StatusUnknown
from as4cert.pki.validation import Untrusted, build_path, describe
from as4cert.reference.msh.answers import answer_steps
from as4cert.reference.msh.policy import Presented, Steps, Use
from as4cert.reference.msh.trust import certificate_steps
from as4cert.target.model import Target
from as4cert.transport.registry import TLS12, TLS13


def conforming_policy(target: Target) -> GasPolicy:
    trust: dict[Use, Steps[Presented]] = {
        "client": _by_authority(),
        "server": _by_authority(),
        "signer": _by_agreement(),
        "receipt signer": _by_agreement(),
    }
    answer = answer_steps()
    answer.before("digests", agreed_receipt)
    return GasPolicy(
        server_tls={v: replace(PROFILE.tls, versions=(v,)) for v in (TLS12, TLS13)},
        client_tls=PROFILE.tls,
        party=PROFILE.party,
        inbound=inbound_steps(target.edition_used),
        answer=answer,
        submission=submission_steps(),
        trust=trust,
        introduction=["test message"],
        routes=lambda node: [],
        retries=target.reference.retries,
        edition=target.edition_used,
        withheld=(TEST_SERVICE, names.CERTIFICATE_UPDATE),
    )


def _by_authority() -> Steps[Presented]:
    steps = certificate_steps()
    steps.replace("revocation", _not_revoked)
    steps.drop("party")  # a TLS certificate names a host
    return steps


def _by_agreement() -> Steps[Presented]:
    """What was agreed on needs no CA (2.3.4.4). Where there is one, it may have revoked it."""
    steps = _by_authority()
    steps.replace("path", _path_if_any)
    steps.replace("party", _agreed)
    return steps


def _path_if_any(presented: Presented) -> None:
    if not presented.chain:
        raise Untrusted("the certificate that is named is of no agreement")
    with suppress(Untrusted):
        presented.path = build_path(presented.chain, presented.node.anchors)


def _not_revoked(presented: Presented) -> None:
    # The check is optional, so a service that cannot be reached must not stop the exchange.
    with suppress(StatusUnknown):
        presented.node.revocation.check(presented.path)


def _agreed(presented: Presented) -> None:
    if all(t.partner_sign[0] != presented.chain[0] for t in gateway_of(presented.node).agreements):
        raise Untrusted(f"{describe(presented.chain[0])} is the certificate of no agreement")
