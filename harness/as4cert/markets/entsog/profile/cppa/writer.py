"""Writing a CPP or a CPA by section 5 of ENTSOG's Configuration Management Approach."""

from collections import defaultdict
from datetime import datetime

from cryptography.hazmat.primitives.serialization import Encoding
from lxml import etree

from as4cert.ebms import xml
from as4cert.ebms.xml import Element
from as4cert.errors import UsageError
from as4cert.markets.entsog.profile.cppa import model
from as4cert.markets.entsog.profile.cppa.document import NAMESPACES
from as4cert.markets.entsog.profile.cppa.model import Binding, Cpa, Cpp, Side
from as4cert.markets.entsog.profile.names import DOCUMENT_TYPE, PARTY_TYPE
from as4cert.wss.credential import Chain
from as4cert.wss.security import to_base64


def write_cpp(cpp: Cpp) -> bytes:
    root = _root("CPP")
    _heading(root, "Profile", cpp)
    tls = _party(_add(root, "PartyInfo"), cpp.party, "party")
    _exchanges(root, cpp.bindings)
    _transport(root, "tr_send", cpp.party, None, None)
    _transport(root, "tr_receive", None, cpp.party, tls)
    _payloads(root, cpp.bindings)
    if cpp.allowed is not None:
        root.set("allowed", "counterparties")
        listing = _add(root, "PartyIdList", id="counterparties")
        for party_id in cpp.allowed:
            _add(listing, "PartyId", party_id, type=PARTY_TYPE)
    return _serialised(root)


def write_cpa(cpa: Cpa) -> bytes:
    root = _root("CPA")
    _heading(root, "Agreement", cpa)
    own_tls = _party(_add(root, "PartyInfo"), cpa.party, "party")
    other_tls = _party(_add(root, "CounterPartyInfo"), cpa.counterparty, "counterparty")
    _exchanges(root, cpa.bindings)
    _transport(root, "tr_send", cpa.party, cpa.counterparty, other_tls)
    _transport(root, "tr_receive", cpa.counterparty, cpa.party, own_tls)
    _payloads(root, cpa.bindings)
    return _serialised(root)


def _heading(root: Element, word: str, source: Cpp | Cpa) -> None:
    info = _add(root, f"{word}Info")
    _add(info, f"{word}Identifier", source.id)
    if source.environment:
        _in_english(_add(info, "Description", model.ENVIRONMENT + source.environment))
    for profile_id in source.profile_ids if isinstance(source, Cpa) else ():
        _add(info, "ProfileIdentifier", profile_id)
    for name, moment in (("ActivationDate", source.start), ("ExpirationDate", source.end)):
        if moment:
            _add(info, name, date_text(moment))


def date_text(moment: datetime) -> str:
    return moment.isoformat().replace("+00:00", "Z")


def _party(info: Element, side: Side, prefix: str) -> str | None:
    """Returns the id of its TLS server certificate."""
    _in_english(_add(info, "PartyName", side.name))
    _add(info, "PartyId", side.id, type=PARTY_TYPE)
    for contact in side.contacts:
        element = _add(info, "PartyContact")
        _add(element, "ContactType", contact.type)
        _add(element, "Email", contact.email)
    ids: dict[Chain, str] = {}
    for use, chain in (("signing", side.sign), ("encryption", side.encrypt), ("tls", side.tls)):
        if chain and chain not in ids:
            ids[chain] = f"{prefix}_{use}"
            key_info = xml.add(_add(info, "Certificate", id=ids[chain]), "ds:KeyInfo")
            data = xml.add(key_info, "ds:X509Data")
            for certificate in chain:
                der = certificate.public_bytes(Encoding.DER)
                xml.add(data, "ds:X509Certificate", to_base64(der))
    defaults = _add(info, "CertificateDefaults")
    _add(defaults, "SigningCertificateRef", certId=ids[side.sign])
    _add(defaults, "EncryptionCertificateRef", certId=ids[side.encrypt])
    return ids.get(side.tls)


def _exchanges(root: Element, bindings: tuple[Binding, ...]) -> None:
    tree: dict[tuple[str, str], dict[tuple[str, str | None], list[Binding]]] = defaultdict(dict)
    for b in bindings:
        tree[b.role, b.counter_role].setdefault((b.service, b.service_type), []).append(b)
    numbers = {binding: number for number, binding in enumerate(bindings, 1)}
    codes = _payload_ids(bindings)
    for (role, counter_role), services in tree.items():
        specification = _add(root, "ServiceSpecification")
        _add(specification, "PartyRole", name=role)
        _add(specification, "CounterPartyRole", name=counter_role)
        for (service, service_type), members in services.items():
            parent = _add(specification, "ServiceBinding")
            _add(parent, "Service", service, **({"type": service_type} if service_type else {}))
            for binding in members:
                way, name = "send" if binding.sends else "receive", f"ab_{numbers[binding]}"
                action = _add(
                    parent, "ActionBinding", id=name, action=binding.action, sendOrReceive=way
                )
                _add(action, "ChannelId", f"ch_{way}")
                if binding.document_type:
                    _add(action, "PayloadProfileId", codes[binding.document_type])
    for way in ("send", "receive"):
        channel = _add(root, "ebMS3Channel", id=f"ch_{way}", transport=f"tr_{way}")
        _add(channel, "ChannelProfile", model.CHANNEL_PROFILE)


def _transport(
    root: Element, name: str, client: Side | None, server: Side | None, tls: str | None
) -> None:
    transport = _add(root, "HTTPTransport", id=name)
    ends = {
        "Client": client.client_addresses if client else (),
        "Server": server.server_addresses if server else (),
    }
    for end, addresses in ends.items():
        for address in sorted(addresses, key=lambda address: ":" in address):
            _add(transport, f"{end}IPv{6 if ':' in address else 4}", address)
    if server:
        _add(transport, "Endpoint", server.endpoint)
    if tls:
        _add(_add(transport, "TransportLayerSecurity"), "ServerCertificateRef", certId=tls)


def _payload_ids(bindings: tuple[Binding, ...]) -> dict[str, str]:
    codes = dict.fromkeys(filter(None, (binding.document_type for binding in bindings)))
    return {code: f"pp_{code if code.isalnum() else n}" for n, code in enumerate(codes)}


def _payloads(root: Element, bindings: tuple[Binding, ...]) -> None:
    once = {"minOccurs": "1", "maxOccurs": "1"}
    for code, name in _payload_ids(bindings).items():
        part = _add(_add(root, "PayloadProfile", id=name), "PayloadPart", **once)
        _add(part, "PartName", "businessdocument")
        _add(part, "MIMEContentType", "application/xml")
        _add(part, "Property", name=DOCUMENT_TYPE, value=code, **once)


def _root(name: str) -> Element:
    root = etree.Element(f"{{{model.CPPA}}}{name}", nsmap=NAMESPACES)
    root.append(etree.Comment(f" {model.SIGNATURE} "))
    return root


def _add(parent: Element, tag: str, text: str | None = None, /, **attributes: str) -> Element:
    try:
        child = etree.SubElement(parent, f"{{{model.CPPA}}}{tag}", attributes)
        child.text = text
    except ValueError as error:
        problem = f"the value for {tag} holds a character that XML forbids. Remove it"
        raise UsageError(problem) from error
    return child


def _in_english(element: Element) -> None:
    element.set(xml.qname("xml:lang"), "en")


def _serialised(root: Element) -> bytes:
    return etree.tostring(root, encoding="UTF-8", xml_declaration=True, pretty_print=True)
