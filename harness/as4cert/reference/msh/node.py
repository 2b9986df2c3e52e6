"""What the parts of the MSH share: its identity, keys, store and policy."""

from collections.abc import Callable
from datetime import timedelta

from as4cert.ebms.header import Unit
from as4cert.ebms.message import Message
from as4cert.errors import UsageError
from as4cert.pki.authority import Order
from as4cert.pki.faults import issue_that
from as4cert.pki.recipe import Purpose
from as4cert.pki.storage import load_credential
from as4cert.profiles.draft import Draft
from as4cert.reference.clock import Clock
from as4cert.reference.msh.policy import Outgoing, Policy, Presented, Use
from as4cert.reference.msh.store import Json, Store
from as4cert.target.keys import chain_from, load_anchors, load_authority, load_revocation
from as4cert.target.model import Target
from as4cert.wss.credential import Chain, Credential, chain_pem

# RzÜ 5.4: a CA is distrusted when its CRL has been invalid for three days.
_CRL_GRACE = timedelta(days=3)


class Node:
    def __init__(
        self, target: Target, policy: Policy, clock: Clock, log: Callable[[str], None]
    ) -> None:
        self.target = target
        self.policy = policy
        self.clock = clock
        self.log = log
        self.market = target.market
        self.party = policy.party(target.product.party_id, target.product.party_type)
        self.anchors = load_anchors(target)
        self.revocation = load_revocation(target, _CRL_GRACE)
        self.tls, self.signer = self._credential("tls"), self._credential("sign")
        self.client_credential = self.tls if policy.presents_certificate else None
        self.decryption_keys = [
            self._load(name)
            for name in policy.decryption_keys
            if name == "encrypt" or (target.reference.keys / f"{name}.key").exists()
        ]
        self.signers: list[Chain] = []
        """The partners' certificates that a signature may name without enclosing them."""
        self.store = Store(target.reference.state / "msh.sqlite")
        self.submit: Callable[[Json, Outgoing], str]
        """Set by the outbox, so that a step can answer with a message of its own."""

    def trust(self, use: Use, chain: Chain, party_id: str | None = None) -> None:
        self.policy.trust[use].run(Presented(self, chain, party_id))

    def draft(self, unit: Unit, recipient: Chain = ()) -> Draft:
        return self.market.draft(unit, self.signer, recipient)

    def answer_to(self, message: Message | None, signal: Unit) -> Draft:
        """A receipt or an error. A market may let the message settle the key that signs it."""
        return self.draft(signal)

    def shaped(self, kind: Outgoing, draft: Draft) -> Draft:
        for shape in self.policy.shape[kind]:
            shape(draft)
        return draft

    def partner(self, party_id: str) -> Json | None:
        """The configured partner of this id, in the form of the driver protocol."""
        tester = self.target.tester
        if party_id != tester.party_id or tester.url is None:
            return None
        certificate = chain_pem(chain_from(tester.encrypt)).decode()
        return {
            "id": party_id,
            "type": tester.party_type,
            "url": tester.url,
            "encryption_certificate": certificate,
        }

    def _load(self, name: str) -> Credential:
        stem = self.target.reference.keys / name
        return load_credential(stem.with_suffix(".pem"), stem.with_suffix(".key"))

    def _credential(self, purpose: Purpose) -> Credential:
        if purpose not in self.policy.certificates:
            return self._load(purpose)
        authority, product = load_authority(self.target), self.target.product
        if authority is None:
            raise UsageError("this defect needs a certificate from the test CA of a [lab]")
        order = Order(purpose, "product", product.party_id, product.url or "")
        fault, key_of = self.policy.certificates[purpose]
        return issue_that(authority, order, fault, self._load(key_of).key if key_of else None)
