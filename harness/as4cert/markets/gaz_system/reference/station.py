"""The node of this market: it knows its partners, and what each has asked for."""

import threading
from collections import defaultdict, deque
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from as4cert.ebms.codes import Code, MessageError
from as4cert.ebms.header import Unit
from as4cert.ebms.packaging import Wire
from as4cert.ebms.payload import Payload
from as4cert.errors import UsageError
from as4cert.markets.gaz_system.profile import names
from as4cert.markets.gaz_system.reference.policy import GazPolicy, Partner, Sent
from as4cert.markets.gaz_system.target.settings import Account, GazSettings, OtherClient
from as4cert.pki.validation import key_kind
from as4cert.profiles.draft import Draft
from as4cert.reference.clock import Clock
from as4cert.reference.msh.node import Node
from as4cert.reference.msh.policy import Inbound
from as4cert.target.keys import chain_from
from as4cert.target.model import Target, TesterSettings
from as4cert.transport.client import send
from as4cert.transport.http import Limits
from as4cert.transport.soap import headers_of, wire_of
from as4cert.wss.credential import Chain


class Station(Node):
    policy: GazPolicy

    def __init__(
        self, target: Target, policy: GazPolicy, clock: Clock, log: Callable[[str], None]
    ) -> None:
        self.settings = settings = target.settings(GazSettings)
        partners = [_partner(policy, target.tester, settings, target.tester.party_type)]
        partners += [_partner(policy, other, other) for other in settings.other_clients]
        self.partners = {partner.party.value: partner for partner in partners}
        if len(self.partners) < len(partners):
            raise UsageError(f"{target.path}: each client needs a party_id of its own")
        for partner in partners:
            if not key_kind(partner.encryption[0]).startswith("RSA"):
                problem = f"the encryption certificate of {partner.party.value} needs an RSA key"
                raise UsageError(f"{target.path}: {problem}")
        super().__init__(target, policy, clock, log)
        self.author = settings.algorithms.author(self.signer)
        self.requests: dict[str, deque[float]] = defaultdict(deque)
        """When each client was served, for as long as its SLA counts it."""
        self.counting = threading.Lock()

    def partner_named(self, party_id: str) -> Partner:
        if party_id not in self.partners:
            raise MessageError(Code.PROCESSING_MODE_MISMATCH, f"{party_id} is no partner of ours")
        return self.partners[party_id]

    def owner_of(self, mpc: str | None) -> Partner:
        for partner in self.partners.values():
            if mpc == names.channel(partner.account.client_name):
                return partner
        raise MessageError(Code.VALUE_NOT_RECOGNIZED, f"there is no channel {mpc}")

    def write(
        self, kind: Sent, unit: Unit, recipient: Chain = (), payloads: Sequence[Payload] = ()
    ) -> Draft:
        draft = self.author.draft(unit, recipient, payloads)
        for change in self.policy.drafts[kind]:
            change(draft)
        return draft

    def post(self, url: str, wire: Wire) -> tuple[int, Wire]:
        tls = replace(self.policy.client_tls, verify=partial(self.trust, "server"))
        limits = Limits(deadline=self.target.reference.response_timeout)
        reply = send(url, headers=headers_of(wire), body=wire.body.open(), tls=tls, limits=limits)
        return reply.response.status, wire_of(reply.response)


def station_of(inbound: Inbound) -> Station:
    assert isinstance(inbound.node, Station)
    return inbound.node


def _partner(
    policy: GazPolicy,
    table: TesterSettings | OtherClient,
    account: Account,
    party_type: str | None = None,
) -> Partner:
    party = policy.party(table.party_id, party_type)
    return Partner(party, chain_from(table.sign), chain_from(table.encrypt), table.url, account)
