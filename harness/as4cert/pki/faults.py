"""Certificates made to order, under the words that scenarios use for them."""

import re
from dataclasses import replace
from typing import Any, cast
from urllib.parse import urlsplit

import trustme
from cryptography import x509
from cryptography.hazmat.primitives.serialization import load_pem_private_key

from as4cert.pki.authority import STALE, Authority, Order
from as4cert.wss.credential import Credential, PrivateKey

GOOD = "is newly issued"

_CHANGES: dict[str, dict[str, Any]] = {
    GOOD: {},
    "has expired": {"days": (-200, -2)},
    "is not yet valid": {"days": (30, 400)},
    "expires in three days": {"days": (-200, 3)},
    "is valid for five years": {"days": (-1, 1825)},
    "is a month old": {"days": (-30, 700)},
    "is revoked": {"revoked": True, "status_by": ("crl",)},
    "is revoked, by OCSP only": {"revoked": True, "status_by": ("ocsp",)},
    "names no revocation service": {"status_by": ()},
    "has a forged CA signature": {"forged": True},
    "comes straight from the root": {"issuer": "root"},
    "comes from a sub-CA of the previous generation": {"issuer": "previous"},
    "comes from a CA whose CRL ran out five days ago": {"issuer": STALE},
    "has a compressed point": {"compressed_point": True},
    "names another host": {"url": "https://other.example.com/as4"},
}
_VALUES = {
    "names the party": "party_id",
    "has the subject": "subject",
    "has the key": "key",
    "is signed with": "digest",
}


def issue_that(
    authority: Authority, order: Order, fault: str, key: PrivateKey | None = None
) -> Credential:
    """Issue a certificate "that <fault>", and is otherwise as ordered."""
    if fault == "comes from a foreign CA":
        foreign = Authority.create(authority.recipe, authority.url, "foreign ca")
        return foreign.issue(replace(order, status_by=()), key)
    if fault == "comes from an ordinary web CA":
        return _from_web_ca(order)
    if fault == "has the wrong key usage":
        return authority.issue(replace(order, usages=_other_usages(authority, order)), key)
    if match := re.fullmatch(r'comes from a new sub-CA on "(.+)"', fault):
        issuer = authority.add_sub_ca(match[1])
        return authority.issue(replace(order, issuer=issuer, digest="sha256"), key)
    if match := re.fullmatch(r'(.+) "(.*)"', fault):
        change: dict[str, Any] = {_VALUES[match[1]]: match[2]}
        return authority.issue(replace(order, **change), None if "key" in change else key)
    return authority.issue(replace(order, **_CHANGES[fault]), key)


def _other_usages(authority: Authority, order: Order) -> tuple[str, ...]:
    """A key for encrypting gets that of signing, and any other that of encrypting."""
    if order.purpose == "encrypt":
        return ("digital_signature",)
    is_rsa = authority.recipe.leaf.key_for(order.purpose).lower().startswith("rsa")
    return ("key_encipherment",) if is_rsa else ("key_agreement",)


def _from_web_ca(order: Order) -> Credential:
    issuer = trustme.CA().create_child_ca()
    issued = issuer.issue_cert(
        urlsplit(order.url).hostname or "localhost", organization_unit_name=order.party_id
    )
    key = cast(PrivateKey, load_pem_private_key(issued.private_key_pem.bytes(), None))
    chain = (x509.load_pem_x509_certificate(pem.bytes()) for pem in issued.cert_chain_pems)
    return Credential(key, tuple(chain))
