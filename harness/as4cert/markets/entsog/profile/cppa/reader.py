"""The values of a CPP or a CPA. What they cannot do without is an error that names its line."""

from datetime import datetime

from as4cert.ebms.xml import Element
from as4cert.errors import UsageError
from as4cert.markets.entsog.profile.cppa.document import DATES, CppaDocument
from as4cert.markets.entsog.profile.cppa.model import Binding, Contact, Cpa, Cpp, Side
from as4cert.wss.credential import Chain


def read_cpp(document: CppaDocument) -> Cpp:
    allowed = None
    if (name := document.root.get("allowed")) is not None:
        if (listing := document.by_id(name.strip(), "cppa:PartyIdList")) is None:
            raise document.fault(None, f"there is no PartyIdList {name!r}")
        allowed = document.texts("cppa:PartyId", listing)
    party = _side(document, "PartyInfo", "send", "receive")
    return Cpp(*_heading(document), party, _bindings(document), allowed)


def read_cpa(document: CppaDocument) -> Cpa:
    return Cpa(
        *_heading(document),
        _side(document, "PartyInfo", "send", "receive"),
        _side(document, "CounterPartyInfo", "receive", "send"),
        _bindings(document),
        document.texts("cppa:ProfileIdentifier", document.info),
    )


def read_binding(document: CppaDocument, element: Element) -> Binding:
    payload = document.by_id(document.text("cppa:PayloadProfileId", element), "cppa:PayloadProfile")
    code = "cppa:PayloadPart/cppa:Property[@name='EDIGASDocumentType']/@value"
    return Binding(
        role=document.text("../../cppa:PartyRole/@name", element),
        counter_role=document.text("../../cppa:CounterPartyRole/@name", element),
        service=document.text("../cppa:Service", element),
        service_type=document.text("../cppa:Service/@type", element) or None,
        action=document.text("@action", element),
        sends=document.text("@sendOrReceive", element) == "send",
        document_type=None if payload is None else document.text(code, payload) or None,
    )


def _heading(document: CppaDocument) -> tuple[str, datetime | None, datetime | None, str | None]:
    if not document.identifier:
        raise document.fault(document.info, f"the {document.kind} has no identifier")
    for name in DATES:
        for element in document.all(f"cppa:{name}", document.info):
            if document.date(name) is None:
                raise document.fault(element, f"{name} is no date, such as 2030-01-31T00:00:00Z")
    start, end = map(document.date, DATES)
    return document.identifier, start, end, document.environment


def _bindings(document: CppaDocument) -> tuple[Binding, ...]:
    """A delegated exchange is the service provider's to configure, and is left out."""
    path = "//cppa:ActionBinding[same(cppa:ChannelId, //cppa:ebMS3Channel/@id)]"
    return tuple(dict.fromkeys(read_binding(document, e) for e in document.all(path)))


def _side(document: CppaDocument, name: str, outgoing: str, incoming: str) -> Side:
    info = next(iter(document.all(f"cppa:{name}")), None)
    if info is None or not document.text("cppa:PartyId", info):
        raise document.fault(info, f"there is no {name} with a PartyId")
    servers = [t for t in document.transports(incoming) if document.text("cppa:Endpoint", t)]
    if not servers:
        raise document.fault(info, f"no transport gives an Endpoint at which {name} receives")
    clients = [
        address
        for transport in document.transports(outgoing)
        for address in document.texts("cppa:ClientIPv4 | cppa:ClientIPv6", transport)
    ]
    tls = "cppa:TransportLayerSecurity/cppa:ServerCertificateRef"
    return Side(
        name=document.text("cppa:PartyName", info),
        id=document.text("cppa:PartyId", info),
        sign=_chain(document, info, "cppa:CertificateDefaults/cppa:SigningCertificateRef"),
        encrypt=_chain(document, info, "cppa:CertificateDefaults/cppa:EncryptionCertificateRef"),
        endpoint=document.text("cppa:Endpoint", servers[0]),
        tls=_chain(document, servers[0], tls) if document.all(tls, servers[0]) else (),
        client_addresses=tuple(clients),
        server_addresses=document.texts("cppa:ServerIPv4 | cppa:ServerIPv6", servers[0]),
        contacts=tuple(
            Contact(document.text("cppa:ContactType", c), document.text("cppa:Email", c))
            for c in document.all("cppa:PartyContact[cppa:Email]", info)
        ),
    )


def _chain(document: CppaDocument, holder: Element, path: str) -> Chain:
    name = path.rpartition(":")[2]
    certificate = document.by_id(document.text(f"{path}/@certId", holder), "cppa:Certificate")
    if certificate is None:
        raise document.fault(holder, f"no {name} leads to a Certificate")
    try:
        chain = document.chain(certificate)
    except ValueError as error:
        raise UsageError(f"{error}. Put its DER form there, in base64") from error
    if not chain:
        raise document.fault(certificate, "this Certificate holds no X509Certificate")
    issuers = {c.issuer for c in chain if c.issuer != c.subject}
    if chain[0].subject in issuers:
        raise document.fault(certificate, "this chain does not begin with its leaf")
    return chain
