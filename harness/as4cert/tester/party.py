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
from as4cert.tester.hooks import hooks_of
from as4cert.tester.outcomes import NotApplicable, NotTested
from as4cert.tester.received import Received
from as4cert.transport.http import Request, Response
from as4cert.transport.tls import TlsSettings
from as4cert.wss.credential import Chain, Credential

_ONLY = re.compile(r'the tester\'s server accepts only (versions|suites|groups|schemes) "(.+)"')
_PRESENTS = re.compile("the tester's server presents a certificate that (.+)")


@dataclass(frozen=True)
class Identity:
    party: Typed
    keys: dict[Purpose, Credential]


class Parties:
    def __init__(self, target: Target, keys: Keys) -> None:
        self._target = target
        self._keys = keys
        party = target.market.party(target.tester.party_id, target.tester.party_type)
        self.own = Identity(party, keys.tester)
        self.hooks = hooks_of(target, keys)
        self.market = self.hooks.market
        self.decryption_keys = list(self.hooks.decryption_keys)
        """Every key that the product may have been told to encrypt to."""

    def open(self, message: Request | Response, body: Blob) -> Received:
        """What the product sent, with every key and certificate that helps to read it."""
        received = Received.from_http(message, body, self.decryption_keys)
        received.signers = self.hooks.signers
        return received

    def product_encryption(self) -> Chain:
        if not self._keys.product_encryption:
            remedy = "Set encryption_certificate under [product] in the target."
            raise NotTested("The product's encryption certificate is not known", remedy)
        return self._keys.product_encryption

    def stranger(self, party: Typed) -> Identity:
        """A party that the product has not met, with certificates of its own."""
        if self._target.product.whitelist:
            raise NotApplicable("The product admits only the partners on its whitelist.")
        return Identity(party, {use: self.issue(use, party.value, GOOD) for use in PURPOSES})

    def with_certificate(self, identity: Identity, purpose: Purpose, fault: str) -> Identity:
        credential = self.issue(purpose, identity.party.value, fault)
        return replace(identity, keys=identity.keys | {purpose: credential})

    def vary_server(
        self, identity: Identity, tls: TlsSettings, variation: str
    ) -> TlsSettings | None:
        """None if the words are not about the TLS of the tester's server."""
        if match := _PRESENTS.fullmatch(variation):
            return replace(tls, credential=self.issue("tls", identity.party.value, match[1]))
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
