"""A product that does not keep its agreements apart."""

from collections import deque
from dataclasses import replace

from as4cert.markets.entsog.profile import names
from as4cert.markets.entsog.profile.entsog import Entsog
from as4cert.markets.entsog.reference.changes import ignores
from as4cert.markets.entsog.reference.context import EntsogContext, EntsogPolicy, HeldAgreement
from as4cert.markets.entsog.reference.receiving import terms_of
from as4cert.reference.changes import instead, refuses, setting, skips
from as4cert.reference.defect import defect
from as4cert.reference.msh.defects import in_both_roles
from as4cert.reference.msh.defects.messages import sends
from as4cert.reference.msh.subjects import Inbound
from as4cert.reference.trust import has_path
from as4cert.target.lab import LabPlan


def _also_of_other_environment(policy: EntsogPolicy) -> None:
    find = policy.find

    def shared(context: EntsogContext, agreement: str | None) -> HeldAgreement | None:
        is_other = agreement is not None and agreement == context.settings.other_environment
        return context.agreements[0] if is_other else find(context, agreement)

    policy.find = shared


def _retires_old_agreement(policy: EntsogPolicy) -> None:
    """Only a message that comes straight after one under the successor is too late.

    Retiring the agreement for good would fail whichever rules happen to run later.
    """
    uses: deque[str | None] = deque(maxlen=2)  # of the last two messages; None if refused

    def is_late(inbound: Inbound) -> bool:
        uses[-1] = terms_of(inbound).use
        return tuple(uses) == ("successor", "first")

    policy.checks["inbound"].before("MIME", lambda inbound: uses.append(None))
    refuses(is_late)(policy)


def _free_form_agreement(plan: LabPlan) -> None:
    assert isinstance(plan.profile, Entsog)
    agreement = f"{names.AGREEMENTS}gas/1"
    plan.profile = Entsog(terms=replace(plan.profile.terms, agreement=agreement))


DEFECTS = [
    defect(
        "producer-cannot-choose",
        "Sends everything under its newest agreement",
        ignores("agreement"),
        sender="ENTSOG-2.2.3.1-a",
    ),
    defect(
        "stays-on-old-agreement",
        "Goes on using the old agreement for new messages",
        setting(default=lambda context: context.agreements[0]),
        sender="ENTSOG-2.4.2-e",
    ),
    in_both_roles(
        "one-signing-certificate",
        "Signs with the same certificate under every agreement",
        "ENTSOG-2.3.2-a ENTSOG4-2.2.6.2.5-c",
        setting(signer=lambda context, terms: context.signer),
    ),
    defect(
        "any-agreed-signer",
        "Takes the certificate of one agreement under another",
        skips("agreed signer"),
        receiver="ENTSOG-2.3.2-a ECM-4.3-a",
    ),
    defect(
        "any-signer-of-trusted-ca",
        "Takes any signer whose CA it trusts, whatever the party",
        skips("agreed signer"),
        skips("known", of="signer"),
        instead("path", has_path, of="signer"),
        receiver="ENTSOG-2.3.1.1-b ENTSOG-2.3.2-a ECM-4.3-a",
    ),
    defect(
        "any-receipt-signer-of-trusted-ca",
        "Takes a receipt from any signer whose CA it trusts, whatever the party",
        skips("agreed signer", of="answer"),
        skips("known", of="answer signer"),
        instead("path", has_path, of="answer signer"),
        sender="ENTSOG-2.2.5-f",
    ),
    defect(
        "one-agreement-at-a-time",
        "Cannot hold the successor beside the first agreement",
        setting(holds=lambda terms: terms.use != "successor"),
        receiver="ENTSOG-2.3.2-d ECM-4.3-a",
        sender="ENTSOG-2.2.3.1-a",
    ),
    defect(
        "needs-no-agreement",
        "Accepts a message that names no agreement",
        skips("agreement named"),
        receiver="ENTSOG-2.3.2-a ECM-3.6-a",
    ),
    sends(
        "sends-no-agreement",
        "Names no agreement",
        "it has no AgreementRef",
        "ENTSOG-2.3.2-a ECM-3.6-a ENTSOG-2.2.3.1-a",
    ),
    defect(
        "free-form-agreement",
        "Has an AgreementRef without the EIC codes",
        lab=_free_form_agreement,
        sender="ENTSOG-2.3.2-c",
    ),
    defect(
        "serves-other-environment",
        "Also has the P-Modes of another environment",
        _also_of_other_environment,
        receiver="ENTSOG-2.3.8-a",
    ),
    defect(
        "retires-old-agreement",
        "Refuses the old agreement right after a message under the new one",
        _retires_old_agreement,
        receiver="ENTSOG-2.4.2-b",
    ),
]
