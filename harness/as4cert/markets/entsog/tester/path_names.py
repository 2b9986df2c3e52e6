"""The words that scenarios use in place of long XPaths into a CPP or CPA.

`"{}"` in a name stands for a value that the scenario quotes. It goes to `{0}`, `{1}` in the path.
`same(a, b)` is `a = b` without the white space around the values.
"""

import re
from collections.abc import Callable, Iterable
from typing import Any

from as4cert.ebms.xml import Element
from as4cert.markets.entsog.profile.cppa.document import CppaDocument

EDIGAS_SERVICE = (
    "//cppa:ServiceBinding[normalize-space(cppa:Service/@type)='http://edigas.org/service']"
)
PARTY = "/*/cppa:PartyInfo | /*/cppa:CounterPartyInfo"
_QUOTED = r'"([^"]+)"'
_SIGNS_OR_ENCRYPTS = (
    "same(@id, (//cppa:SigningCertificateRef | //cppa:EncryptionCertificateRef)/@certId)"
)
_SERVES_TLS = "same(@id, (//cppa:ServerCertificateRef | //cppa:ClientCertificateRef)/@certId)"
_CHANNELS = "//cppa:ActionBinding[normalize-space(@sendOrReceive)='%s']/cppa:ChannelId"
_FALSE = "[normalize-space()='false' or normalize-space()='0']"

SUBJECTS: dict[str, str | Callable[[CppaDocument], list[Element]]] = {
    '"{}"': "{0}",
    "document": "/*",
    "document with an AS4 channel": "/*[cppa:ebMS3Channel]",
    "document that does not only delegate": "/*[cppa:ebMS3Channel or not(cppa:DelegationChannel)]",
    "party": PARTY,
    'party\'s "{}"': f"({PARTY})/{{0}}",
    "certificate for signing or encryption": f"//cppa:Certificate[{_SIGNS_OR_ENCRYPTS}]",
    "certificate for signing, encryption or TLS": (
        f"//cppa:Certificate[{_SIGNS_OR_ENCRYPTS} or {_SERVES_TLS}]"
    ),
    'Service of type "{}"': "//cppa:Service[normalize-space(@type)='{0}']",
    'role beside a Service of type "{}"': (
        "//cppa:ServiceSpecification[.//cppa:Service[normalize-space(@type)='{0}']]"
        "/*[self::cppa:PartyRole or self::cppa:CounterPartyRole]/@name"
    ),
    "binding of an Edig@s document": (
        "//cppa:ServiceBinding[.//cppa:PayloadProfileId"
        "[same(., //cppa:PayloadProfile[same(.//@name, 'EDIGASDocumentType')]/@id)]]"
    ),
    "Edig@s action binding": f"{EDIGAS_SERVICE}/cppa:ActionBinding",
    "Edig@s payload profile": CppaDocument.edigas_payload_profiles,
    "transport to send on": lambda document: document.transports("send"),
    "transport to receive on": lambda document: document.transports("receive"),
    'transport whose "{}" is false': (
        "//cppa:HTTPTransport[normalize-space({0})='false' or normalize-space({0})='0']"
    ),
}
"""What a step on a CPP or CPA is about."""

PARTS = {
    '"{}"': "{0}",
    '"{}" that is not empty': "{0}[normalize-space()]",
    '"{}" that is true': "{0}[normalize-space()='true' or normalize-space()='1']",
    '"{}" with the value "{}"': "{0}[normalize-space()='{1}']",
    'child other than "{}"': "*[not(self::{0})]",
    "counterparty with the PartyId of the party": (
        "cppa:CounterPartyInfo/cppa:PartyId"
        "[normalize-space()=normalize-space(/*/cppa:PartyInfo/cppa:PartyId)]"
    ),
    "certificate for both signing and encryption": (
        "//cppa:CertificateDefaults"
        "[same(cppa:SigningCertificateRef/@certId, cppa:EncryptionCertificateRef/@certId)]"
    ),
    'Service of type "{}", or the Service "{}" without a type': (
        "cppa:Service[normalize-space(@type)='{0}' or (not(@type) and normalize-space()='{1}')]"
    ),
    'part property "{}" that has a value and occurs exactly once': (
        "cppa:PayloadPart/cppa:Property[same(@name, '{0}')][@minOccurs=1][@maxOccurs=1][@value]"
    ),
    "AS4 channel or delegation channel": (
        "*[self::cppa:ebMS3Channel or self::cppa:DelegationChannel]"
    ),
    "AS4 channel with the id or the transport of another": (
        "cppa:ebMS3Channel[same(@id, preceding-sibling::cppa:ebMS3Channel/@id)"
        " or same(@transport, preceding-sibling::cppa:ebMS3Channel/@transport)]"
    ),
    "AS4 channel for both sending and receiving": (
        f"cppa:ebMS3Channel[same(@id, {_CHANNELS % 'send'}) and same(@id, {_CHANNELS % 'receive'})]"
    ),
    "transport with a client address": "cppa:HTTPTransport[cppa:ClientIPv4 or cppa:ClientIPv6]",
    "transport that supports neither IP version": (
        f"//cppa:HTTPTransport[@supportsIPv4{_FALSE}]/@supportsIPv6{_FALSE}"
    ),
}
"""What such a subject may have."""


def any_of(names: Iterable[str]) -> str:
    """A pattern for these names alone, so that a misspelt one matches no step."""
    return "|".join(name.replace('"{}"', '"[^"]+"') for name in names)


def part_path(words: str) -> str:
    return PARTS[_name_in(words)].format(*re.findall(_QUOTED, words))


def subjects_in(document: CppaDocument, words: str) -> list[Any]:
    path = SUBJECTS[_name_in(words)]
    if callable(path):
        return path(document)
    return document.all(path.format(*re.findall(_QUOTED, words)))


def _name_in(words: str) -> str:
    return re.sub(_QUOTED, '"{}"', words)
