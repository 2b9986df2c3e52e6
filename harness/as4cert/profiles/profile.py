"""What the suite needs to know of a market."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal

from as4cert.ebms.header import TEST_ACTION, TEST_SERVICE, Typed, Unit, UserMessage
from as4cert.ebms.payload import Payload
from as4cert.extension import Extensible
from as4cert.pki.validation import key_kind
from as4cert.profiles.draft import Draft
from as4cert.transport.hello import ClientHello
from as4cert.transport.registry import TLS12, TLS13
from as4cert.transport.tls import BROAD, TlsSettings
from as4cert.wss.credential import Chain, Credential
from as4cert.wss.encrypt import Encryption
from as4cert.wss.sign import Signing

Effect = Literal["harmless", "business_documents", "path_switch", "queue_changes", "large_messages"]


@dataclass(frozen=True)
class MessageKind:
    service: Typed
    action: str
    effect: Effect
    """What it sets off in a live system; also the name of the consent that it needs."""
    has_payload: bool = True
    is_reply: bool = False
    """It is the serving role that sends it, in return for a message."""


TEST_MESSAGE = MessageKind(Typed(TEST_SERVICE), TEST_ACTION, "harmless")


class Profile(Extensible, ABC):
    name: str
    title: str
    specifications: tuple[str, ...]
    """Those whose rules bind its products, by the first part of their rule ids."""
    roles: tuple[str, ...]
    serving_roles: frozenset[str]
    """Those in which the product is the HTTP server."""
    editions: Mapping[str, str]
    """Each edition with what a report must say about it. The first is the default."""
    recipe: str
    """The shape of its test PKI, in certs/recipes."""
    product_id: str
    tester_id: str
    """The party ids of a new lab."""
    consents: tuple[Effect, ...] = ("business_documents",)
    """Those that its scenarios ask for outside the lab."""
    lab_settings: frozenset[str] = frozenset()
    """The optional keys of a target file that this market has rules about."""
    services: Mapping[str, str] = {}
    """The business services among which a product chooses, by their short names."""
    kinds: Mapping[str, MessageKind]
    """Under the names that scenarios use. A push needs "business message" and "test message"."""
    submitted_kinds: tuple[str, ...]
    """Those that a producer may order, the usual one first. The others come about by themselves."""
    tls: TlsSettings
    tester_client_auth: Literal["none", "optional"] = "optional"
    """Whether the tester's server asks the product for a TLS certificate."""
    signing: Signing
    encryption: Encryption

    def in_edition(self, edition: str) -> "Profile":
        """For a market whose editions differ in keys or algorithms."""
        return self

    def kind_of(self, message: UserMessage) -> str:
        """The name of its kind, by its Service and Action."""
        said = message.service.value, message.action
        fitting = (name for name, k in self.kinds.items() if (k.service.value, k.action) == said)
        return next(fitting, "user message")

    def tls_offers(self, credential: Credential) -> list[TlsSettings]:
        """What the tester tries, in this order, until the product's server lets it in."""
        offer = replace(BROAD, credential=credential)
        # OpenSSL 3.0 with a brainpool key chooses TLS 1.3, and then cannot go on.
        return [offer, replace(offer, versions=(TLS12,))]

    @abstractmethod
    def party(self, party_id: str, party_type: str | None = None) -> Typed: ...

    @abstractmethod
    def user_message(
        self, service: Typed, action: str, sender: Typed, to: Typed
    ) -> UserMessage: ...

    @abstractmethod
    def document(self, sender: str, to: str, marker: str, edition: str, form: str = "") -> Payload:
        """A realistic business document that holds `marker`. `form` picks a type of document."""

    @abstractmethod
    def party_ids_in(self, chain: Chain) -> list[str]:
        """The party ids that a certificate vouches for."""

    def draft(self, unit: Unit, signer: Credential | None, recipient: Chain = ()) -> Draft:
        return Draft([unit], signer, recipient, self.signing, self.encryption)


def negotiable(settings: TlsSettings, hello: ClientHello) -> TlsSettings:
    """Stay on TLS 1.2 with a client whose TLS 1.3 cannot verify our brainpool key.

    OpenSSL picks the version first and would then end the handshake, as with any client that
    is built on OpenSSL 3.0.
    """
    curve = key_kind(settings.credential.certificate) if settings.credential else ""
    unusable = curve.startswith("brainpool") and not any(curve in s for s in hello.schemes)
    if unusable and TLS12 in settings.versions and TLS12 in hello.versions:
        return replace(settings, versions=tuple(v for v in settings.versions if v != TLS13))
    return settings
