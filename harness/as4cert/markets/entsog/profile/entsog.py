"""The P-Modes of the ENTSOG AS4 profile, in either edition and for one pair of parties."""

from dataclasses import dataclass, replace

from cryptography import x509
from cryptography.hazmat.primitives.asymmetric import ec, ed25519, rsa

from as4cert.ebms.blob import Blob
from as4cert.ebms.header import (
    DEFAULT_ACTION,
    INITIATOR,
    RESPONDER,
    Party,
    Typed,
    Unit,
    UserMessage,
)
from as4cert.ebms.payload import Payload
from as4cert.markets.entsog.profile import edigas, names
from as4cert.profiles.draft import Draft
from as4cert.profiles.eic import EIC, eic
from as4cert.profiles.profile import TEST_MESSAGE, Effect, MessageKind, Profile
from as4cert.transport.registry import TLS12, TLS13
from as4cert.transport.tls import BROAD, TlsSettings
from as4cert.wss import algorithms as alg
from as4cert.wss.agreement import Agreement
from as4cert.wss.credential import Chain, Credential
from as4cert.wss.encrypt import Encryption
from as4cert.wss.sign import Signing
from as4cert.wss.tokens import Reference

_KEY_TRANSPORT = Encryption()
_KEY_AGREEMENT = Encryption(
    key_encryption=alg.KW_AES128,
    reference=Reference.KEY_IDENTIFIER,
    agreement=Agreement(alg.HKDF, info=b"as4cert"),
)
_ORGANIZATION_IDENTIFIER = x509.ObjectIdentifier("2.5.4.97")
_GCM = ("AES_128_GCM_SHA256", "AES_256_GCM_SHA384")


@dataclass(frozen=True)
class BusinessTerms:
    """What two parties have settled. By default a shipper nominates to a system operator."""

    product_id: str = eic("21X-AS4CERT-TSO")
    tester_id: str = eic("21X-AS4CERT-SHP")
    product_role: str = "ZSO"
    tester_role: str = "ZSH"
    service: str = "A06"
    receives: str = "01G"
    sends: str = "08G"
    agreement: str | None = None
    reference: Reference | None = None
    """How certificates are named, if not as in the edition's examples."""


class Entsog(Profile, adds=("role_of", "name_certificates")):
    name = "entsog"
    title = "ENTSOG AS4 profile and Configuration Management Approach"
    specifications = ("ENTSOG", "ENTSOG4", "ECM", "EBMS", "AS4")
    roles = ("receiver", "sender")
    serving_roles = frozenset({"receiver"})
    editions = {  # noqa: RUF012 - never changed
        "3.6": "ENTSOG AS4 profile 3.6 of 2018.",
        "4.0": "ENTSOG AS4 profile 4.0, as it was put to public consultation in January 2025."
        " The adopted text was not at hand and may differ.",
    }
    consents = ("business_documents", "large_messages")
    lab_settings = frozenset({"pull"})
    submitted_kinds = ("business message", "test message", "certificate update request")
    tls = TlsSettings(
        versions=(TLS12, TLS13),
        suites=(
            *(f"TLS_{cipher}" for cipher in (*_GCM, "AES_128_CCM_SHA256")),
            *(f"TLS_ECDHE_ECDSA_WITH_{c}" for c in (*_GCM, "AES_128_CCM", "AES_256_CCM")),
            *(f"TLS_{exchange}_RSA_WITH_{c}" for exchange in ("ECDHE", "DHE") for c in _GCM),
        ),
        groups=("secp256r1", "x25519", "secp384r1", "secp521r1", "x448", "ffdhe3072"),
        schemes=BROAD.schemes,
        client_auth="none",
    )

    def __init__(self, edition: str = "3.6", terms: BusinessTerms = BusinessTerms()) -> None:
        self.terms = terms
        self.product_id, self.tester_id = terms.product_id, terms.tester_id
        self.agreement = terms.agreement or names.agreement_id(self.product_id, self.tester_id)
        older = edition == "3.6"
        self.recipe = "entsog" if older else "entsog4"
        self.signing = Signing(alg.RSA_SHA256 if older else alg.ED25519)
        self.encryption = _KEY_TRANSPORT if older else _KEY_AGREEMENT
        update = Typed(names.CERTIFICATE_UPDATE)
        business: Effect = "business_documents"
        self.kinds = {
            "business message": MessageKind(
                Typed(terms.service, names.EDIGAS_SERVICE), DEFAULT_ACTION, business
            ),
            "test message": TEST_MESSAGE,
            "default service message": MessageKind(
                Typed(names.DEFAULT_SERVICE), DEFAULT_ACTION, business
            ),
            "certificate update request": MessageKind(update, names.UPDATE, business),
            "certificate update confirmation": MessageKind(
                update, names.CONFIRM, business, is_reply=True
            ),
            "certificate rejection message": MessageKind(
                update, names.REJECT, business, is_reply=True
            ),
        }

    def in_edition(self, edition: str) -> "Entsog":
        return Entsog(edition, self.terms)

    def party(self, party_id: str, party_type: str | None = None) -> Typed:
        return Typed(party_id, party_type or names.PARTY_TYPE)

    def role_of(self, party_id: str) -> str:
        return self.terms.product_role if party_id == self.product_id else self.terms.tester_role

    def user_message(self, service: Typed, action: str, sender: Typed, to: Typed) -> UserMessage:
        # An answer to a certificate update comes from the responder of that exchange.
        answers = action in (names.CONFIRM, names.REJECT)
        roles = (RESPONDER, INITIATOR) if answers else (INITIATOR, RESPONDER)
        if service.value == self.terms.service:
            service = Typed(service.value, names.EDIGAS_SERVICE)
            roles = self.role_of(sender.value), self.role_of(to.value)
        return UserMessage(
            sender=Party((sender,), roles[0]),
            receiver=Party((to,), roles[1]),
            service=service,
            action=action,
            agreement=Typed(self.agreement),
        )

    def document(self, sender: str, to: str, marker: str, edition: str, form: str = "") -> Payload:
        code = form or (self.terms.sends if sender == self.product_id else self.terms.receives)
        issuer, recipient = (edigas.MarketParticipant(p, self.role_of(p)) for p in (sender, to))
        content = edigas.document(code, issuer, recipient, marker)
        return Payload(Blob(content), "application/xml", {names.DOCUMENT_TYPE: code})

    def party_ids_in(self, chain: Chain) -> list[str]:
        places = (x509.NameOID.COMMON_NAME, x509.NameOID.SERIAL_NUMBER, _ORGANIZATION_IDENTIFIER)
        found = (a.value for c in chain[:1] for a in c.subject if a.oid in places)
        return [code for value in found for code in EIC.findall(str(value))]

    def draft(self, unit: Unit, signer: Credential | None, recipient: Chain = ()) -> Draft:
        draft = super().draft(unit, signer, recipient)
        secure(draft, signer, recipient)
        self.name_certificates(draft)
        return draft

    def name_certificates(self, draft: Draft, form: Reference | None = None) -> None:
        if form := form or self.terms.reference:
            draft.signing = replace(draft.signing, reference=form)
            draft.encryption = replace(draft.encryption, reference=form)


def secure(draft: Draft, signer: Credential | None, recipient: Chain) -> None:
    """Give a draft its keys, and the algorithms that the profile pairs with keys of their kind."""
    draft.signer, draft.recipient = signer, recipient
    if signer:
        algorithm = alg.RSA_SHA256
        if isinstance(signer.key, ed25519.Ed25519PrivateKey):
            algorithm = alg.ED25519
        elif isinstance(signer.key, ec.EllipticCurvePrivateKey):
            algorithm = alg.ECDSA_SHA256
        draft.signing = replace(draft.signing, algorithm=algorithm)
    if recipient:
        is_rsa = isinstance(recipient[0].public_key(), rsa.RSAPublicKey)
        draft.encryption = _KEY_TRANSPORT if is_rsa else _KEY_AGREEMENT
