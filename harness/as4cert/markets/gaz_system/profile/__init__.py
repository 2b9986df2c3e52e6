"""The identifiers, algorithms and documents of this market."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta

from as4cert.ebms.header import Typed, UserMessage
from as4cert.ebms.payload import Payload
from as4cert.markets.gaz_system.profile import documents, messages, names, variations
from as4cert.pki.validation import attributes
from as4cert.profiles.profile import TEST_MESSAGE, MessageKind, Profile
from as4cert.transport.registry import TLS10, TLS11, TLS12, TLS13
from as4cert.transport.tls import BROAD, TlsSettings
from as4cert.wss.credential import Chain, Credential
from as4cert.wss.encrypt import Encryption
from as4cert.wss.sign import Signing

__all__ = ["PROFILE", "variations"]
_MEASUREMENT = MessageKind(Typed(names.SERVICE), names.ACTION, "business_documents")


class GazSystem(Profile):
    name = "gaz-system"
    title = "GAZ-SYSTEM MeasurementAPI"
    specifications = ("GAZ",)
    roles = ("client", "server")
    serving_roles = frozenset({"server"})
    editions = {  # noqa: RUF012 - never changed
        "1.0": "GAZ-SYSTEM's technical description of the MeasurementAPI, with documents of"
        " version 1.0. Its printed schema is broken; ours is written from it and from the tables."
    }
    recipe = "gaz-system"
    # EIC codes with a true check character, of an issuing office that does not exist.
    product_id = "00X-AS4CERT-001K"
    tester_id = "00X-AS4CERT-002I"
    consents = ("business_documents", "queue_changes")
    kinds = {  # noqa: RUF012 - never changed
        names.REQUEST: _MEASUREMENT,
        names.PING: TEST_MESSAGE,
        names.RESULT: replace(_MEASUREMENT, is_reply=True),
        names.REFUSAL: replace(_MEASUREMENT, is_reply=True),
        names.PONG: replace(TEST_MESSAGE, is_reply=True),
    }
    submitted_kinds = (names.REQUEST, names.PING)
    tls = TlsSettings(
        versions=(TLS12, TLS13),
        suites=(
            *("TLS_AES_128_GCM_SHA256", "TLS_AES_256_GCM_SHA384"),
            *(
                f"TLS_ECDHE_{key}_WITH_{cipher}"
                for key in ("RSA", "ECDSA")
                for cipher in ("AES_128_GCM_SHA256", "AES_256_GCM_SHA384", "AES_128_CBC_SHA256")
            ),
        ),
        groups=("secp256r1", "x25519", "secp384r1"),
        schemes=(
            *(f"rsa_{pad}_sha{bits}" for pad in ("pss_rsae", "pkcs1") for bits in (256, 384, 512)),
            *("ecdsa_secp256r1_sha256", "ecdsa_secp384r1_sha384"),
        ),
        client_auth="none",
    )
    tester_client_auth = "none"
    # The text names no algorithms. These defaults are those of the ENTSOG profile 3.6.
    signing = Signing()
    encryption = Encryption()

    def tls_offers(self, credential: Credential) -> list[TlsSettings]:
        """TLS 1.1 is legal. TLS 1.0 and a certificate only let a faulty server be judged."""
        old = (TLS10, TLS11)
        return [
            BROAD,
            replace(BROAD, versions=old),
            replace(BROAD, credential=credential),
            replace(BROAD, credential=credential, versions=(*old, *BROAD.versions)),
        ]

    def party(self, party_id: str, party_type: str | None = None) -> Typed:
        return Typed(party_id, party_type or "EIC")

    def user_message(self, service: Typed, action: str, sender: Typed, to: Typed) -> UserMessage:
        return messages.opening(service.value, action, sender, to, names.SAMPLE_CLIENT, "sync")

    def document(self, sender: str, to: str, marker: str, edition: str, form: str = "") -> Payload:
        now = datetime.now(UTC).replace(microsecond=0)
        query = documents.Query(form or "ARCH_COR", (marker,), now - timedelta(days=1), now)
        return documents.request(query)

    def party_ids_in(self, chain: Chain) -> list[str]:
        return attributes(chain[0], "OU") if chain else []


PROFILE = GazSystem()
