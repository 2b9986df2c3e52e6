"""The CPPs, CPAs and tables that describe a lab."""

from collections.abc import Callable, Iterable
from contextlib import nullcontext, suppress
from dataclasses import dataclass, replace
from pathlib import Path

from as4cert.ebms.header import DEFAULT_ACTION
from as4cert.markets.entsog.profile.cppa.exports import DELEGATION_COLUMNS
from as4cert.markets.entsog.profile.cppa.formation import Mismatch, form
from as4cert.markets.entsog.profile.cppa.model import Contact, Cpp, Side
from as4cert.markets.entsog.profile.cppa.offer import TESTER_NAME, offer
from as4cert.markets.entsog.profile.cppa.tables import csv_text
from as4cert.markets.entsog.profile.cppa.writer import write_cpa, write_cpp
from as4cert.markets.entsog.profile.entsog import BusinessTerms, Entsog
from as4cert.markets.entsog.target.origin import MAPPING_TITLE, SAMPLE_CUSTOMERS, sample_role
from as4cert.pki.storage import load_certificates, load_chain
from as4cert.target.lab import LOOPBACK, LabPlan
from as4cert.target.model import host_and_port
from as4cert.transport.sockets import is_address

Edit = Callable[[str, str], str]
"""Gets a file's name and text, and returns the text to write."""

_CONTACT = Contact("technical contact", "as4@example.com")
_UNKNOWN_ADDRESS = "192.0.2.1"


@dataclass(frozen=True)
class LabAgreement:
    id: str
    use: str
    product: tuple[str, str]
    tester: tuple[str, str]
    """The stems of the signing and the encryption files, under certs/."""


FIRST = LabAgreement(
    "", "first", ("product/sign", "product/encrypt"), ("tester/sign", "tester/encrypt")
)


def evident_addresses(url: str) -> tuple[str, ...]:
    """Those that a URL shows without the DNS."""
    host = host_and_port(url)[0]
    return LOOPBACK[1:] if host == "localhost" else (host,) if is_address(host) else ()


def of_lab(
    folder: Path, plan: LabPlan, market: Entsog, successor: LabAgreement, elsewhere: str
) -> dict[str, bytes]:
    """`elsewhere` is the agreement of another environment."""

    def cpp(name: str, party_id: str, url: str, stems: tuple[str, str], number: int) -> Cpp:
        stem = stems[0].partition("/")[0] + "/tls"
        sign, encrypt, tls = (load_chain(folder / "certs" / f"{s}.pem") for s in (*stems, stem))
        addresses = evident_addresses(url)
        clients = addresses or (_UNKNOWN_ADDRESS,)
        side = Side(name, party_id, sign, encrypt, url, tls, clients, addresses, (_CONTACT,))
        return offer(side, terms, "lab", number, cas)

    terms, files, cas = market.terms, {}, load_certificates(folder / "certs" / "ca.pem")
    for number, agreement in enumerate((replace(FIRST, id=market.agreement), successor), 1):
        product = cpp("Unnamed product", terms.product_id, plan.url, agreement.product, number)
        tester = cpp(TESTER_NAME, terms.tester_id, plan.tester_url, agreement.tester, number)
        files[f"product-{number}.cpp.xml"] = write_cpp(product)
        files[f"tester-{number}.cpp.xml"] = write_cpp(tester)
        # A certificate that is out of date on purpose allows no agreement.
        with suppress(Mismatch) if plan.faults else nullcontext():
            cpa = replace(form(product, tester), id=agreement.id)
            files[f"agreement-{number}.cpa.xml"] = write_cpa(cpa)
            if number == 1:
                files |= _of_acceptance(product, tester, elsewhere)
    hosted = cpp("Sample customer 3", SAMPLE_CUSTOMERS[2], plan.url, FIRST.product, 1)
    files["customer.cpp.xml"] = write_cpp(hosted)
    return files | {name: text.encode() for name, text in _tables(terms, hosted.id).items()}


def _of_acceptance(product: Cpp, tester: Cpp, agreement: str) -> dict[str, bytes]:
    product, tester = (
        replace(cpp, id=f"{cpp.party.id}-acceptance-1", environment="acceptance")
        for cpp in (product, tester)
    )
    return {
        "product-acceptance.cpp.xml": write_cpp(product),
        "tester-acceptance.cpp.xml": write_cpp(tester),
        "agreement-acceptance.cpa.xml": write_cpa(replace(form(product, tester), id=agreement)),
    }


def _tables(terms: BusinessTerms, hosted_profile: str) -> dict[str, str]:
    """The tester and the product each act for a customer, and the product impersonates one."""
    other_role = sample_role(terms)
    product, tester = (terms.product_id, terms.product_role), (terms.tester_id, terms.tester_role)
    contact = f"{_CONTACT.type} = email: {_CONTACT.email}"
    parties = [
        (product[0], "Unnamed product", product[1], contact, f"{tester[0]} {SAMPLE_CUSTOMERS[0]}"),
        (tester[0], TESTER_NAME, tester[1], contact, " ".join((product[0], *SAMPLE_CUSTOMERS[1:]))),
        (SAMPLE_CUSTOMERS[0], "Sample customer 1", tester[1], contact, product[0]),
        (SAMPLE_CUSTOMERS[1], "Sample customer 2", other_role, contact, tester[0]),
        (SAMPLE_CUSTOMERS[2], "Sample customer 3", product[1], contact, tester[0]),
    ]
    delegations = [
        (SAMPLE_CUSTOMERS[0], *tester, "", "", "delegation", ""),
        (SAMPLE_CUSTOMERS[1], product[0], other_role, "", "", "delegation", ""),
        (SAMPLE_CUSTOMERS[2], *product, "", "", "impersonation", hosted_profile),
    ]
    exchanges = [
        (terms.service, DEFAULT_ACTION, tester[1], product[1], terms.receives),
        (terms.service, DEFAULT_ACTION, product[1], tester[1], terms.sends),
    ]
    return {
        "parties.csv": csv_text(("eic", "name", "roles", "contacts", "counterparties"), parties),
        "delegations.csv": csv_text(DELEGATION_COLUMNS, delegations),
        "mapping.csv": f"{MAPPING_TITLE}\n"
        + csv_text(("service", "action", "from_role", "to_role", "document_type"), exchanges),
    }


def write(folder: Path, files: dict[str, bytes], edits: Iterable[Edit]) -> None:
    folder.mkdir(exist_ok=True)
    for name, content in files.items():
        for edit in edits:
            content = edit(name, content.decode()).encode()
        (folder / name).write_bytes(content)
