"""The identifiers that the ENTSOG AS4 profile fixes."""

import re

PARTY_TYPE = "http://www.entsoe.eu/eic-codes/eic-party-codes-x"
EDIGAS_SERVICE = "http://edigas.org/service"
DEFAULT_SERVICE = "http://docs.oasis-open.org/ebxml-msg/as4/200902/service"
CERTIFICATE_UPDATE = "http://docs.oasis-open.org/ebcore/ns/CertificateUpdate/v1.0"
UPDATE, CONFIRM, REJECT = "UpdateCertificate", "ConfirmCertificateUpdate", "RejectCertificateUpdate"
DOCUMENT_TYPE = "EDIGASDocumentType"
AGREEMENTS = "http://entsog.eu/communication/agreements/"


def agreement_id(one: str, other: str, version: int = 1) -> str:
    return AGREEMENTS + "/".join((*sorted((one, other)), str(version)))


def version_of(agreement: str) -> int | None:
    """The number at the end of an agreement's identifier."""
    found = re.search(r"(?<![0-9])[0-9]{1,9}$", agreement)
    return int(found[0]) if found else None
