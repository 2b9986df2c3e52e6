"""Format 1 of the target file. The text below each key goes into the schema and the manual."""

import datetime
import ipaddress
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, Literal, Self, TypeVar
from urllib.parse import SplitResult, urlsplit

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PrivateAttr,
    ValidationInfo,
    model_validator,
)

from as4cert.profiles.profile import Profile
from as4cert.profiles.registry import load_profile

FORMAT = 1
_NO_URL = "must be an address such as https://as4.example.com/receive"


def _beside_target(path: Path, info: ValidationInfo) -> Path:
    if re.search(r"[\0-\x1f]", str(path)):  # "certs\tls.pem" has a tab
        raise ValueError("holds a control character. Write paths with / or in 'single quotes'")
    folder: Path = (info.context or {}).get("folder", Path())
    try:
        path = path.expanduser()
        return folder / (path if (folder / path).exists() else str(path).replace("\\", "/"))
    except RuntimeError:
        raise ValueError("its ~ names no home folder. Write the path in full") from None
    except OSError as error:
        raise ValueError(f"cannot be reached: {error.strerror}. Name another path") from None


def check_url(url: str) -> str:
    try:
        parts = urlsplit(url)
    except ValueError:
        raise ValueError(_NO_URL) from None
    if parts.scheme not in ("http", "https") or not parts.hostname or " " in url:
        raise ValueError(_NO_URL)
    if parts.password is not None:
        raise ValueError("must not hold a password, because reports show it")
    if not _has_usable_port(parts):
        raise ValueError("needs a port from 1 to 65535, or none")
    if not url.isascii():
        raise ValueError("must be ASCII: write an international name in its xn-- form")
    try:
        parts.hostname.encode("idna")
    except UnicodeError:
        raise ValueError("needs 1 to 63 characters between the dots of its host name") from None
    return url


def _has_usable_port(parts: SplitResult) -> bool:
    try:
        return parts.port != 0
    except ValueError:
        return False


def _check_ip(address: str) -> str:
    try:
        return str(ipaddress.ip_address(address))
    except ValueError:
        raise ValueError(f"{address!r} is no IP address, such as 127.0.0.1 or ::1") from None


def _lowered(value: Any) -> Any:
    return value.strip().lower() if isinstance(value, str) else value


def _listed(value: Any) -> Any:
    return [value] if isinstance(value, str) else value


File = Annotated[Path, AfterValidator(_beside_target)]
Url = Annotated[str, AfterValidator(check_url)]
Ip = Annotated[str, AfterValidator(_check_ip)]
Text = Annotated[str, Field(min_length=1)]
Word = BeforeValidator(_lowered)
List = BeforeValidator(_listed)
Files = Annotated[tuple[File, ...], List]
Seconds = Annotated[float, Field(gt=0, le=7 * 86400)]


class Table(BaseModel):
    model_config = ConfigDict(
        extra="forbid",
        frozen=True,
        str_strip_whitespace=True,
        coerce_numbers_to_str=True,
        defer_build=True,
    )


T = TypeVar("T", bound=Table)


class KeyFiles(Table):
    certificate: File
    """The certificate with its chain: PEM, DER, PKCS#7 or PKCS#12."""
    key: File | None = None
    """The private key, unless it is in the certificate's file."""
    password_env: Text | None = None
    """The environment variable that holds the password of these files."""


class Successors(Table):
    tls: File | None = None
    """The next TLS certificate."""
    sign: File | None = None
    """The next signing certificate."""
    encrypt: File | None = None
    """The next encryption certificate."""


class ProductSettings(Table):
    name: Text
    """The product's name, as reports show it."""
    version: Text
    """The version under test."""
    url: Url | None = None
    """Where the product receives. Needed in a role in which it is the server."""
    party_id: Text
    """The product's PartyId."""
    party_type: Text | None = None
    """The type of that PartyId, if not the one that the profile derives."""
    encryption_certificate: File | None = None
    """The certificate that messages to the product are encrypted to."""
    successors: Successors = Successors()
    """Certificates that are to follow the present ones. The product holds their keys already."""
    services: Annotated[tuple[Text, ...], List] | None = None
    """BDEW: the business services that it offers, such as `FP`. Without it, only `MP`."""
    whitelist: bool = False
    """It admits only listed partners, so rules on unknown ones do not apply."""
    pull: bool = True
    """It supports Pull, where that is optional."""
    routing_table: File | None = None
    """BDEW: a CSV file with the columns `partner_id` and `address`, if the driver has no routes."""


class TesterSettings(Table):
    party_id: Text
    """The PartyId that the product knows the tester by."""
    party_type: Text | None = None
    """The type of that PartyId, if not the one that the profile derives."""
    url: Url | None = None
    """Where the product reaches the tester. Needed in a role in which the product calls."""
    bind: Annotated[tuple[Ip, ...], List] = ("127.0.0.1", "::1")
    """The IP addresses to listen on."""
    port: Annotated[int, Field(gt=0, lt=65536)] | None = None
    """The port to listen on, if a forwarder makes it differ from that of `url`."""
    unannounced_address: Ip | None = None
    """An IP address of this machine that the product's firewall has not been told of."""
    tls: KeyFiles
    """The tester's key for TLS, as client and as server."""
    sign: KeyFiles
    """The tester's key for signing."""
    encrypt: KeyFiles
    """The tester's key for decrypting."""


class Trust(Table):
    anchors: Annotated[tuple[File, ...], List, Field(min_length=1)]
    """Files with the CA certificates that the product's certificates must chain to."""
    crls: Files = ()
    """Files with CRLs, in PEM or DER."""
    fetch_revocation: bool = False
    """Also ask the `http` addresses of CRLs and OCSP responders inside certificates."""


class Lab(Table):
    authority: File
    """The folder with the test CA's keys."""
    revocation_url: Url
    """Where `check` and `run` serve the test CA's CRLs and OCSP answers."""


class Consent(Table):
    business_documents: bool = False
    """Business documents may be sent and ordered, and will reach real applications."""
    path_switch: bool = False
    """BDEW: a switch of the transmission path may be requested and confirmed."""
    queue_changes: bool = False
    """Messages may be taken from the product's queues, for good."""
    large_messages: bool = False
    """Messages near and above the market's size limit may be sent."""
    requests_per_second: Annotated[float, Field(gt=0)] = 2
    """The most connections that the tester opens in a second."""


class DriverSettings(Table):
    kind: Annotated[Literal["command", "http", "folder", "manual"], Word]
    """How calls reach the product."""
    argv: tuple[str, ...] = ()
    """For `command`: the program and its arguments. `{python}` is as4cert's own Python."""
    url: Url | None = None
    """For `http`: where calls are posted."""
    token_env: Text | None = None
    """For `http`: the environment variable that holds a bearer token."""
    outbox: File | None = None
    """For `folder`: where the product takes what it is to send."""
    inbox: File | None = None
    """For `folder`: where the product puts what it delivers."""
    reports: File | None = None
    """For `folder`: where the product puts its reports, as JSON files."""
    metadata: bool = False
    """For `folder`: also write each order as a JSON file."""

    @model_validator(mode="after")
    def _complete(self) -> Self:
        needs = {"command": ["argv"], "http": ["url"], "folder": ["outbox", "inbox"]}
        keys = needs.get(self.kind)
        if keys and not any(getattr(self, key) for key in keys):
            raise ValueError(f"a driver of kind {self.kind} needs {' or '.join(keys)}")
        return self


class Timeouts(Table):
    connect: Seconds = 10
    """For a connection with its handshake, and for fetching revocation data."""
    response: Seconds = 30
    """For a whole HTTP exchange, however steadily its bytes come."""
    driver: Seconds | None = None
    """For one call of the driver. If not set, 30, or 900 for a `manual` one."""
    delivery: Seconds = 10
    """Until a received message reaches the application."""
    send: Seconds = 20
    """Until a submitted message reaches the tester."""
    quiet: Seconds = 2
    """How long to watch for something that should not happen."""
    retry_window: Seconds | None = None
    """By then the product has made all retries. If not set: 60, and silence is no fault."""

    @property
    def retry_wait(self) -> float:
        """How long retries are waited for. Only a stated window lets silence count as a fault."""
        return self.retry_window or 60


class Declaration(Table):
    rule: Text
    """The id of a rule whose method is `attest`."""
    answer: Annotated[Literal["holds", "does-not-hold", "not-applicable"], Word]
    """Whether the product or its operator keeps the rule."""
    by: Text
    """The person who says so."""
    date: datetime.date
    """The day on which they said so."""
    reason: Text
    """What the answer rests on."""
    evidence: File | None = None
    """A file that supports the answer."""


class Waiver(Table):
    rule: Text
    """The id of the rule that is known to fail."""
    role: Annotated[str, Word] | None = None
    """The role in which it fails, if not in all."""
    reason: Text
    """Why the failure is put up with."""
    owner: Text
    """The person who answers for it."""
    expires: datetime.date
    """The last day on which the waiver applies, in UTC."""


class ProxySettings(Table):
    url: Url
    """The HTTP proxy, such as `http://proxy.example.com:3128`."""
    credentials_env: Text | None = None
    """The environment variable that holds `user:password`."""

    @model_validator(mode="after")
    def _plain(self) -> Self:
        if not self.url.lower().startswith("http://"):
            raise ValueError("a proxy's url must begin with http://")
        return self


class ReferenceSettings(Table):
    keys: File = Field(Path("certs/product"), validate_default=True)
    """The folder with the product's keys."""
    state: File = Field(Path("reference"), validate_default=True)
    """The folder for its queues and records."""
    bind: Annotated[tuple[Ip, ...], List] = ("127.0.0.1", "::1")
    """The IP addresses to listen on."""
    retries: Annotated[int, Field(ge=0)] = 2
    """BDEW and ENTSOG: how often it sends an unanswered message again."""
    retry_interval: Seconds = 1
    """Seconds between those retries, and between the pulls of a GAZ-SYSTEM client."""
    response_timeout: Seconds = 5
    """Seconds that it waits for an answer. Not used for CSIRE."""


class Target(Table):
    format: Literal[1]
    """The version of this file format."""
    profile: Annotated[str, Word]
    """The market."""
    edition: Text | None = None
    """The edition of the market's rules, if not the current one."""
    roles: Annotated[tuple[Annotated[str, Word], ...], List, Field(min_length=1)]
    """The roles in which the product is tested."""
    environment: Annotated[Literal["lab", "certification", "pilot", "production"], Word]
    """What the product runs in. It decides what the tester may do."""
    product: ProductSettings
    """The product under test."""
    tester: TesterSettings
    """The market partner that as4cert plays."""
    trust: Trust
    """What the product's certificates are judged against."""
    lab: Lab | None = None
    """The test CA, which issues bad certificates to order. Only in a lab."""
    consent: Consent = Consent()
    """What the operator allows in a certification or pilot environment."""
    driver: DriverSettings | None = None
    """The adapter that makes the product send, and tells what it delivered."""
    timeouts: Timeouts = Timeouts()
    """How long the tester waits, in seconds."""
    proxy: ProxySettings | None = None
    """The proxy through which the tester connects."""
    declarations: tuple[Declaration, ...] = ()
    """Answers to the rules that no test can observe."""
    waivers: tuple[Waiver, ...] = ()
    """Known failures that are not to change the exit status, until a date."""
    reference: ReferenceSettings = Field({}, validate_default=True)
    """How `as4cert serve` plays this target's product."""
    _path: Path = PrivateAttr(Path("target.toml"))
    _settings: Table | None = PrivateAttr(None)

    def settings(self, model: type[T]) -> T:
        """The table that is named after the profile."""
        return self._settings if isinstance(self._settings, model) else model()

    def completed(self, path: Path, settings: Table | None) -> Self:
        """With what is no key of this model: the file's place, and the market's table."""
        self._path, self._settings = path, settings
        return self

    def with_settings(self, changes: Mapping[str, object]) -> Self:
        settings = self._settings and self._settings.model_copy(update=changes)
        return self.model_copy().completed(self._path, settings)

    @property
    def path(self) -> Path:
        return self._path

    @property
    def folder(self) -> Path:
        return self._path.resolve().parent

    @property
    def market(self) -> Profile:
        return load_profile(self.profile)

    @property
    def edition_used(self) -> str:
        return self.edition or next(iter(self.market.editions))

    @property
    def in_lab(self) -> bool:
        return self.environment == "lab"


def host_and_port(url: str) -> tuple[str, int]:
    parts = urlsplit(url)
    return parts.hostname or "", parts.port or (443 if parts.scheme == "https" else 80)
