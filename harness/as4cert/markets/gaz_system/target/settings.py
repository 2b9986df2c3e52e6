"""What a client and GAZ-SYSTEM have agreed, which the text leaves to their configuration."""

import datetime
from collections.abc import Collection
from dataclasses import replace
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, StringConstraints, model_validator

from as4cert.ebms.charsets import codec_named
from as4cert.files import suggestion
from as4cert.markets.gaz_system.profile import PROFILE, names
from as4cert.markets.gaz_system.profile.messages import SecuritySettings
from as4cert.target.model import File, KeyFiles, List, Seconds, Table, Text, Url
from as4cert.wss import algorithms as alg
from as4cert.wss.credential import Credential
from as4cert.wss.signer import SIGNATURE_ALGORITHMS


def _one_of(choices: Collection[str]) -> AfterValidator:
    """Whatever its case; keys of a table arrive in lower case."""

    def check(value: str) -> str:
        found = next((choice for choice in choices if choice.lower() == value.lower()), None)
        if found is None:
            raise ValueError(f"{value!r} is not allowed. {suggestion(value, list(choices))}")
        return found

    return AfterValidator(check)


def _check_encoding(name: str) -> str:
    if not codec_named(name):
        raise ValueError(f"there is no encoding {name!r}. Try UTF-8 or windows-1250")
    return name


def _check_separator(separator: str) -> str:
    if len(separator) != 1 or separator in '"\r\n\0':
        raise ValueError("must be one character, and no quote or line break")
    return separator


def _check_printable(text: str) -> str:
    if not text.isprintable():
        raise ValueError("must not hold control characters")
    return text


DataType = Annotated[str, _one_of(names.DATA_TYPES)]
Name = Annotated[Text, AfterValidator(_check_printable)]
Names = Annotated[tuple[Name, ...], List]
Count = Annotated[int, Field(gt=0)]
_TEST_PATTERNS = ("push", names.PUSH_BACK, "sync", "pushPull")


class Csv(Table):
    encoding: Annotated[str, AfterValidator(_check_encoding)] = "UTF-8"
    """The character encoding."""
    separator: Annotated[
        str, StringConstraints(strip_whitespace=False), AfterValidator(_check_separator)
    ] = ";"
    """The character between fields."""
    header: bool = True
    """Whether the files that as4cert writes have a header row. A product may choose."""


class Rights(Table):
    data_types: Annotated[tuple[DataType, ...], List, Field(min_length=1)] = names.DATA_TYPES
    """The data types that the client may see. Most scenarios ask for the first."""
    devices: Names = ()
    """The ids of the devices that it may see."""
    device_sets: Names = ()
    """The ids of the device sets that it may see."""

    def ids_for(self, data_type: str) -> tuple[str, ...]:
        return self.device_sets if names.names_sets(data_type) else self.devices


class Sla(Table):
    max_days: Annotated[int, Field(gt=0, le=36500)] | None = None
    """The most days from dateFrom to dateTo."""
    max_ids: Count | None = None
    """The most devices or device sets in one request."""
    max_requests: Count | None = None
    """The most requests in one period."""
    period: Seconds = 3600
    """The seconds in which `max_requests` are counted."""


class Account(Table):
    """One client, as the server has it configured."""

    client_name: Annotated[str, Field(pattern=r"^[A-Za-z0-9._~-]+$")] = names.SAMPLE_CLIENT
    """The client's name in AgreementRef and in its channel."""
    patterns: Annotated[
        tuple[Annotated[str, _one_of(("sync", "pushPull"))], ...], List, Field(min_length=1)
    ] = ("sync", "pushPull")
    """The patterns agreed for measurements."""
    test_patterns: Annotated[
        tuple[Annotated[str, _one_of(_TEST_PATTERNS)], ...], List, Field(min_length=1)
    ] = _TEST_PATTERNS
    """The patterns agreed for the test service."""
    rights: Rights = Rights()
    """What the client may see."""
    sla: Sla = Sla()
    """The limits on the client's requests."""
    csv: Csv = Csv()
    """The form of data files."""
    csv_for: dict[DataType, Csv] = Field(default_factory=dict)
    """That form, by data type, where one differs."""

    def format_of(self, data_type: str) -> Csv:
        """What [csv_for] leaves out comes from [csv]."""
        special = self.csv_for.get(data_type)
        return self.csv.model_copy(update=special.model_dump(exclude_unset=True) if special else {})

    @model_validator(mode="after")
    def _push_back_needs_push(self) -> Self:
        if names.PUSH_BACK in self.test_patterns and "push" not in self.test_patterns:
            problem = "test_patterns has pushBack, which answers a push, and no push. Add it"
            raise ValueError(problem)
        return self


class OtherClient(Account):
    """A further client of the server. Given its keys, the tester plays it too."""

    party_id: Text
    """This client's PartyId."""
    url: Url | None = None
    """Where it receives pongs that are pushed back."""
    sign: KeyFiles
    """Its signing certificate; with the key, the tester plays this client too."""
    encrypt: KeyFiles
    """Its encryption certificate, and the key if the tester plays it."""


class Sample(Table):
    """What the tester asks for."""

    day: Annotated[datetime.date, Field(ge=datetime.date(1990, 1, 1))] | None = None
    """A day with data of each type. If not set, the day before yesterday."""
    fields: Names = ()
    """Some, and not all, of the fields of the first data type."""
    forbidden_device: Name | None = None
    """A device that exists and that the client may not see."""
    forbidden_device_set: Name | None = None
    """A device set that exists and that the client may not see."""


class Algorithms(Table):
    signature: Annotated[str, _one_of(SIGNATURE_ALGORITHMS)] = PROFILE.signing.algorithm
    """The URI of the signature algorithm."""
    digest: Annotated[str, _one_of(alg.DIGESTS)] = PROFILE.signing.digest
    """The URI of the digest algorithm."""
    content_encryption: Annotated[str, _one_of(alg.CONTENT_KEY_SIZES)] = PROFILE.encryption.content
    """The URI of the algorithm that encrypts payloads."""
    key_encryption: Annotated[str, _one_of((alg.RSA_OAEP, alg.RSA_OAEP_MGF1P, alg.RSA_1_5))] = (
        PROFILE.encryption.key_encryption
    )
    """The URI of the algorithm that encrypts their key."""

    def author(self, signer: Credential) -> SecuritySettings:
        encryption = replace(
            PROFILE.encryption, content=self.content_encryption, key_encryption=self.key_encryption
        )
        if self.key_encryption != alg.RSA_OAEP:  # products of that age know only its defaults
            encryption = replace(encryption, oaep_digest=None, oaep_mask=None)
        signing = replace(PROFILE.signing, algorithm=self.signature, digest=self.digest)
        return SecuritySettings(signer, signing, encryption)


class GazSystemSettings(Account):
    """Its own account is the tester's if the product is the server, and else the product's."""

    signing_certificate: File | None = None
    """The product's signing certificate, if its signatures do not carry it."""
    test_uris: Literal["ebxml-msg", "ebxmlmsg"] = "ebxml-msg"
    """`ebxmlmsg` sends the test Service and Action as the text misprints them."""
    test_channel: Name | None = None
    """The channel in which a server keeps a pong to be pulled."""
    result_delay: Annotated[float, Field(ge=0, le=3600)] = 0
    """Seconds until the reference has a result ready to be pulled."""
    sample: Sample = Sample()
    """What the tester asks a server for."""
    algorithms: Algorithms = Algorithms()
    """The agreed algorithms, if not those of ENTSOG 3.6."""
    other_clients: tuple[OtherClient, ...] = ()
    """Further clients of the server."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        clients = [self.client_name, *(other.client_name for other in self.other_clients)]
        if len(set(clients)) < len(clients):
            raise ValueError("each client needs a client_name of its own")
        if self.sample.forbidden_device in self.rights.devices or (
            self.sample.forbidden_device_set in self.rights.device_sets
        ):
            problem = "what sample calls forbidden is also listed under rights. Remove it there"
            raise ValueError(problem)
        return self
