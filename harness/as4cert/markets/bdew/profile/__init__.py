"""The identifiers, algorithms and documents of this market."""

from datetime import UTC, datetime

from as4cert.ebms.blob import Blob
from as4cert.ebms.header import DEFAULT_ACTION, INITIATOR, RESPONDER, Party, Typed, UserMessage
from as4cert.ebms.payload import Payload
from as4cert.markets.bdew.profile import edifact
from as4cert.pki.validation import attributes
from as4cert.profiles.profile import TEST_MESSAGE, MessageKind, Profile
from as4cert.transport.registry import TLS12, TLS13
from as4cert.transport.tls import TlsSettings
from as4cert.wss.algorithms import ECDSA_SHA256, KW_AES128
from as4cert.wss.credential import Chain
from as4cert.wss.encrypt import Encryption
from as4cert.wss.sign import Signing
from as4cert.wss.tokens import Reference

BASE = "https://www.bdew.de/as4/communication/"
AGREEMENT = BASE + "agreement"
SERVICES = {name: f"{BASE}services/{name}" for name in ("MP", "FP", "RD", "KW", "SO")}
PATH_SWITCH = BASE + "services/pathSwitch"
REQUEST_SWITCH = BASE + "actions/requestSwitch"
CONFIRM_SWITCH = BASE + "actions/confirmSwitch"
PARTY_TYPE = "urn:oasis:names:tc:ebcore:partyid-type:"
BRAINPOOL_SCHEMES = tuple(f"ecdsa_brainpoolP{bits}r1tls13_sha{bits}" for bits in (256, 384, 512))

_LATER = "Profile 1.2 and RzÜ 2.1 to 2.6 exist; their text was not at hand and is not encoded."


class Bdew(Profile):
    name = "bdew"
    title = "BDEW AS4 profile, RzÜ 2.0 and BSI TR-03116-3 (2023)"
    specifications = ("RZU", "BDEW", "BSI", "EBMS", "AS4")
    roles = ("receiver", "sender")
    serving_roles = frozenset({"receiver"})
    editions = {  # noqa: RUF012 - never changed
        "1.1": f"BDEW AS4 profile 1.1. {_LATER}",
        "1.0": f"BDEW AS4 profile 1.0 with its errata of 2023. {_LATER}",
    }
    recipe = "sm-pki"
    product_id = "9900000000011"
    tester_id = "9900000000028"
    consents = ("business_documents", "path_switch")
    lab_settings = frozenset(
        {"services", "whitelist", "pull", "routing_table", "successors", "unannounced_address"}
    )
    services = SERVICES
    kinds = {  # noqa: RUF012 - never changed
        "business message": MessageKind(
            Typed(SERVICES["MP"]), DEFAULT_ACTION, "business_documents"
        ),
        "test message": TEST_MESSAGE,
        "path switch request": MessageKind(
            Typed(PATH_SWITCH), REQUEST_SWITCH, "path_switch", has_payload=False
        ),
        "path switch confirmation": MessageKind(
            Typed(PATH_SWITCH), CONFIRM_SWITCH, "path_switch", has_payload=False, is_reply=True
        ),
    }
    submitted_kinds = ("business message", "test message", "path switch request")
    tls = TlsSettings(
        versions=(TLS12, TLS13),
        suites=(
            *("TLS_AES_128_GCM_SHA256", "TLS_AES_256_GCM_SHA384", "TLS_AES_128_CCM_SHA256"),
            "TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256",
            "TLS_ECDHE_ECDSA_WITH_AES_256_GCM_SHA384",
            "TLS_ECDHE_ECDSA_WITH_AES_128_CBC_SHA256",
            "TLS_ECDHE_ECDSA_WITH_AES_256_CBC_SHA384",
        ),
        groups=(
            *("secp256r1", "secp384r1"),
            *(f"brainpoolP{bits}r1{end}" for end in ("tls13", "") for bits in (256, 384, 512)),
        ),
        schemes=(
            *BRAINPOOL_SCHEMES,
            *("ecdsa_secp256r1_sha256", "ecdsa_secp384r1_sha384", "ecdsa_secp521r1_sha512"),
        ),
    )
    signing = Signing(ECDSA_SHA256, reference=Reference.PKI_PATH)
    encryption = Encryption(key_encryption=KW_AES128, reference=Reference.X509_SKI)

    def party(self, party_id: str, party_type: str | None = None) -> Typed:
        issuers = {"99": "unregistered:BDEW", "98": "unregistered:DVGW"}
        return Typed(party_id, party_type or PARTY_TYPE + issuers.get(party_id[:2], "iso6523:0088"))

    def user_message(self, service: Typed, action: str, sender: Typed, to: Typed) -> UserMessage:
        return UserMessage(
            sender=Party((sender,), INITIATOR),
            receiver=Party((to,), RESPONDER),
            service=service,
            action=action,
            agreement=Typed(AGREEMENT),
        )

    def document(self, sender: str, to: str, marker: str, edition: str, form: str = "") -> Payload:
        message_type = form or "MSCONS"
        properties = {
            "BDEWDocumentType": message_type,
            "BDEWDocumentDate": f"{datetime.now(UTC):%Y-%m-%d}",
            "BDEWDocumentNo": marker,
        }
        if message_type == "MSCONS" and edition != "1.0":
            properties["BDEWApplicationReference"] = "TL"
        content = edifact.interchange(message_type, sender, to, marker)
        return Payload(Blob(content), properties=properties)

    def party_ids_in(self, chain: Chain) -> list[str]:
        return attributes(chain[0], "OU") if chain else []


PROFILE = Bdew()
