"""Format 1 of the target file."""

import datetime
import ipaddress
from pathlib import Path
from typing import Annotated, Any, Literal, Self, TypeVar
from urllib.parse import urlsplit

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


def _beside_target(path: Path, info: ValidationInfo) -> Path:
    folder: Path = (info.context or {}).get("folder", Path())
    found = folder / path.expanduser()
    return found if found.exists() else folder / str(path.expanduser()).replace("\\", "/")


def check_url(url: str) -> str:
    parts = urlsplit(url)
    if parts.scheme not in ("http", "https") or not parts.hostname or " " in url:
        raise ValueError("must be an address such as https://as4.example.com/receive")
    if parts.password is not None:
        raise ValueError("must not hold a password, because reports show it")
    if parts.port == 0:
        raise ValueError("needs a port other than 0")
    if not url.isascii():
        raise ValueError("must be ASCII: write an international name in its xn-- form")
    parts.hostname.encode("idna")
    return url


def _check_ip(address: str) -> str:
    return str(ipaddress.ip_address(address))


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
    key: File | None = None
    password_env: Text | None = None


class Successors(Table):
    tls: File | None = None
    sign: File | None = None
    encrypt: File | None = None


class Product(Table):
    name: Text
    version: Text
    url: Url | None = None
    party_id: Text
    party_type: Text | None = None
    encryption_certificate: File | None = None
    successors: Successors = Successors()
    services: Annotated[tuple[Text, ...], List] | None = None
    whitelist: bool = False
    pull: bool = True
    routing_table: File | None = None


class Tester(Table):
    party_id: Text
    party_type: Text | None = None
    url: Url | None = None
    bind: Annotated[tuple[Ip, ...], List] = ("127.0.0.1", "::1")
    port: Annotated[int, Field(gt=0, lt=65536)] | None = None
    unannounced_address: Ip | None = None
    tls: KeyFiles
    sign: KeyFiles
    encrypt: KeyFiles


class Trust(Table):
    anchors: Annotated[tuple[File, ...], List, Field(min_length=1)]
    crls: Annotated[tuple[File, ...], List] = ()
    fetch_revocation: bool = False


class Lab(Table):
    authority: File
    revocation_url: Url


class Consent(Table):
    business_documents: bool = False
    path_switch: bool = False
    queue_changes: bool = False
    large_messages: bool = False
    requests_per_second: Annotated[float, Field(gt=0)] = 2


class DriverSettings(Table):
    kind: Annotated[Literal["command", "http", "folder", "manual"], Word]
    argv: tuple[str, ...] = ()
    url: Url | None = None
    token_env: Text | None = None
    outbox: File | None = None
    inbox: File | None = None
    reports: File | None = None
    metadata: bool = False

    @model_validator(mode="after")
    def _complete(self) -> Self:
        needs = {"command": ["argv"], "http": ["url"], "folder": ["outbox", "inbox"]}
        keys = needs.get(self.kind)
        if keys and not any(getattr(self, key) for key in keys):
            raise ValueError(f"a driver of kind {self.kind} needs {' or '.join(keys)}")
        return self


class Timeouts(Table):
    connect: Seconds = 10
    response: Seconds = 30
    driver: Seconds | None = None
    delivery: Seconds = 10
    send: Seconds = 20
    quiet: Seconds = 2
    retry_window: Seconds | None = None

    @property
    def retry_wait(self) -> float:
        """How long retries are waited for. Only a stated window lets silence count as a fault."""
        return self.retry_window or 60


class Declaration(Table):
    rule: Text
    answer: Annotated[Literal["holds", "does-not-hold", "not-applicable"], Word]
    by: Text
    date: datetime.date
    reason: Text
    evidence: File | None = None


class Waiver(Table):
    rule: Text
    role: Annotated[str, Word] | None = None
    reason: Text
    owner: Text
    expires: datetime.date


class ProxySettings(Table):
    url: Url
    credentials_env: Text | None = None

    @model_validator(mode="after")
    def _plain(self) -> Self:
        if not self.url.lower().startswith("http://"):
            raise ValueError("a proxy's url must begin with http://")
        return self


class ReferenceSettings(Table):
    keys: File = Field(Path("certs/product"), validate_default=True)
    state: File = Field(Path("reference"), validate_default=True)
    bind: Annotated[tuple[Ip, ...], List] = ("127.0.0.1", "::1")
    retries: Annotated[int, Field(ge=0)] = 2
    retry_interval: Seconds = 1
    response_timeout: Seconds = 5


class Target(Table):
    format: Literal[1]
    profile: Annotated[str, Word]
    edition: Text | None = None
    roles: Annotated[tuple[Annotated[str, Word], ...], List, Field(min_length=1)]
    environment: Annotated[Literal["lab", "certification", "pilot", "production"], Word]
    product: Product
    tester: Tester
    trust: Trust
    lab: Lab | None = None
    consent: Consent = Consent()
    driver: DriverSettings | None = None
    timeouts: Timeouts = Timeouts()
    proxy: ProxySettings | None = None
    declarations: tuple[Declaration, ...] = ()
    waivers: tuple[Waiver, ...] = ()
    reference: ReferenceSettings = Field({}, validate_default=True)
    _path: Path = PrivateAttr(Path("target.toml"))
    _settings: Table | None = PrivateAttr(None)

    def settings(self, model: type[T]) -> T:
        """The table that is named after the profile."""
        return self._settings if isinstance(self._settings, model) else model()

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
