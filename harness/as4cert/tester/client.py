"""The tester as a sending MSH."""

import re
from dataclasses import dataclass, field, replace
from typing import Any

from as4cert.ebms.blob import Blob
from as4cert.ebms.header import UserMessage
from as4cert.ebms.packaging import Wire
from as4cert.ebms.payload import Payload
from as4cert.pki.recipe import Purpose
from as4cert.profiles.draft import Composed, Draft
from as4cert.profiles.variations import vary
from as4cert.target.keys import Keys
from as4cert.target.model import Target
from as4cert.tester.endpoint import Endpoint
from as4cert.tester.evidence import Evidence, http_evidence, text_evidence, tls_evidence
from as4cert.tester.outcomes import NotTested
from as4cert.tester.party import Persona, Personas, new_marker
from as4cert.tester.received import Received
from as4cert.tester.stimulus import CERTIFICATE, Stimulus
from as4cert.transport.client import Reply, send
from as4cert.transport.errors import TransportError
from as4cert.transport.http import Limits, Request
from as4cert.transport.soap import headers_of
from as4cert.wss.credential import Chain
from as4cert.wss.receipts import receipt_faults

_STRANGER = re.compile(r'it comes from the unknown party "(.+?)"(?: of type "(.+)")?')
_PURPOSES: dict[str, Purpose] = {"signed with": "sign", "sent with": "tls"}


@dataclass
class Outgoing:
    """A message, and how it is to travel."""

    draft: Draft
    persona: Persona
    marker: str
    anonymous: bool = False
    route: dict[str, Any] = field(default_factory=dict)
    """Options for the connection, such as its address family."""


@dataclass(frozen=True)
class Exchange:
    outgoing: Outgoing
    sent: Composed
    reply: Reply | None
    failure: TransportError | None
    received: Received
    evidence: tuple[Evidence, ...]

    @property
    def status(self) -> int | None:
        return self.reply.response.status if self.reply else None

    @property
    def acknowledged(self) -> bool:
        """A receipt came that belongs to this message, by its id or by its digests."""
        receipt = self.received.receipt
        return receipt is not None and (
            receipt.ref_to_message_id == self.sent.message_id
            or (bool(self.sent.digests) and not receipt_faults(receipt, self.sent.digests))
        )

    def __str__(self) -> str:
        if self.failure:
            return str(self.failure).rstrip(".")
        foreign = " for another message" if self.received.receipt and not self.acknowledged else ""
        return f"HTTP {self.status} with {self.received.summary()}{foreign}"


class Client:
    def __init__(self, target: Target, keys: Keys, personas: Personas, endpoint: Endpoint) -> None:
        self._target = target
        self._keys = keys
        self._personas = personas
        self._endpoint = endpoint

    def prepare(self, stimulus: Stimulus) -> Outgoing:
        market, product = self._personas.market, self._target.product
        kind = market.kinds[stimulus.kind]
        self._endpoint.conduct.require(kind.effect, unusual=bool(stimulus.variations))
        persona, rest = self._persona(stimulus)
        if not self._keys.product_encryption:
            remedy = "Set encryption_certificate under [product] in the target."
            raise NotTested("The product's encryption certificate is not known", remedy)
        to = market.party(product.party_id, product.party_type)
        header = market.user_message(kind.service, kind.action, persona.party, to)
        draft = market.draft(header, persona.keys["sign"], self._keys.product_encryption)
        outgoing = Outgoing(draft, persona, new_marker())
        if kind.has_payload:
            own = self._personas.customs.payload(header, outgoing.marker)
            draft.payloads = [
                own or payload_for(self._target, kind.effect, header, outgoing.marker)
            ]
        for variation in rest:
            self._apply(outgoing, variation)
        if draft.user_message.service != kind.service and kind.effect == "harmless":
            self._endpoint.conduct.require("business_documents")
        return outgoing

    def transmit(self, outgoing: Outgoing, sent: Composed | None = None) -> Exchange:
        """Send it; with `sent`, those very bytes again."""
        self._endpoint.require_open()
        sent, tls = sent or outgoing.draft.compose(), None
        if self._endpoint.is_https:
            credential = None if outgoing.anonymous else outgoing.persona.keys["tls"]
            tls = replace(self._endpoint.control()[0], credential=credential)
        self._endpoint.conduct.pause()
        url, body, headers = self._endpoint.url, sent.wire.body, headers_of(sent.wire)
        limits = Limits(deadline=self._target.timeouts.response)
        try:
            reply = send(
                url, headers=headers, body=body.open(), tls=tls, limits=limits, **outgoing.route
            )
        except TransportError as error:
            request = http_evidence("request", Request("POST", url, headers, body.open()), body)
            evidence = (request, text_evidence("no response", str(error)))
            return Exchange(outgoing, sent, None, error, Received(Wire("", Blob()), ()), evidence)
        answer = Blob.adopt(reply.response.body)
        received = self._personas.open(reply.response, answer)
        recorded = (
            http_evidence("request", reply.request, body),
            http_evidence("response", reply.response, answer),
            tls_evidence(reply.tls),
        )
        return Exchange(outgoing, sent, reply, None, received, recorded)

    def _persona(self, stimulus: Stimulus) -> tuple[Persona, list[str]]:
        persona, rest = self._personas.own, []
        for variation in stimulus.variations:
            if match := _STRANGER.fullmatch(variation):
                persona = self._personas.stranger(self._target.market.party(match[1], match[2]))
            elif (match := CERTIFICATE.fullmatch(variation)) and match[1] in _PURPOSES:
                persona = self._personas.with_certificate(persona, _PURPOSES[match[1]], match[2])
            else:
                rest.append(variation)
        return persona, rest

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
        elif not self._personas.customs.vary_outgoing(outgoing, variation):
            vary(outgoing.draft, variation)

    def _other_recipient(self, which: str) -> Chain:
        if which == "belongs to someone else":
            return self._personas.own.keys["encrypt"].chain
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
