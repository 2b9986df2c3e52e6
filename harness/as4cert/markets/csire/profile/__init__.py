"""The identifiers, algorithms and documents of this market."""

from as4cert.ebms.blob import Blob
from as4cert.ebms.header import Typed, UserMessage
from as4cert.ebms.payload import Payload
from as4cert.markets.csire.profile import documents, operations, variations
from as4cert.markets.csire.profile.operations import DEQUEUE, PEEK, SEND
from as4cert.profiles.eic import eic
from as4cert.profiles.profile import MessageKind, Profile
from as4cert.transport.registry import TLS12, TLS13
from as4cert.transport.tls import TlsSettings
from as4cert.wss.credential import Chain
from as4cert.wss.encrypt import Encryption
from as4cert.wss.sign import Signing

__all__ = ["PROFILE", "variations"]

_SERVICE = Typed(operations.SERVICE)
_CIPHERS = ("AES_128_GCM_SHA256", "AES_256_GCM_SHA384", "CHACHA20_POLY1305_SHA256")


class Csire(Profile):
    name = "csire"
    title = "CSIRE: the TSSI and the IRiESP-OIRE annex on information systems"
    specifications = ("TSSI", "IRIESP")
    roles = ("participant", "hub")
    serving_roles = frozenset({"hub"})
    editions = {  # noqa: RUF012 - never changed
        "2024": "The TSSI draft of mid-2024. Its WSDL and P-Mode annexes are not public, so"
        " agreements and roles are those of the target file."
    }
    recipe = "csire"
    product_id = eic("19XAS4CERT-0001")
    tester_id = eic("19XAS4CERT-0002")
    consents = ("business_documents", "queue_changes", "large_messages")
    kinds = {  # noqa: RUF012 - never changed
        SEND: MessageKind(_SERVICE, SEND, "business_documents"),
        PEEK: MessageKind(_SERVICE, operations.PEEK_REQUEST, "harmless"),
        DEQUEUE: MessageKind(_SERVICE, DEQUEUE, "queue_changes"),
        "PeekMessage reply": MessageKind(
            _SERVICE, operations.PEEK_REPLY, "harmless", is_reply=True
        ),
    }
    submitted_kinds = (SEND,)
    tls = TlsSettings(
        versions=(TLS12, TLS13),
        suites=(
            *(f"TLS_{cipher}" for cipher in _CIPHERS),
            *(
                f"TLS_{exchange}_WITH_{cipher}"
                for exchange in ("ECDHE_ECDSA", "ECDHE_RSA", "DHE_RSA")
                for cipher in _CIPHERS
            ),
        ),
        groups=("x25519", "secp256r1", "secp384r1", "ffdhe2048"),
        schemes=(
            *("ecdsa_secp256r1_sha256", "ecdsa_secp384r1_sha384"),
            *(f"rsa_{pad}_sha{bits}" for pad in ("pss_rsae", "pkcs1") for bits in (256, 384, 512)),
        ),
    )
    signing: Signing = operations.SIGNING
    encryption: Encryption = operations.ENCRYPTION

    def kind_of(self, message: UserMessage) -> str:
        """By the Action alone, however it is spelt: a wrong Service makes it no other call."""
        action = message.action.lower()
        if action == operations.PEEK_REPLY.lower():
            return "PeekMessage reply"
        return next((name for name in operations.ACTIONS if name.lower() in action), "user message")

    def party(self, party_id: str, party_type: str | None = None) -> Typed:
        return Typed(party_id, party_type)

    def user_message(self, service: Typed, action: str, sender: Typed, to: Typed) -> UserMessage:
        return operations.header(
            operations.AGREEMENT + action.partition(".")[0],
            action,
            operations.party(sender.value, operations.PARTICIPANT_ROLE),
            operations.party(to.value, operations.HUB_ROLE),
        )

    def document(self, sender: str, to: str, marker: str, edition: str, form: str = "") -> Payload:
        document = documents.request(sender, to, form or documents.ORDINARY, [marker])
        return Payload(Blob(document.content), "application/xml")

    def party_ids_in(self, chain: Chain) -> list[str]:
        """None: CSIRE ties a certificate to a party by registration."""
        return []


PROFILE = Csire()
