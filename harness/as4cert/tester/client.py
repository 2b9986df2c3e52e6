"""The tester as a sending MSH."""

import re
from dataclasses import dataclass, field
from typing import Any

from as4cert.ebms.blob import Blob
from as4cert.ebms.header import UserMessage
from as4cert.ebms.payload import Payload
from as4cert.pki.recipe import Purpose
from as4cert.profiles.draft import Composed, Draft
from as4cert.profiles.variations import vary
from as4cert.target.keys import Keys
from as4cert.target.model import Target
from as4cert.tester.endpoint import Endpoint
from as4cert.tester.outcomes import NotTested
from as4cert.tester.party import Identity, Parties, new_marker
from as4cert.tester.posting import Posted, post
from as4cert.tester.stimulus import CERTIFICATE, Stimulus
from as4cert.transport.http import Limits
from as4cert.wss.credential import Chain
from as4cert.wss.receipts import receipt_faults

_STRANGER = re.compile(r'it comes from the unknown party "(.+?)"(?: of type "(.+)")?')
_PURPOSES: dict[str, Purpose] = {"signed with": "sign", "sent with": "tls"}


@dataclass
class Outgoing:
    """A message, and how it is to travel."""

    draft: Draft
    identity: Identity
    marker: str
    anonymous: bool = False
    route: dict[str, Any] = field(default_factory=dict)
    """Options for the connection, such as its address family."""


@dataclass(frozen=True)
class Exchange(Posted):
    outgoing: Outgoing
    sent: Composed

    @property
    def acknowledged(self) -> bool:
        """A receipt came that belongs to this message, by its id or by its digests."""
        receipt = self.received.receipt
        return receipt is not None and (
            receipt.ref_to_message_id == self.sent.message_id
            or (bool(self.sent.digests) and not receipt_faults(receipt, self.sent.digests))
        )

    def __str__(self) -> str:
        foreign = self.received.receipt and not self.acknowledged
        return super().__str__() + (" for another message" if foreign else "")


class Client:
    def __init__(self, target: Target, keys: Keys, parties: Parties, endpoint: Endpoint) -> None:
        self._target = target
        self._keys = keys
        self._parties = parties
        self._endpoint = endpoint

    def prepare(self, stimulus: Stimulus) -> Outgoing:
        market, product = self._parties.market, self._target.product
        kind = market.kinds[stimulus.kind]
        self._endpoint.consent.require(kind.effect, unusual=bool(stimulus.variations))
        identity, rest = self._identity(stimulus)
        recipient = self._parties.product_encryption()
        to = market.party(product.party_id, product.party_type)
        header = market.user_message(kind.service, kind.action, identity.party, to)
        draft = market.draft(header, identity.keys["sign"], recipient)
        outgoing = Outgoing(draft, identity, new_marker())
        if kind.has_payload:
            own = self._parties.hooks.payload(header, outgoing.marker)
            draft.payloads = [
                own or payload_for(self._target, kind.effect, header, outgoing.marker)
            ]
        for variation in rest:
            self._apply(outgoing, variation)
        if draft.user_message.service != kind.service and kind.effect == "harmless":
            self._endpoint.consent.require("business_documents")
        return outgoing

    def transmit(self, outgoing: Outgoing, sent: Composed | None = None) -> Exchange:
        """Send it; with `sent`, those very bytes again."""
        sent = sent or outgoing.draft.compose()
        posted = post(
            self._endpoint,
            self._endpoint.url,
            sent.wire,
            None if outgoing.anonymous else outgoing.identity.keys["tls"],
            self._parties.open,
            limits=Limits(deadline=self._target.timeouts.response),
            **outgoing.route,
        )
        return Exchange(outgoing=outgoing, sent=sent, **vars(posted))

    def _identity(self, stimulus: Stimulus) -> tuple[Identity, list[str]]:
        identity, rest = self._parties.own, []
        for variation in stimulus.variations:
            if match := _STRANGER.fullmatch(variation):
                identity = self._parties.stranger(self._target.market.party(match[1], match[2]))
            elif (match := CERTIFICATE.fullmatch(variation)) and match[1] in _PURPOSES:
                identity = self._parties.with_certificate(identity, _PURPOSES[match[1]], match[2])
            else:
                rest.append(variation)
        return identity, rest

    def _apply(self, outgoing: Outgoing, variation: str) -> None:
        if match := CERTIFICATE.fullmatch(variation):
            outgoing.draft.recipient = self._other_recipient(match[2])
        elif variation == "it is sent without a TLS certificate":
            outgoing.anonymous = True
        elif match := re.fullmatch("it is sent over IPv([46])", variation):
            outgoing.route["family"] = int(match[1])
        elif variation == "it is sent from an address that the product was not told of":
            outgoing.route["source_address"] = self._unannounced_address()
        elif variation == "it is sent from the usual address of that IP version":
            outgoing.route["family"] = 6 if ":" in self._unannounced_address() else 4
        elif not self._parties.hooks.vary_outgoing(outgoing, variation):
            vary(outgoing.draft, variation)

    def _other_recipient(self, which: str) -> Chain:
        if which == "belongs to someone else":
            return self._parties.own.keys["encrypt"].chain
        assert which == "succeeds the product's present one"
        if "encrypt" not in self._keys.successors:
            raise NotTested(
                "The target names no successor of the product's encryption certificate",
                "Install a second key in the product, and name it under [product.successors].",
            )
        return self._keys.successors["encrypt"]

    def _unannounced_address(self) -> str:
        if self._target.tester.unannounced_address is None:
            raise NotTested(
                "The tester has no address that the product's firewall is known not to list",
                "Name one of this machine's as unannounced_address under [tester].",
            )
        return self._target.tester.unannounced_address


def payload_for(
    target: Target, effect: str, header: UserMessage, marker: str, form: str = ""
) -> Payload:
    if effect == "business_documents":
        parties = header.sender.id, header.receiver.id
        return target.market.document(*parties, marker, target.edition_used, form)
    return Payload(Blob(f"A test of the connection, {marker}.".encode()))
