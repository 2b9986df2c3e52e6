"""A CPP or CPA file as XML, with the line of everything in it."""

import re
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from cryptography import x509

from as4cert.ebms import xml
from as4cert.ebms.codes import MessageError
from as4cert.ebms.xml import Element
from as4cert.errors import UsageError
from as4cert.files import encoding_of, read_bytes
from as4cert.markets.entsog.profile.cppa.model import CPPA, ENVIRONMENT
from as4cert.wss.credential import UNREADABLE, Chain
from as4cert.wss.security import from_base64

NAMESPACES = {"cppa": CPPA, "ds": xml.NAMESPACES["ds"]}
DATES = ("ActivationDate", "ExpirationDate")
_LARGEST = 32 << 20
_INFO = "/*/cppa:ProfileInfo | /*/cppa:AgreementInfo"
_USE = "//cppa:ServiceBinding[.//cppa:PayloadProfileId[normalize-space()=$id]]/cppa:Service"


def _same(_: object, one: Any, other: Any) -> bool:
    """The = of XPath, for values that XML Schema reads without the white space around them."""
    first, second = ([side] if isinstance(side, str) else side for side in (one, other))
    return not set(map(value_of, first)).isdisjoint(map(value_of, second))


_FUNCTIONS = {(None, "same"): _same}


@dataclass(frozen=True)
class CppaDocument:
    path: Path
    root: Element

    @property
    def kind(self) -> str:
        """CPP or CPA."""
        return xml.local_name(self.root)

    def all(self, path: str, start: Element | None = None, **variables: Any) -> list[Any]:
        """Elements, or attribute values that know their element."""
        context = self.root if start is None else start
        return list(context.xpath(path, namespaces=NAMESPACES, extensions=_FUNCTIONS, **variables))

    def text(self, path: str, start: Element | None = None) -> str:
        return next(map(value_of, self.all(path, start)), "")

    def texts(self, path: str, start: Element | None = None) -> tuple[str, ...]:
        return tuple(map(value_of, self.all(path, start)))

    def by_id(self, identifier: str, name: str = "*") -> Element | None:
        return next(iter(self.all(f"//{name}[normalize-space(@id)=$id]", id=identifier)), None)

    def where(self, found: Any = None) -> str:
        element = found.getparent() if isinstance(found, str) else found  # type: ignore[attr-defined]
        return f"{self.path}:{(self.root if element is None else element).sourceline}"

    def fault(self, found: Any, problem: str) -> UsageError:
        return UsageError(f"{self.where(found)}: {problem}. `as4cert cppa check` lists all faults")

    @property
    def info(self) -> Element:
        """ProfileInfo or AgreementInfo; the root where it is missing."""
        return next(iter(self.all(_INFO)), self.root)

    @property
    def identifier(self) -> str:
        name = "Profile" if self.kind == "CPP" else "Agreement"
        return self.text(f"cppa:{name}Identifier", self.info)

    @property
    def party_ids(self) -> tuple[str, ...]:
        return self.texts("(cppa:PartyInfo | cppa:CounterPartyInfo)/cppa:PartyId[1]")

    @property
    def environment(self) -> str | None:
        pattern = rf"(?im)^\s*{ENVIRONMENT.strip()}\s*([\w-]+)"
        found = re.search(pattern, "\n".join(self.texts("cppa:Description", self.info)))
        return found[1].lower() if found else None

    @property
    def certificates(self) -> set[bytes]:
        """All that it holds, in DER."""
        return {from_base64(text) or b"" for text in self.texts("//ds:X509Certificate")}

    def date(self, name: str) -> datetime | None:
        """None if it is absent or no date."""
        return parse_date(self.text(f"cppa:{name}", self.info))

    def where_date(self, name: str) -> str:
        return self.where(next(iter(self.all(f"cppa:{name}", self.info)), self.info))

    def chain(self, certificate: Element) -> Chain:
        """As written. Raises ValueError with the place of one that cannot be read."""
        chain = []
        for element in self.all("ds:KeyInfo//ds:X509Certificate", certificate):
            try:
                found = x509.load_der_x509_certificate(from_base64(xml.text_of(element)) or b"")
                # These are parsed on first use; a fault in them must show here.
                _ = found.subject, found.issuer, found.extensions, found.public_key()
            except UNREADABLE as error:
                raise ValueError(f"{self.where(element)}: this is no X.509 certificate") from error
            chain.append(found)
        return tuple(chain)

    def transports(self, direction: str) -> list[Element]:
        """Those on which the party of PartyInfo does "send" or "receive"."""
        path = f"//cppa:ActionBinding[normalize-space(@sendOrReceive)='{direction}']/cppa:ChannelId"
        channels = (self.by_id(n, "cppa:ebMS3Channel") for n in dict.fromkeys(self.texts(path)))
        names = dict.fromkeys(c.get("transport", "").strip() for c in channels if c is not None)
        found = (self.by_id(name, "cppa:HTTPTransport") for name in names)
        return [transport for transport in found if transport is not None]

    def edigas_payload_profiles(self) -> list[Element]:
        def is_for_edigas(profile: Element) -> bool:
            services = self.all(_USE, id=profile.get("id", "").strip())
            # Other services, such as the certificate update, are named by a URI.
            return not services or not all(":" in value_of(service) for service in services)

        return list(filter(is_for_edigas, self.all("//cppa:PayloadProfile")))


def value_of(found: Any) -> str:
    return found.strip() if isinstance(found, str) else xml.text_of(found)


def parse_date(text: str) -> datetime | None:
    """A time without a zone is taken as UTC."""
    try:
        moment = datetime.fromisoformat(text.strip())
        return moment.astimezone(UTC) if moment.tzinfo else moment.replace(tzinfo=UTC)
    except (ValueError, OverflowError):
        return None


def is_xml_file(path: Path) -> bool:
    data = read_bytes(path)[:400]
    return data.decode(encoding_of(data), "ignore").lstrip("\ufeff \t\r\n").startswith("<")


def load_document(path: Path, kind: str | None = None) -> CppaDocument:
    data = read_bytes(path)
    if len(data) > _LARGEST:
        raise UsageError(f"{path} is larger than {_LARGEST >> 20} MB, which no CPP or CPA is")
    # Pasted text often has blank lines before its declaration. They move behind it.
    data = re.sub(rb"\A(\xef\xbb\xbf)?(\s+)(<\?xml.*?\?>)", rb"\3\2", data, count=1)
    try:
        root = xml.parse(data)
    except MessageError as error:
        problem = str(error).replace(", which SOAP forbids", ", which is not read")
        raise UsageError(f"{path}: {problem}") from error
    document, kinds = CppaDocument(path, root), [kind] if kind else ["CPP", "CPA"]
    if root.tag not in [f"{{{CPPA}}}{name}" for name in kinds]:
        wanted = f"{' or '.join(kinds)} in the namespace {CPPA}"
        raise UsageError(f"{document.where()}: the root is {root.tag!s}, not {wanted}")
    return document
