"""Agreements, Edig@s documents and certificate updates, under the words that scenarios use."""

import re
from dataclasses import replace
from functools import cached_property

from as4cert.ebms.blob import Blob
from as4cert.ebms.header import Typed, UserMessage
from as4cert.ebms.payload import Payload
from as4cert.markets.entsog.profile import names, updates
from as4cert.markets.entsog.profile.entsog import Entsog, secure
from as4cert.markets.entsog.target.agreements import AgreementKeys, load_agreements
from as4cert.markets.entsog.target.settings import EntsogSettings, market_of
from as4cert.pki.authority import Authority, Order
from as4cert.pki.recipe import Purpose, load_recipe
from as4cert.pki.validation import key_kind
from as4cert.target.keys import Keys, credential_from
from as4cert.target.model import Target
from as4cert.tester.client import Outgoing
from as4cert.tester.drivers.protocol import Driver, Json
from as4cert.tester.hooks import MarketHooks
from as4cert.tester.outcomes import NotExercised, NotTested
from as4cert.tester.party import Identity
from as4cert.tester.received import Received
from as4cert.tester.submission import Submission
from as4cert.wss.credential import Credential, chain_pem

_UNDER = re.compile(r'it is sent under (?:the (\w+) agreement|an agreement with "(\w+)" keys)')
_AS_DEMANDED = re.compile(r"it is (signed|encrypted) as the (\w+) agreement demands")
_ADD_ONE = "Set one up in the product, and add it to the target as [[entsog.agreements]]."


class EntsogHooks(MarketHooks):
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

    def payload(self, header: UserMessage, marker: str) -> Payload | None:
        service, parties = header.service.value, (header.sender.id, header.receiver.id)
        if service == self.market.terms.service:
            return self.market.document(*parties, marker, self.target.edition_used)
        if service == names.CERTIFICATE_UPDATE:
            return self._update_document(header, marker)
        return Payload(Blob(f"A test of the connection, {marker}.".encode()))

    def answering(self, identity: Identity, received: Received) -> Identity:
        agreement = self.named(received)
        return self._identity(identity, agreement) if agreement else identity

    def vary_outgoing(self, outgoing: Outgoing, variation: str) -> bool:
        draft = outgoing.draft
        if agreement := self._chosen(variation):
            draft.change(agreement=Typed(agreement.id))
            secure(draft, self.keys_of(agreement)["sign"], agreement.product_encrypt)
            self.market.name_certificates(draft)
        elif match := _AS_DEMANDED.fullmatch(variation):
            self._borrow(outgoing, match[1], self.agreement(match[2]))
        elif variation == "it is signed by a stranger in the tester's name":
            assert draft.signer
            draft.signer = self._forged("sign", key_kind(draft.signer.certificate))
        elif variation == "it names the agreement of another environment":
            if self.settings.other_environment is None:
                remedy = "Name its AgreementRef as other_environment under [entsog]."
                raise NotTested("No agreement of another environment is known", remedy)
            draft.change(agreement=Typed(self.settings.other_environment))
        else:
            return False
        return True

    def vary_submission(self, submission: Submission, variation: str) -> bool:
        if agreement := self._chosen(variation):
            submission.draft.change(agreement=Typed(agreement.id))
            submission.identity = self._identity(submission.identity, agreement)
            pem = chain_pem(self.keys_of(agreement)["encrypt"].chain).decode()
            submission.partner = replace(submission.partner, encryption_certificate=pem)
        elif variation == "it leaves the agreement to the product":
            submission.draft.change(agreement=None)
            submission.partner = replace(submission.partner, encryption_certificate=None)
        elif match := re.fullmatch(r'it is to name certificates by "(\w+)"', variation):
            submission.terms["token_reference"] = match[1]
        elif variation == "the tester's server has a certificate of an unknown CA":
            submission.tls = replace(submission.tls, credential=self._forged("tls", "secp256r1"))
        else:
            return False
        return True

    def submit(self, driver: Driver, submission: Submission, binding: str) -> str | None:
        header, terms = submission.draft.user_message, submission.terms
        terms |= {"agreement": header.agreement.value} if header.agreement else {}
        terms |= {"ref_to_message_id": header.ref_to_message_id} if header.ref_to_message_id else {}
        return super().submit(driver, submission, binding)

    def described(self, payload: Payload) -> Json:
        properties = dict(payload.properties)
        charset = (
            {"charset": properties.pop("CharacterSet")} if "CharacterSet" in properties else {}
        )
        return super().described(payload) | {"properties": properties} | charset

    def _chosen(self, variation: str) -> AgreementKeys | None:
        match = _UNDER.fullmatch(variation)
        return match and (self.agreement(match[1]) if match[1] else self.with_keys(match[2]))

    def _identity(self, identity: Identity, agreement: AgreementKeys) -> Identity:
        return replace(identity, keys=identity.keys | self.keys_of(agreement))

    def _borrow(self, outgoing: Outgoing, what: str, other: AgreementKeys) -> None:
        """Use one certificate of another agreement than the message names."""
        draft = outgoing.draft
        assert draft.signer
        signer = self.keys_of(other)["sign"] if what == "signed" else draft.signer
        recipient = draft.recipient if what == "signed" else other.product_encrypt
        if (signer.certificate, recipient[0]) == (draft.signer.certificate, draft.recipient[0]):
            remedy = "Give the successor agreement other certificates than the first."
            raise NotExercised(f"Both agreements have a message {what} alike", remedy)
        secure(draft, signer, recipient)
        self.market.name_certificates(draft)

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

    def _forged(self, purpose: Purpose, kind: str) -> Credential:
        url = self.target.tester.url or "https://localhost/as4"
        order = Order(purpose, "tester", self.market.tester_id, url, status_by=())
        return self._stranger.issue(order, self._stranger.recipe.lab_key(kind, "stranger"))
