"""The market partner that the tester plays: its identity, keys and certificates to order."""

import secrets
from dataclasses import dataclass, replace

from as4cert.ebms.blob import Blob
from as4cert.ebms.header import Typed
from as4cert.pki.authority import Order
from as4cert.pki.faults import GOOD, issue_that
from as4cert.pki.recipe import PURPOSES, Purpose
from as4cert.target.keys import Keys
from as4cert.target.model import Target
from as4cert.tester.customs import customs_of
from as4cert.tester.outcomes import NotApplicable, NotTested
from as4cert.tester.received import Received
from as4cert.transport.http import Request, Response
from as4cert.wss.credential import Credential


@dataclass(frozen=True)
class Persona:
    party: Typed
    keys: dict[Purpose, Credential]


class Personas:
    def __init__(self, target: Target, keys: Keys) -> None:
        self._target = target
        self._authority = keys.authority
        party = target.market.party(target.tester.party_id, target.tester.party_type)
        self.own = Persona(party, keys.tester)
        self.customs = customs_of(target, keys)
        self.market = self.customs.market
        self.decryption_keys = list(self.customs.decryption_keys)
        """Every key that the product may have been told to encrypt to."""

    def open(self, message: Request | Response, body: Blob) -> Received:
        """What the product sent, with every key and certificate that helps to read it."""
        received = Received.from_http(message, body, self.decryption_keys)
        received.signers = self.customs.signers
        return received

    def stranger(self, party: Typed) -> Persona:
        """A party that the product has not met, with certificates of its own."""
        if self._target.product.whitelist:
            raise NotApplicable("The product admits only the partners on its whitelist.")
        return Persona(party, {use: self.issue(use, party.value, GOOD) for use in PURPOSES})

    def with_certificate(self, persona: Persona, purpose: Purpose, fault: str) -> Persona:
        credential = self.issue(purpose, persona.party.value, fault)
        return replace(persona, keys=persona.keys | {purpose: credential})

    def issue(self, purpose: Purpose, party_id: str, fault: str) -> Credential:
        if self._authority is None:
            raise NotTested(
                "This needs certificates that are issued to order",
                "Run it in a lab, where the product trusts the test CA of `as4cert init`.",
            )
        url = self._target.tester.url or "https://localhost/as4"
        credential = issue_that(self._authority, Order(purpose, "tester", party_id, url), fault)
        if purpose == "encrypt":
            self.decryption_keys.append(credential)
        return credential


def new_marker() -> str:
    """Text that identifies one payload. It fits the 14 characters of an EDIFACT reference."""
    return "A4C" + "".join(secrets.choice("ABCDEFGHJKLMNPQRSTUVWXYZ23456789") for _ in range(11))
