"""The decisions that the reference of every market has, as data that a defect can change."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import timedelta
from typing import Any, BinaryIO

from as4cert.ebms.codes import MessageError
from as4cert.pki.recipe import Purpose
from as4cert.reference.pipeline import Pipeline
from as4cert.reference.product import Json
from as4cert.reference.trust import PeerCertificate, Use
from as4cert.transport.tls import TlsSettings
from as4cert.wss.decrypt import Reading


@dataclass(frozen=True)
class StartLine:
    """A request has the first two fields, and a response the last."""

    method: str = ""
    address: str = ""
    status: int = 0


@dataclass(kw_only=True)
class Policy:
    checks: dict[str, Pipeline[Any]]
    """By what passes them: "inbound" requests, the "answer" to an own one, and the market's own."""
    trust: dict[Use, Pipeline[PeerCertificate]]
    drafts: dict[str, list[Callable[[Any], object]]]
    """What is done to a draft before it is composed, for each kind of message that is sent."""
    server_tls: dict[str, TlsSettings]
    """By the version that is spoken, or one entry for all."""
    client_tls: TlsSettings
    recode: Callable[[MessageError], MessageError] = lambda error: error
    start_line: Callable[[StartLine, BinaryIO], StartLine] = lambda line, body: line
    """With which this body really goes."""
    deliveries: Callable[[str, list[Json]], list[Json]] = lambda message_id, found: found
    """What the application gets to see of them."""
    listens_on: Callable[[str], bool] = lambda address: True
    admits: Callable[[str], bool] = lambda address: True
    presents_certificate: bool = True
    certificates: dict[Purpose, tuple[str, str | None, Purpose]] = field(default_factory=dict)
    """Own certificates to issue anew: what is said of each, a key to reuse, and its key usages."""
    decryption_keys: tuple[str, ...] = ("encrypt",)
    reading: Reading = field(default_factory=Reading)
    crl_grace: timedelta = timedelta(0)
