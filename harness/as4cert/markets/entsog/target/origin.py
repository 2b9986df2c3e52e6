"""Telling what `as4cert init` made, in any release, from what a product or its operator made."""

from pathlib import Path

from cryptography import x509

from as4cert.files import read_text
from as4cert.markets.entsog.profile.cppa.document import CppaDocument
from as4cert.markets.entsog.profile.cppa.model import SIGNATURE
from as4cert.markets.entsog.profile.cppa.tables import Row
from as4cert.markets.entsog.profile.entsog import BusinessTerms
from as4cert.profiles.eic import eic

SAMPLE_CUSTOMERS = tuple(eic(f"21X-AS4CERT-CU{number}") for number in (1, 2, 3))
MAPPING_TITLE = "# The exchanges of this lab. This is not ENTSOG's table."
OTHER_ENVIRONMENT = 900
"""What `init` adds to the version of the first agreement, for that of another environment."""
_TEST_PKI = "as4cert test PKI"


def sample_role(terms: BusinessTerms) -> str:
    """With the product's own role, a customer would not show whose role a message has."""
    taken = (terms.product_role, terms.tester_role)
    return next(role for role in ("ZSZ", "ZSH", "ZSO") if role not in taken)


def is_lab_certificate(certificate: x509.Certificate) -> bool:
    return _TEST_PKI in certificate.issuer.rfc4514_string()


def is_lab_document(document: CppaDocument) -> bool:
    """One with real certificates is its operator's, even if as4cert helped to write it."""
    is_marked = document.all("comment()[contains(., $words)]", words=SIGNATURE)
    return bool(is_marked) and all(_TEST_PKI.encode() in der for der in document.certificates)


def without_lab_rows(path: Path, rows: list[Row]) -> list[Row]:
    """Each row of a lab's party list and delegation table names a sample customer."""
    if read_text(path).startswith(MAPPING_TITLE):
        return []
    return [
        row
        for row in rows
        if not any(code in cell for code in SAMPLE_CUSTOMERS for cell in row.cells.values())
    ]
