"""The market partners that the tester plays: their identities, keys and documents."""

import secrets
from dataclasses import dataclass, replace

from as4cert.ebms.blob import Blob
from as4cert.ebms.header import Typed, Unit, UserMessage
from as4cert.ebms.payload import Payload
from as4cert.extension import Extensible
from as4cert.pki.authority import Order
from as4cert.pki.faults import GOOD, issue_that
from as4cert.pki.recipe import PURPOSES, Purpose
from as4cert.profiles.draft import Draft
from as4cert.profiles.profile import MessageKind, Profile
from as4cert.target.keys import Keys
from as4cert.target.model import Target
from as4cert.tester.outcomes import NotApplicable, NotTested
from as4cert.tester.received import Received
from as4cert.wss.credential import Chain, Credential

CERTIFICATE_FAULTS = (
    *(GOOD, "has expired", "is not yet valid", "is revoked", "is revoked, by OCSP only"),
    *("has a forged CA signature", "names another host", 'names the party "<id>"'),
    *('has the subject "<name>"', "comes from a foreign CA", "comes from an ordinary web CA"),
    *("has the wrong key usage", "comes from a sub-CA of the previous generation"),
    "comes from a CA whose CRL ran out five days ago",
    'comes from a new sub-CA on "secp256r1"',
)
"""What a scenario may say of a certificate that the lab issues for it."""


@dataclass(frozen=True)
class Identity:
    party: Typed
    keys: dict[Purpose, Credential]


class Parties(Extensible):
    market: Profile
    """The profile, as this target has it set up."""
    received_type: type[Received] = Received

    def __init__(self, target: Target, keys: Keys) -> None:
        self.target, self.keys, self.market = target, keys, target.market
        party = target.market.party(target.tester.party_id, target.tester.party_type)
        self.own = Identity(party, keys.tester)
        self.product = target.market.party(target.product.party_id, target.product.party_type)
        self.decryption_keys = [keys.tester["encrypt"]] if keys.tester else []
        """Every key that the product may have been told to encrypt to."""
        self.strangers: set[str] = set()
        """The ids of the other parties that the tester has played."""
        self.signers: list[Chain] = []
        """The product's signing certificates that were agreed on, so that it need not send them."""

    def payload(self, kind: MessageKind, header: UserMessage, marker: str, form: str) -> Payload:
        if kind.effect != "business_documents":
            return Payload(Blob(f"A test of the connection, {marker}.".encode()))
        ids = header.sender.id, header.receiver.id
        return self.market.document(*ids, marker, self.target.edition_used, form)

    def kind_of(self, received: Received) -> str:
        """Of a user message. A market looks further where Service and Action do not tell."""
        return self.market.kind_of(received.header)

    def answering(self, identity: Identity, received: Received) -> Identity:
        """With which keys the tester answers this message."""
        return identity

    def signal(self, unit: Unit, identity: Identity) -> Draft:
        return self.market.draft(unit, identity.keys["sign"])

    def product_encryption(self) -> Chain:
        if not self.keys.product_encryption:
            remedy = "Set encryption_certificate under [product] in the target."
            raise NotTested("The product's encryption certificate is not known", remedy)
        return self.keys.product_encryption

    def stranger(self, party_id: str, party_type: str | None = None) -> Identity:
        """A party that the product has not met, with certificates of its own."""
        if self.target.product.whitelist:
            raise NotApplicable("The product admits only the partners on its whitelist.")
        keys = {use: self.issue(use, party_id, GOOD) for use in PURPOSES}
        self.strangers.add(party_id)
        return Identity(self.market.party(party_id, party_type), keys)

    def with_certificate(self, identity: Identity, purpose: Purpose, fault: str) -> Identity:
        credential = self.issue(purpose, identity.party.value, fault)
        return replace(identity, keys=identity.keys | {purpose: credential})

    def issue(self, purpose: Purpose, party_id: str, fault: str) -> Credential:
        if self.keys.authority is None:
            raise NotTested(
                "This needs certificates that are issued to order",
                "Run it in a lab, where the product trusts the test CA of `as4cert init`.",
            )
        url = self.target.tester.url or "https://localhost/as4"
        credential = issue_that(self.keys.authority, Order(purpose, "tester", party_id, url), fault)
        if purpose == "encrypt":
            self.decryption_keys.append(credential)
        return credential


def new_marker() -> str:
    """Text that identifies one payload. It fits the 14 characters of an EDIFACT reference."""
    return "A4C" + "".join(secrets.choice("ABCDEFGHJKLMNPQRSTUVWXYZ23456789") for _ in range(11))
