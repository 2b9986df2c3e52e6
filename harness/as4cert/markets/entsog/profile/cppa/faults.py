"""What can be wrong with one value or element of a CPP or CPA. Each fault has its file and line."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise
from typing import Any

from cryptography import x509
from cryptography.exceptions import InvalidSignature

from as4cert.ebms import xml
from as4cert.ebms.xml import Element
from as4cert.markets.entsog.profile.cppa.document import DATES, CppaDocument, value_of
from as4cert.markets.entsog.profile.cppa.exports import address_range
from as4cert.pki.validation import describe
from as4cert.profiles.eic import EIC, eic
from as4cert.wss.credential import UNREADABLE


def name_of(found: Any) -> str:
    return f"@{found.attrname}" if hasattr(found, "attrname") else xml.local_name(found)


def wrong_value(document: CppaDocument, found: Any, wanted: object) -> str:
    return f'{document.where(found)}: {name_of(found)} is "{value_of(found)[:200]}", not {wanted}'


def address_faults(version: int, document: CppaDocument, found: Any) -> Iterator[str]:
    with suppress(ValueError):
        if address_range(value_of(found))[0].version == version:
            return
    yield wrong_value(document, found, f"an IPv{version} address or range")


def check_character_faults(document: CppaDocument, found: Any) -> Iterator[str]:
    if EIC.fullmatch(code := value_of(found)) and eic(code[:15]) != code:
        yield wrong_value(document, found, "a code with a valid check character")


def date_faults(document: CppaDocument, _root: Element) -> Iterator[str]:
    start, end = dates = [document.date(name) for name in DATES]
    for name in (name for name, date in zip(DATES, dates, strict=True) if date is None):
        yield f"{document.where_date(name)}: {name} is missing, or is no date"
    if start and end and end <= start:
        yield f"{document.where_date(DATES[1])}: it expires before it is activated"


def chain_faults(document: CppaDocument, element: Element) -> Iterator[str]:
    try:
        chain = document.chain(element)
    except ValueError as error:
        yield str(error)
        return
    where = document.where(element)
    if pair := next((pair for pair in pairwise(chain) if not _was_issued(*pair)), None):
        yield f"{where}: {' is followed by '.join(map(describe, pair))}, which did not issue it"
    elif not chain:
        yield f"{where}: there is no X509Certificate in a KeyInfo"
    elif chain[-1].issuer != chain[-1].subject:
        yield f"{where}: the chain ends before its root, {chain[-1].issuer.rfc4514_string()}"


def _was_issued(certificate: x509.Certificate, issuer: x509.Certificate) -> bool:
    try:
        # An algorithm that cannot be checked here, such as SHA-1, leaves the names to go by.
        with suppress(*UNREADABLE):
            certificate.verify_directly_issued_by(issuer)
    except InvalidSignature:
        return False
    return certificate.issuer == issuer.subject
