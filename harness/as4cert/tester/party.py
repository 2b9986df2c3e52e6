"""The market partner that the tester plays: its identity, keys and certificates to order."""

import re
import secrets
from dataclasses import dataclass, replace
from typing import Any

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
from as4cert.transport.tls import TlsSettings
from as4cert.wss.credential import Chain, Credential

_ONLY = re.compile(r'the tester\'s server accepts only (versions|suites|groups|schemes) "(.+)"')
_PRESENTS = re.compile("the tester's server presents a certificate that (.+)")


@dataclass(frozen=True)
class Persona:
    party: Typed
    keys: dict[Purpose, Credential]


class Personas:
    def __init__(self, target: Target, keys: Keys) -> None:
        self._target = target
        self._keys = keys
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

    def product_encryption(self) -> Chain:
        if not self._keys.product_encryption:
            remedy = "Set encryption_certificate under [product] in the target."
            raise NotTested("The product's encryption certificate is not known", remedy)
        return self._keys.product_encryption

    def stranger(self, party: Typed) -> Persona:
        """A party that the product has not met, with certificates of its own."""
        if self._target.product.whitelist:
            raise NotApplicable("The product admits only the partners on its whitelist.")
        return Persona(party, {use: self.issue(use, party.value, GOOD) for use in PURPOSES})

    def with_certificate(self, persona: Persona, purpose: Purpose, fault: str) -> Persona:
        credential = self.issue(purpose, persona.party.value, fault)
        return replace(persona, keys=persona.keys | {purpose: credential})

    def vary_server(self, persona: Persona, tls: TlsSettings, variation: str) -> TlsSettings | None:
        """None if the words are not about the TLS of the tester's server."""
        if match := _PRESENTS.fullmatch(variation):
            return replace(tls, credential=self.issue("tls", persona.party.value, match[1]))
        if match := _ONLY.fullmatch(variation):
            only: dict[str, Any] = {match[1]: tuple(match[2].split(", "))}
            # In TLS 1.2, OpenSSL refuses a client key on a curve that it may not use itself.
            only |= {"client_auth": "none"} if match[1] == "groups" else {}
            return replace(tls, **only)
        return None

    def issue(self, purpose: Purpose, party_id: str, fault: str) -> Credential:
        if self._keys.authority is None:
            raise NotTested(
                "This needs certificates that are issued to order",
                "Run it in a lab, where the product trusts the test CA of `as4cert init`.",
            )
        url = self._target.tester.url or "https://localhost/as4"
        credential = issue_that(
            self._keys.authority, Order(purpose, "tester", party_id, url), fault
        )
        if purpose == "encrypt":
            self.decryption_keys.append(credential)
        return credential


def new_marker() -> str:
    """Text that identifies one payload. It fits the 14 characters of an EDIFACT reference."""
    return "A4C" + "".join(secrets.choice("ABCDEFGHJKLMNPQRSTUVWXYZ23456789") for _ in range(11))
