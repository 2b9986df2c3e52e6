"""What the product's certificates say of themselves."""

import math
from collections.abc import Callable, Iterable
from datetime import UTC, datetime, timedelta

from asn1crypto import x509 as asn1
from cryptography import x509
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.serialization import Encoding
from cryptography.x509.oid import NameOID, SignatureAlgorithmOID

from as4cert.pki.validation import attributes, describe, extension, key_kind
from as4cert.profiles.eic import EIC
from as4cert.tester.certificates import revocation_status
from as4cert.tester.context import ScenarioContext
from as4cert.tester.outcomes import NotExercised, NotTested, expect
from as4cert.transport.names import covers
from as4cert.wss.credential import UNREADABLE, Chain

from .certificates import leaves, message_from, path_of
from .extensions import EXTENDED_USAGES
from .words import VALUES, Claim, claim_about, named, quoted, then

_EDDSA = {SignatureAlgorithmOID.ED25519: "Ed25519", SignatureAlgorithmOID.ED448: "Ed448"}
_ATTRIBUTES = {name: name for name in ("C", "O", "OU", "CN")} | {
    "serialNumber": NameOID.SERIAL_NUMBER.dotted_string,
    "organizationIdentifier": NameOID.ORGANIZATION_IDENTIFIER.dotted_string,
}
_KEY_USAGES = {
    "digitalSignature": "digital_signature",
    "nonRepudiation": "content_commitment",
    "keyEncipherment": "key_encipherment",
    "dataEncipherment": "data_encipherment",
    "keyAgreement": "key_agreement",
    "keyCertSign": "key_cert_sign",
    "cRLSign": "crl_sign",
}
_STATUS = "revocation status"


def lifetime(certificate: x509.Certificate) -> int:
    return (certificate.not_valid_after_utc - certificate.not_valid_before_utc).days


def _rsa_size(certificate: x509.Certificate) -> list[str]:
    key = certificate.public_key()
    return [f"{key.key_size} bits"] if isinstance(key, rsa.RSAPublicKey) else []


def _hash_size(certificate: x509.Certificate) -> list[str]:
    try:
        digest = certificate.signature_hash_algorithm
    except UNREADABLE as error:
        reason = f"The signature of {describe(certificate)} is of an unknown kind"
        raise NotTested(reason, "") from error
    # EdDSA has its own, of 512 bits or more.
    return [f"{8 * digest.digest_size} bits ({digest.name})"] if digest else []


def _hash_name(certificate: x509.Certificate) -> list[str]:
    if certificate.signature_hash_algorithm is None:
        raise NotExercised("The certificate's signature names no hash", "")
    return [certificate.signature_hash_algorithm.name]


def _point_form(certificate: x509.Certificate) -> list[str]:
    info = asn1.Certificate.load(certificate.public_bytes(Encoding.DER)).public_key
    if info.algorithm != "ec":
        return []
    return ["uncompressed" if info["public_key"].native[:1] == b"\x04" else "compressed"]


def _validity(certificate: x509.Certificate) -> list[str]:
    now = datetime.now(UTC)
    if now < certificate.not_valid_before_utc:
        return ["not yet valid"]
    return ["expired" if now > certificate.not_valid_after_utc else "current"]


def _key_usages(certificate: x509.Certificate) -> list[str]:
    usage = extension(certificate, x509.KeyUsage)
    if usage is None:  # RFC 5280 then sets no limit
        return ["unrestricted"]
    return [name for name, field in _KEY_USAGES.items() if getattr(usage, field)]


_SUBJECTS: dict[str, Callable[[x509.Certificate], Iterable[str]]] = {
    "curve": lambda c: [key_kind(c)],
    "point of a key": _point_form,
    "RSA key": _rsa_size,
    "signature hash": _hash_size,
    "hash algorithm": _hash_name,
    "signature algorithm": lambda c: [
        _EDDSA.get(c.signature_algorithm_oid, c.signature_algorithm_oid.dotted_string)
    ],
    "subject attribute": lambda c: [n for n, oid in _ATTRIBUTES.items() if any(attributes(c, oid))],
    "issuer": lambda c: ["itself" if c.issuer == c.subject else "a CA"],
    "key usage": _key_usages,
    "extended key usage": lambda c: [
        EXTENDED_USAGES.get(oid, oid.dotted_string)
        for oid in extension(c, x509.ExtendedKeyUsage) or ()
    ],
    "validity": _validity,
    "validity period": lambda c: [f"{lifetime(c)} days"],
    "time since its start": lambda c: [
        f"{math.ceil((datetime.now(UTC) - c.not_valid_before_utc) / timedelta(1))} days"
    ],
}


@then(
    r"in each certificate(?P<production> of production)?"
    r"(?: and (?P<above>its CAs|its sub-CAs|the chain that came with it))?, "
    + claim_about(*_SUBJECTS, _STATUS)
)
def has_value(
    context: ScenarioContext, production: str | None, above: str | None, claim: str
) -> None:
    """A certificate that cannot be judged hides no miss in another."""
    wanted, open_points = Claim(claim), []
    if production and context.tester.target.environment != "production":
        return
    for use, chain in context.certificates.items():
        path = path_of(context, chain)
        cas = path[1:]
        others = {
            None: (),
            "its CAs": cas,
            "its sub-CAs": [ca for ca in cas if ca.issuer != ca.subject],
            "the chain that came with it": chain[1:],
        }[above]
        for certificate in (chain[0], *others):
            name = f"the {use} certificate" if certificate is chain[0] else describe(certificate)
            try:
                wanted.judge(_values(context, wanted.subject, certificate, path), f" in {name}")
            except NotTested as reason:
                open_points.append(reason)
    if open_points:
        raise min(open_points, key=lambda reason: isinstance(reason, NotExercised))


def _values(
    context: ScenarioContext, subject: str, certificate: x509.Certificate, path: Chain
) -> Iterable[str]:
    if context.capture and subject in (_STATUS, "validity"):
        raise NotExercised("A saved message is not judged by what holds today", "")
    if subject == _STATUS:
        return [revocation_status(context.tester, certificate, path)]
    return _SUBJECTS[subject](certificate)


@then(
    r"each certificate has the (?P<whose>product's party id|product's EIC code|From PartyId)"
    rf" in its {VALUES}"
)
def names_party(context: ScenarioContext, whose: str, values: str) -> None:
    party_id = context.tester.target.product.party_id
    if whose == "From PartyId":
        message = context.subject if context.current else message_from(context, "sending")
        party_id = message.header.sender.id
    elif context.capture:
        raise NotExercised("A saved message does not show whose product sent it", "")
    for use, leaf in leaves(context):
        found = [text for n in quoted(values) for text in attributes(leaf, named(_ATTRIBUTES, n))]
        if whose == "product's EIC code":  # it may be a part of a longer text
            found = EIC.findall(" ".join(found))
        wanted = f"{party_id} as {values} of the {use} certificate"
        expect(party_id in found, wanted, describe(leaf))


@then(r"each certificate names the product's host")
def names_host(context: ScenarioContext) -> None:
    host = context.tester.endpoint.address[0]
    for _, leaf in leaves(context):
        expect(covers(leaf, host), f"{host} among its alternative names", describe(leaf))
