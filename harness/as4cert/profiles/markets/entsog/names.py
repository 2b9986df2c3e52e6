"""The identifiers that the ENTSOG AS4 profile fixes, and EIC codes."""

import re

PARTY_TYPE = "http://www.entsoe.eu/eic-codes/eic-party-codes-x"
EDIGAS_SERVICE = "http://edigas.org/service"
DEFAULT_SERVICE = "http://docs.oasis-open.org/ebxml-msg/as4/200902/service"
CERTIFICATE_UPDATE = "http://docs.oasis-open.org/ebcore/ns/CertificateUpdate/v1.0"
UPDATE, CONFIRM, REJECT = "UpdateCertificate", "ConfirmCertificateUpdate", "RejectCertificateUpdate"
DOCUMENT_TYPE = "EDIGASDocumentType"
AGREEMENTS = "http://entsog.eu/communication/agreements/"

EIC = re.compile(r"[0-9]{2}[A-Z][A-Z0-9-]{12}[A-Z0-9]")
_ALPHABET = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ-"


def eic(stem: str) -> str:
    """The code of these fifteen characters and their check character."""
    total = sum(
        _ALPHABET.index(c) * weight for c, weight in zip(stem, range(16, 1, -1), strict=True)
    )
    return stem + _ALPHABET[36 - (total - 1) % 37]


def agreement_id(one: str, other: str, version: int = 1) -> str:
    return AGREEMENTS + "/".join((*sorted((one, other)), str(version)))


def version_of(agreement: str) -> int | None:
    """The number at the end of an agreement's identifier."""
    found = re.search(r"(?<![0-9])[0-9]{1,9}$", agreement)
    return int(found[0]) if found else None
