"""A party whose CPP, CPA or tables are wrong. Each is one slip in the files of the lab."""

import re
from fnmatch import fnmatch

from as4cert.markets.entsog.profile import PROFILE
from as4cert.markets.entsog.target.lab import options_of
from as4cert.reference.defect import Defect, LabChange
from as4cert.reference.msh.defects import in_both_roles

_CPP, _CPA = "product-1.cpp.xml", "agreement-1.cpa.xml"
# No agreement rests on this profile, so a slip in it stays a single one.
_LONE = "customer.cpp.xml"
_LAST_OF_CHAIN = r"<ds:X509Certificate>[^<]*</ds:X509Certificate>\s*(</ds:X509Data>)"
_FAR = "2099-01-01T00:00:00Z"


def rewrites(files: str, pattern: str, replacement: str, count: int = 1) -> LabChange:
    def edit(name: str, text: str) -> str:
        if not fnmatch(name, files):
            return text
        changed, found = re.subn(pattern, replacement, text, count=count, flags=re.DOTALL)
        assert found, f"{name} has no {pattern}"
        return changed

    return lambda plan: options_of(plan).edits.append(edit)


def _element(name: str) -> str:
    return rf"<cppa:{name}\b[^>]*?(?:/>|>[^<]*</cppa:{name}>)"


def _slip(name: str, description: str, rules: str, change: LabChange) -> Defect:
    return in_both_roles(name, description, rules, lab=change)


def _without(name: str, element: str, rules: str, files: str = _LONE, count: int = 1) -> Defect:
    description = f"Leaves {element} out of a {'CPA' if files == _CPA else 'CPP'}"
    return _slip(name, description, rules, rewrites(files, _element(element), "", count))


def _value(name: str, element: str, value: str, rules: str, files: str = _LONE) -> Defect:
    description = f"Has {value} as the {element} of a {'CPA' if files == _CPA else 'CPP'}"
    change = rewrites(files, rf"(<cppa:{element}\b[^>]*>)[^<]*", rf"\g<1>{value}")
    return _slip(name, description, rules, change)


DEFECTS = [
    # In the tables
    _slip(
        "party-without-contact",
        "Lists a party without a contact",
        "ECM-3.1-a",
        rewrites("parties.csv", r"technical contact[^,]*", ""),
    ),
    _slip(
        "untyped-contact",
        "Gives a contact's address without its type",
        "ECM-3.1-b",
        rewrites("parties.csv", "email: ", ""),
    ),
    _slip(
        "profile-for-foreign-role",
        "Has a profile for a role that its party does not have",
        "ECM-3.2-b",
        rewrites("parties.csv", "customer 3,ZSO", "customer 3,ZSZ"),
    ),
    _slip(
        "unmapped-exchange",
        "Binds a document type that the mapping table does not list",
        "ECM-3.5-a",
        rewrites("mapping.csv", r"A06[^\n]*01G\n", ""),
    ),
    _slip(
        "unbound-exchange",
        "Does not bind an exchange that the mapping table lists",
        "ECM-5.3-a",
        rewrites("mapping.csv", r"(A06[^\n]*)01G\n", r"\g<0>\g<1>ANN\n"),
    ),
    _slip(
        "unregistered-customer",
        "Has a delegation of a party that is not registered",
        "ECM-3.7-a",
        rewrites("delegations.csv", "21X-AS4CERT-CU1.", "21X-AS4CERT-XXXB"),
    ),
    _slip(
        "agreement-with-customer",
        "Has an agreement with a party that has delegated its role",
        "ECM-3.7-b",
        rewrites("delegations.csv", r"\Z", f"{PROFILE.tester_id},21X-AS4CERT-CU1K,ZSH\n"),
    ),
    _slip(
        "impersonates-under-own-code",
        "Registers an impersonated customer's profile under the provider's code",
        "ECM-3.7-c",
        rewrites("delegations.csv", "21X-AS4CERT-CU3G-lab", f"{PROFILE.product_id}-lab"),
    ),
    # In a CPP
    _without("profile-never-expires", "ExpirationDate", "ECM-3.2-a ECM-5.1-a"),
    _value("profile-outlives-certificates", "ExpirationDate", _FAR, "ECM-3.2-d"),
    _value(
        "endpoint-not-in-dns",
        "Endpoint",
        "https://as4.invalid/as4",
        "ECM-3.2-c ECM-3.3-b ECM-3.3-c",
        _CPP,
    ),
    _value("wrong-server-ipv4", "ServerIPv4", "192.0.2.0/24", "ECM-3.3-b", _CPP),
    _slip(
        "address-of-unsupported-family",
        "Gives an IPv6 address for a transport without IPv6",
        "ECM-3.3-a",
        rewrites(_LONE, '<cppa:HTTPTransport id="tr_send"', r'\g<0> supportsIPv6="false"'),
    ),
    _slip(
        "vague-ipv6-support",
        "Says neither true nor false of its IPv6",
        "ECM-3.3-d",
        rewrites(_LONE, '<cppa:HTTPTransport id="tr_send"', r'\g<0> supportsIPv6="planned"'),
    ),
    _slip(
        "transport-without-ip",
        "Has a transport without either IP version, and white space around the two values",
        "ECM-3.3-d ECM-3.3-a",
        rewrites(
            _LONE,
            '<cppa:HTTPTransport id="tr_send"',
            r'\g<0> supportsIPv4=" false " supportsIPv6=" false "',
        ),
    ),
    _slip(
        "channel-for-both-directions",
        "Receives on its sending channel, whose id has white space around it",
        "ECM-5.5-c ECM-5.6-b",
        rewrites(_LONE, "<cppa:ChannelId>ch_receive<", "<cppa:ChannelId> ch_send <"),
    ),
    _slip(
        "padded-chain-without-root",
        "Ends a chain before its root, and has white space around that certificate's id",
        "ECM-3.4-a ECM-5.2-d",
        rewrites(
            _LONE,
            f'id="party_signing"(.*?){_LAST_OF_CHAIN}',
            r'id=" party_signing "\1\2',
        ),
    ),
    _slip(
        "chain-without-root",
        "Ends a certificate chain before its root",
        "ECM-3.4-a ECM-5.2-d",
        rewrites(_LONE, _LAST_OF_CHAIN, r"\1"),
    ),
    _slip(
        "profile-demands-client-certificate",
        "Demands TLS client authentication in a CPP",
        "ECM-3.4-b",
        rewrites(
            _LONE,
            "<cppa:TransportLayerSecurity>",
            r"\g<0><cppa:ClientCertificateRequired>true</cppa:ClientCertificateRequired>",
        ),
    ),
    _slip(
        "party-id-is-a-name",
        "Has a name as the PartyId of a CPP",
        "ECM-5.2-a",
        rewrites("tester-2.cpp.xml", f">{PROFILE.tester_id}<", ">Shipper<"),
    ),
    _slip(
        "profile-with-entsog-type",
        "Has entsog.eu in the type of a CPP's PartyId",
        "ECM-5.2-b",
        rewrites(_LONE, "entsoe", "entsog"),
    ),
    _value("wrong-party-name", "PartyName", "Another name", "ECM-5.2-c"),
    _without("no-encryption-reference", "EncryptionCertificateRef", "ECM-5.2-e"),
    _slip(
        "profile-with-counterparty",
        "Has a CounterPartyInfo in a CPP",
        "ECM-5.2-g",
        rewrites(
            _LONE,
            "<cppa:PartyInfo>(.*)</cppa:PartyInfo>",
            r"\g<0><cppa:CounterPartyInfo>\1</cppa:CounterPartyInfo>",
        ),
    ),
    _value("unknown-channel", "ChannelId", "ch_other", "ECM-5.3-b"),
    _value("wrong-part-name", "PartName", "document", "ECM-5.4-a"),
    _slip(
        "optional-document-type",
        "Makes EDIGASDocumentType optional in a CPP",
        "ECM-5.4-b",
        rewrites(_LONE, '(<cppa:Property [^>]*minOccurs=)"1"', r'\1"0"'),
    ),
    _slip(
        "channel-with-settings",
        "Has a further child in an ebMS3Channel",
        "ECM-5.5-a",
        rewrites(_LONE, "</cppa:ChannelProfile>", r"\g<0><cppa:SOAPVersion>1.2</cppa:SOAPVersion>"),
    ),
    _slip(
        "channels-share-transport",
        "Has one transport for both channels",
        "ECM-5.5-b ECM-5.6-b",
        rewrites(_LONE, 'transport="tr_receive"', 'transport="tr_send"'),
    ),
    _slip(
        "channel-without-transport",
        "Has a channel whose transport does not exist",
        "ECM-5.5-c",
        rewrites(_LONE, 'transport="tr_send"', 'transport="tr_other"'),
    ),
    _slip(
        "third-transport",
        "Has a third HTTPTransport",
        "ECM-5.6-a",
        rewrites(_LONE, "</cppa:HTTPTransport>", r'\g<0><cppa:HTTPTransport id="tr_spare"/>'),
    ),
    _without("no-client-address", "ClientIPv[46]", "ECM-5.6-b", count=0),
    # In an agreement
    _value("agreement-outlives-profiles", "ExpirationDate", _FAR, "ECM-3.6-b", _CPA),
    _value(
        "test-joined-with-production", "Description", "Environment: production", "ECM-3.6-c", _CPP
    ),
    _value("agreement-ref-not-the-cpa", "AgreementIdentifier", "urn:example:7", "ECM-5.1-c", _CPA),
    _without("agreement-without-endpoint", "Endpoint", "ECM-5.6-c", _CPA),
]
