"""The tester's agreements with the product, and the documents that it sends under them."""

from dataclasses import replace
from functools import cached_property

from as4cert.ebms.blob import Blob
from as4cert.ebms.header import UserMessage
from as4cert.ebms.payload import Payload
from as4cert.markets.entsog.profile import names, updates
from as4cert.markets.entsog.profile.entsog import Entsog
from as4cert.markets.entsog.target.agreements import AgreementKeys, load_agreements
from as4cert.markets.entsog.target.settings import EntsogSettings, market_of
from as4cert.pki.authority import Authority, Order
from as4cert.pki.recipe import Purpose, load_recipe
from as4cert.profiles.profile import MessageKind
from as4cert.target.keys import Keys, credential_from
from as4cert.target.model import Target
from as4cert.tester.outcomes import NotTested
from as4cert.tester.party import Identity, Parties
from as4cert.tester.received import Received
from as4cert.wss.credential import Credential

_ADD_ONE = "Set one up in the product, and add it to the target as [[entsog.agreements]]."


class EntsogParties(
    Parties, adds=("agreement", "with_keys", "named", "keys_of", "under", "forged")
):
    market: Entsog

    def __init__(self, target: Target, keys: Keys) -> None:
        super().__init__(target, keys)
        self.market, self.settings = market_of(target), target.settings(EntsogSettings)
        # A saved message is judged without keys, and so without agreements.
        self.agreements = load_agreements(target) if keys.tester else []
        self._keys: dict[str, dict[Purpose, Credential]] = {
            a.id: {
                "sign": credential_from(a.tester_sign),
                "encrypt": credential_from(a.tester_encrypt),
            }
            for a in self.agreements
        }
        self.decryption_keys = [own["encrypt"] for own in self._keys.values()]
        self.signers = [a.product_sign for a in self.agreements if a.product_sign]

    def agreement(self, use: str) -> AgreementKeys:
        found = next((a for a in self.agreements if a.use == use), None)
        if found is None:
            raise NotTested(f'The target has no agreement with use = "{use}"', _ADD_ONE)
        return found

    def with_keys(self, kind: str) -> AgreementKeys:
        found = next((a for a in self.agreements if kind in a.key_kinds), None)
        if found is None:
            raise NotTested(f"The target has no agreement with {kind} keys", _ADD_ONE)
        return found

    def named(self, received: Received) -> AgreementKeys | None:
        user = received.user_message
        value = user.agreement.value if user and user.agreement else None
        return next((a for a in self.agreements if a.id == value), None)

    def keys_of(self, agreement: AgreementKeys) -> dict[Purpose, Credential]:
        return self._keys[agreement.id]

    def payload(self, kind: MessageKind, header: UserMessage, marker: str, form: str) -> Payload:
        service, parties = header.service.value, (header.sender.id, header.receiver.id)
        if service == self.market.terms.service:
            return self.market.document(*parties, marker, self.target.edition_used)
        if service == names.CERTIFICATE_UPDATE:
            return self._update_document(header, marker)
        return Payload(Blob(f"A test of the connection, {marker}.".encode()))

    def answering(self, identity: Identity, received: Received) -> Identity:
        agreement = self.named(received)
        return self.under(agreement, identity) if agreement else identity

    def under(self, agreement: AgreementKeys, identity: Identity) -> Identity:
        return replace(identity, keys=identity.keys | self.keys_of(agreement))

    def _update_document(self, header: UserMessage, marker: str) -> Payload:
        if not (self.target.in_lab or self.settings.certificate_updates):
            raise NotTested(
                "Outside the lab, a certificate update may change the product's configuration",
                "Set certificate_updates = true under [entsog], if the operator agrees.",
            )
        if header.action != names.UPDATE:
            refusal = "This is a test." if header.action == names.REJECT else None
            return updates.answer(marker, "as4cert-no-such-request", refusal)
        # Without a successor, the request proposes the very certificate that is in use.
        first = self.agreement("first")
        following = next((a for a in self.agreements if a.use == "successor"), first)
        old, new = (self.keys_of(a)["sign"].chain for a in (first, following))
        if header.sender.id == self.market.product_id and first.product_sign:
            old, new = first.product_sign, following.product_sign
        version = (names.version_of(first.id) or 1) + 1
        proposed = names.agreement_id(header.sender.id, header.receiver.id, version)
        updated = proposed if following is first else following.id
        return updates.request(marker, first.id, updated, old, new)

    @cached_property
    def _stranger(self) -> Authority:
        """A CA that nobody trusts, so it needs no lab."""
        return Authority.create(load_recipe(self.market.recipe), "", "foreign ca")

    def forged(self, purpose: Purpose, kind: str) -> Credential:
        url = self.target.tester.url or "https://localhost/as4"
        order = Order(purpose, "tester", self.market.tester_id, url, status_by=())
        return self._stranger.issue(order, self._stranger.recipe.lab_key(kind, "stranger"))
