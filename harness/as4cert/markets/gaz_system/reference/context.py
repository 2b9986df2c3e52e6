"""The context of this market: it knows its partners, and what each has asked for."""

import threading
from collections import defaultdict, deque
from collections.abc import Callable, Sequence

from as4cert.ebms.codes import Code, MessageError
from as4cert.ebms.header import Unit
from as4cert.ebms.packaging import Wire
from as4cert.ebms.payload import Payload
from as4cert.errors import UsageError
from as4cert.markets.gaz_system.profile import names
from as4cert.markets.gaz_system.reference.policy import GazSystemPolicy, ImportedPartner
from as4cert.markets.gaz_system.target.settings import Account, GazSystemSettings, OtherClient
from as4cert.pki.validation import key_kind
from as4cert.profiles.draft import Draft
from as4cert.reference.msh.context import MshContext
from as4cert.reference.msh.subjects import Inbound
from as4cert.target.keys import chain_from
from as4cert.target.model import TesterSettings
from as4cert.transport.http import Limits
from as4cert.transport.soap import wire_of
from as4cert.wss.credential import Chain

Later = Callable[[Callable[[], None]], object]
"""Runs a task in the background."""


class GazSystemContext(MshContext):
    policy: GazSystemPolicy

    def set_up(self) -> None:
        target = self.target
        self.settings = settings = target.settings(GazSystemSettings)
        partners = [self._partner(target.tester, settings, target.tester.party_type)]
        partners += [self._partner(other, other) for other in settings.other_clients]
        self.partners = {partner.party.value: partner for partner in partners}
        if len(self.partners) < len(partners):
            raise UsageError(f"{target.path}: each client needs a party_id of its own")
        for partner in partners:
            if not key_kind(partner.encryption[0]).startswith("RSA"):
                problem = f"the encryption certificate of {partner.party.value} needs an RSA key"
                raise UsageError(f"{target.path}: {problem}")
        super().set_up()
        self.signers = [partner.signing for partner in partners]
        self.author = settings.algorithms.author(self.signer)
        self.requests: dict[str, deque[float]] = defaultdict(deque)
        """When each client was served, for as long as its SLA counts it."""
        self.counting = threading.Lock()

    def signers_of(self, party_id: str | None) -> list[Chain]:
        return [] if party_id is None else [self.partner_named(party_id).signing]

    def partner_named(self, party_id: str) -> ImportedPartner:
        if party_id not in self.partners:
            raise MessageError(Code.PROCESSING_MODE_MISMATCH, f"{party_id} is no partner of ours")
        return self.partners[party_id]

    def owner_of(self, mpc: str | None) -> ImportedPartner:
        for partner in self.partners.values():
            if mpc == names.channel(partner.account.client_name):
                return partner
        raise MessageError(Code.VALUE_NOT_RECOGNIZED, f"there is no channel {mpc}")

    def write(
        self, kind: str, unit: Unit, recipient: Chain = (), payloads: Sequence[Payload] = ()
    ) -> Draft:
        return self.shaped(kind, self.author.draft(unit, recipient, payloads))

    def call(self, url: str, wire: Wire) -> tuple[int, Wire]:
        limits = Limits(deadline=self.target.reference.response_timeout)
        reply = self.post(url, wire, limits=limits)
        return reply.response.status, wire_of(reply.response)

    def _partner(
        self, table: TesterSettings | OtherClient, account: Account, party_type: str | None = None
    ) -> ImportedPartner:
        certificates = chain_from(table.sign), chain_from(table.encrypt)
        party = self.policy.party(table.party_id, party_type)
        return ImportedPartner(party, *certificates, table.url, account)


def context_of(inbound: Inbound) -> GazSystemContext:
    assert isinstance(inbound.context, GazSystemContext)
    return inbound.context
