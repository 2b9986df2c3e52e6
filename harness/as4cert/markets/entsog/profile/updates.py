"""Documents of ebCore Agreement Update, for the exchange of certificates.

Its schema was not at hand. So these are written in its manner, and no product's document is
judged by their form.
"""

from datetime import UTC, datetime, timedelta

from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.serialization import Encoding
from lxml import etree

from as4cert.ebms import xml
from as4cert.ebms.blob import Blob
from as4cert.ebms.codes import MessageError
from as4cert.ebms.header import timestamp
from as4cert.ebms.payload import Payload
from as4cert.wss.algorithms import SHA256
from as4cert.wss.credential import Chain
from as4cert.wss.security import to_base64

_AU = "http://docs.oasis-open.org/ebcore/ns/AgreementUpdate/v1.0"


def request(reference: str, current: str, updated: str, old: Chain, new: Chain) -> Payload:
    root, now = _root("AgreementUpdateRequest", reference), datetime.now(UTC)
    _add(root, "RespondBy", timestamp(now + timedelta(days=7)))
    _add(root, "ActivateBy", timestamp(now + timedelta(days=14)))
    _add(root, "CurrentAgreementIdentifier", current)
    _add(root, "UpdatedAgreementIdentifier", updated)
    change = _add(root, "CertificateUpdateRequest")
    digest = to_base64(old[0].fingerprint(hashes.SHA256()))
    holder = _add(change, "CurrentCertificateIdentifier")
    xml.add(holder, "dsig11:X509Digest", digest, {"Algorithm": SHA256})
    data = xml.add(xml.add(change, "ds:KeyInfo"), "ds:X509Data")
    for certificate in new:
        xml.add(data, "ds:X509Certificate", to_base64(certificate.public_bytes(Encoding.DER)))
    return _payload(root)


def answer(reference: str, request_id: str, refusal: str | None = None) -> Payload:
    root = _root("AgreementUpdateException" if refusal else "AgreementUpdateResponse", reference)
    _add(root, "ReferencedID", request_id)
    if refusal:
        _add(_add(root, "Error"), "Description", refusal)
    return _payload(root)


def read_request(content: bytes) -> tuple[str, str]:
    """The request's own id and the agreement that it proposes; empty where they cannot be read."""
    try:
        root = xml.parse(content)
    except MessageError:
        return "", ""
    own, updated = (root.findtext(f"{{*}}{n}", "") for n in ("ID", "UpdatedAgreementIdentifier"))
    return own.strip(), updated.strip()


def _root(name: str, reference: str) -> xml.Element:
    root = etree.Element(f"{{{_AU}}}{name}", nsmap={"au": _AU})
    _add(root, "ID", reference)
    _add(root, "CreatedAt", timestamp())
    return root


def _add(parent: xml.Element, name: str, text: str | None = None) -> xml.Element:
    child = etree.SubElement(parent, f"{{{_AU}}}{name}")
    child.text = text
    return child


def _payload(root: xml.Element) -> Payload:
    content = etree.tostring(root, encoding="UTF-8", xml_declaration=True, pretty_print=True)
    return Payload(Blob(content), "application/xml")
