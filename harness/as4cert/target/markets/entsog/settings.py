"""The [entsog] table."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from as4cert.profiles.markets.entsog.profile import Entsog, Terms
from as4cert.target.model import File, KeyFiles, List, Table, Target, Text, Word
from as4cert.wss.tokens import Reference

Use = Literal["successor", "alternative", "revoked"]
Files = Annotated[tuple[File, ...], List]
_USUAL = Terms()


class FurtherAgreement(Table):
    id: Text
    use: Annotated[Use, Word]
    product_sign: File
    product_encrypt: File
    tester_sign: KeyFiles
    tester_encrypt: KeyFiles


class Settings(Table):
    agreement: Text | None = None
    signing_certificate: File | None = None
    product_role: Text = _USUAL.product_role
    tester_role: Text = _USUAL.tester_role
    service: Text = _USUAL.service
    receives: Text = _USUAL.receives
    sends: Text = _USUAL.sends
    token_reference: (
        Literal["X509v3", "X509PKIPathv1", "X509SubjectKeyIdentifier", "X509IssuerSerial"] | None
    ) = None
    other_environment: Text | None = None
    two_way: bool = True
    alternative_curves: bool = True
    dual_stack: bool = False
    tls_offloaded: bool = False
    certificate_updates: bool = False
    update_schema: File | None = None
    cpp: Files = ()
    cpa: Files = ()
    party_list: File | None = None
    delegation_table: File | None = None
    mapping_table: File | None = None
    agreements: tuple[FurtherAgreement, ...] = ()

    @model_validator(mode="after")
    def _distinct(self) -> Self:
        ids = [self.agreement, self.other_environment, *(a.id for a in self.agreements)]
        if twice := next((i for i in ids if i and ids.count(i) > 1), None):
            raise ValueError(f"the agreement {twice} stands twice")
        return self


def market_of(target: Target) -> Entsog:
    """The profile with this target's edition, parties and business process."""
    own = target.settings(Settings)
    terms = Terms(
        *(target.product.party_id, target.tester.party_id, own.product_role, own.tester_role),
        *(own.service, own.receives, own.sends, own.agreement),
        Reference(own.token_reference) if own.token_reference else None,
    )
    return Entsog(target.edition_used, terms)
