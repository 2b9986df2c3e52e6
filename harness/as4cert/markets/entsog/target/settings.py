"""The [entsog] table."""

from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import model_validator

from as4cert.markets.entsog.profile.entsog import BusinessTerms, Entsog
from as4cert.target.model import File, Files, KeyFiles, Table, Target, Text, Word
from as4cert.wss.tokens import Reference

Use = Literal["successor", "alternative", "revoked"]
_USUAL = BusinessTerms()


class FurtherAgreement(Table):
    id: Text
    """Its AgreementRef."""
    use: Annotated[Use, Word]
    """It follows the first agreement, has other curves, or has a revoked signer."""
    product_sign: File
    """The product's signing certificate under it."""
    product_encrypt: File
    """The product's encryption certificate under it."""
    tester_sign: KeyFiles
    """The tester's key for signing under it."""
    tester_encrypt: KeyFiles
    """The tester's key for decrypting under it."""


class EntsogSettings(Table):
    agreement: Text | None = None
    """The AgreementRef of ordinary messages. If not set, ENTSOG's form with version 1."""
    signing_certificate: File | None = None
    """The product's signing certificate under that agreement."""
    product_role: Text = _USUAL.product_role
    """The product's Edig@s role."""
    tester_role: Text = _USUAL.tester_role
    """The tester's Edig@s role."""
    service: Text = _USUAL.service
    """The Edig@s Service."""
    receives: Text = _USUAL.receives
    """The type of the documents that the product gets."""
    sends: Text = _USUAL.sends
    """The type of the documents that the product sends."""
    token_reference: (
        Literal["X509v3", "X509PKIPathv1", "X509SubjectKeyIdentifier", "X509IssuerSerial"] | None
    ) = None
    """How the tester names certificates, if not as the edition's samples do."""
    other_environment: Text | None = None
    """An AgreementRef of the same parties that this environment must refuse."""
    two_way: bool = True
    """The product has Two-Way exchanges."""
    alternative_curves: bool = True
    """In edition 4.0, it has the option of ECDSA and ECDH-ES."""
    dual_stack: bool = False
    """It is set up for both IPv4 and IPv6."""
    tls_offloaded: bool = False
    """A separate component holds its TLS certificate."""
    certificate_updates: bool = False
    """Outside the lab, it may be sent Agreement Update messages."""
    update_schema: File | None = None
    """The XSD of ebCore Agreement Update, to validate its documents."""
    cpp: Files = ()
    """The CPPs that the ECM rules judge."""
    cpa: Files = ()
    """The CPAs that the ECM rules judge."""
    party_list: File | None = None
    """The party list, as CSV."""
    delegation_table: File | None = None
    """The delegation table, as CSV."""
    mapping_table: File | None = None
    """ENTSOG's table of services, actions, roles and document types, as CSV."""
    agreements: tuple[FurtherAgreement, ...] = ()
    """Further agreements, all of which the product has."""

    def documents(self) -> list[tuple[str, Path]]:
        """Each configuration document, with the key that names it."""
        tables = ("party_list", "delegation_table", "mapping_table")
        found = [(key, path) for key in ("cpp", "cpa") for path in getattr(self, key)]
        return found + [(key, getattr(self, key)) for key in tables if getattr(self, key)]

    @model_validator(mode="after")
    def _distinct(self) -> Self:
        ids = [self.agreement, self.other_environment, *(a.id for a in self.agreements)]
        if twice := next((i for i in ids if i and ids.count(i) > 1), None):
            raise ValueError(f"the agreement {twice} stands twice. Give each an id of its own")
        return self


def market_of(target: Target) -> Entsog:
    """The profile with this target's edition, parties and business process."""
    own = target.settings(EntsogSettings)
    terms = BusinessTerms(
        *(target.product.party_id, target.tester.party_id, own.product_role, own.tester_role),
        *(own.service, own.receives, own.sends, own.agreement),
        Reference(own.token_reference) if own.token_reference else None,
    )
    return Entsog(target.edition_used, terms)
