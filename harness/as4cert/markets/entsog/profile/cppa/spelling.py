"""Names in a CPP or a CPA that look like a slip for one that is read.

CPPA3 has many more names than these, so what is found here is a notice and never a fault.
"""

from collections.abc import Iterator
from difflib import get_close_matches

from lxml import etree

from as4cert.ebms import xml
from as4cert.markets.entsog.profile.cppa.document import CppaDocument
from as4cert.markets.entsog.profile.cppa.model import CPPA

_READ = {
    ("CPP", "CPA"): "@allowed ProfileInfo AgreementInfo PartyInfo CounterPartyInfo PartyIdList"
    " ServiceSpecification ebMS3Channel DelegationChannel HTTPTransport PayloadProfile",
    ("ProfileInfo", "AgreementInfo"): "ProfileIdentifier AgreementIdentifier Description"
    " ActivationDate ExpirationDate",
    ("PartyInfo", "CounterPartyInfo"): "PartyName PartyId PartyContact Certificate"
    " CertificateDefaults",
    ("PartyContact",): "ContactType Email",
    ("CertificateDefaults", "TransportLayerSecurity"): "SigningCertificateRef"
    " EncryptionCertificateRef ServerCertificateRef ClientCertificateRef ClientCertificateRequired",
    ("ServiceSpecification",): "PartyRole CounterPartyRole ServiceBinding",
    ("ServiceBinding",): "Service ActionBinding",
    ("ActionBinding",): "@action @sendOrReceive ChannelId PayloadProfileId",
    ("ebMS3Channel",): "@transport ChannelProfile",
    ("DelegationChannel", "PartyIdList"): "PartyId CounterPartyId",
    ("HTTPTransport",): "@supportsIPv4 @supportsIPv6 ClientIPv4 ClientIPv6 ServerIPv4 ServerIPv6"
    " Endpoint TransportLayerSecurity",
    ("PayloadProfile",): "PayloadPart",
    ("PayloadPart",): "@minOccurs @maxOccurs PartName MIMEContentType Property",
    ("Property",): "@name @value @minOccurs @maxOccurs",
}
"""Attributes and children, by the elements that have them."""
_WITHIN = {parent: names.split() for parents, names in _READ.items() for parent in parents}
# CPPA3's own, and spelt nearly like one of the above.
_LOOKALIKES = (
    *("ebMS2Channel", "AS1Channel", "AS2Channel", "AS3Channel", "FTPTransport", "SFTPTransport"),
    *("SMTPTransport", "TCPTransport", "PartyIdListRef", "ServerCertificateRequired"),
    *("ServerCertificatePolicySetRef", "ClientCertificatePolicySetRef"),
)


def misspellings(document: CppaDocument) -> Iterator[str]:
    """Each begins with `file:line: `."""
    for parent in document.all("//cppa:*"):
        known = _WITHIN.get(xml.local_name(parent), [])
        spellings = {name.casefold(): name for name in known}
        for place, name in _names_in(parent) if known else ():
            if name in known and place is not parent and etree.QName(place).namespace is None:
                problem = f"{name} is not read, as it lacks the namespace {CPPA}. Put it in that"
                yield f"{document.where(place)}: {problem}."
            elif name not in (*known, *_LOOKALIKES):
                for close in get_close_matches(name.casefold(), spellings, 1, 0.8):
                    problem = f"{name} is not read. Did you mean {spellings[close]}?"
                    yield f"{document.where(place)}: {problem}"


def _names_in(parent: xml.Element) -> Iterator[tuple[xml.Element, str]]:
    """What has a namespace of its own is an extension, and may be called anything."""
    yield from ((parent, f"@{name!s}") for name in parent.attrib if "{" not in str(name))
    for child in xml.children(parent):
        if etree.QName(child).namespace in (CPPA, None):
            yield child, xml.local_name(child)
